// How a field is declared and checked, for scenarios and for any other table of options.
import * as z from "zod";
import { FieldError, InputError, quote } from "../support/errors.ts";
import { suggest } from "../support/suggest.ts";

export interface Field<Value = unknown> {
  /** How the command line reads the field's value. */
  readonly kind: "number" | "choice" | "switch" | "text" | "range" | "numbers";
  readonly schema: z.ZodType;
  readonly default: Value;
  /** Completes "give …". */
  readonly expects: string;
  readonly help: string;
  readonly choices?: readonly string[];
  /** A number's unit, as its column shows it. */
  readonly unit?: string;
  readonly isWhole?: boolean;
  /** Whether a share may be written as in "5%". */
  readonly takesPercent?: boolean;
  /** Whether a text is a list of values, where a command takes lists. */
  readonly splitsAtCommas?: boolean;
}

/** The values that a field takes. `type` is never given, and only carries their type for the compiler. */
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

/** Reads "5%" as 0.05. From "100%" on the value stays a text, since a field may read 1 as a count. */
function withPercentRead({ takesPercent }: Field, value: unknown): unknown {
  const isPercent = takesPercent && typeof value === "string" && /^(\d+\.?\d*|\.\d+) ?%$/.test(value);
  return isPercent && parseFloat(value) < 100 ? parseFloat(value) / 100 : value;
}

/**
 * How a program writes what this text means on the command line, or "" if the text means nothing there. `expects` shows
 * the command line's spelling, which a program may have copied.
 */
function spellingOf({ schema, kind, expects }: Field, text: string): string {
  if (text === "none" && expects.endsWith("or none")) return "here none is written null";
  const separator = kind === "range" ? ":" : ",";
  const list = text.split(separator).map((item) => Number(item.trim() || NaN));
  return schema.safeParse(list).success ? `here that is written [${list.join(", ")}]` : "";
}

/** What a refused value may have been meant for, or "". */
function hintFor(declared: Field, value: unknown): string {
  if (typeof value !== "string") return "";
  if (declared.choices) return suggest(value, declared.choices, "");
  return spellingOf(declared, value);
}

/** Throws a `FieldError` unless the field takes this value. */
export function checkValue(name: string, declared: Field, value: unknown): void {
  const { schema, expects } = declared;
  if (schema.safeParse(withPercentRead(declared, value)).success) return;
  const hint = hintFor(declared, value);
  throw new FieldError(name, value, hint ? `give ${expects}; ${hint}` : `give ${expects}`);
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
