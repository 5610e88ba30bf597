// Speed beside NumPy, a radio's steps, and the time and memory of whole commands. docs/measurements.md has the method.
// With no flag it prints every table; --steps, --speeds, --simulate and --select each choose one.
import { formatRows } from "../cli/output.ts";
import type { Row } from "../engine/support/rows.ts";
import { selectRows, simulateRows } from "./bench/commands.ts";
import { findPython } from "./bench/programs.ts";
import { speedRows } from "./bench/speeds.ts";
import { stepRows } from "./bench/steps.ts";

const TABLES: Readonly<Record<string, () => Row[] | Promise<Row[]>>> = {
  "--steps": () => stepRows(findPython()),
  "--speeds": () => speedRows(findPython()),
  "--simulate": simulateRows,
  "--select": selectRows,
};

const flags = Object.keys(TABLES);
const unknown = Deno.args.find((flag) => !flags.includes(flag));
if (unknown) {
  console.error(`Unknown flag ${unknown}: give any of ${flags.join(", ")}`);
  Deno.exit(2);
}
for (const flag of Deno.args.length > 0 ? Deno.args : flags) {
  console.log(`${formatRows(await TABLES[flag]!(), "table")}\n`);
}
