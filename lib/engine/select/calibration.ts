// What the selector learns beforehand: a set of hypotheses, each a place with the power that every probe has there.
import { clamp, mean, span, sum } from "../math/sequences.ts";
import { distanceBetween, type Layout, layoutOf } from "./layout.ts";
import { learnMotion, type Motion, type Peak } from "./motion.ts";
import { floorOf, type Readings, rowsAt, strongest, type Survey } from "./readings.ts";

export interface Place {
  readonly prior: number;
  /** Each probe's power in dB, up to an offset that is common to the row. */
  readonly means: Float64Array;
  /** The square of the scale of each probe's error, in dB². */
  readonly variances: Float64Array;
  /** The beams that may be the best here, with their chances. */
  readonly bests: readonly (readonly [beam: number, chance: number])[];
  /** The power of the best beam, at the level of the means. */
  readonly peak: number;
}

export interface Calibration {
  readonly places: readonly Place[];
  readonly beams: number;
  readonly probes: number;
  /** Whether the probes are the beams themselves. */
  readonly isDirect: boolean;
  /** A reading at or under this, in dB, means "at most this". */
  readonly floor: number;
  /** The variance of the offset between the calibration's rows and others like them, in dB². */
  readonly offsetVariance: number;
  readonly layout: Layout;
  /** The prior chance that each beam is the best. */
  readonly shares: Float64Array;
  readonly motion: Motion;
  /** The rows themselves, for the simple rules: the probes' powers, and the best beam. */
  readonly examples: readonly { readonly powers: Float64Array; readonly best: number }[];
}

/** More rows than this are thinned out evenly to make the places. All of them serve as neighbours. */
const MOST_PLACES = 1200;
const MOST_NEIGHBOURS = 4000;
/** The error of a probe that the calibration never read, in dB². */
const UNKNOWN = 400;
const LEAST_VARIANCE = 0.05 ** 2;
/** The common spread counts as this many readings. */
const SHRINKAGE = 4;
/** A place's own best beam has this share of the vote, and the rows like it have the rest. */
const OWN_VOTE = 0.3;
const UNVISITED_PRIOR = 0.1;

function thinned<T>(items: readonly T[], most: number): readonly T[] {
  return items.length <= most ? items : span(0, most).map((i) => items[Math.floor(i * items.length / most)]!);
}

/** The mean of a − b, and the mean distance from that, over the probes that both rows have. Gives up past `limit`. */
function compare(a: Float64Array, b: Float64Array, limit: number): { offset: number; distance: number } {
  let total = 0, count = 0, distance = 0;
  for (let j = 0; j < a.length; j++) {
    const difference = a[j]! - b[j]!;
    if (Number.isNaN(difference)) continue;
    total += difference;
    count++;
  }
  const offset = total / count, most = limit * (count - 1);
  for (let j = 0; j < a.length && distance <= most; j++) {
    const apart = Math.abs(a[j]! - b[j]! - offset);
    if (!Number.isNaN(apart)) distance += apart;
  }
  return count > 1 ? { offset, distance: distance / (count - 1) } : { offset: 0, distance: Infinity };
}

interface Cluster {
  readonly means: Float64Array;
  /** Σ (reading − mean)² and its degrees of freedom, for each probe. */
  readonly squares: Float64Array;
  readonly freedoms: Float64Array;
}

function clusterOf(rows: Readings): Cluster {
  const size = rows[0]!.length, means = new Float64Array(size), squares = means.slice(), freedoms = means.slice();
  for (let j = 0; j < size; j++) {
    const read = rows.map((row) => row[j]!).filter((value) => !Number.isNaN(value));
    means[j] = mean(read);
    squares[j] = sum(read.map((value) => (value - means[j]!) ** 2));
    freedoms[j] = Math.max(0, read.length - 1);
  }
  return { means, squares, freedoms };
}

