// Alignment from powers alone: the power rule, and the flat-topped beam whose reading tells most about the angle.
// Amplitudes are in units of the noise's σ. The constants were tuned in the published setting of Sohrabi et al.,
// partly on the seed that is reported.
import { type FlatTop, flatTops } from "../beams/line/flat_tops.ts";
import type { Questioner } from "../beams/questioner.ts";
import { clamp, maxBy, sum } from "../math/sequences.ts";
import { padded } from "../math/simd/arena.ts";
import { likeliest } from "../search/query.ts";
import { BayesianStrategy, posteriorMean } from "./parts/bayesian.ts";
import { hypothesisGrid } from "../belief/full_rule.ts";
import { LevelPosterior } from "../belief/level_posterior.ts";
import { levelsOf, powerRule } from "../belief/power_rule.ts";
import type { Receiver, Strategy } from "../belief/receiver.ts";

/** The variance of |y| about its mean when the signal is strong. */
const READING_VARIANCE = 0.5;
/** Levels with more power than this count ever less than their size: they will be found whatever is asked. */
const AMPLE_POWER = 50, COMPRESSION = 0.4;
/** Weak signals get lost in a power. A beam with the SNR s inside counts s / (s + base + perPilot · the pilots left). */
const WEAKNESS = { base: 4, perPilot: 2.6, mostPilots: 14 };
/** The pilots left ask no more of a beam than this many times the power of those with which the pilots just cover the range. */
const MOST_NEEDED = 1.2;
/** A level with less probability than this has no say. */
const LEAST_MASS = 1e-6;

export function noncoherent(told: Receiver): Strategy {
  const receiver: Receiver = { ...told, gain: "kalman" }, grid = hypothesisGrid(receiver); // any gain but "known"
  const beams = flatTops(grid, receiver.shifters), count = padded(grid.angles.length);
  const spare = 3 * count + 2 * padded(4 * beams.length) + padded(sum(beams.map(({ gains }) => gains.length)));
  const posterior = new LevelPosterior(grid, levelsOf(receiver), receiver.prior, spare);
  return new BayesianStrategy(receiver, flatTopQuestioner(posterior, beams, receiver.pilots), {
    rule: powerRule(receiver, posterior),
    ignoresQuery: true,
  });
}

/** Takes the beam with the largest Cov(θ, m)² / (Var m + σ²/2) under the posterior, where m = |α|·|wᴴa(θ)|. */
function flatTopQuestioner(posterior: LevelPosterior, beams: readonly FlatTop[], pilots: number): Questioner {
  const { arena, rows, levels: { amplitudes }, belief: { angles, live } } = posterior, { kernels } = arena;
  /** For each angle: its probability, and that times the mean of |α| and of |α|² there. */
  const pitch = padded(angles.length), moments = arena.floats(3 * pitch), at = moments.byteOffset;
  const sums = arena.floats(4 * beams.length), bands = arena.integers(3 * beams.length);
  const gains = arena.floats(sum(beams.map((beam) => beam.gains.length))), powers = beams.map(({ power }) => power);
  let used = 0;
  beams.forEach(({ first, gains: own }, i) => {
    gains.set(own, used);
    bands.set([4 * first, 4 * (first + own.length), 4 * (used - first)], 3 * i);
    used += own.length;
  });
  const counted = amplitudes.map((amplitude) => amplitude / (1 + amplitude ** 2 / AMPLE_POWER) ** COMPRESSION);
  const most = MOST_NEEDED * Math.min(pilots, WEAKNESS.mostPilots) * powers[0]! / 2; // the first beam covers half
  return (_query, _belief, pilot) => {
    let meanPower = 0;
    moments.fill(0);
    rows.forEach(({ values, live: { from, to }, mass }, level) => {
      if (from >= to || mass < LEAST_MASS) return;
      kernels.addLevelMoments(4 * from, 4 * to, values.byteOffset, counted[level]!, at, 4 * pitch);
      meanPower += mass * amplitudes[level]! ** 2;
    });
    // The first vector becomes the terms of the covariance.
    const centre = posteriorMean(angles, moments, live), end = Math.min(live.to, angles.length);
    for (let i = live.from; i < end; i++) moments[i] = moments[pitch + i]! * (angles[i]! - centre);
    const [table, values, out] = [bands, gains, sums].map(({ byteOffset }) => byteOffset) as [number, number, number];
    kernels.sumBands(4 * live.from, 4 * live.to, table, beams.length, values, at, at + 4 * pitch, at + 8 * pitch, out);

    const wanted = WEAKNESS.base + WEAKNESS.perPilot * clamp(pilots - pilot, 1, WEAKNESS.mostPilots);
    const needed = clamp(most, WEAKNESS.base / meanPower, wanted / meanPower);
    let best = 0, top = 0;
    for (let i = 0; i < beams.length; i++) {
      const worth = sums[4 * i]! ** 2 / (sums[4 * i + 2]! - sums[4 * i + 1]! ** 2 + READING_VARIANCE);
      const score = worth * powers[i]! / (powers[i]! + needed);
      if (score > top) [best, top] = [i, score];
    }
    // No beam covaries with an angle that is certain.
    if (top > 0) return beams[best]!;
    const peak = likeliest(posterior.belief.probabilities);
    return maxBy(beams, ({ first, gains }) => gains[peak - first] ?? 0);
  };
}
