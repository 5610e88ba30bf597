// From words on the command line to values. The values' limits are checked where the library checks them.
import { parseArgs } from "node:util";
import { steps } from "../engine/math/sequences.ts";
import type { Field } from "../engine/scenario/field.ts";
import { FieldError, InputError, quote } from "../engine/support/errors.ts";
import { spell } from "../engine/support/markup.ts";
import { suggest } from "../engine/support/suggest.ts";

export type Fields = Readonly<Record<string, Field>>;

/** What was typed, by field: the text of a value, or a switch's state. */
export type Flags = Readonly<Record<string, string | boolean>>;

/** A field whose value is another program's flags, and so may begin with "--". */
export function holdingFlags<Value>(field: Field<Value>): Field<Value> & { holdsFlags: true } {
  return { ...field, holdsFlags: true };
}

const LONGEST_LIST = 20_000;

export function flagName(field: string): string {
  return `--${spell(field, "-")}`;
}

export function readFlags(args: readonly string[], fields: Fields): { flags: Flags; positionals: string[] } {
  const byFlag = new Map<string, { name: string; state?: boolean }>();
  for (const [name, { kind }] of Object.entries(fields)) {
    byFlag.set(flagName(name), { name, state: kind === "switch" ? true : undefined });
    if (kind === "switch") byFlag.set(`--no-${spell(name, "-")}`, { name, state: false });
  }
  const options = Object.fromEntries(
    Array.from(
      byFlag,
      ([flag, { state }]) => [flag.slice(2), { type: state === undefined ? "string" : "boolean" } as const],
    ),
  );
  const flags: Record<string, string | boolean> = {}, positionals: string[] = [];
  // Not strict, so that `--snr -10` is a value and the messages are ours. `deno task x -- …` passes its "--" on.
  for (
    const token of parseArgs({ args: args.filter((arg) => arg !== "--"), options, strict: false, tokens: true }).tokens
  ) {
    if (token.kind === "positional") positionals.push(token.value);
    if (token.kind !== "option") continue;
    const { rawName, value } = token, known = byFlag.get(rawName);
    if (!known) {
      throw new InputError(
        `Unknown flag ${quote(rawName)}: ${suggest(rawName, [...byFlag.keys()], "see --help-all")}`,
        { code: "unknown-field", field: rawName },
      );
    }
    if (known.name in flags) {
      throw new InputError(`Cannot use ${rawName} twice: give it once, with a list a,b,c if need be`, {
        code: "conflict",
        field: known.name,
        value,
      });
    }
    if (known.state !== undefined && value !== undefined) {
      throw new FieldError(known.name, value, "this switch takes no value");
    }
    const isNextFlag = "holdsFlags" in fields[known.name]!
      ? !token.inlineValue && byFlag.has(value?.split("=")[0] ?? "")
      : value?.startsWith("--");
    if (known.state === undefined && (value === undefined || isNextFlag)) {
      throw new InputError(`Cannot use ${rawName} with no value: give ${fields[known.name]!.expects}`, {
        code: "invalid-value",
        field: known.name,
      });
    }
    flags[known.name] = known.state ?? value!;
  }
  return { flags, positionals };
}

/** The values of those flags that `fields` has. Text that is no such value is passed on, to be refused by name. */
export function valuesOf(flags: Flags, fields: Fields, lists: "lists" | "single"): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    const text = flags[name];
    if (typeof text === "string" && field.splitsAtCommas && lists === "lists") {
      const items = text.split(",").map((item) => item === "none" ? null : item);
      values[name] = items.length === 1 ? items[0] : items;
      continue;
    }
    if (typeof text !== "string" || field.kind === "text") {
      if (text !== undefined) values[name] = typeof text === "string" ? withCommas(field, text) : text;
      continue;
    }
    const items = text.split(",").flatMap((item) => itemsIn(field, item.trim())).flatMap((item) =>
      parseItem(name, field, item)
    );
    if (lists === "single" && items.length > 1 && field.kind !== "numbers") {
      throw new FieldError(name, text, "give one value here");
    }
    values[name] = items.length === 1 && field.kind !== "numbers" ? items[0] : items;
  }
  return values;
}

/** PowerShell hands a list over with spaces for its commas. A method's file may have spaces in its name. */
function itemsIn(field: Field, text: string): string[] {
  const words = text.split(/\s+/);
  const isOneName = field.kind === "choice" && field.schema.safeParse(text).success &&
    !words.every((word) => field.schema.safeParse(word).success);
  return isOneName ? [text] : words;
}

/** The same for text that holds a list, as `tilt=0,freq_ghz=28` does, if it makes no sense with its spaces. */
function withCommas({ schema }: Field, text: string): string {
  const listed = text.replace(/ +/g, ",");
  return !schema.safeParse(text).success && schema.safeParse(listed).success ? listed : text;
}

function parseItem(name: string, field: Field, text: string): unknown[] {
  if (text === "none" && field.kind === "numbers") return [];
  if ((text === "none" || text === "off") && field.schema.safeParse(null).success) return [null];
  // A field that takes a share reads it itself.
  if (field.kind === "choice" || field.choices?.includes(text) || text.endsWith("%")) return [text];
  const numbers = text.split(":").map(toNumber);
  if (numbers.some(Number.isNaN)) throw new FieldError(name, text, `give ${field.expects}`);
  if (field.kind === "range") return [numbers];
  if (numbers.length === 1) return numbers;
  const [start, step, stop] = numbers as [number, number, number], count = (stop - start) / step + 1;
  if (numbers.length !== 3 || !(count >= 1 && count <= LONGEST_LIST)) {
    throw new FieldError(
      name,
      text,
      `give a,b,c, or start:step:stop that reaches its stop in at most ${LONGEST_LIST} steps`,
    );
  }
  return steps(start, step, stop);
}

function toNumber(text: string): number {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
}
