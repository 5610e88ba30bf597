// Some rows that stand for a whole table.
import { span } from "../math/sequences.ts";

/** 1/φ, for the golden ratio φ. Steps by this share of a whole spread evenly, and meet no short period. */
export const GOLDEN_SHARE = 0.618034;

/** Every k-th row from the first on, with the least k that leaves at most so many of `count`. */
export function evenSample<T>(rows: readonly T[], most: number, count: number = rows.length): T[] {
  const step = Math.ceil(count / most);
  return rows.filter((_, i) => i % step === 0);
}

/** The places of at most so many of `count` rows, in uneven steps that meet no period of the table. */
export function unevenPlaces(count: number, most: number): number[] {
  const picked = Math.min(count, most);
  return span(0, picked).map((i) => Math.floor((i + i * GOLDEN_SHARE % 1) * count / picked));
}
