// The full rule's likelihood, for each way of dealing with the fading coefficient α.
import { type Complex, type ComplexVector32, ONE, power, times } from "../math/complex.ts";
import { padded } from "../math/simd/arena.ts";
import type { GainLaw } from "../radio/fading.ts";
import { FinePosterior } from "../search/fine_posterior.ts";

export interface GainModel {
  /** The estimate of α under each hypothesis, if α is unknown. */
  readonly gains?: ComplexVector32;
  /** Whether no pilot ever raises a log, so that unlikely hypotheses may lie dormant. */
  readonly onlyLowers?: boolean;
  /** A model that estimates α takes this as the scale of its prior. */
  reset(alpha: Complex): void;
  /** E|α|², given the pilots so far. */
  alphaPower(): number;
  /** Updates the posterior with y = α·c + z, where c = wᴴa(θ) is its `response` and z has this variance. */
  update(y: Complex, variance: number): void;
}

/** Likelihood exp(−|y − α·c|² / σ²), taken as y/α ~ CN(c, σ²/|α|²). */
export function knownGain(posterior: FinePosterior): GainModel {
  let alphaPower = 1, inverse: Complex = { re: 1, im: 0 };
  return {
    onlyLowers: true,
    reset(alpha: Complex): void {
      alphaPower = power(alpha);
      inverse = { re: alpha.re / alphaPower, im: -alpha.im / alphaPower };
    },
    alphaPower: () => alphaPower,
    update: (y, variance) => posterior.observeGaussian(times(y, inverse), variance / alphaPower),
  };
}

/** The vectors that `estimatedGain` takes from its posterior's arena. */
export const GAIN_VECTORS = 4;

/**
 * A Kalman filter for α under each hypothesis, whose mean is also the MMSE estimate from all pilots.
 * - `predictive`: the likelihood is CN(y; mean·c, variance·|c|² + σ²).
 * - `plug-in`: it is exp(−Σ |y − α̂·c|²/σ²). That sum is the sum of the filter's squared misses, each over its
 *   variance, less |α̂ − prior mean|² / prior variance. So no pilot need be kept.
 */
export function estimatedGain(posterior: FinePosterior, prior: GainLaw, scoring: "plug-in" | "predictive"): GainModel {
  const { arena, at, awake, live } = posterior, count = posterior.logs.length, { kernels } = arena;
  const gains = arena.complex(count), variances = arena.floats(count), spare = arena.floats(padded(count));
  const re = gains.re.byteOffset, im = gains.im.byteOffset, variance = variances.byteOffset, extra = spare.byteOffset;
  let mean0 = ONE, variance0 = 1;
  return {
    gains,
    onlyLowers: scoring === "predictive",
    reset(scale: Complex): void {
      gains.re.fill(prior.mean * scale.re);
      gains.im.fill(prior.mean * scale.im);
      variances.fill(variance0 = prior.variance * power(scale));
      mean0 = { re: prior.mean * scale.re, im: prior.mean * scale.im };
      if (scoring === "plug-in") spare.fill(-Infinity).set(posterior.logs);
    },
    alphaPower: () => kernels.expectedPower(4 * live.from, 4 * live.to, at.probabilities, re, im, variance),
    update(y: Complex, noise: number): void {
      const from = 4 * awake.from, to = 4 * awake.to;
      if (scoring === "predictive") {
        kernels.kalmanStep(from, to, at.logs, at.re, at.im, re, im, variance, extra, y.re, y.im, noise, 1);
      } else {
        kernels.kalmanStep(from, to, extra, at.re, at.im, re, im, variance, 0, y.re, y.im, noise, 1);
        kernels.plugIn(from, to, at.logs, extra, re, im, mean0.re, mean0.im, 1 / variance0);
      }
      posterior.refresh();
    },
  };
}
