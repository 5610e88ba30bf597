// How badly one path fits a turn's samples. A residual is a sample's squared distance from what the path would give, over
// its variance, so that under a right model their sum is about a gamma variate.
import type { Space } from "../beams/space.ts";
import type { Direction } from "../channel/direction.ts";
import type { Reading, Sample } from "../filters/sample.ts";
import { type Complex, inner, likeness, minus, power, times, zeros, zeros32 } from "../math/complex.ts";
import { maxBy, midpoints, span, sum } from "../math/sequences.ts";

/** The path that is fitted. */
export interface PathModel {
  readonly space: Space;
  readonly noiseVariance: number;
  /** What it must explain: y, or |y|. Undefined if the receiver has another model than one path. */
  readonly reads?: "phase" | "power";
  /** Undefined if α is fitted too. */
  readonly alpha?: Complex;
}

/** No pattern is exact, so this share of a sample's own power counts as noise. */
const OWN_SHARE = 0.01;
/** So does this share of the strongest sample's power, unless the caller allows for more. */
const STRONGEST_SHARE = 0.001;
/** So many of the misfit's lowest dips over the grid are refined. */
const DIPS = 4;
/** Each is refined on this many points between its neighbours, along each axis. */
const REFINEMENT = 17;
/** The mean of |m + z| is close to √(m² + this · σ²), for any m. */
const NOISE_LIFT = 0.7;
/** Which bounds the fit meets depends on the fit, so with bounds it is repeated this often. */
const ROUNDS_WITH_BOUNDS = 6;
/** It keeps a quotient finite where no beam hears a direction. */
const TINY = 1e-30;

/**
 * How many samples count as one, since the chains of a pilot share their noise: the mean over the samples of Σ|wᴴw′|²,
 * over the beams w′ of the same pilot. A sum of n residuals, over this, has the mean and the variance of a gamma variate
 * of the shape n over this (Satterthwaite). It is 1 for one chain, and for samples that were whitened.
 */
export function redundancyOf(heard: readonly Sample[]): number {
  let shared = 0;
  heard.forEach(({ beam, time }, i) => {
    for (let j = i - 1; heard[j]?.sharesPilot && heard[j]!.time === time; j--) {
      shared += 2 * likeness(heard[j]!.beam.weights, beam.weights);
    }
  });
  return 1 + shared / heard.length;
}

/** Each sample's residual, in the direction where their sum is least: anywhere, or beside `guess`. */
export function residuals(
  heard: readonly Sample[],
  { space, noiseVariance, reads, alpha }: PathModel,
  guess?: Direction,
  leak = STRONGEST_SHARE,
): number[] {
  const readings = heard.map(({ reading }) => reading);
  const strongest = Math.max(...readings.map(power));
  const redundancy = redundancyOf(heard);
  const weights = readings.map((y) => 1 / redundancy / (noiseVariance + OWN_SHARE * power(y) + leak * strongest));
  const fit = (responses: readonly Complex[]): number[] =>
    reads === "phase"
      ? complexResiduals(readings, responses, weights, alpha)
      : amplitudeResiduals(readings, responses, weights, noiseVariance, alpha);
  const centres = guess ? [guess] : lowestDips(space, heard, (responses) => sum(fit(responses)));
  const around = (centre: Direction): Direction[] =>
    space.combinations(({ name, step }) => midpoints(centre[name] - step, centre[name] + step, REFINEMENT));
  const steering = zeros(space.array.size);
  const fits = centres.flatMap(around).map((direction) => {
    space.array.steer(direction, steering);
    return fit(heard.map(({ beam }) => inner(beam.weights, steering)));
  });
  return maxBy(fits, (each) => -sum(each));
}

function lowestDips(space: Space, heard: readonly Sample[], misfit: (responses: Complex[]) => number): Direction[] {
  const responses = heard.map(({ beam }) => space.steering.respond(beam.weights, zeros32(space.count)));
  const all = span(0, space.count);
  const totals = all.map((i) => misfit(responses.map(({ re, im }) => ({ re: re[i]!, im: im[i]! }))));
  const dips = all.filter((i) => !space.neighboursOf(i).some((other) => totals[other]! < totals[i]!));
  return dips.sort((a, b) => totals[a]! - totals[b]!).slice(0, DIPS).map((i) => space.at(i));
}

/** weight · |y − α·c|² for each sample with the response c. Unless α is told, it is Σ weight·c̄·y / Σ weight·|c|². */
function complexResiduals(
  readings: readonly Reading[],
  responses: readonly Complex[],
  weights: readonly number[],
  told?: Complex,
): number[] {
  let re = 0;
  let im = 0;
  let size = TINY;
  responses.forEach((c, i) => {
    const y = readings[i]!;
    re += weights[i]! * (c.re * y.re + c.im * y.im);
    im += weights[i]! * (c.re * y.im - c.im * y.re);
    size += weights[i]! * power(c);
  });
  const alpha = told ?? { re: re / size, im: im / size };
  return responses.map((c, i) => weights[i]! * power(minus(readings[i]!, times(alpha, c))));
}

/** Whether a reading is a bound that an amplitude meets, given the reading's excess over that amplitude. */
function meetsBound({ bound }: Reading, excess: number): boolean {
  return bound === "at least" ? excess < 0 : bound === "at most" && excess > 0;
}

/** weight · (|y| − its mean)² for each sample. A bound counts only where it is not met. */
function amplitudeResiduals(
  readings: readonly Reading[],
  responses: readonly Complex[],
  weights: readonly number[],
  noiseVariance: number,
  told?: Complex,
): number[] {
  const lift = NOISE_LIFT * noiseVariance;
  const gains = responses.map(power);
  const amplitudes = readings.map((y) => Math.sqrt(power(y)));
  const signals = amplitudes.map((amplitude) => Math.sqrt(Math.max(0, amplitude ** 2 - lift)));
  const alphaPower = told ? power(told) : fittedSize(readings, signals, gains, weights) ** 2;
  return gains.map((gain, i) => {
    const excess = amplitudes[i]! - Math.sqrt(alphaPower * gain + lift);
    return meetsBound(readings[i]!, excess) ? 0 : weights[i]! * excess * excess;
  });
}

/** |α| by least squares, from the amplitudes with the noise taken out. A bound that is met already has no say. */
function fittedSize(
  readings: readonly Reading[],
  signals: readonly number[],
  gains: readonly number[],
  weights: readonly number[],
): number {
  const rounds = readings.some(({ bound }) => bound) ? ROUNDS_WITH_BOUNDS : 1;
  let size = 0;
  for (let round = 0; round < rounds; round++) {
    let moment = 0;
    let norm = TINY;
    gains.forEach((gain, i) => {
      if (meetsBound(readings[i]!, signals[i]! - size * Math.sqrt(gain))) return;
      moment += weights[i]! * Math.sqrt(gain) * signals[i]!;
      norm += weights[i]! * gain;
    });
    if (moment > 0) size = moment / norm;
  }
  return size;
}
