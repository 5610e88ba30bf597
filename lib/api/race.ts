import type { DataFrame } from "nodejs-polars";
import { Random, STREAM } from "../engine/math/random.ts";
import { span } from "../engine/math/sequences.ts";
import { fromSums } from "../engine/math/statistics.ts";
import { checkFields, checkValue, field, oneOf, SWITCH, whole } from "../engine/scenario/field.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import type { Channel } from "../engine/search/channels.ts";
import { Player } from "../engine/search/game.ts";
import type { SearchName } from "../engine/search/searches.ts";
import { FieldError } from "../engine/support/errors.ts";
import type { Row } from "../engine/support/rows.ts";
import { breathe, interruptSignal } from "../host/interrupt.ts";
import { startProgress } from "../host/progress.ts";
import { toFrame } from "../tables/frames.ts";

/** The games that `raceSearches` plays. */
export interface RaceOptions {
  /** The cells that the secret may be in; 64 by default. */
  readonly cells?: number;
  /** The questions in each game; 20 by default. */
  readonly questions?: number;
  /** The games that each search plays; 2,000 by default. */
  readonly trials?: number;
  /** The seed of the secrets and the noise; 1 by default. */
  readonly seed?: number;
  /** All but `matched` by default. That one cuts sortPM's order where the answer teaches the most bits. */
  readonly searches?: readonly Racer[];
}

type Racer = SearchName | "bisection";

const USUAL_RACERS = ["sortpm", "dyapm", "hiepm", "bisection"] as const;

const RACE_FIELDS = {
  cells: field(whole(2, 4096), 64, "M"),
  questions: field(whole(1, 1024), 20, "in each game"),
  trials: field(whole(1, 1e6), 2000, "games"),
  seed: FIELDS.seed,
  progress: field(SWITCH, false, "shows a bar"),
};

/**
 * Plays twenty questions over a channel with sortPM, dyaPM, hiePM and plain bisection, on the same secrets and noise.
 * Returns a row for each method and number of questions: `error_rate` and `bits` learned, with standard errors,
 * and `capacity_bits`, the most that so many questions of the best size could teach.
 *
 * In a notebook, give `progress: true` and await the table. The race then shows a bar, and can be interrupted.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { bscChannel, raceSearches } from "@beam20q/beam20q";
 *
 * const table = raceSearches(bscChannel(() => 0), { cells: 8, questions: 3, trials: 50 });
 * equal(table.getColumn("error_rate").get(2), 0); // three honest answers find one cell of eight
 * ```
 *
 * @param channel What an answer passes through, as from `bscChannel` or `awgnChannel`.
 * @param options The numbers of cells, questions and games, the seed, and the searches that take part.
 */
export function raceSearches(channel: Channel, options: RaceOptions & { progress: true }): Promise<DataFrame>;
export function raceSearches(channel: Channel, options?: RaceOptions): DataFrame;
export function raceSearches(channel: Channel, options: RaceOptions = {}): DataFrame | Promise<DataFrame> {
  const { searches = USUAL_RACERS, ...given } = options;
  const { progress, ...sizes } = checkFields<Required<typeof given> & { progress: boolean }>(RACE_FIELDS, given);
  if (!Array.isArray(searches) || searches.length === 0) throw new FieldError("searches", searches, "give a list");
  for (const search of searches) checkValue("searches", field(oneOf(...USUAL_RACERS, "matched"), "", ""), search);
  if (searches.includes("matched") && !channel.information) {
    throw new FieldError(
      "searches",
      "matched",
      "it needs the channel's information(held, size); add that to yours",
      "unsupported",
    );
  }
  const race = play(channel, { ...sizes, searches });
  if (progress) return withProgress(race, searches.length * sizes.trials);
  while (true) {
    const { done, value } = race.next();
    if (done) return value;
  }
}

async function withProgress(race: Generator<void, DataFrame>, games: number): Promise<DataFrame> {
  const signal = interruptSignal(), bar = await startProgress(games, {}, "games");
  return await bar.during(async () => {
    for (let played = 1;; played++) {
      const { done, value } = race.next();
      if (done) return value;
      bar.update(played);
      await breathe(signal);
    }
  });
}

/** Pauses after each game, so that one loop serves both a caller that awaits and one that does not. */
function* play(channel: Channel, options: Required<RaceOptions>): Generator<void, DataFrame> {
  const { searches, cells, questions, trials, seed } = options, rows: Row[] = [];
  const capacity = Math.max(...span(1, cells).map((size) => channel.capacity(size / cells)));
  for (const method of searches) {
    const sums = span(0, questions).map(() => ({ errors: 0, bits: 0, bitsSquared: 0 }));
    for (let trial = 0; trial < trials; trial++) {
      const secret = new Random(seed, trial, STREAM.angle).index(cells), random = new Random(seed, trial, STREAM.noise);
      const player = new Player(cells, method, channel);
      for (const sum of sums) {
        const query = player.ask(), noise = { uniform: random.uniform(), normal: random.normal() };
        if (query.length > 0) player.hear(query, channel.send(query.includes(secret), query.length / cells, noise));
        const bits = player.bitsLearned();
        sum.errors += Number(player.guess() !== secret);
        sum.bits += bits;
        sum.bitsSquared += bits * bits;
      }
      yield;
    }
    rows.push(...sums.map((sum, i) => {
      const error = fromSums(trials, sum.errors, sum.errors), bits = fromSums(trials, sum.bits, sum.bitsSquared);
      const measured = { error_rate: error.mean, error_rate_se: error.se, bits: bits.mean, bits_se: bits.se };
      return {
        method,
        questions: i + 1,
        ...measured,
        capacity_bits: Math.min((i + 1) * capacity, Math.log2(cells)),
        cells,
        trials,
        seed,
      };
    }));
  }
  return toFrame(rows);
}
