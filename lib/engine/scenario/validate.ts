import { sum } from "../math/sequences.ts";
import { type MethodParts, PART_NAMES } from "../methods/custom.ts";
import { isTaken } from "../methods/table.ts";
import { FieldError, InputError, quote } from "../support/errors.ts";
import { isRecord } from "../support/json.ts";
import { checkFields } from "./field.ts";
import { dependentDefaults, FIELD_NAMES, FIELDS, LIMITS } from "./fields.ts";
import type { Scenario, Sweep } from "./scenario.ts";

/** Checks each field, and fills in the defaults. */
export function toScenario(given: Partial<Scenario>): Scenario {
  const { method } = given, isOwn = isRecord(method);
  const checked = checkFields<Scenario>(FIELDS, isOwn ? { ...given, method: undefined } : given),
    usual = Object.entries(dependentDefaults(checked)).filter(([name]) => given[name as keyof Scenario] === undefined);
  return {
    ...checked,
    ...isOwn && { method: checkMethod(method) },
    pilots: given.pilots ?? (sum(checked.turns) || sum(checked.roundPilots) || checked.pilots),
    ...Object.fromEntries(usual),
  };
}

/** Checks a method of one's own. */
export function checkMethod(method: object): MethodParts {
  const parts = method as MethodParts, { name } = parts;
  const isNamed = typeof name === "string" && name !== "" && !isTaken(name);
  if (!isNamed || PART_NAMES.every((part) => parts[part] === undefined)) {
    throw new FieldError(
      "method",
      method,
      `give a name that no built-in method has, and any of ${PART_NAMES.join(", ")}`,
    );
  }
  for (const part of PART_NAMES) {
    const choices = part === "search" || part === "estimator" ? FIELDS[part].choices! : [], value = parts[part];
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
  const all: Scenario[] = [];
  for (const sweep of [sweeps].flat()) {
    if (!isRecord(sweep)) throw new InputError(`Cannot run ${quote(sweep)}: give a scenario, as in { snr: [0, 10] }`);
    const rank = (name: string): number => name === "snr" ? Infinity : (FIELD_NAMES as string[]).indexOf(name);
    let points: Record<string, unknown>[] = [{}];
    for (const name of Object.keys(sweep).sort((a, b) => rank(a) - rank(b))) {
      const values = valuesOf(name, sweep[name as keyof Sweep]), count = all.length + points.length * values.length;
      if (count > LIMITS.points) {
        throw new FieldError(
          name,
          values.slice(0, 3),
          `this list makes ${count} points; give at most ${LIMITS.points}`,
        );
      }
      points = points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })));
    }
    all.push(...points.map(toScenario));
  }
  if (all.length === 0) throw new InputError("Cannot run an empty list: give at least one scenario");
  return all;
}

/** Ranges and fields of several numbers are lists themselves, so a list of them is a list of lists. */
function valuesOf(name: string, value: unknown): unknown[] {
  if (!Array.isArray(value)) return [value];
  const kind = FIELDS[name as keyof Scenario]?.kind;
  if ((kind === "range" || kind === "numbers") && !Array.isArray(value[0]) && value[0] !== null) {
    return [value];
  }
  if (value.length === 0) throw new FieldError(name, value, "give at least one value");
  return value;
}
