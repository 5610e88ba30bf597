// Prints the trial that an address of the explorer holds: deno run -A lib/web/repeat.ts "#a=lws&b=sweep&angle=20"
import type { Model } from "../engine/learn/model.ts";
import { setupOf } from "../inputs/loader.ts";
import { readSetting } from "./link.ts";
import { playersOf, traceFor } from "./match.ts";
import { PLAYERS } from "./players.ts";
import { readout } from "./readout.ts";
import { ROUNDS_CHAPTER } from "./story.ts";

const address = Deno.args[0] ?? "", { setting, notes } = readSetting(address.replace(/^[^#]*#/, ""));
if (Deno.args.length !== 1 || setting.story === ROUNDS_CHAPTER) {
  console.error('Cannot repeat that: give the address of one trial, in quotes, as in "#a=lws&b=sweep&angle=20"');
  Deno.exit(2);
}
for (const note of notes) console.error(note);

const trained = (): Model => setupOf(PLAYERS["neural-1bit"].scenario).model!;
for (const name of playersOf(setting)) {
  const trace = await traceFor(name, setting, trained);
  console.log(PLAYERS[name].label);
  for (const { pilot } of trace.steps) {
    console.log(`  Pilot ${pilot}. ${readout({ trace, pilot, isSecret: false }, setting.trial)}`);
  }
}
