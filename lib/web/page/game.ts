/// <reference lib="dom" />
// "Play it yourself": a button for each sector, and one to ask.
import { formatNumber } from "../../io/markup.ts";
import { sum } from "../../math/sequences.ts";
import type { Trace } from "../../simulate/trace.ts";
import { byId, element } from "./elements.ts";

const sectorButtons = (): HTMLButtonElement[] => [...byId("choices").querySelectorAll("button")];
const isChosen = (button: HTMLButtonElement): boolean => button.ariaPressed === "true";
let posterior: readonly number[] = [], lastClicked = 0;

function chosenSectors(): number[] {
  return sectorButtons().flatMap((button, i) => isChosen(button) ? [i + 1] : []);
}

function showChoice(): void {
  const chosen = chosenSectors(), mass = sum(chosen.map((sector) => posterior[sector - 1]!));
  byId<HTMLButtonElement>("ask").ariaDisabled = String(chosen.length === 0);
  byId("chosen").textContent = chosen.length === 0
    ? "Choose one sector or more."
    : `Your question holds ${(100 * mass).toFixed(0)}% of the probability.`;
}

function sectorButton(sector: number): HTMLButtonElement {
  const button = element("button", { type: "button", tabIndex: sector === 0 ? 0 : -1 }, String(sector + 1));
  button.onclick = ({ shiftKey }) => {
    const state = String(!isChosen(button)), from = shiftKey ? lastClicked : sector;
    for (const each of sectorButtons().slice(Math.min(from, sector), Math.max(from, sector) + 1)) {
      each.ariaPressed = state;
    }
    lastClicked = sector;
    showChoice();
  };
  // The row is one stop of the Tab key, and the arrows move within it.
  button.onkeydown = ({ key }) => sectorButtons()[sector + ({ ArrowLeft: -1, ArrowRight: 1 }[key] ?? 0)]?.focus();
  button.onfocus = () => sectorButtons().forEach((each) => each.tabIndex = each === button ? 0 : -1);
  return button;
}

/** Shades each sector by its probability, and clears the choice. */
export function drawGame({ steps, centres }: Trace, pilots: number): void {
  posterior = steps.at(-1)?.posterior ?? centres.map(() => 1 / centres.length);
  if (sectorButtons().length !== centres.length) {
    byId("choices").replaceChildren(...centres.map((_, i) => sectorButton(i)));
  }
  const top = Math.max(...posterior);
  sectorButtons().forEach((button, i) => {
    button.ariaPressed = "false";
    button.ariaLabel = `Sector ${i + 1}, probability ${formatNumber(posterior[i]!, 2)}`;
    button.style.setProperty("--height", `${100 * posterior[i]! / top}%`);
  });
  byId("asking").hidden = steps.length >= pilots;
  byId("ask").textContent = `Ask question ${steps.length + 1} of ${pilots}`;
  showChoice();
}

export function watchGame(ask: (sectors: number[]) => void): void {
  byId("ask").onclick = () => chosenSectors().length > 0 && ask(chosenSectors());
}
