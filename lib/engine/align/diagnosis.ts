// Whether some angle explains an alignment's measurements, and if none does, what would.
import jStat from "jstat";
import type { Space } from "../beams/space.ts";
import type { Reading } from "../filters/receiver.ts";
import type { Direction } from "../channel/direction.ts";
import { type Complex, type ComplexVector, inner, minus, power, times, zeros, zeros32 } from "../math/complex.ts";
import { maxBy, midpoints, span, sum } from "../math/sequences.ts";

/** One pilot, in the receiver's units. */
export interface Heard {
  readonly beam: ComplexVector;
  readonly y: Reading;
}

/** What a receiver takes for granted. */
export interface Assumptions {
  readonly space: Space;
  readonly noiseVariance: number;
  /** What one path must explain: y, or |y|. Undefined if the receiver has another model than one path. */
  readonly reads?: "phase" | "power";
  /** Whether some pilots may hear an echo. */
  readonly allowsForEchoes?: boolean;
  /** Undefined if the receiver estimates it. */
  readonly alpha?: Complex;
  /** No |α| that it allows for is larger. */
  readonly largestAlpha: number;
  readonly likeliest: Direction;
}

export const CAUSES = {
  "no phase":
    "every y is real, as a power or a level in dB is. Give those to observePower, with the method noncoherent",
  scale:
    "the measurements are not at the scale that the scenario implies. Check their units, and give noiseFloorDb in the same ones",
  gain:
    'one path explains them, but with another α than the receiver was told. Give the right one to reset, or use gain "kalman". If the phase may drift, use the method noncoherent',
  "unsteady phase":
    "their phases follow no steady carrier, so only their powers can be used. Use the method noncoherent",
  stuck:
    "every beam gives the same reading. Check that the radio applies each beam and reads anew, that it hears a signal, and that the signal does not saturate it",
  ceiling:
    "the strongest readings seem to be cut off at a ceiling. Lower the radio's gain, or give ceilingDb to a method under the power rule",
  model:
    "the receiver's paths do not explain them, or them and the last alignments' together. There may be more noise or echoes than assumed, motion, or another array than the scenario's",
} as const;

export type Cause = keyof typeof CAUSES;

/** The chance that noise alone fails one test. */
const FALSE_ALARM = 1e-4;
/** Another model is preferred if its log-likelihood is higher by this. */
const DECISIVE = -Math.log(FALSE_ALARM);
/** No pattern is exact: these shares of a pilot's own power, and of the strongest pilot's, count as noise. */
const OWN_SHARE = 0.01, STRONGEST_SHARE = 0.001;
/** Among echoes, that second share is larger, and this share of the pilots may fit no single path. */
const ECHO_LEAK = 0.004, ECHO_SHARE = 0.13;
/** The best hypothesis is refined on this many points between its neighbours. */
const REFINEMENT = 17;

/** The mean of |m + z| is close to √(m² + this · σ²), for any m. */
const NOISE_LIFT = 0.7;
/** The misfits of this many alignments are tested together too. */
const POOLED = 30;
/** Two failures among this many put the others in doubt too. */
const RECENT = 7;

/** Σ|z|²/σ² over `count` pilots is under this with that chance. */
function noiseBound(count: number, chance: number): number {
  return jStat.gamma.inv(chance, count, 1);
}

/** The hypotheses at the few lowest dips of a misfit. */
function bestDirections(
  space: Space,
  pilots: readonly Heard[],
  misfit: (responseTo: (pilot: number) => Complex) => number,
): Direction[] {
  const responses = pilots.map(({ beam }) => space.steering.respond(beam, zeros32(space.count))),
    all = span(0, space.count);
  const totals = all.map((i) => misfit((pilot) => ({ re: responses[pilot]!.re[i]!, im: responses[pilot]!.im[i]! })));
  const dips = all.filter((i) => !space.neighboursOf(i).some((other) => totals[other]! < totals[i]!));
  return dips.sort((a, b) => totals[a]! - totals[b]!).slice(0, 4).map((i) => space.at(i));
}

