import { Random, scramble, STREAM } from "../math/random.ts";
import { span } from "../math/sequences.ts";
import type { Query } from "../search/query.ts";

/** One query in 16 is kept for validation and one for testing, by a hash of its sectors. */
type Split = "training" | "validation" | "test";

/** Sizes with too few queries to spare any (single sectors, tiny grids) are not split. */
const FEWEST_TO_SPLIT = 400;

export function splitOf(query: Query): Split {
  const bucket = query.toSorted((a, b) => a - b).reduce((hash, sector) => scramble(hash + sector + 1), 20) & 15;
  return bucket === 0 ? "validation" : bucket === 1 ? "test" : "training";
}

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

/** A training query of one to three runs of neighbouring sectors, as searches tend to ask. */
export function clusteredQuery(sectors: number, size: number, random: Random): Query {
  const cuts = [0, ...random.subset(size - 1, random.index(3)).map((cut) => cut + 1), size];
  const shifts = cuts.slice(1).map(() => random.index(sectors - size + 1)).sort((a, b) => a - b);
  const query = shifts.flatMap((shift, run) => span(cuts[run]! + shift, cuts[run + 1]! + shift));
  return !isSplit(sectors, size) || splitOf(query) === "training"
    ? query
    : randomQuery(sectors, size, "training", random);
}

/** Draws random queries that no network was trained or validated on, one a call: thousands at once can take seconds. */
export function testQuerySource(sectors: number, size: number, seed: number): () => Query {
  const random = new Random(seed, size, STREAM.queries);
  return () => randomQuery(sectors, size, "test", random);
}

export function testQueries(sectors: number, size: number, count: number, seed: number): Query[] {
  return Array.from({ length: count }, testQuerySource(sectors, size, seed));
}
