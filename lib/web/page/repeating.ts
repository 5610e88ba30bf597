/// <reference lib="dom" />
// The panel of commands that repeat what is shown.
import type { Command } from "../commands.ts";
import { byId, element } from "./elements.ts";

let shown = "";

/** A browser would break a line after a flag's dashes, so each word has a box of its own. */
function codeOf(line: string): HTMLElement {
  return element("code", {}, ...line.split(/( )/).map((word) => word === " " ? word : element("span", {}, word)));
}

export function drawCommands(label: string, commands: readonly Command[]): void {
  Object.assign(byId("repeat"), { textContent: label, hidden: commands.length === 0 });
  // Drawing the same commands again would drop the reader's selection.
  if (shown === (shown = JSON.stringify(commands))) return;
  byId("commands").replaceChildren(
    ...commands.map(({ caption, line }) => element("p", {}, `${caption}.`, codeOf(line))),
  );
}
