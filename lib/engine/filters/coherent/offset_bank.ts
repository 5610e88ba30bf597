// One path under an unknown carrier offset. Each hypothesis has a Kalman filter of α for each of a few offsets, and goes
// by the filter that has explained its pilots best. The rest of the true offset is treated as a random drift of the phase.
// Under the offset ω, a pilot at the time t has the likelihood
//
//   exp(−|y·exp(−jωt) − mean·c|² / S) / S,   with c = wᴴa(θ) and S = variance·|c|² + σ².
import { polar, times } from "../../math/complex.ts";
import { clamp, midpoints } from "../../math/sequences.ts";
import { expectedPower, type GainLaws, kalmanStep } from "../../math/simd/gains.ts";
import { complexBeside, type Floats, floatsBeside } from "../../math/simd/vectors.ts";
import { toRadians } from "../../math/units.ts";
import type { FinePosterior } from "../../search/fine_posterior.ts";
import { forgetPhase, type GainBelief, type GainModel } from "./gain_models.ts";

/** Each offset costs a Kalman step for every pilot. The number is odd, so that 0 is among the offsets. */
export const MOST_OFFSETS = 15;
/** There are so many offsets that the nearest strays from the true one by at most this much over all pilots. */
const MOST_STRAY = toRadians(45);
/** The rest of the offset turns the phase the same way at every pilot, so it counts as a random step this many times as large. */
const REST_AS_STEP = 1.3;

/** The number of vectors over the hypotheses that a bank takes beside the posterior's own. */
export function bankVectors(offsets: number): number {
  return 4 * (offsets + 1);
}

/** The offsets to try, in radians a pilot, from 0 outwards: the midpoints of an odd number of equal parts of ±`largest`. */
export function offsetsWithin(largest: number, pilots: number, most: number = MOST_OFFSETS): number[] {
  // With n parts, the nearest offset is off by at most largest/n, and strays by pilots·largest/n in all.
  const wanted = largest * pilots / MOST_STRAY;
  const pairs = clamp(Math.ceil((wanted - 1) / 2), 0, (most - 1) / 2);
  const offsets = Array.from(midpoints(-largest, largest, 2 * pairs + 1));
  return offsets.sort((a, b) => Math.abs(a) - Math.abs(b));
}

/** The Kalman filters of one offset. They estimate α at the slot's first pilot, and each y is turned back to that time. */
interface Filter extends GainLaws {
  readonly offset: number;
  readonly logs: Floats;
}

/** `largest` is the largest offset and `drift` the rms step beside it, both in radians a pilot. */
export function offsetBank(
  posterior: FinePosterior,
  offsets: readonly number[],
  largest: number,
  drift: number,
): GainModel {
  const { awake, live, logs, probabilities, response } = posterior;
  const newLaws = (): GainLaws => ({ means: complexBeside(logs), variances: floatsBeside(logs) });
  const filters = offsets.map((offset): Filter => ({
    ...newLaws(),
    offset,
    logs: floatsBeside(logs, logs.length, -Infinity),
  }));
  /** The law of α at the next pilot, by each hypothesis's best filter. */
  const best = newLaws();
  const scratch = floatsBeside(logs);
  const rest = largest / offsets.length;
  const step = Math.hypot(drift, REST_AS_STEP * rest);
  /** When the next pilot is due, if no wait comes between. */
  let due = 0;

  /** Gives each hypothesis the log of its best filter, and that filter's α turned forward to `time`. */
  function takeBest(time: number): void {
    logs.fill(-Infinity);
    for (const { offset, logs: own, means, variances } of filters) {
      const turn = polar(1, offset * time);
      for (let i = 0; i < logs.length; i++) {
        const isBetter = own[i]! > logs[i]!;
        if (!isBetter) continue;
        logs[i] = own[i]!;
        best.means.re[i] = turn.re * means.re[i]! - turn.im * means.im[i]!;
        best.means.im[i] = turn.re * means.im[i]! + turn.im * means.re[i]!;
        best.variances[i] = variances[i]!;
      }
    }
  }

  return {
    gains: best.means,
    reset({ mean, variance }: GainBelief): void {
      due = 0;
      for (const filter of filters) filter.logs.set(logs);
      for (const { means, variances } of [best, ...filters]) {
        means.re.fill(mean.re);
        means.im.fill(mean.im);
        variances.fill(variance);
      }
    },
    alphaPower: () => expectedPower(live, probabilities, best),
    update(y, noise, { time, sharesPilot }): void {
      const waited = time - due;
      due = sharesPilot ? time : time + 1;
      for (const filter of filters) {
        if (waited > 0) forgetPhase(awake, filter, rest * waited);
        const turnedBack = times(y, polar(1, -filter.offset * time));
        kalmanStep(awake, filter.logs, filter, response, turnedBack, noise, scratch);
        if (!sharesPilot) forgetPhase(awake, filter, step);
      }
      takeBest(due);
      posterior.refresh();
    },
  };
}
