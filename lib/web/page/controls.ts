/// <reference lib="dom" />
// The story's words and the controls, which show the setting and change it.
import { nextTrial } from "../match.ts";
import { type PlayerName, PLAYERS } from "../players.ts";
import type { Setting } from "../setting.ts";
import { boundsIn, CHAPTERS, controlsOf, LAST, openingOf, ROUNDS_CHAPTER } from "../story.ts";
import { markHistory } from "./address.ts";
import { byId, element, setAttributes } from "./elements.ts";

const NUMBERS = ["snr", "antennas", "sectors", "pilots", "speed", "delay"] as const;
/** Each menu, and the part of the setting that it holds. */
const MENUS = { a: "a", b: "b", keeps: "a", array: "array" } as const;
/** The pages in order: the chapters, and then 0. */
const PAGES = [...CHAPTERS.map((_, i) => i + 1), 0];

function titleOf(story: number): string {
  return CHAPTERS[story - 1]?.title ?? LAST.title;
}

export function drawControls(setting: Setting): void {
  const { story, array } = setting,
    shown: readonly string[] = controlsOf(story),
    next = PAGES[PAGES.indexOf(story) + 1];
  Object.assign(document.body.dataset, { view: story > 0 ? "story" : "match" });
  document.body.classList.toggle("rounds", story === ROUNDS_CHAPTER);
  for (const [id, name] of Object.entries(MENUS)) byId<HTMLSelectElement>(id).value = setting[name];
  for (const name of NUMBERS) {
    const isFixed = array === "panel" && name !== "snr" && name !== "pilots" && name !== "delay";
    const [min, max, step] = boundsIn(story)[name];
    setAttributes(byId(name), { min, max, step });
    Object.assign(byId(name), { value: setting[name], disabled: isFixed });
    byId(`${name}-value`).textContent = isFixed ? ON_PANEL[name] : String(setting[name]).replace("-", "−");
  }
  for (const label of byId("controls").querySelectorAll("label")) {
    const { id } = label.control!;
    label.hidden = story > 0 ? !shown.includes(id) : id === "keeps" || id === "delay";
    label.classList.toggle("new", id === CHAPTERS[story - 1]?.adds);
  }
  [...byId("pages").children].forEach((button, i) => button.ariaCurrent = PAGES[i] === story ? "step" : null);
  byId("title").textContent = titleOf(story);
  Object.assign(byId("onward"), { hidden: next === undefined, textContent: `Next: ${titleOf(next ?? 0)} →` });
}

const ON_PANEL = { antennas: "8 × 8", sectors: "16 × 8", speed: "0" } as const;

export function watchControls(
  current: () => Setting,
  change: (changes: Partial<Setting>, note?: string) => void,
): void {
  for (const side of ["a", "b"] as const) {
    const names = Object.keys(PLAYERS).slice(Number(side === "b")) as PlayerName[];
    byId(side).append(...names.map((name) => new Option(PLAYERS[name].label, name)));
  }
  for (const [id, name] of Object.entries(MENUS)) {
    const menu = byId<HTMLSelectElement>(id);
    menu.onchange = () => change({ [name]: menu.value, ...name === "array" && { angle: null, elevation: null } });
  }
  for (const name of NUMBERS) {
    const slider = byId<HTMLInputElement>(name);
    slider.oninput = () => change({ [name]: slider.valueAsNumber });
  }
  const turnTo = (story: number): void => {
    markHistory();
    if (story > 0) change(openingOf(story));
    else change(LAST.setting, LAST.note);
  };
  byId("pages").append(...PAGES.map((story, i) => {
    const title = titleOf(story), onclick = (): void => turnTo(story);
    return element("button", { type: "button", title, ariaLabel: `${i + 1}: ${title}`, onclick }, String(i + 1));
  }));
  byId("onward").onclick = () => turnTo(PAGES[PAGES.indexOf(current().story) + 1]!);
  const fresh = (): Partial<Setting> => ({
    trial: nextTrial(current()),
    angle: null,
    elevation: null,
  });
  byId("again").onclick = () => change({ ...fresh(), step: current().story > 0 ? 0 : 1 });
  byId("yourself").onclick = () =>
    change({
      ...fresh(),
      a: "you",
      b: "lws-1bit",
      array: "line",
      antennas: 16,
      sectors: 16,
      pilots: 8,
      snr: 10,
      speed: 0,
    });
}
