// The rules that copy the calibration rows which are most like what was read. The constants were tuned on the first
// half of each DeepSense drive, and on mmRAPID with another seed than is reported.
import { maxBy, mean, span } from "../math/sequences.ts";
import { likeliest } from "../search/query.ts";
import type { Calibration } from "./calibration.ts";
import { strongest } from "./readings.ts";

/** The number of nearest rows that vote. */
const VOTERS = 20;
/** The rank at which a vote counts half, when a probe is picked and when the beam is named. */
const HALF_RANK = { probing: 4, naming: 2.5 };
/** Taken from a beam's votes for each place that it lies from the leader, so that ties go to the nearest. */
const TIE_BREAK = 1e-6;
/** An offset between two rows is expected to be this many times the calibration's own, plus this many dB². */
const OFFSET = { factor: 0.7, least: 0.35 };

/** What a calibration row is charged for each probe that it lacks, in dB². */
const GAP = 10;

/** The calibration rows' distances from one row, as its probes are read. An offset in dB counts for less. */
class Distances {
  /** For each calibration row: Σ r, Σ r² and the number n of the residuals r, in dB. */
  readonly #totals: Float64Array;
  readonly #squares: Float64Array;
  readonly #counts: Float64Array;
  #heard = 0;
  /** What `nearest` last found, until another probe is read. */
  #nearest: number[] = [];
  /** For each probe, its power in each calibration row. Made when it is first read. */
  readonly #columns: Float64Array[] = [];

  constructor(readonly calibration: Calibration) {
    this.#totals = new Float64Array(calibration.examples.length);
    this.#squares = this.#totals.slice();
    this.#counts = this.#totals.slice();
  }

  reset(): void {
    this.#heard = 0;
    this.#nearest = [];
    for (const sums of [this.#totals, this.#squares, this.#counts]) sums.fill(0);
  }

  read(probe: number, db: number): void {
    const { examples, floor } = this.calibration;
    const heard = db <= floor ? floor - 1 : db;
    if (Number.isFinite(heard)) this.#heard++;
    this.#columns[probe] ??= Float64Array.from(examples, ({ powers }) => powers[probe]!);
    const column = this.#columns[probe];
    const totals = this.#totals;
    const squares = this.#squares;
    const counts = this.#counts;
    this.#nearest = [];
    for (let row = 0; row < column.length; row++) {
      const residual = heard - column[row]!;
      if (!(Math.abs(residual) < Infinity)) continue;
      totals[row]! += residual;
      squares[row]! += residual * residual;
      counts[row]!++;
    }
  }

  /**
   * The nearest rows, the nearest first. With an offset of variance V taken out, a row's distance is
   * Σ r² − (Σ r)² / (n + 1/V), plus `GAP` for each probe that it lacks.
   */
  nearest(count: number): readonly number[] {
    if (this.#nearest.length === count) return this.#nearest;
    const rows: number[] = [];
    const distances: number[] = [];
    const offsetPrecision = 1 / (OFFSET.factor * this.calibration.offsetVariance + OFFSET.least);
    for (let row = 0; row < this.#counts.length; row++) {
      const read = this.#counts[row]!;
      const total = this.#totals[row]!;
      const byOffset = total * total / (read + offsetPrecision) || 0;
      const distance = this.#squares[row]! - byOffset + GAP * (this.#heard - read);
      if (rows.length === count && distance >= distances[count - 1]!) continue;
      let at = Math.min(rows.length, count - 1);
      while (at > 0 && distances[at - 1]! > distance) {
        rows[at] = rows[at - 1]!;
        distances[at] = distances[at - 1]!;
        at--;
      }
      rows[at] = row;
      distances[at] = distance;
    }
    this.#nearest = rows;
    return rows;
  }
}

/** Each row gives its best beam the vote 1 / (1 + (rank / halfRank)²). */
function votesOf({ examples, beams }: Calibration, rows: readonly number[], halfRank: number): Float64Array {
  const votes = new Float64Array(beams);
  rows.forEach((row, rank) => {
    votes[examples[row]!.best]! += 1 / (1 + (rank / halfRank) ** 2);
  });
  return votes;
}

/** The beam with most votes. Of beams that were themselves read, the strongest takes the others' votes. */
function named(calibration: Calibration, voters: readonly number[], readings: Float64Array): number {
  const votes = votesOf(calibration, voters, HALF_RANK.naming);
  const leader = calibration.isDirect ? strongest(readings) : -1;
  if (leader < 0) return likeliest(votes);
  for (let beam = 0; beam < votes.length; beam++) {
    if (beam === leader || Number.isNaN(readings[beam])) continue;
    votes[leader]! += votes[beam]!;
    votes[beam] = 0;
  }
  return likeliest(votes);
}

/** Among other probes than the beams, the one whose power the voters disagree on most. */
function mostDisputed(
  { examples }: Calibration,
  voters: readonly number[],
  read: readonly number[],
  unread: number[],
): number {
  const levels = voters.map((row) => mean(read.map((probe) => examples[row]!.powers[probe]!).filter(Number.isFinite)));
  const spreads = unread.map((probe) => {
    let total = 0;
    let squares = 0;
    let count = 0;
    for (let i = 0; i < voters.length; i++) {
      const db = examples[voters[i]!]!.powers[probe]! - levels[i]!;
      if (!Number.isFinite(db)) continue;
      total += db;
      squares += db * db;
      count++;
    }
    return squares / count - (total / count) ** 2 || 0;
  });
  return unread[maxBy(span(0, unread.length), (i) => spreads[i]!)]!;
}

/**
 * Reads the `opening` probes of a row, and has the nearest rows pick each of the rest, in these `rounds` if any are
 * given. Names a beam for each count of `pilots` on the way, since a smaller count reads the first probes of a larger.
 */
export function matching(
  calibration: Calibration,
  pilots: readonly number[],
  opening: readonly number[],
  rounds: readonly number[] = [],
): (probes: Float64Array) => number[] {
  const distances = new Distances(calibration);
  const all = span(0, calibration.probes);
  const pick = (read: readonly number[], taken: readonly number[], size: number): number => {
    const voters = distances.nearest(VOTERS * size);
    if (!calibration.isDirect) {
      const unread = all.filter((probe) => !taken.includes(probe));
      return mostDisputed(calibration, voters, read, unread);
    }
    const votes = votesOf(calibration, voters, HALF_RANK.probing * size);
    const leader = strongest(votes);
    for (let beam = 0; beam < votes.length; beam++) votes[beam]! -= TIE_BREAK * Math.abs(beam - leader);
    for (const beam of taken) votes[beam] = -Infinity;
    return strongest(votes);
  };
  const counts = pilots.map((count) => Math.min(count, all.length));
  const most = Math.max(...counts);
  return (probes) => {
    const names: number[] = [];
    const readings = new Float64Array(all.length).fill(NaN);
    const read: number[] = [];
    distances.reset();
    for (let round = 0; read.length < most; round++) {
      const size = rounds[round] ?? 1;
      const taken = [...read];
      while (taken.length < Math.min(read.length + size, all.length)) {
        taken.push(opening[taken.length] ?? pick(read, taken, size));
      }
      for (const probe of taken.slice(read.length)) {
        readings[probe] = probes[probe]!;
        distances.read(probe, probes[probe]!);
        read.push(probe);
      }
      counts.forEach((count, i) => {
        if (count <= read.length) names[i] ??= named(calibration, distances.nearest(VOTERS), readings);
      });
    }
    return names;
  };
}