/** The common variance of a reading, against its power: weak readings scatter more. */
function commonVariance(clusters: readonly Cluster[]): (power: number) => number {
  const bins = new Map<number, [squares: number, freedoms: number]>(),
    binOf = (db: number): number => Math.round(db / 2);
  for (const { means, squares, freedoms } of clusters) {
    means.forEach((power, j) => {
      const [a, b] = bins.get(binOf(power)) ?? [0, 0];
      bins.set(binOf(power), [a + squares[j]!, b + freedoms[j]!]);
    });
  }
  const all = sum(Array.from(bins.values(), ([a]) => a)) / sum(Array.from(bins.values(), ([, b]) => b)) || 1;
  return (power) => {
    const [squares, freedoms] = bins.get(binOf(power)) ?? [0, 0];
    return (squares + 10 * all) / (freedoms + 10);
  };
}

function settled(readings: Readings, floor: number): Readings {
  return readings.map((row) => row.map((value) => value <= floor ? floor - 1 : value));
}

/** A probe that a place lacks gets the place's mean power, and a wide error. */
function filled({ means, variances, ...rest }: Place): Place {
  const level = mean(means.filter((value) => !Number.isNaN(value))) || 0;
  return {
    ...rest,
    means: means.map((value) => Number.isNaN(value) ? level : value),
    variances: variances.map((value, j) => Number.isNaN(means[j]! + value) ? UNKNOWN : value + LEAST_VARIANCE),
  };
}

/**
 * From rows of measurements. Each row is a place. Its powers and their spread come from the rows most like it, and
 * the spread is shrunk towards the common one.
 */
export function calibrate(survey: Survey, floor: number = floorOf(survey.probes ?? survey.beams)): Calibration {
  const { beams, probes = beams } = rowsAt(survey, thinned(span(0, survey.beams.length), MOST_NEIGHBOURS));
  const rows = settled(probes, floor), bests = beams.map(strongest), offsets: number[] = [];
  const size = clamp(Math.round(rows.length / new Set(bests).size / 4), 3, 12); // a quarter of one beam's rows
  const groups = thinned(span(0, rows.length), MOST_PLACES).map((own) => {
    const near: { row: number; offset: number; distance: number }[] = [];
    rows.forEach((other, row) => {
      const { offset, distance } = row === own
        ? { offset: 0, distance: -1 }
        : compare(rows[own]!, other, near[size - 1]?.distance ?? Infinity);
      if (near.length === size && distance >= near[size - 1]!.distance) return;
      near.splice(near.findLastIndex((each) => each.distance <= distance) + 1, 0, { row, offset, distance });
      near.length = Math.min(near.length, size);
    });
    offsets.push(...near.slice(1).map(({ offset }) => offset * offset));
    return { near, cluster: clusterOf(near.map(({ row, offset }) => rows[row]!.map((value) => value + offset))) };
  });
  const common = commonVariance(groups.map(({ cluster }) => cluster));
  const places = groups.map(({ near, cluster: { means, squares, freedoms } }) =>
    filled({
      prior: 1 / groups.length,
      means,
      variances: means.map((power, j) => (squares[j]! + SHRINKAGE * common(power)) / (freedoms[j]! + SHRINKAGE)),
      bests: Array.from(
        Map.groupBy(near, ({ row }) => bests[row]!),
        ([beam, { length }], rank) => [beam, (1 - OWN_VOTE) * length / near.length + (rank === 0 ? OWN_VOTE : 0)],
      ),
      peak: mean(near.map(({ row, offset }) => beams[row]![bests[row]!]! + offset)),
    })
  );
  return finished(survey, { beams, probes: rows }, places, floor, mean(offsets) || 0);
}

