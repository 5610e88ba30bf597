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
  /** A reading at or under this level, in dB, means "at most this". */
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

/** More rows than this are thinned out evenly to make the places. The rest still serve as neighbours. */
const MOST_PLACES = 1200;
/** Rows past this many are thinned out before any neighbour is sought. */
const MOST_NEIGHBOURS = 4000;
/** Patterns need no search for neighbours, and may give more places. */
const MOST_DIRECTIONS = 4 * MOST_PLACES;
/** A place is made from a `part`-th of the rows that one beam wins, within these limits. */
const GROUP = { part: 4, fewest: 3, most: 12 };
/** The error of a probe that the calibration never read, in dB². */
const UNKNOWN = 400;
/** Added to every variance, in dB², so that rows which agree exactly are not trusted without limit. */
const LEAST_VARIANCE = 0.05 ** 2;
/** The common spread counts as this many readings. */
const SHRINKAGE = 4;
/** The common spread is taken in bins `db` wide. In each, the spread of all bins counts as `shrinkage` readings. */
const BINS = { db: 2, shrinkage: 10 };
/** A place's own best beam has this share of the vote, and the rows like it have the rest. */
const OWN_VOTE = 0.3;
/** The prior that the places of `unvisitedPlaces` share, beside the 1 of all others. */
const UNVISITED_PRIOR = 0.1;
/** The rows after this share of them show how often a new best beam is still met. */
const EARLY_SHARE = 0.75;
/** No beam's share is 0, since a carried belief is divided by it. */
const LEAST_SHARE = 1e-9;

/** At most so many of the items, evenly spaced. */
function thinned<T>(items: readonly T[], most: number): readonly T[] {
  return items.length <= most ? items : span(0, most).map((i) => items[Math.floor(i * items.length / most)]!);
}

/** The mean of a − b, and the mean distance from that, over the probes that both rows have. Gives up past `limit`. */
function compare(a: Float64Array, b: Float64Array, limit: number): { offset: number; distance: number } {
  let total = 0;
  let count = 0;
  let distance = 0;
  for (let j = 0; j < a.length; j++) {
    const difference = a[j]! - b[j]!;
    if (Number.isNaN(difference)) continue;
    total += difference;
    count++;
  }
  const offset = total / count;
  const most = limit * (count - 1);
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
  const size = rows[0]!.length;
  const means = new Float64Array(size);
  const squares = new Float64Array(size);
  const freedoms = new Float64Array(size);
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
  const bins = new Map<number, { squares: number; freedoms: number }>();
  const binOf = (db: number): number => Math.round(db / BINS.db);
  const empty = { squares: 0, freedoms: 0 };
  for (const { means, squares, freedoms } of clusters) {
    means.forEach((power, j) => {
      const bin = bins.get(binOf(power)) ?? empty;
      bins.set(binOf(power), { squares: bin.squares + squares[j]!, freedoms: bin.freedoms + freedoms[j]! });
    });
  }
  const allSquares = sum(Array.from(bins.values(), ({ squares }) => squares));
  const allFreedoms = sum(Array.from(bins.values(), ({ freedoms }) => freedoms));
  const pooled = allSquares / allFreedoms || 1;
  return (power) => {
    const { squares, freedoms } = bins.get(binOf(power)) ?? empty;
    return (squares + BINS.shrinkage * pooled) / (freedoms + BINS.shrinkage);
  };
}

/** The readings, with each that was not heard set to 1 dB under the floor. */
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

interface Neighbour {
  readonly row: number;
  /** What brings the row to the level of the one that it is near, in dB. */
  readonly offset: number;
  readonly distance: number;
}

/** The `size` rows that are most like the row `own`, the nearest first. The very first is `own` itself. */
function neighboursOf(rows: Readings, own: number, size: number): Neighbour[] {
  const near: Neighbour[] = [];
  rows.forEach((other, row) => {
    const farthest = near[size - 1]?.distance ?? Infinity;
    const { offset, distance } = row === own ? { offset: 0, distance: -1 } : compare(rows[own]!, other, farthest);
    if (near.length === size && distance >= farthest) return;
    const rank = near.findLastIndex((each) => each.distance <= distance) + 1;
    near.splice(rank, 0, { row, offset, distance });
    near.length = Math.min(near.length, size);
  });
  return near;
}

/** The chance that each beam is the best at a place, from the best beams of its rows. */
function votesOf(near: readonly Neighbour[], bests: readonly number[]): Place["bests"] {
  const byBeam = Map.groupBy(near, ({ row }) => bests[row]!);
  return Array.from(byBeam, ([beam, voters], rank) => {
    const ownVote = rank === 0 ? OWN_VOTE : 0;
    return [beam, (1 - OWN_VOTE) * voters.length / near.length + ownVote];
  });
}

/**
 * A calibration from rows of measurements. Each row is a place, whose powers and their spread come from the rows most
 * like it. The spread is shrunk towards the common one.
 */
