// The full rule's likelihood, for each way of dealing with the fading coefficient α.
import type { GainLaw } from "../../channel/fading.ts";
import { type Complex, type ComplexVector32, minus, plus, power, times } from "../../math/complex.ts";
import { addDistance, expectedPower, type GainLaws, kalmanStep } from "../../math/simd/gains.ts";
import { complexBeside, floatsBeside } from "../../math/simd/vectors.ts";
import type { Stretch } from "../../math/stretch.ts";
import type { FinePosterior } from "../../search/fine_posterior.ts";
import type { Tracking } from "../receiver.ts";
import type { Sample } from "../sample.ts";

/** α ~ CN(mean, variance), before a slot's first pilot. */
export interface GainBelief {
  readonly mean: Complex;
  readonly variance: number;
}

/** The law of `scale` · α. */
export function scaledLaw({ mean, variance }: GainLaw, scale: Complex): GainBelief {
  return { mean: { re: mean * scale.re, im: mean * scale.im }, variance: variance * power(scale) };
}

/** This share of the usual power is added to α's variance in each slot, so that a wrong estimate does not last. */
const DOUBT = 0.02;

/**
 * The law of α in the next slot, from its mean m and its power E|α|² in this slot. α takes a Gauss–Markov step towards
 * its `usual` law CN(μ, v), with the memory ρ:
 *
 *   mean = μ + ρ·(m − μ),   variance = ρ²·(E|α|² − |m|²) + (1 − ρ²)·v + DOUBT·(v + |μ|²).
 */
export function nextGain(
  mean: Complex,
  alphaPower: number,
  usual: GainBelief,
  { fadingMemory: rho, newPhase }: Tracking,
): GainBelief {
  const next = plus(usual.mean, times(minus(mean, usual.mean), { re: rho, im: 0 }));
  const keptVariance = rho * rho * Math.max(0, alphaPower - power(mean));
  const newVariance = (1 - rho * rho) * usual.variance;
  const doubt = DOUBT * (usual.variance + power(usual.mean));
  const variance = keptVariance + newVariance + doubt;
  // Under a uniform new phase the mean is 0, and its power goes to the variance.
  if (newPhase) return { mean: { re: 0, im: 0 }, variance: variance + power(next) };
  return { mean: next, variance };
}

export interface GainModel {
  /** The estimate of α under each hypothesis, if α is unknown. */
  readonly gains?: ComplexVector32;
  /** Whether no pilot ever raises a log, so that unlikely hypotheses may lie dormant. */
  readonly onlyLowers?: boolean;
  reset(start: GainBelief): void;
  /** E|α|², given the pilots so far. */
  alphaPower(): number;
  /** Bayes' rule for y = α·c + z, where c = wᴴa(θ) is the posterior's `response` and z ~ CN(0, variance). */
  update(y: Complex, variance: number, when: Pick<Sample, "time" | "sharesPilot">): void;
}

/** For a known α, the likelihood is exp(−|y − α·c|² / σ²). That is the density of y/α ~ CN(c, σ²/|α|²). */
export function knownGain(posterior: FinePosterior): GainModel {
  let alphaPower = 1;
  let inverse: Complex = { re: 1, im: 0 };
  return {
    onlyLowers: true,
    reset({ mean: alpha }: GainBelief): void {
      alphaPower = power(alpha);
      inverse = { re: alpha.re / alphaPower, im: -alpha.im / alphaPower };
    },
    alphaPower: () => alphaPower,
    update: (y, variance) => posterior.observeGaussian(times(y, inverse), variance / alphaPower),
  };
}

/**
 * α turns by a normal step of s radians rms. That shrinks each mean by E[exp(jφ)] = exp(−s²/2), and the power that the
 * mean loses goes to the variance.
 */
export function forgetPhase({ from, to }: Stretch, { means, variances }: GainLaws, step: number): void {
  const { re, im } = means;
  const kept = Math.exp(-step * step / 2);
  const end = Math.min(to, re.length);
  for (let i = from; i < end; i++) {
    variances[i]! += (1 - kept * kept) * (re[i]! * re[i]! + im[i]! * im[i]!);
    re[i]! *= kept;
    im[i]! *= kept;
  }
}

/** The number of vectors over the hypotheses that `estimatedGain` takes beside the posterior's own. */
export const GAIN_VECTORS = 4;

/**
 * A Kalman filter for α under each hypothesis, whose mean is also the MMSE estimate from all pilots.
 * - `predictive`: the likelihood is exp(−|y − mean·c|² / S) / S, with S = variance·|c|² + σ².
 * - `plug-in`: the likelihood is exp(−Σ |y − α̂·c|²/σ²). That sum is the sum of the filter's squared residuals, each
 *   over its S, less |α̂ − prior mean|² / prior variance. So no pilot need be kept.
 *
 * `drift` is the rms turn of α after each pilot, in radians.
 */
export function estimatedGain(posterior: FinePosterior, scoring: "plug-in" | "predictive", drift = 0): GainModel {
  const { awake, live, logs, probabilities, response } = posterior;
  const laws = { means: complexBeside(logs), variances: floatsBeside(logs) };
  /** Scratch for `predictive`. For `plug-in`, the first logs less the squared residuals. */
  const spare = floatsBeside(logs, logs.length, -Infinity);
  let prior: GainBelief;
  return {
    gains: laws.means,
    onlyLowers: scoring === "predictive",
    reset(start: GainBelief): void {
      prior = start;
      laws.means.re.fill(prior.mean.re);
      laws.means.im.fill(prior.mean.im);
      laws.variances.fill(prior.variance);
      if (scoring === "plug-in") spare.set(logs);
    },
    alphaPower: () => expectedPower(live, probabilities, laws),
    update(y, noise, { sharesPilot }): void {
      if (scoring === "predictive") {
        kalmanStep(awake, logs, laws, response, y, noise, spare);
      } else {
        kalmanStep(awake, spare, laws, response, y, noise);
        addDistance(awake, logs, spare, laws.means, prior.mean, 1 / prior.variance);
      }
      if (drift > 0 && !sharesPilot) forgetPhase(awake, laws, drift);
      posterior.refresh();
    },
  };
}
