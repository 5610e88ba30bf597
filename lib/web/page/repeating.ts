/// <reference lib="dom" />
// The panel of commands that repeat what is shown.
import type { Command } from "../commands.ts";
import { byId, element } from "./elements.ts";

let shown = "";

export function drawCommands(label: string, commands: readonly Command[]): void {
  Object.assign(byId("repeat"), { textContent: label, hidden: commands.length === 0 });
  // Drawing the same commands again would drop the reader's selection.
  if (shown === (shown = JSON.stringify(commands))) return;
  byId("commands").replaceChildren(
    ...commands.map(({ caption, line }) => element("p", {}, `${caption}.`, element("code", {}, line))),
  );
}
