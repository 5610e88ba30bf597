// The full rule's likelihood, for each way of dealing with the fading coefficient α.
import { type Complex, type ComplexVector32, power, times, zeros, zeros32 } from "../math/complex.ts";
import type { GainLaw } from "../radio/fading.ts";
import type { FinePosterior } from "../search/fine_posterior.ts";

interface GainModel {
  /** The estimate of α under each hypothesis, if α is unknown. */
  readonly gains?: ComplexVector32;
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
    reset(alpha: Complex): void {
      alphaPower = power(alpha);
      inverse = { re: alpha.re / alphaPower, im: -alpha.im / alphaPower };
    },
    alphaPower: () => alphaPower,
    update: (y, variance) => posterior.observeGaussian(times(y, inverse), variance / alphaPower),
  };
}

/** A Kalman filter for α under each hypothesis. The likelihood is the predictive CN(mean·c, variance·|c|² + σ²). */
export function kalmanGain(posterior: FinePosterior, prior: GainLaw): GainModel {
  const { logs } = posterior, gains = zeros32(logs.length), variances = new Float64Array(logs.length);
  return {
    gains,
    reset(): void {
      gains.re.fill(prior.mean);
      gains.im.fill(0);
      variances.fill(prior.variance);
    },
    alphaPower: () => expectedPower(posterior, gains, variances),
    update(y: Complex, noise: number): void {
      const { re, im } = posterior.response, { re: meanRe, im: meanIm } = gains, { re: yRe, im: yIm } = y;
      for (let i = 0; i < logs.length; i++) {
        const cRe = re[i]!, cIm = im[i]!, variance = variances[i]!;
        const precision = 1 / (variance * (cRe * cRe + cIm * cIm) + noise), step = variance * precision;
        const missRe = yRe - (meanRe[i]! * cRe - meanIm[i]! * cIm);
        const missIm = yIm - (meanRe[i]! * cIm + meanIm[i]! * cRe);
        logs[i]! += Math.log(precision) - (missRe * missRe + missIm * missIm) * precision;
        meanRe[i]! += step * (cRe * missRe + cIm * missIm);
        meanIm[i]! += step * (cRe * missIm - cIm * missRe);
        variances[i] = step * noise;
      }
      posterior.refresh();
    },
  };
}

/**
 * At each pilot, estimates α under each hypothesis from all pilots so far, so a pilot costs more the later it comes.
 * `plug-in` then recomputes the likelihood of them all with that estimate, as Sohrabi, Chen and Yu run it.
 * `predictive` scores the next pilot by the estimate and its variance, as Sun and Zhou's ν for an unknown α does.
 */
export function mmseGain(
  posterior: FinePosterior,
  prior: GainLaw,
  scoring: "plug-in" | "predictive" = "plug-in",
): GainModel {
  const { logs } = posterior, count = logs.length, gains = zeros32(count);
  const weighted = zeros(count), precisions = new Float64Array(count), variances = new Float64Array(count);
  const history: { response: ComplexVector32; y: Complex; noise: number }[] = [];
  let seen = 0;
  return {
    gains,
    reset(): void {
      seen = 0;
      gains.re.fill(prior.mean);
      gains.im.fill(0);
      variances.fill(prior.variance);
    },
    alphaPower: () => expectedPower(posterior, gains, variances),
    update(y: Complex, noise: number): void {
      const response = history[seen]?.response ?? zeros32(count);
      response.re.set(posterior.response.re);
      response.im.set(posterior.response.im);
      history[seen++] = { response, y, noise };
      const pilots = history.slice(0, seen);
      for (let i = 0; scoring === "predictive" && i < count; i++) {
        const cRe = response.re[i]!,
          cIm = response.im[i]!,
          precision = 1 / (variances[i]! * (cRe * cRe + cIm * cIm) + noise);
        const missRe = y.re - (gains.re[i]! * cRe - gains.im[i]! * cIm),
          missIm = y.im - (gains.re[i]! * cIm + gains.im[i]! * cRe);
        logs[i]! += Math.log(precision) - (missRe * missRe + missIm * missIm) * precision;
      }

      // α̂ = (mean/variance + Σ c̄y/σ²) / (1/variance + Σ |c|²/σ²)
      weighted.re.fill(prior.mean / prior.variance);
      weighted.im.fill(0);
      precisions.fill(1 / prior.variance);
      for (const { response: { re, im }, y: { re: yRe, im: yIm }, noise } of pilots) {
        const scale = 1 / noise;
        for (let i = 0; i < count; i++) {
          weighted.re[i]! += (re[i]! * yRe + im[i]! * yIm) * scale;
          weighted.im[i]! += (re[i]! * yIm - im[i]! * yRe) * scale;
          precisions[i]! += (re[i]! * re[i]! + im[i]! * im[i]!) * scale;
        }
      }
      for (let i = 0; i < count; i++) {
        variances[i] = 1 / precisions[i]!;
        gains.re[i] = weighted.re[i]! * variances[i]!;
        gains.im[i] = weighted.im[i]! * variances[i]!;
      }
      if (scoring === "predictive") return posterior.refresh();

      if (posterior.priorLogs) logs.set(posterior.priorLogs);
      else logs.fill(0);
      for (const { response: { re, im }, y: { re: yRe, im: yIm }, noise } of pilots) {
        const scale = 1 / noise;
        for (let i = 0; i < count; i++) {
          const missRe = yRe - (gains.re[i]! * re[i]! - gains.im[i]! * im[i]!);
          const missIm = yIm - (gains.re[i]! * im[i]! + gains.im[i]! * re[i]!);
          logs[i]! -= (missRe * missRe + missIm * missIm) * scale;
        }
      }
      posterior.refresh();
    },
  };
}

function expectedPower({ probabilities }: FinePosterior, { re, im }: ComplexVector32, variances: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < re.length; i++) sum += probabilities[i]! * (re[i]! * re[i]! + im[i]! * im[i]! + variances[i]!);
  return sum;
}
