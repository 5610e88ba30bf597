import { type Beam, respond } from "../../beams/questioner.ts";
import type { Direction } from "../../channel/direction.ts";
import { type Complex, copy, power } from "../../math/complex.ts";
import { takeMagnitudes } from "../../math/simd/bits.ts";
import type { Query } from "../../search/query.ts";
import { acquisitionOf } from "../acquisition.ts";
import { gainInputs, hypothesisSpace } from "../coherent/filter.ts";
import { LevelPosterior } from "./level_posterior.ts";
import { type Levels, levelsOfLaw, levelsOfSpan, withEchoes } from "./levels.ts";
import type { Part } from "../part.ts";
import { fitPowers, type HeardBeam } from "./power_fit.ts";
import type { Choices, Reading, ReceiverConfig, Rule } from "../receiver.ts";

/**
 * Among echoes, whatever lies this far under the loudest power counts as noise. Finer detail is the echoes' and not the
 * path's, and would favour a weaker path. The pilots are heard anew each time that this floor has risen fourfold.
 */
const DYNAMIC_RANGE = 200, RISE = 4;
/** From this chance of echoes on, the final beam comes from a fit of the powers. */
const FIT_FROM = 0.5;

export function powerRulePart(choices: Choices): Part {
  return {
    reads: ["likelihood", "snrError", ...gainInputs(choices)],
    bytes: ({ points, antennas, pilots }) => choices.gain === "known" ? 0 : 700 * points + 16 * antennas * pilots,
  };
}

/** The levels that the receiver allows for. A known |α| is one level, which each trial scales. */
export function levelsOf({ gain, gainPrior, noiseVariance, snrSpan, snrSpread, space }: ReceiverConfig): Levels {
  if (gain === "known") return { amplitudes: [1 / Math.sqrt(noiseVariance)], chances: [1], blur: 0 };
  return withEchoes(
    snrSpan ? levelsOfSpan(snrSpan, space.array.size) : levelsOfLaw(gainPrior, noiseVariance, snrSpread),
  );
}

/** The power rule: Bayes' rule on |y| alone. */
export function powerRule(
  receiver: ReceiverConfig,
  posterior: LevelPosterior = new LevelPosterior(hypothesisSpace(receiver), levelsOf(receiver), receiver.prior),
): Rule {
  const heard: HeardBeam[] = [];
  let count = 0, start: Parameters<LevelPosterior["restart"]> = [];

  function begin(...from: typeof start): void {
    posterior.restart(...start = from);
    posterior.starts++;
    posterior.floor = 1;
    count = 0;
  }

  function observe(beam: Beam, y: Reading): void {
    respond(posterior.space, beam, posterior.response);
    const reading = Math.sqrt(power(y) / receiver.noiseVariance);
    if (y.isClipped) posterior.observeAtLeast(reading);
    else posterior.observe(reading);
  }

  /**
   * Among echoes the posterior may settle on a weaker path, or between two. A belief that was carried over has heard
   * more than this slot's few pilots, so it stands.
   */
  function aim(): Direction | undefined {
    const { space, echoChance } = posterior;
    const isCarried = start.length > 0;
    if (echoChance <= FIT_FROM || isCarried) return undefined;
    const fitted = fitPowers(space, heard.slice(0, count), receiver.noiseVariance);
    return fitted === undefined ? undefined : space.at(fitted);
  }

  return {
    belief: posterior.belief,
    aim,
    reset(alpha: Complex): void {
      if (receiver.gain === "known") posterior.scale = Math.sqrt(power(alpha));
      begin();
    },
    predict(prior: Float64Array, alpha: Complex): void {
      if (receiver.gain === "known") posterior.scale = Math.sqrt(power(alpha));
      // The level stays as often as the power is correlated, and always has a way back from a blockage.
      const kept = 0.99 * receiver.tracking.fadingMemory ** 2, { rows, levels: { chances, echoes } } = posterior;
      const near = (level: number, other: number): number =>
        rows[rows[other] && echoes?.[other] === echoes?.[level] ? other : level]!.mass;
      const blurred = (level: number): number =>
        0.9 * rows[level]!.mass + 0.05 * (near(level, level - 1) + near(level, level + 1));
      begin(prior.slice(), chances.map((chance, level) => kept * blurred(level) + (1 - kept) * chance));
    },
    acquisitionScore(_query: Query, beam: Beam): number {
      const { belief, rows, levels: { amplitudes }, scale } = posterior, acquisition = acquisitionOf(belief);
      // The geometric mean of |α|²/σ², since a few loud levels would rule the plain one.
      const level = rows.reduce((product, { mass }, i) => product * amplitudes[i]! ** (2 * mass), scale * scale);
      // |y|/|α| is about √(|c|² + σ²/|α|²), with half of that noise about it.
      respond(belief.space, beam, acquisition.reading);
      takeMagnitudes(acquisition.reading);
      acquisition.reading.im.fill(1 / Math.sqrt(level));
      takeMagnitudes(acquisition.reading);
      return acquisition.explained(0.5 / level, belief.live);
    },
    update(_query: Query, beam: Beam, y: Reading): undefined {
      if (!posterior.levels.echoes) return void observe(beam, y);
      const floor = power(y) / receiver.noiseVariance / DYNAMIC_RANGE;
      if (floor > RISE * posterior.floor) {
        posterior.floor = floor;
        posterior.restart(...start);
        for (const earlier of heard.slice(0, count)) observe(earlier, earlier.y);
      }
      observe(beam, y);
      heard[count] = { weights: copy(beam.weights, heard[count]?.weights), y: { ...y } };
      count++;
    },
  };
}
