// Whether some angle explains an alignment's measurements, and if none does, what would.
import jStat from "jstat";
import type { Direction } from "../channel/direction.ts";
import type { Sample } from "../filters/sample.ts";
import { power } from "../math/complex.ts";
import { span, sum } from "../math/sequences.ts";
import { Memo } from "../support/memo.ts";
import { type PathModel, redundancyOf, residuals } from "./residuals.ts";

/** What a receiver takes for granted. */
export interface Assumptions extends PathModel {
  /** Whether some pilots may hear an echo. */
  readonly allowsForEchoes?: boolean;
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
/** Among echoes, this share of the strongest sample's power counts as noise. */
const ECHO_LEAK = 0.004;
/** Among echoes, this share of the pilots may fit no single path. */
const ECHO_SHARE = 0.13;
/** A reading is too loud if it passes the largest |α| by this many standard deviations of the noise. */
const NOISE_MARGIN = 5;
/** The misfits of this many alignments are tested together too. */
const POOLED = 30;
/** Two failures among this many alignments put the others in doubt too. */
const RECENT = 7;
const KEPT_QUANTILES = 256;

/** Noise alone gives a larger misfit, or a smaller energy, only with the chance of a false alarm. */
const largestMisfit = gammaQuantile(1 - FALSE_ALARM);
const leastEnergy = gammaQuantile(FALSE_ALARM);

/** What no single path explains of an alignment. With a right model, `misfit` is at most a gamma variate of this `shape`. */
export interface Misfit {
  readonly misfit: number;
  readonly shape: number;
  readonly fails: boolean;
}

/** The likely cause, with the samples (from 1) that fit worst. */
interface Fault {
  readonly cause: Cause;
  readonly pilots: number[];
}

export interface Diagnosis {
  /** Undefined if the model explains the samples. */
  readonly fault?: Fault;
  /** This alignment's misfit, after those of the latest before it. */
  readonly misfits: readonly Misfit[];
}

/** A fault of the array stays, so it may show in the `earlier` alignments together where it shows in none alone. */
export function diagnose(heard: readonly Sample[], assumed: Assumptions, earlier: readonly Misfit[] = []): Diagnosis {
  const assumesNothing = !assumed.reads && assumed.largestAlpha === Infinity;
  if (heard.length === 0 || assumesNothing) return { misfits: earlier };
  const fault = faultOfScale(heard, assumed);
  if (fault || !assumed.reads) return { fault, misfits: earlier };
  // A fit beside the likeliest direction is quick, and usually settles it.
  const near = residuals(heard, assumed, assumed.likeliest);
  if (assumed.allowsForEchoes && sum(near) > DECISIVE) return diagnoseAmongEchoes(heard, assumed, earlier);
  const shape = shapeOf(heard, assumed.reads);
  const limit = largestMisfit(shape);
  const own = sum(near) <= Math.min(limit, DECISIVE) ? near : residuals(heard, assumed);
  const misfit = sum(own);
  const worst = pilotsAbove(own, limit / heard.length);
  const cause = misfit > limit ? simplerCause(heard, assumed) : undefined;
  if (cause) return { fault: { cause, pilots: worst }, misfits: earlier };
  const fails = misfit > limit || (misfit > DECISIVE && misfit - misfitIfCrossed(heard, assumed) > DECISIVE);
  return pooled({ misfit, shape, fails }, worst, earlier);
}

/** The worst pilots may have heard echoes, so they are let off. A crossed feed explains them all, as no echo would. */
function diagnoseAmongEchoes(heard: readonly Sample[], assumed: Assumptions, earlier: readonly Misfit[]): Diagnosis {
  const limit = largestMisfit(shapeOf(heard, "power"));
  const own = residuals(heard, assumed, assumed.likeliest, ECHO_LEAK);
  const kept = heard.length - Math.floor(ECHO_SHARE * heard.length);
  const misfit = sum(own.toSorted((a, b) => a - b).slice(0, kept));
  const isCrossed = (): boolean => {
    const crossed = misfitIfCrossed(heard, assumed);
    return crossed <= limit && sum(residuals(heard, assumed)) - crossed > DECISIVE;
  };
  const shape = kept / 2 / redundancyOf(heard);
  const fails = misfit > largestMisfit(shape) || isCrossed();
  return pooled({ misfit, shape, fails }, pilotsAbove(own, limit / heard.length), earlier);
}

/** Readings that are louder than any path could be, or quieter than the noise alone. */
function faultOfScale(heard: readonly Sample[], assumed: Assumptions): Fault | undefined {
  const { noiseVariance, largestAlpha } = assumed;
  const powers = heard.map(({ reading }) => power(reading) / noiseVariance);
  const tooLoud = pilotsAbove(powers, (largestAlpha / Math.sqrt(noiseVariance) + NOISE_MARGIN) ** 2);
  if (tooLoud.length > 0) return { cause: lacksPhase(heard, assumed) ? "no phase" : "scale", pilots: tooLoud };
  const redundancy = redundancyOf(heard);
  const isTooQuiet = sum(powers) < redundancy * leastEnergy(heard.length / redundancy);
  return isTooQuiet ? { cause: "scale", pilots: span(1, heard.length + 1) } : undefined;
}

/** What would explain samples that the model does not, short of blaming the array or the paths. */
function simplerCause(heard: readonly Sample[], assumed: Assumptions): Cause | undefined {
  const fitsWithAnyAlpha = (reads: PathModel["reads"]): boolean =>
    sum(residuals(heard, { ...assumed, reads, alpha: undefined })) <= largestMisfit(shapeOf(heard, reads));
  if (lacksPhase(heard, assumed)) return "no phase";
  if (assumed.alpha && fitsWithAnyAlpha(assumed.reads)) return "gain";
  if (assumed.reads === "phase" && fitsWithAnyAlpha("power")) return "unsteady phase";
}

function lacksPhase(heard: readonly Sample[], { reads }: Assumptions): boolean {
  return reads === "phase" && heard.length > 1 && heard.every(({ reading }) => reading.im === 0);
}

/** The misfit for an array whose second half is turned by π, as a crossed feed leaves it. */
function misfitIfCrossed(heard: readonly Sample[], assumed: Assumptions): number {
  const turned = (part: Float64Array): Float64Array => {
    const copy = part.slice();
    for (let n = Math.ceil(part.length / 2); n < part.length; n++) copy[n] = -part[n]!;
    return copy;
  };
  const crossed = heard.map((sample) => {
    const { re, im } = sample.beam.weights;
    return { ...sample, beam: { weights: { re: turned(re), im: turned(im) } } };
  });
  return sum(residuals(crossed, assumed));
}

/** The shape of the misfit's gamma law. An amplitude has one real dimension of noise, and y has two. */
function shapeOf(heard: readonly Sample[], reads: PathModel["reads"]): number {
  const independent = heard.length / redundancyOf(heard);
  return reads === "phase" ? independent : independent / 2;
}

/** A quantile of the gamma law of scale 1, by its shape. Each takes a search, and trials ask for the same few. */
function gammaQuantile(chance: number): (shape: number) => number {
  const known = new Memo<number, number>(KEPT_QUANTILES);
  return (shape) => known.get(shape, () => jStat.gamma.inv(chance, shape, 1));
}

/** The pilots, counted from 1, whose values pass a limit. */
function pilotsAbove(values: readonly number[], limit: number): number[] {
  return span(1, values.length + 1).filter((pilot) => values[pilot - 1]! > limit);
}

/** The verdict on an alignment by itself, and together with the earlier ones. */
function pooled(latest: Misfit, worst: number[], earlier: readonly Misfit[]): Diagnosis {
  const misfits = [...earlier, latest].slice(-POOLED);
  const fails = latest.fails || failTogether(misfits);
  return { fault: fails ? { cause: "model", pilots: worst } : undefined, misfits };
}

/** Alignments that fail alone are counted apart and only for a while, or a passing fault would be blamed on many after it. */
function failTogether(misfits: readonly Misfit[]): boolean {
  const recentFailures = misfits.slice(-RECENT).filter(({ fails }) => fails);
  if (recentFailures.length > 1) return true;
  const passed = misfits.filter(({ fails }) => !fails);
  if (passed.length < 2) return false;
  return sum(passed.map(({ misfit }) => misfit)) > largestMisfit(sum(passed.map(({ shape }) => shape)));
}
