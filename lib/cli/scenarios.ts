import { field, FILE } from "../engine/scenario/field.ts";
import { isDefault } from "../engine/scenario/defaults.ts";
import { type Scenario, SCENARIO_VERSION, type Sweep } from "../engine/scenario/scenario.ts";
import { expand } from "../engine/scenario/validate.ts";
import { FieldError } from "../engine/support/errors.ts";
import { inTodaysForm, readStoredSweeps, type StoredSweep } from "../tables/stored_scenarios.ts";
import { type Fields, type Flags, valuesOf } from "./flags.ts";

export const SCENARIO_FILE = {
  scenario: field(FILE, null, "a scenario file, or a result table to run again, which other flags override"),
};

/** What a timing sets. */
const OF_TIMING: readonly string[] = ["pilotUs", "delayUs", "frameUs", "pilotGain"];

function untimed(sweep: Sweep): Sweep {
  return Object.fromEntries(Object.entries(sweep).filter(([name]) => !OF_TIMING.includes(name)));
}

function timesIn(sweep: Sweep): Sweep {
  return Object.fromEntries(Object.entries(sweep).filter(([name]) => OF_TIMING.includes(name)));
}

/** A stored grid that was the default for its array and ranges follows them, if the flags change those. So does what a timing sets. */
function freed(given: Sweep, typed: Sweep): Sweep {
  const stored = typed.timing ? untimed(given) : given;
  if (!["panel", "elevation", "range", "spacing"].some((name) => name in typed)) return stored;
  const scenarios = expand(stored),
    usual: readonly string[] = (["sectors", "subsectors"] as const)
      .filter((name) => scenarios.every((scenario) => isDefault(scenario, name)));
  return Object.fromEntries(Object.entries(stored).filter(([name]) => !usual.includes(name)));
}

/** The sweeps of `--scenario`, each with the flags laid over it. The file's version decides the defaults. */
export async function sweepsOf(flags: Flags, fields: Fields, lists: "lists" | "single"): Promise<StoredSweep[]> {
  const typed: Sweep = valuesOf(flags, fields, lists);
  if (typeof flags.scenario !== "string") return [{ sweep: typed, version: SCENARIO_VERSION }];
  const stored = await readStoredSweeps(flags.scenario, typed.method), isChanged = Object.keys(typed).length > 0;
  const keepsInputs = Object.keys(typed).every((name) => name === "method");
  const merged = stored.map(({ sweep, inputs, version }) => ({
    version,
    sweep: { ...freed(sweep, typed), ...(typed.array || typed.panel ? { antennas: null } : {}), ...typed },
    inputs: keepsInputs ? inputs : undefined,
  }));
  // Rows of a table that differed only in an overridden field are now the same.
  const distinct = isChanged ? [...new Map(merged.map((each) => [JSON.stringify(each.sweep), each])).values()] : merged;
  const migrated = distinct.flatMap((each) => inTodaysForm(each, flags.best === true));
  // A timing that is typed is today's, though the file is of an older version.
  return typed.timing
    ? migrated.map((each) => ({ ...each, sweep: { ...untimed(each.sweep), ...timesIn(typed) } }))
    : migrated;
}

/** For commands that take one scenario. A file's lists may vary only the fields that the command ignores. */
export async function scenarioOf(
  flags: Flags,
  fields: Fields,
  defaults: Partial<Scenario> = {},
): Promise<Partial<Scenario>> {
  const scenarios = expand((await sweepsOf(flags, fields, "single")).map(({ sweep }) => ({ ...defaults, ...sweep })));
  const relevant = scenarios.map((all) => Object.fromEntries(Object.entries(all).filter(([name]) => name in fields)));
  const varied = Object.keys(fields).find((name) =>
    new Set(relevant.map((each) => JSON.stringify(each[name]))).size > 1
  );
  if (varied) {
    throw new FieldError("scenario", flags.scenario, `it has several values of ${varied}; choose one with its flag`);
  }
  return relevant[0]!;
}
