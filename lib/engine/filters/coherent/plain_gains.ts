// The ways of estimating α as their authors state them, in plain loops. gain_models.ts has the fast forms, which the
// tests hold to these. Timing the estimators against each other uses these too.
import { type Complex, type ComplexVector32, copy32, zeros, zeros32 } from "../../math/complex.ts";
import { sum } from "../../math/sequences.ts";
import type { FinePosterior } from "../../search/fine_posterior.ts";
import type { GainBelief, GainModel } from "./gain_models.ts";

/** The law CN(gain, variance) of α under each hypothesis. */
interface Estimates extends Omit<GainModel, "update"> {
  readonly gains: ComplexVector32;
  readonly variances: Float64Array;
  /**
   * Adds the log of the predictive density exp(−|y − gain·c|² / S) / S to each log, where S = variance·|c|² + σ².
   * With `takesStep`, the laws then take the Kalman step.
   */
  score(y: Complex, noise: number, takesStep: boolean): void;
}

function estimates(posterior: FinePosterior): Estimates {
  const { logs, probabilities } = posterior;
  const gains = zeros32(logs.length);
  const variances = new Float64Array(logs.length);
  return {
    gains,
    variances,
    reset(prior: GainBelief): void {
      gains.re.fill(prior.mean.re);
      gains.im.fill(prior.mean.im);
      variances.fill(prior.variance);
    },
    alphaPower: () =>
      sum(variances.map((variance, i) => probabilities[i]! * (gains.re[i]! ** 2 + gains.im[i]! ** 2 + variance))),
    score({ re: yRe, im: yIm }, noise, takesStep): void {
      const { re, im } = posterior.response;
      const { re: meanRe, im: meanIm } = gains;
      for (let i = 0; i < logs.length; i++) {
        const cRe = re[i]!;
        const cIm = im[i]!;
        const variance = variances[i]!;
        const precision = 1 / (variance * (cRe * cRe + cIm * cIm) + noise);
        const step = variance * precision;
        const residualRe = yRe - (meanRe[i]! * cRe - meanIm[i]! * cIm);
        const residualIm = yIm - (meanRe[i]! * cIm + meanIm[i]! * cRe);
        logs[i]! += Math.log(precision) - (residualRe * residualRe + residualIm * residualIm) * precision;
        if (!takesStep) continue;
        meanRe[i]! += step * (cRe * residualRe + cIm * residualIm);
        meanIm[i]! += step * (cRe * residualIm - cIm * residualRe);
        variances[i] = step * noise;
      }
    },
  };
}

/** A Kalman filter for α under each hypothesis. */
export function plainKalman(posterior: FinePosterior): GainModel {
  const state = estimates(posterior);
  return {
    ...state,
    update(y: Complex, noise: number): void {
      state.score(y, noise, true);
      posterior.refresh();
    },
  };
}

interface Pilot {
  readonly response: ComplexVector32;
  readonly y: Complex;
  readonly noise: number;
}

/**
 * At each pilot, estimates α under each hypothesis from all pilots so far, so a pilot costs more the later it comes.
 * `plug-in` then recomputes the likelihood of them all with that estimate, as Sohrabi, Chen and Yu run it.
 * `predictive` scores the next pilot by the estimate and its variance, as Sun and Zhou score their Kalman filter.
 */
export function plainMmse(posterior: FinePosterior, scoring: "plug-in" | "predictive"): GainModel {
  const state = estimates(posterior);
  const { gains, variances } = state;
  const { logs } = posterior;
  const count = logs.length;
  const weighted = zeros(count);
  const precisions = new Float64Array(count);
  const history: Pilot[] = [];
  const firstLogs = logs.slice();
  let seen = 0;
  let prior: GainBelief;

  /** α̂ = (mean/variance + Σ c̄y/σ²) / (1/variance + Σ |c|²/σ²) */
  function estimate(pilots: readonly Pilot[]): void {
    weighted.re.fill(prior.mean.re / prior.variance);
    weighted.im.fill(prior.mean.im / prior.variance);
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
  }

  /** Sets each log to its first value less Σ |y − α̂·c|² / σ². */
  function rescore(pilots: readonly Pilot[]): void {
    logs.set(firstLogs);
    for (const { response: { re, im }, y: { re: yRe, im: yIm }, noise } of pilots) {
      const scale = 1 / noise;
      for (let i = 0; i < count; i++) {
        const residualRe = yRe - (gains.re[i]! * re[i]! - gains.im[i]! * im[i]!);
        const residualIm = yIm - (gains.re[i]! * im[i]! + gains.im[i]! * re[i]!);
        logs[i]! -= (residualRe * residualRe + residualIm * residualIm) * scale;
      }
    }
  }

  return {
    ...state,
    reset(start: GainBelief): void {
      seen = 0;
      firstLogs.set(logs);
      prior = start;
      state.reset(start);
    },
    update(y: Complex, noise: number): void {
      // The vectors of an earlier slot's pilots are used again.
      const response = history[seen]?.response ?? zeros32(count);
      copy32(posterior.response, response);
      history[seen] = { response, y, noise };
      seen++;
      const pilots = history.slice(0, seen);
      if (scoring === "predictive") state.score(y, noise, false);
      estimate(pilots);
      if (scoring === "plug-in") rescore(pilots);
      posterior.refresh();
    },
  };
}
