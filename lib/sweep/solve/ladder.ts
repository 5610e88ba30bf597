// The values of a field that a search may try, in the order in which a target gets easier to meet.
import { span, steps } from "../../engine/math/sequences.ts";
import { FIELD_NAMES, FIELDS, LIMITS } from "../../engine/scenario/fields.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { FieldError } from "../../engine/support/errors.ts";
import { spell } from "../../engine/support/markup.ts";
import { suggest } from "../../engine/support/suggest.ts";

type Name = keyof Scenario;

export interface Ladder {
  readonly values: readonly number[];
  /** The index at which a search begins. */
  readonly start: number;
  /** False if it is not known whether more of the field helps. The values then rise. */
  readonly isOrdered: boolean;
  /** Whether the field has no value before the first, as there are no fewer pilots than one. */
  readonly isClosed: boolean;
}

/** Pilots are tried up to this many, or four for each antenna if that is more. */
const MOST_PILOTS = 512;
/** A value in dB is found to this step. */
const DB_STEP = 0.1;
/** Any other real value is found to 2%, from this share of its largest on. */
const REAL = { ratio: 1.02, leastShare: 1e-5 };

function wholeUpTo(most: number, least = 1): number[] {
  return span(least, most + 1);
}

function inDb(least: number, most: number): number[] {
  return steps(least, DB_STEP, most);
}

function realUpTo(most: number): number[] {
  const count = Math.ceil(-Math.log(REAL.leastShare) / Math.log(REAL.ratio));
  return span(-count, 1).map((power) => Number((most * REAL.ratio ** power).toPrecision(3)));
}

/** Rising values, and the one to begin with. */
type Range = (antennas: number) => readonly [values: number[], first: number];

/** More of these helps, so the answer is the least that meets the target. */
const HELPS: { readonly [Field in Name]?: Range } = {
  pilots: (antennas) => [wholeUpTo(Math.min(LIMITS.pilots, Math.max(MOST_PILOTS, 4 * antennas))), 8],
  slotPilots: () => [wholeUpTo(MOST_PILOTS), 2],
  rounds: () => [wholeUpTo(64), 1],
  snr: () => [inDb(-60, 60), 0],
  pilotGain: () => [inDb(0, 60), 10],
  phaseBits: () => [wholeUpTo(12), 1],
  antennas: () => [wholeUpTo(1024, 2), 16],
  peerAntennas: () => [wholeUpTo(256), 1],
  rfChains: () => [wholeUpTo(64), 1],
  sectors: () => [wholeUpTo(1024, 2), 16],
  subsectors: () => [wholeUpTo(64), 1],
  report: () => [wholeUpTo(64), 1],
  frameUs: () => [realUpTo(1e6), 20_000],
};

/** More of these harms, so the answer is the most that still meets it. */
const HARMS: { readonly [Field in Name]?: Range } = {
  speed: () => [[0, ...realUpTo(1000)], 3],
  bandwidth: () => [[0, ...realUpTo(10_000)], 100],
  delaySpread: () => [[0, ...realUpTo(10_000)], 10],
  delayUs: () => [[0, ...realUpTo(1e5)], 100],
  pilotUs: () => [[0, ...realUpTo(1e4)], 10],
  phaseDrift: () => [[0, ...realUpTo(360)], 5],
  carrierOffset: () => [[0, ...realUpTo(180)], 5],
  phaseError: () => [[0, ...realUpTo(180)], 10],
  gainError: () => [inDb(0, 20), 1],
  snrSpread: () => [inDb(0, 100), 10],
  secondPath: () => [inDb(-60, 0), -20],
  motion: () => [[0, ...realUpTo(90)], 0.5],
  drift: () => [[0, ...realUpTo(30)], 0.5],
  pathCount: () => [wholeUpTo(8), 1],
};

/** A field's column. */
export function columnOf(field: Name): string {
  return field === "snr" ? "snr_db" : spell(field, "_");
}

/** The field that is named as a flag, a column or a key of a scenario. */
export function solvedField(text: string): Name {
  const numeric = FIELD_NAMES.filter((name) => FIELDS[name].kind === "number" && !/^trials$|seed$/i.test(name));
  const field = numeric.find((name) => [name, spell(name, "-"), columnOf(name)].includes(text));
  if (field) return field;
  const usual = "give a field that holds a number and orders the results, such as pilots, snr or phase-bits";
  throw new FieldError("solve", text, suggest(text, numeric.map((name) => spell(name, "-")), usual));
}

/** The user's own list, if she has `listed` several values, and otherwise the field's usual range. */
export function ladderOf(field: Name, listed: readonly unknown[], antennas: number): Ladder {
  const inOrder = (rising: readonly number[]): readonly number[] => field in HARMS ? rising.toReversed() : rising;
  const ladderFrom = (values: readonly number[], start: number): Ladder => ({
    values,
    start,
    isOrdered: field in HELPS || field in HARMS,
    isClosed: field in HELPS && !FIELDS[field].schema.safeParse(values[0]! - 1).success,
  });
  if (new Set(listed).size > 1) {
    const other = listed.find((value) => typeof value !== "number");
    if (other !== undefined) throw new FieldError(field, other, "the field is solved for, so list numbers only");
    const values = inOrder([...new Set(listed as number[])].sort((a, b) => a - b));
    return ladderFrom(values, 0);
  }
  const range = HELPS[field] ?? HARMS[field];
  if (!range) {
    throw new FieldError(
      "solve",
      field,
      "it has no usual range; give that field a list of values to try",
      "missing-field",
    );
  }
  const [rising, first] = range(antennas);
  const values = inOrder(rising);
  return ladderFrom(values, values.indexOf(rising.find((value) => value >= first)!));
}
