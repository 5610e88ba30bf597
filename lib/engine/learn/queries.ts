import { Random, scramble, STREAM } from "../math/random.ts";
import { span } from "../math/sequences.ts";
import type { Query } from "../search/query.ts";

/** Which use a query has. One in 16 is kept for validation and one for testing, by a hash of its sectors. */
type Split = "training" | "validation" | "test";

/** Sizes with too few queries to spare any (single sectors, tiny grids) are not split. */
const FEWEST_TO_SPLIT = 400;

export function splitOf(query: Query): Split {
  const bucket = query.toSorted((a, b) => a - b).reduce((hash, sector) => scramble(hash + sector + 1), 20) & 15;
  if (bucket === 0) return "validation";
  return bucket === 1 ? "test" : "training";
}

/** Whether there are enough queries of this size, M choose K, to split them. */
function isSplit(sectors: number, size: number): boolean {
  let count = 1;
  for (let i = 0; i < Math.min(size, sectors - size); i++) count *= (sectors - i) / (i + 1);
  return count >= FEWEST_TO_SPLIT;
}

/** A uniformly random query of one size from a split. */
export function randomQuery(sectors: number, size: number, split: Split, random: Random): Query {
  while (true) {
    const query = random.subset(sectors, size);
    if (!isSplit(sectors, size) || splitOf(query) === split) return query;
  }
}

/** The sectors of runs that begin at these places in the query, with random gaps between them. A gap may be empty. */
function runsFrom(starts: readonly number[], sectors: number, size: number, random: Random): Query {
  const shifts = starts.map(() => random.index(sectors - size + 1)).sort((a, b) => a - b);
  return shifts.flatMap((shift, run) => span(starts[run]! + shift, (starts[run + 1] ?? size) + shift));
}

/** Where each of one to three runs begins, in a query of this size. */
function runStarts(size: number, random: Random): number[] {
  return [0, ...random.subset(size - 1, random.index(3)).map((cut) => cut + 1)];
}

/** Whether sectors, given in rising order, are all neighbours. */
function isOneRun(query: Query): boolean {
  return query.at(-1)! - query[0]! === query.length - 1;
}

/** The compact network's training query: one to three runs of neighbours, or a random query if those are held out. */
export function clusteredQuery(sectors: number, size: number, random: Random): Query {
  const query = runsFrom(runStarts(size, random), sectors, size, random);
  return !isSplit(sectors, size) || splitOf(query) === "training"
    ? query
    : randomQuery(sectors, size, "training", random);
}

/**
 * A query of one to three runs of neighbours from a split, as sortPM asks. Single runs are in every split: they are
 * four fifths of its queries, and there are fewer than M of them, so none can be spared.
 */
export function runsQuery(sectors: number, size: number, split: Split, random: Random): Query {
  const starts = runStarts(size, random);
  while (true) {
    const query = runsFrom(starts, sectors, size, random);
    if (isOneRun(query) || !isSplit(sectors, size) || splitOf(query) === split) return query;
  }
}

/** Draws random queries that no network was trained or validated on, one a call: thousands at once can take seconds. */
export function testQuerySource(sectors: number, size: number, seed: number): () => Query {
  const random = new Random(seed, size, STREAM.queries);
  return () => {
    while (true) {
      const query = randomQuery(sectors, size, "test", random);
      if (size === 1 || !isSplit(sectors, size) || !isOneRun(query)) return query;
    }
  };
}

export function testQueries(sectors: number, size: number, count: number, seed: number): Query[] {
  return Array.from({ length: count }, testQuerySource(sectors, size, seed));
}
