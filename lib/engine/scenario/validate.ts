import { type MethodParts, PART_NAMES } from "../methods/custom.ts";
import { methodNamed } from "../methods/table.ts";
import { FieldError, InputError, quote } from "../support/errors.ts";
import { isRecord } from "../support/json.ts";
import { FOLLOWING_FIELDS, withDefaults } from "./defaults.ts";
import { checkFields } from "./field.ts";
import { FIELD_NAMES, FIELDS, LIMITS } from "./fields.ts";
import type { Scenario, Sweep } from "./scenario.ts";

/** The fields that each scenario was given, as against its defaults. A copy is not listed, and counts all as given. */
const givenFields = new WeakMap<Scenario, Partial<Scenario>>();

/** Checks each field, and fills in the defaults. */
export function toScenario(given: Partial<Scenario>): Scenario {
  const { method } = given;
  if (!isRecord(method)) return completed(checkFields<Scenario>(FIELDS, given), given);
  const checked = checkFields<Scenario>(FIELDS, { ...given, method: undefined });
  return completed({ ...checked, method: checkMethod(method) }, given);
}

/**
 * The scenario with changes that need no check, and with the defaults that follow from them: for what is known only
 * later, such as the parts of a method's file. `antennas` is the size of a measured array.
 */
export function amended(scenario: Scenario, changes: Partial<Scenario>, antennas?: number): Scenario {
  const given = givenFields.get(scenario) ?? scenario;
  const leftOut = FOLLOWING_FIELDS.filter((name) => given[name] === undefined);
  const blanks = Object.fromEntries(leftOut.map((name) => [name, FIELDS[name].default]));
  return completed({ ...scenario, ...blanks, ...changes }, { ...given, ...changes }, antennas);
}

function completed(checked: Scenario, given: Partial<Scenario>, antennas?: number): Scenario {
  const scenario = withDefaults(checked, given, antennas);
  givenFields.set(scenario, given);
  return scenario;
}

/** Checks a method of one's own. */
export function checkMethod(method: object): MethodParts {
  const parts = method as MethodParts;
  const { name } = parts;
  const isNamed = typeof name === "string" && name !== "" && !methodNamed(name);
  if (!isNamed || PART_NAMES.every((part) => parts[part] === undefined)) {
    throw new FieldError(
      "method",
      method,
      `give a name that no built-in method has, and any of ${PART_NAMES.join(", ")}`,
    );
  }
  for (const part of PART_NAMES) {
    const choices = part === "search" || part === "estimator" ? FIELDS[part].choices! : [];
    const value = parts[part];
    if (value === undefined || typeof value === "function" || choices.includes(value)) continue;
    throw new FieldError(
      "method",
      name,
      `its ${part} is ${quote(value)}; give ${["a function", ...choices].join(", or ")}`,
    );
  }
  return parts;
}

/** Every combination of the lists. The method changes slowest, and the SNR fastest. */
export function expand(sweeps: Sweep | readonly Sweep[]): Scenario[] {
  return combinations(sweeps).map(toScenario);
}

/** Every combination of the lists, with only the fields that are given, and those unchecked. */
export function combinations(sweeps: Sweep | readonly Sweep[]): Partial<Scenario>[] {
  const all: Partial<Scenario>[] = [];
  for (const sweep of [sweeps].flat()) {
    if (!isRecord(sweep)) {
      const message = `Cannot run ${quote(sweep)}: give a scenario, as in { snr: [0, 10] }`;
      throw new InputError(message, { code: "invalid-value", field: "scenario", value: sweep });
    }
    let points: Record<string, unknown>[] = [{}];
    for (const name of Object.keys(sweep).sort((a, b) => rankOf(a) - rankOf(b))) {
      const values = valuesOf(name, sweep[name as keyof Sweep]);
      const count = all.length + points.length * values.length;
      if (count > LIMITS.points) {
        const remedy = `this list makes ${count} points; give at most ${LIMITS.points}`;
        throw new FieldError(name, values.slice(0, 3), remedy, "too-large");
      }
      points = points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })));
    }
    all.push(...points);
  }
  if (all.length > 0) return all;
  const message = "Cannot run an empty list: give at least one scenario";
  throw new InputError(message, { code: "invalid-value", field: "scenario", value: sweeps });
}

/** A field of a higher rank changes faster among the combinations. */
function rankOf(name: string): number {
  return name === "snr" ? Infinity : (FIELD_NAMES as string[]).indexOf(name);
}

/** The values that a sweep gives a field. A range, or a field of several numbers, is one value though it is a list. */
function valuesOf(name: string, value: unknown): unknown[] {
  if (!Array.isArray(value)) return [value];
  const kind = FIELDS[name as keyof Scenario]?.kind;
  const holdsList = kind === "range" || kind === "numbers";
  const listsValues = Array.isArray(value[0]) || value[0] === null;
  if (holdsList && !listsValues) return [value];
  if (value.length === 0) throw new FieldError(name, value, "give at least one value");
  return value;
}
