import { type Beam, respond } from "../beams/questioner.ts";
import { type Complex, power } from "../math/complex.ts";
import { clamp } from "../math/sequences.ts";
import { takeMagnitudes } from "../math/simd/bits.ts";
import type { Query } from "../search/query.ts";
import { acquisitionOf } from "./acquisition.ts";
import { gainInputs, hypothesisSpace } from "./full_rule.ts";
import { LevelPosterior } from "./level_posterior.ts";
import { type Levels, levelsOfLaw, levelsOfSpan } from "./levels.ts";
import type { Part } from "./part.ts";
import type { Choices, Reading, ReceiverConfig, Rule } from "./receiver.ts";

export function powerRulePart(choices: Choices): Part {
  return {
    reads: ["likelihood", "snrError", ...gainInputs(choices)],
    bytes: ({ points }) => choices.gain === "known" ? 0 : 170 * points,
  };
}

/** The levels that the receiver allows for. A known |α| is one level, which each trial scales. */
export function levelsOf({ gain, gainPrior, noiseVariance, snrSpan, space }: ReceiverConfig): Levels {
  if (gain === "known") return { amplitudes: [1 / Math.sqrt(noiseVariance)], chances: [1], blur: 0 };
  return snrSpan ? levelsOfSpan(snrSpan, space.array.size) : levelsOfLaw(gainPrior, noiseVariance);
}

/** The power rule: Bayes' rule on |y| alone. */
export function powerRule(
  receiver: ReceiverConfig,
  posterior: LevelPosterior = new LevelPosterior(hypothesisSpace(receiver), levelsOf(receiver), receiver.prior),
): Rule {
  return {
    belief: posterior.belief,
    reset(alpha: Complex): void {
      if (receiver.gain === "known") posterior.scale = Math.sqrt(power(alpha));
      posterior.restart();
    },
    predict(prior: Float64Array, alpha: Complex): void {
      if (receiver.gain === "known") posterior.scale = Math.sqrt(power(alpha));
      // The level stays as often as the power is correlated, and always has a way back from a blockage.
      const kept = 0.99 * receiver.tracking.fadingMemory ** 2, { rows, levels: { chances } } = posterior;
      const near = (level: number): number => (rows[level] ?? rows[clamp(level, 0, rows.length - 1)]!).mass;
      const blurred = (level: number): number => 0.9 * near(level) + 0.05 * (near(level - 1) + near(level + 1));
      posterior.restart(prior, chances.map((chance, level) => kept * blurred(level) + (1 - kept) * chance));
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
      respond(posterior.space, beam, posterior.response);
      const reading = Math.sqrt(power(y) / receiver.noiseVariance);
      if (y.isClipped) posterior.observeAtLeast(reading);
      else posterior.observe(reading);
    },
  };
}