/** From patterns, in which each row is a direction. `spread` is the error of a reading in dB. */
export function calibrateByPatterns(patterns: Survey, spread: number, floor = -Infinity): Calibration {
  const { beams, probes = beams } = patterns, rows = settled(probes, Math.max(floor, floorOf(probes)));
  const chosen = thinned(span(0, rows.length), 4 * MOST_PLACES);
  const places = chosen.map((row, i) => {
    const step = (other: number | undefined, j: number): number => Math.abs(rows[other ?? -1]?.[j]! - rows[row]![j]!);
    // The truth lies between two directions.
    const between = (j: number): number =>
      (mean([step(chosen[i - 1], j), step(chosen[i + 1], j)].filter((x) => x >= 0)) || 0) ** 2 / 12;
    return filled({
      prior: 1 / chosen.length,
      means: rows[row]!,
      variances: rows[row]!.map((_, j) => spread * spread + between(j)),
      bests: [[strongest(beams[row]!), 1]],
      peak: peakOf(beams[row]!).db,
    });
  });
  const kept = { beams: chosen.map((row) => beams[row]!), probes: chosen.map((row) => rows[row]!) };
  return finished(patterns, kept, places, floor, Infinity);
}

function peakOf(row: Float64Array): Peak {
  const beam = strongest(row);
  return { beam, db: row[beam]! };
}

/** `kept` has the rows that the places were made from. */
function finished(
  survey: Survey,
  kept: Required<Pick<Survey, "beams" | "probes">>,
  visited: Place[],
  floor: number,
  offsetVariance: number,
): Calibration {
  const isDirect = !survey.probes, beams = survey.beams[0]!.length, { width, positions } = survey;
  const layout = width ? { beams, width } : layoutOf(kept.beams);
  const places = isDirect ? [...visited, ...unvisitedPlaces(kept.probes, layout)] : visited;
  const shares = new Float64Array(beams).fill(1e-9), total = sum(places.map(({ prior }) => prior));
  for (const { prior, bests } of places) for (const [beam, chance] of bests) shares[beam]! += prior * chance / total;
  const peaks = survey.beams.map(peakOf);
  const pairs = peaks.slice(1).map((peak, i) => [peaks[i]!, peak] as const)
    .filter((_, i) => positions && positions[i + 1] === positions[i]! + 1);
  return {
    ...{ places, beams, probes: kept.probes[0]!.length, isDirect, floor, offsetVariance, layout, shares },
    motion: learnMotion(pairs, layout, shares),
    examples: kept.probes.map((powers, row) => ({ powers, best: strongest(kept.beams[row]!) })),
  };
}

/**
 * A place for each beam, in case the calibration never went where it is the best: the mean fall of the power with the
 * distance from the best beam. They share a small prior. If the rows were still meeting new best beams when
 * they ended, those that never won get more, up to an even share.
 */
function unvisitedPlaces(rows: Readings, layout: Layout): Place[] {
  const apart = (a: number, b: number): number => Math.round(distanceBetween(layout, a, b));
  const count = rows[0]!.length, falls = span(0, count).map((): number[] => []);
  const bests = rows.map(strongest), peaks = rows.map((row, i) => row[bests[i]!]!), seen = new Set(bests);
  rows.forEach((row, i) =>
    row.forEach((value, j) => Number.isNaN(value) || falls[apart(j, bests[i]!)]!.push(value - peaks[i]!))
  );
  const laws = falls.map(estimateOf), peak = mean(peaks);
  const earlier = new Set(bests.slice(0, Math.ceil(0.75 * bests.length)));
  const novelty = mean(bests.slice(Math.ceil(0.75 * bests.length)).map((best) => Number(!earlier.has(best)))) || 0;
  // Distances that were never seen are like the farthest that was.
  laws.forEach((law, distance) => laws[distance] = Number.isNaN(law.mean) ? laws[distance - 1]! : law);
  return span(0, count).map((best) =>
    filled({
      prior: UNVISITED_PRIOR / count + (seen.has(best) ? 0 : Math.min(1, 2 * novelty) / seen.size),
      means: Float64Array.from(laws, (_, j) => peak + laws[apart(j, best)]!.mean),
      variances: Float64Array.from(laws, (_, j) => laws[Math.max(1, apart(j, best))]!.variance),
      bests: [[best, 1]],
      peak,
    })
  );
}

function estimateOf(values: readonly number[]): { mean: number; variance: number } {
  const centre = mean(values);
  return { mean: centre, variance: mean(values.map((value) => (value - centre) ** 2)) };
}
