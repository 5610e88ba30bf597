import { METHOD_NAMES } from "../align/methods.ts";
import { isRecord } from "../host/text_file.ts";
import { FieldError, InputError, quote } from "../io/errors.ts";
import { suggest } from "../io/suggest.ts";
import { type Field, FIELD_NAMES, FIELDS, LIMITS } from "./fields.ts";
import type { Scenario, Sweep } from "./scenario.ts";

export function checkValue(name: string, { schema, expects, choices }: Field, value: unknown): void {
  if (schema.safeParse(value).success) return;
  const near = choices && typeof value === "string" ? suggest(value, choices, "") : "";
  throw new FieldError(name, value, `give ${expects}${near && `; ${near}`}`);
}

/** Checks an object against a table of fields, and fills in the defaults. */
export function checkFields<T>(fields: { readonly [Name in keyof T]: Field<T[Name]> }, given: object): T {
  const table: Readonly<Record<string, Field>> = fields, names = Object.keys(table);
  const values = Object.fromEntries(names.map((name) => [name, table[name]!.default]));
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(table, name)) {
      throw new InputError(
        `Unknown field ${quote(name)}: ${suggest(name, names, `the fields are ${names.join(", ")}`)}`,
      );
    }
    if (value === undefined) continue;
    checkValue(name, table[name]!, value);
    values[name] = value;
  }
  return values as T;
}

/** Checks each field, and fills in the defaults. */
export function toScenario(given: Partial<Scenario>): Scenario {
  const { method } = given;
  if (!isRecord(method)) return checkFields<Scenario>(FIELDS, given);
  const isNamed = typeof method.name === "string" && method.name !== "";
  if (!isNamed || typeof method.questioner !== "function" || (METHOD_NAMES as string[]).includes(method.name)) {
    throw new FieldError("method", method, "give { name, questioner }, with a name that no built-in method has");
  }
  return { ...checkFields<Scenario>(FIELDS, { ...given, method: undefined }), method };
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

/** `range` and `deadElements` are lists themselves, so a list of them is a list of lists. */
function valuesOf(name: string, value: unknown): unknown[] {
  if (!Array.isArray(value)) return [value];
  if ((name === "range" || name === "deadElements") && !Array.isArray(value[0])) return [value];
  if (value.length === 0) throw new FieldError(name, value, "give at least one value");
  return value;
}