export function calibrate(survey: Survey, floor: number = floorOf(survey.probes ?? survey.beams)): Calibration {
  const { beams, probes = beams } = rowsAt(survey, thinned(span(0, survey.beams.length), MOST_NEIGHBOURS));
  const rows = settled(probes, floor);
  const bests = beams.map(strongest);
  const rowsPerBeam = rows.length / new Set(bests).size;
  const size = clamp(Math.round(rowsPerBeam / GROUP.part), GROUP.fewest, GROUP.most);
  const groups = thinned(span(0, rows.length), MOST_PLACES).map((own) => {
    const near = neighboursOf(rows, own, size);
    const levelled = near.map(({ row, offset }) => rows[row]!.map((value) => value + offset));
    return { near, cluster: clusterOf(levelled) };
  });
  const common = commonVariance(groups.map(({ cluster }) => cluster));
  const places = groups.map(({ near, cluster: { means, squares, freedoms } }) =>
    filled({
      prior: 1 / groups.length,
      means,
      variances: means.map((power, j) => (squares[j]! + SHRINKAGE * common(power)) / (freedoms[j]! + SHRINKAGE)),
      bests: votesOf(near, bests),
      peak: mean(near.map(({ row, offset }) => beams[row]![bests[row]!]! + offset)),
    })
  );
  const squaredOffsets = groups.flatMap(({ near }) => near.slice(1).map(({ offset }) => offset * offset));
  return finished(survey, { beams, probes: rows }, places, floor, mean(squaredOffsets) || 0);
}

/** A calibration from patterns, in which each row is a direction. `spread` is the error of a reading in dB. */
export function calibrateByPatterns(patterns: Survey, spread: number, floor = -Infinity): Calibration {
  const { beams, probes = beams } = patterns;
  const rows = settled(probes, Math.max(floor, floorOf(probes)));
  const chosen = thinned(span(0, rows.length), MOST_DIRECTIONS);
  const places = chosen.map((row, i) => {
    const adjacent = [chosen[i - 1], chosen[i + 1]].filter((other) => other !== undefined);
    // The truth lies between two directions. An error that is uniform over one step has the variance step² / 12.
    const between = (j: number): number => {
      const steps = adjacent.map((other) => Math.abs(rows[other]![j]! - rows[row]![j]!));
      const step = mean(steps.filter((each) => !Number.isNaN(each))) || 0;
      return step ** 2 / 12;
    };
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

/** Completes a calibration from its places. `kept` has the rows that the places were made from. */
function finished(
  survey: Survey,
  kept: Required<Pick<Survey, "beams" | "probes">>,
  visited: Place[],
  floor: number,
  offsetVariance: number,
): Calibration {
  const isDirect = !survey.probes;
  const beams = survey.beams[0]!.length;
  const { width, positions } = survey;
  const layout = width ? { beams, width } : layoutOf(kept.beams);
  const places = isDirect ? [...visited, ...unvisitedPlaces(kept.probes, layout)] : visited;
  const shares = new Float64Array(beams).fill(LEAST_SHARE);
  const total = sum(places.map(({ prior }) => prior));
  for (const { prior, bests } of places) for (const [beam, chance] of bests) shares[beam]! += prior * chance / total;
  const peaks = survey.beams.map(peakOf);
  const pairs = peaks.slice(1).map((peak, i) => [peaks[i]!, peak] as const)
    .filter((_, i) => positions && positions[i + 1] === positions[i]! + 1);
  return {
    places,
    beams,
    probes: kept.probes[0]!.length,
    isDirect,
    floor,
    offsetVariance,
    layout,
    shares,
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
  const count = rows[0]!.length;
  const falls = span(0, count).map((): number[] => []);
  const bests = rows.map(strongest);
  const peaks = rows.map((row, i) => row[bests[i]!]!);
  const seen = new Set(bests);
  rows.forEach((row, i) => {
    row.forEach((value, j) => {
      if (!Number.isNaN(value)) falls[apart(j, bests[i]!)]!.push(value - peaks[i]!);
    });
  });
  const laws = falls.map(estimateOf);
  // Distances that were never seen are like the farthest that was.
  for (let distance = 0; distance < laws.length; distance++) {
    if (Number.isNaN(laws[distance]!.mean)) laws[distance] = laws[distance - 1]!;
  }
  const peak = mean(peaks);
  const earlyRows = Math.ceil(EARLY_SHARE * bests.length);
  const seenEarly = new Set(bests.slice(0, earlyRows));
  const novelty = mean(bests.slice(earlyRows).map((best) => Number(!seenEarly.has(best)))) || 0;
  const unseenPrior = Math.min(1, 2 * novelty) / seen.size;
  return span(0, count).map((best) =>
    filled({
      prior: UNVISITED_PRIOR / count + (seen.has(best) ? 0 : unseenPrior),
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