/** weight · |y − α·c|² for each pilot, with the least-squares α unless it is told. */
function complexResiduals(
  pilots: readonly Heard[],
  cs: readonly Complex[],
  weights: number[],
  told?: Complex,
): number[] {
  let re = 0, im = 0, size = 1e-30;
  cs.forEach((c, pilot) => {
    const { y } = pilots[pilot]!, weight = weights[pilot]!;
    re += weight * (c.re * y.re + c.im * y.im);
    im += weight * (c.re * y.im - c.im * y.re);
    size += weight * power(c);
  });
  const alpha = told ?? { re: re / size, im: im / size };
  return cs.map((c, pilot) => weights[pilot]! * power(minus(pilots[pilot]!.y, times(alpha, c))));
}

/** The same for |y| about its mean. A clipped reading counts only where less than it is expected. */
function amplitudeResiduals(
  pilots: readonly Heard[],
  cs: readonly Complex[],
  weights: number[],
  noiseVariance: number,
  told?: Complex,
): number[] {
  const lift = NOISE_LIFT * noiseVariance, gains = cs.map(power), heard = pilots.map(({ y }) => Math.sqrt(power(y)));
  const residualsAt = (alphaPower: number): number[] =>
    gains.map((gain, i) => {
      const residual = heard[i]! - Math.sqrt(alphaPower * gain + lift);
      return pilots[i]!.y.isClipped && residual < 0 ? 0 : weights[i]! * residual * residual;
    });
  if (told) return residualsAt(power(told));
  // Least squares, in which a clipped reading that is exceeded already has no say.
  let size = 0;
  for (let round = pilots.some(({ y }) => y.isClipped) ? 6 : 1; round > 0; round--) {
    let moment = 0, norm = 1e-30;
    gains.forEach((gain, i) => {
      const signal = Math.sqrt(Math.max(0, heard[i]! ** 2 - lift));
      if (pilots[i]!.y.isClipped && size * Math.sqrt(gain) > signal) return;
      moment += weights[i]! * Math.sqrt(gain) * signal;
      norm += weights[i]! * gain;
    });
    if (moment > 0) size = moment / norm;
  }
  return residualsAt(size * size);
}

/** Each pilot's squared residual over its variance, at the angle where their sum is least: anywhere, or beside `guess`. */
function residuals(
  pilots: readonly Heard[],
  { space, noiseVariance, reads, alpha }: Assumptions,
  guess?: Direction,
  leak = STRONGEST_SHARE,
): number[] {
  const strongest = Math.max(...pilots.map(({ y }) => power(y)));
  const weights = pilots.map(({ y }) => 1 / (noiseVariance + OWN_SHARE * power(y) + leak * strongest));
  const fit = (responseTo: (pilot: number) => Complex): number[] => {
    const cs = pilots.map((_, pilot) => responseTo(pilot));
    return reads === "phase"
      ? complexResiduals(pilots, cs, weights, alpha)
      : amplitudeResiduals(pilots, cs, weights, noiseVariance, alpha);
  };
  const a = zeros(space.array.size);
  const centres = guess === undefined ? bestDirections(space, pilots, (responseTo) => sum(fit(responseTo))) : [guess];
  const around = (centre: Direction): Direction[] =>
    space.combinations(({ name, step }) => midpoints(centre[name] - step, centre[name] + step, REFINEMENT));
  const fits = centres.flatMap(around).map((direction) => {
    space.array.steer(direction, a);
    return fit((pilot) => inner(pilots[pilot]!.beam, a));
  });
  return maxBy(fits, (each) => -sum(each));
}

/** The pilots as an array would have heard them whose second half is turned by π, as a crossed feed leaves it. */
function withHalfTurned(pilots: readonly Heard[]): Heard[] {
  const turned = (part: Float64Array): Float64Array => part.map((x, n) => 2 * n < part.length ? x : -x);
  return pilots.map(({ beam, y }) => ({ beam: { re: turned(beam.re), im: turned(beam.im) }, y }));
}

/** What no single path explains of an alignment. With a right model, `misfit` is at most a gamma variate of this `shape`. */
export interface Misfit {
  readonly misfit: number;
  readonly shape: number;
  readonly fails: boolean;
}

export interface Diagnosis {
  /** The likely cause, with the pilots (from 1) that fit worst. Undefined if the model explains them. */
  readonly fault?: { readonly cause: Cause; readonly pilots: number[] };
  /** This alignment's, after those of the latest before it. */
  readonly misfits: readonly Misfit[];
}

