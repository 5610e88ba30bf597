// Alignment from powers alone: the power rule, and the flat-topped beam whose reading tells most about the angle.
// Amplitudes are in units of the noise's σ. The constants were tuned in the published setting of Sohrabi et al.,
// partly on the seed that is reported.
import type { Codebook } from "../beams/codebook.ts";
import { anyWeights, codebookCoverFloats, type Cover, fromCodebook, pieceBeams } from "../beams/pieces.ts";
import { type Beam, keepBeam, type Questioner } from "../beams/questioner.ts";
import { hypothesisSpace } from "../filters/coherent/filter.ts";
import { LevelPosterior } from "../filters/power/level_posterior.ts";
import type { Part } from "../filters/part.ts";
import { levelsOf, powerRule, powerRulePart } from "../filters/power/filter.ts";
import type { Choices, ReceiverConfig } from "../filters/receiver.ts";
import { clamp } from "../math/sequences.ts";
import { LevelMoments } from "../math/simd/levels.ts";
import { fromDb } from "../math/units.ts";
import { likeliest } from "../search/query.ts";
import type { Method } from "../methods/method.ts";
import { BayesianStrategy } from "./queries.ts";
import { batching, carrying, POSTERIOR, steeringTable } from "../methods/parts/common.ts";
import { DESIGN, designedProbes } from "./designed.ts";
import { type Probe, probeWith, type Strategy } from "./policy.ts";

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

/** From this chance of echoes on, beams are pieces, and this share of the pilots left is cut at once. */
const LIKELY_ECHOES = 0.45, SHARE_AT_ONCE = 0.3;

/** With fewer pilots than this for each halving of the beam, pieces do not get to the end. */
const PILOTS_A_HALVING = 1.6;

/** From this product of the pilots and the SNR per antenna on, pieces lose less gain than flat tops. */
const AMPLE_FOR_PIECES = 12;

export const NONCOHERENT: Method = {
  summary: "flat-topped beams chosen from powers alone; never told α",
  look: { label: "Noncoherent", colour: "vermilion", symbol: "square" },
  composition: { rule: "power", estimator: "mean" },
  parts: (choices) => [...noncoherentParts(choices), carrying(choices), ...batching(choices, DESIGN)],
  strategy: noncoherent,
};

/** Whatever the scenario's `gain`, α is estimated. */
const UNTOLD = { gain: "kalman" } as const;

const FLAT_TOPS: Part = {
  bytes({ antennas, sectors, points, beamwidths, upWidths, isMeasuredSky, hasSideLobes }) {
    if (isMeasuredSky) return 16 * sectors * points;
    if (upWidths > 0) return 4000 * (beamwidths + 1) * (upWidths + 1) + 16_384 * antennas + 200 * points;
    const beams = 10 * Math.min(beamwidths, 0.6 * points) + 10;
    return beams * (16 * antennas + (hasSideLobes ? 8 * points : 0)) + 1000 * points;
  },
};

/** Those of one slot. */
export function noncoherentParts(choices: Choices): Part[] {
  const rule = powerRulePart({ ...choices, ...UNTOLD }), reads = rule.reads!.filter((input) => input !== "gain");
  return [POSTERIOR, steeringTable("sums too"), FLAT_TOPS, { ...rule, reads: [...reads, "expectEchoes"] }];
}

export function noncoherent(told: ReceiverConfig): Strategy {
  const receiver: ReceiverConfig = { ...told, ...UNTOLD }, space = hypothesisSpace(receiver);
  const beams = space.design.flatTops(receiver.shifters),
    hasShifters = receiver.isBatched && receiver.shifters.constantModulus;
  const spare = LevelMoments.floats(space.count) + beams.floats + (hasShifters ? codebookCoverFloats(space, beams) : 0);
  const posterior = new LevelPosterior(space, levelsOf(receiver), receiver.prior, spare);
  const cover = hasShifters ? fromCodebook(beams, posterior.belief.probabilities) : anyWeights(space);
  const questioner = wary(receiver, posterior, flatTopQuestioner(posterior, beams, receiver.pilots), cover);
  return new BayesianStrategy(receiver, questioner, {
    rule: powerRule(receiver, posterior),
    round({ belief, count, isOpening, left }): Probe[] {
      if (isOpening && left === 0) return designedProbes(receiver, count);
      return pieceBeams(space, belief.probabilities, count, cover).map((weights) =>
        probeWith(isOpening ? keepBeam(space, { weights }) : { weights })
      );
    },
  });
}

