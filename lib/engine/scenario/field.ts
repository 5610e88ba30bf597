// How a field is declared and checked, for scenarios and for any other table of options.
import * as z from "zod";
import { FieldError, InputError, quote } from "../support/errors.ts";
import { suggest } from "../support/suggest.ts";

export interface Field<Value = unknown> {
  /** How the command line reads it. */
  readonly kind: "number" | "choice" | "switch" | "text" | "range" | "numbers";
  readonly schema: z.ZodType;
  readonly default: Value;
  /** Completes "give …". */
  readonly expects: string;
  readonly help: string;
  readonly choices?: readonly string[];
  /** Of a number, as its column shows them. */
  readonly unit?: string;
  readonly isWhole?: boolean;
  /** Whether a share may be written as in "5%". */
  readonly takesPercent?: boolean;
  /** Whether a text is a list of values, where a command takes lists. */
  readonly splitsAtCommas?: boolean;
}

/** The values that a field takes. `type` is never given, and only carries theirs. */
export type Shape<Value = unknown> = Omit<Field, "default" | "help"> & { readonly type?: Value };

export function whole(least: number, most: number): Shape<number> {
  const expects = `a whole number from ${least} to ${most}`;
  return { kind: "number", schema: z.int().min(least).max(most), expects, isWhole: true };
}

export function real(least: number, most: number, unit = ""): Shape<number> {
  const expects = `a number from ${least} to ${most}${unit && ` (${unit})`}`;
  return { kind: "number", schema: z.number().min(least).max(most), expects, unit };
}

export function between(above: number, below: number): Shape<number> {
  return {
    kind: "number",
    schema: z.number().gt(above).lt(below),
    expects: `a number above ${above} and below ${below}`,
  };
}

export function oneOf<const Choice extends string>(...choices: Choice[]): Shape<Choice> {
  return { kind: "choice", schema: z.enum(choices), expects: `one of ${choices.join(", ")}`, choices };
}

export const SWITCH: Shape<boolean> = { kind: "switch", schema: z.boolean(), expects: "true or false" };

export const FILE: Shape<string> = { kind: "text", schema: z.string().min(1), expects: "the path of a file" };

export function orNone<Value>(shape: Shape<Value>): Shape<Value | null> {
  return { ...shape, schema: shape.schema.nullable(), expects: `${shape.expects}, or none` };
}

/** A field whose default is null also takes null. */
export function field<const Value>(shape: Shape, initial: Value, help: string): Field<Value> {
  return { ...shape, schema: initial === null ? shape.schema.nullable() : shape.schema, default: initial, help };
}

/** "5%" is 0.05. From "100%" on it stays a text, since a field may read 1 as a count. */
function withPercentRead({ takesPercent }: Field, value: unknown): unknown {
  const isPercent = takesPercent && typeof value === "string" && /^(\d+\.?\d*|\.\d+) ?%$/.test(value);
  return isPercent && parseFloat(value) < 100 ? parseFloat(value) / 100 : value;
}

/** `expects` shows a list as the command line takes it, so a program that copies that is shown its own spelling. */
function spellingOf({ schema, kind, expects }: Field, text: string): string {
  if (text === "none" && expects.endsWith("or none")) return "here none is written null";
  const list = text.split(kind === "range" ? ":" : ",").map((item) => Number(item.trim() || NaN));
  return schema.safeParse(list).success ? `here that is written [${list.join(", ")}]` : "";
}

export function checkValue(name: string, declared: Field, value: unknown): void {
  const { schema, expects, choices } = declared;
  if (schema.safeParse(withPercentRead(declared, value)).success) return;
  const near = typeof value !== "string" ? "" : choices ? suggest(value, choices, "") : spellingOf(declared, value);
  throw new FieldError(name, value, `give ${expects}${near && `; ${near}`}`);
}

/** Checks an object against a table of fields, and fills in the defaults. */
export function checkFields<T>(fields: { readonly [Name in keyof T]: Field<T[Name]> }, given: object): T {
  const table: Readonly<Record<string, Field>> = fields;
  const names = Object.keys(table);
  const values = Object.fromEntries(names.map((name) => [name, table[name]!.default]));
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(table, name)) {
      const remedy = suggest(name, names, `the fields are ${names.join(", ")}`);
      throw new InputError(`Unknown field ${quote(name)}: ${remedy}`, { code: "unknown-field", field: name, value });
    }
    if (value === undefined) continue;
    checkValue(name, table[name]!, value);
    values[name] = withPercentRead(table[name]!, value);
  }
  return values as T;
}