/** A fault of the array stays, so it may show in the `earlier` alignments together where it shows in none alone. */
export function diagnose(pilots: readonly Heard[], assumed: Assumptions, earlier: readonly Misfit[] = []): Diagnosis {
  const count = pilots.length, all = span(1, count + 1), { noiseVariance, largestAlpha, reads, alpha } = assumed;
  const unpooled = (cause?: Cause, pilots = all): Diagnosis => ({
    fault: cause && { cause, pilots },
    misfits: earlier,
  });
  if (count === 0 || (!reads && largestAlpha === Infinity)) return unpooled(); // it assumes nothing
  const powers = pilots.map(({ y }) => power(y) / noiseVariance);
  const isReal = reads === "phase" && count > 1 && pilots.every(({ y }) => y.im === 0);
  const tooLoud = all.filter((pilot) => powers[pilot - 1]! > (largestAlpha / Math.sqrt(noiseVariance) + 5) ** 2);
  if (tooLoud.length > 0) return unpooled(isReal ? "no phase" : "scale", tooLoud);
  if (sum(powers) < noiseBound(count, FALSE_ALARM)) return unpooled("scale");
  if (!reads) return unpooled();

  // An amplitude has one real dimension of noise, and y has two.
  const shapeOf = (kept: Assumptions["reads"]): number => kept === "phase" ? count : count / 2;
  const limit = (kept: Assumptions["reads"]): number => noiseBound(shapeOf(kept), 1 - FALSE_ALARM), most = limit(reads);
  const near = residuals(pilots, assumed, assumed.likeliest); // the usual case, and quick
  if (assumed.allowsForEchoes && sum(near) > DECISIVE) return diagnoseAmongEchoes(pilots, assumed, earlier);
  const own = sum(near) <= Math.min(most, DECISIVE) ? near : residuals(pilots, assumed),
    worst = all.filter((i) => own[i - 1]! > most / count);
  const explains = (change: Partial<Assumptions>): boolean =>
    sum(residuals(pilots, { ...assumed, ...change })) <= limit(change.reads ?? reads);
  const fails = sum(own) > most ||
    (sum(own) > DECISIVE && sum(own) - sum(residuals(withHalfTurned(pilots), assumed)) > DECISIVE);
  if (sum(own) > most && isReal) return unpooled("no phase", worst);
  if (sum(own) > most && alpha && explains({ alpha: undefined })) return unpooled("gain", worst);
  if (sum(own) > most && reads === "phase" && explains({ alpha: undefined, reads: "power" })) {
    return unpooled("unsteady phase", worst);
  }
  const misfits = [...earlier, { misfit: sum(own), shape: shapeOf(reads), fails }].slice(-POOLED);
  return { fault: fails || failTogether(misfits) ? { cause: "model", pilots: worst } : undefined, misfits };
}

/** The worst pilots may have heard echoes, so they are let off. A crossed feed explains them all, as no echo would. */
function diagnoseAmongEchoes(pilots: readonly Heard[], assumed: Assumptions, earlier: readonly Misfit[]): Diagnosis {
  const count = pilots.length, most = noiseBound(count / 2, 1 - FALSE_ALARM);
  const own = residuals(pilots, assumed, assumed.likeliest, ECHO_LEAK),
    kept = count - Math.floor(ECHO_SHARE * count);
  const misfit = sum(own.toSorted((a, b) => a - b).slice(0, kept));
  const turned = (): number => sum(residuals(withHalfTurned(pilots), assumed));
  const isCrossed = (misfit: number): boolean => misfit <= most && sum(residuals(pilots, assumed)) - misfit > DECISIVE;
  const fails = misfit > noiseBound(kept / 2, 1 - FALSE_ALARM) || isCrossed(turned());
  const misfits = [...earlier, { misfit, shape: kept / 2, fails }].slice(-POOLED),
    worst = span(1, count + 1).filter((pilot) => own[pilot - 1]! > most / count);
  return { fault: fails || failTogether(misfits) ? { cause: "model", pilots: worst } : undefined, misfits };
}

/** Those that fail alone are counted apart and only for a while, or a passing fault would be blamed on many after it. */
function failTogether(misfits: readonly Misfit[]): boolean {
  const passed = misfits.filter(({ fails }) => !fails);
  const pooled = (part: "misfit" | "shape"): number => sum(passed.map((each) => each[part]));
  return misfits.slice(-RECENT).filter(({ fails }) => fails).length > 1 ||
    (passed.length > 1 && pooled("misfit") > noiseBound(pooled("shape"), 1 - FALSE_ALARM));
}