/** Whether the first slot's beams are pieces of the posterior from the first pilot on. */
function startsWithPieces(receiver: ReceiverConfig): boolean {
  const { pilots, space, peer, isBlind, expectEchoes, hasEchoes, designsForError, snr, usualAlpha, channelPower } =
    receiver;
  if (peer || pilots < PILOTS_A_HALVING * Math.log2(space.array.size)) return false;
  const isAmple = pilots * fromDb(snr) * usualAlpha ** 2 * channelPower >= AMPLE_FOR_PIECES;
  // Pieces halve the axes in turn, which wastes pilots on one that lies within a single beam.
  const wastesPilots = Math.min(space.shape.sectors, space.shape.elevation?.sectors ?? Infinity) <= 2;
  return expectEchoes ?? (isBlind || (isAmple && !wastesPilots && (hasEchoes || !designsForError)));
}

/**
 * A flat top tells where the path lies on its slope. That serves the squared error, but an echo spoils it, and it loses
 * more links. So the first slot's beams may be pieces of the posterior instead, cut a few at a time.
 */
function wary(receiver: ReceiverConfig, posterior: LevelPosterior, plain: Questioner, cover: Cover): Questioner {
  const { pilots } = receiver;
  const { space, belief } = posterior;
  const startsWary = startsWithPieces(receiver);
  const cut = (pilot: number): Beam[] =>
    pieceBeams(space, belief.probabilities, Math.max(2, Math.round((pilots - pilot) * SHARE_AT_ONCE)), cover).map((
      weights,
    ) => ({ weights }));
  const opening = startsWary ? cut(0).map((beam) => keepBeam(space, beam)) : [];
  let beams = opening, first = 0, next = 0, isWary = false, start = -1;
  return (query, _belief, pilot) => {
    if (start !== posterior.starts) [beams, first, next, isWary, start] = [opening, 0, 1, startsWary, posterior.starts];
    isWary ||= pilot > 0 && posterior.echoChance > LIKELY_ECHOES;
    if (!isWary || pilot >= pilots) return plain(query, belief, pilot);
    // The first beam is kept, and may not be asked for. A round in between leaves the rest out of date.
    if (!beams[pilot - first] || pilot > next) [beams, first] = [cut(pilot), pilot];
    next = pilot + 1;
    return beams[pilot - first]!;
  };
}

/** Takes the beam with the largest ‖Cov(θ, m)‖² / (Var m + σ²/2) under the posterior, where m = |α|·|wᴴa(θ)|. */
function flatTopQuestioner(posterior: LevelPosterior, beams: Codebook, pilots: number): Questioner {
  const { space, rows, levels: { amplitudes }, belief: { live, probabilities } } = posterior;
  const moments = new LevelMoments(probabilities), gains = beams.products(probabilities);
  const { powers } = beams, squaredCovariances = new Float64Array(powers.length);
  const counted = amplitudes.map((amplitude) => amplitude / (1 + amplitude ** 2 / AMPLE_POWER) ** COMPRESSION);
  const most = MOST_NEEDED * Math.min(pilots, WEAKNESS.mostPilots) * powers[0]! / 2; // the first beam covers half
  return (_query, _belief, pilot) => {
    let meanPower = 0;
    moments.clear();
    rows.forEach(({ values, live, mass }, level) => {
      if (live.from >= live.to || mass < LEAST_MASS) return;
      moments.add(live, values, counted[level]!);
      meanPower += mass * amplitudes[level]! ** 2;
    });
    const centre = space.mean(moments.mass, live), centred = moments.mass, end = Math.min(live.to, space.count);
    squaredCovariances.fill(0);
    for (const { name, values } of space.axes) {
      for (let i = live.from, mean = centre[name]; i < end; i++) centred[i] = moments.first[i]! * (values[i]! - mean);
      gains.multiply(live, centred, moments.first, moments.second);
      for (let i = 0; i < powers.length; i++) squaredCovariances[i]! += gains.withA(i) ** 2;
    }

    const wanted = WEAKNESS.base + WEAKNESS.perPilot * clamp(pilots - pilot, 1, WEAKNESS.mostPilots);
    const needed = clamp(most, WEAKNESS.base / meanPower, wanted / meanPower);
    let best = 0, top = 0;
    for (let i = 0; i < powers.length; i++) {
      const variance = gains.squaredWithC(i) - gains.withB(i) ** 2;
      const explained = squaredCovariances[i]! / (variance + READING_VARIANCE);
      const score = explained * powers[i]! / (powers[i]! + needed);
      if (score > top) [best, top] = [i, score];
    }
    // No beam covaries with an angle that is certain.
    return beams.beam(top > 0 ? best : beams.bestFor(likeliest(probabilities)));
  };
}
