// Angles and phases whose values belie the unit in their heading.
import { toRadians } from "../engine/math/units.ts";
import { quote, type Warn } from "../engine/support/errors.ts";
import type { Csv } from "../io/csv.ts";

/** With room for rounding. */
const TURN = { radians: 2 * Math.PI + 0.01, degrees: 360.01 };
/** Fewer values than this may all be small by chance. */
const FEWEST = 8;
/** In wavelengths: no array has all its neighbours this close. Radians that are read as degrees put them at 0.01. */
const CLOSEST = 0.08;
/** Over less of sin θ than this, no phase need turn. */
const LEAST_SWEEP = 0.05;

/** A table made from another program's arrays has our names for its columns, and that program has fixed their units. */
export type AngleSource = Pick<Csv, "path"> & { readonly arrayNames?: Readonly<Record<string, string>> };

type AngleUnit = "degrees" | "radians";

function spreadOf(values: readonly number[]): number {
  const read = values.filter(Number.isFinite);
  return read.reduce((a, b) => Math.max(a, b), -Infinity) - read.reduce((a, b) => Math.min(a, b), Infinity);
}

/**
 * Whether phases in degrees turn too slowly for any array, as radians do however they were unwrapped. Each row of
 * `steps` has the phases from element to element, at that one of the `azimuths` (radians).
 */
export function turnTooSlowly(steps: readonly number[][], azimuths: readonly number[], elevation: number): boolean {
  const sines = azimuths.filter((_, row) => steps[row]!.every(Number.isFinite)).map(Math.sin);
  const sweep = spreadOf(sines) * Math.cos(elevation), pairs = [...steps[0]?.keys() ?? []];
  return sweep > LEAST_SWEEP && pairs.length > 0 &&
    pairs.every((n) => toRadians(spreadOf(steps.map((row) => row[n]!))) < 2 * Math.PI * CLOSEST * sweep);
}

/** The heading still holds, since small degrees and unwrapped radians do occur. `name` is for the message. */
export function warnOfAngleUnit(
  source: AngleSource,
  name: string,
  unit: AngleUnit | undefined,
  values: readonly number[],
  warn: Warn,
): void {
  const sizes = values.map(Math.abs).filter((size) => size > 0), largest = sizes.reduce((a, b) => Math.max(a, b), 0);
  if (!unit || sizes.length < FEWEST) return;
  const isDoubtful = unit === "degrees"
    ? largest <= TURN.radians
    : largest <= TURN.degrees && sizes.filter((size) => size > 2 * TURN.radians).length > sizes.length / 4;
  if (isDoubtful) warnOfOtherUnit(source, name, unit, warn);
}

export function warnOfOtherUnit({ path, arrayNames }: AngleSource, name: string, unit: AngleUnit, warn: Warn): void {
  const [other, ending] = unit === "degrees" ? ["radians", "_rad"] : ["degrees", "_deg"];
  const array = arrayNames?.[name];
  const cause = `${quote(array ?? name)} is read in ${unit}, but its values look like ${other}`;
  const remedy = array ? `save it in ${unit}, as its program does` : `end the name of each such column in "${ending}"`;
  warn(`${quote(path)}: ${cause}; if they are, ${remedy}`, { code: "doubtful-unit", path });
}
