// Whether the phases of one path's pilots advance steadily, and by how much. Under a steady offset ω, the phase φ of
// the pilot at the time t has, beside a uniform law, the density
//
//   SPOILED + (1 − SPOILED) · √(2π·κ) · exp(κ·(cos(φ − ω·t − φ₀) − 1)),
//
// which is von Mises's law with the precision κ, or any phase at all. The constants were tuned on another seed than any
// that is reported.
import { type Complex, multiplyEach, polar, power, times } from "../../math/complex.ts";
import { sum } from "../../math/sequences.ts";
import { vectorOf } from "../../math/vectors.ts";
import { toRadians } from "../../math/units.ts";
import { likeliest } from "../../search/query.ts";
import { type Sample, sampleOf, spanOf } from "../sample.ts";

/** One pilot: wᴴa(θ) for the path, y, and its time in pilot durations. */
export interface PathPilot {
  readonly response: Complex;
  readonly y: Complex;
  readonly time: number;
}

export interface OffsetFit {
  /** In radians a pilot. */
  readonly offset: number;
  /** The log of the Bayes factor for a steady advance, against a new phase in each pilot. */
  readonly evidence: number;
  /** The probability of offsets that part from this one by under half a turn over the pilots that hear the path. */
  readonly certainty: number;
}

/** With this chance the two carriers are within this offset of each other. Otherwise the offset may be any. */
const USUAL = { offset: toRadians(30), chance: 0.6 };
/**
 * In rad²: beside the noise, a phase errs by `least`, and by what echoes `leak` over the path's |wᴴa|². A pilot whose
 * phase errs by more than `most` is left out.
 */
const PHASE_ERROR = { least: 0.01, leak: 0.002, most: 0.4 };
/** The chance that an echo has spoiled a pilot's phase altogether. */
const SPOILED = 0.15;
/** The offsets that are tried, for each pilot duration that the phases span. */
const OFFSETS_A_PILOT = 10;
/** Any two phases fit some offset, so it takes this many to test one. */
const FEWEST_PHASES = 3;
/** A term whose exponent lies under this adds nothing to its sum. */
const LEAST_EXPONENT = -12;
/** A product of densities is moved into its logarithm once it leaves this range. */
const PRODUCT = { least: 1e-200, most: 1e200 };

interface Phase {
  readonly time: number;
  readonly phase: number;
  /** κ, in 1/rad². */
  readonly precision: number;
}

/** The sample as it would have been without this offset, in radians a pilot. */
export function turnedBack(sample: Sample, offset: number): Sample {
  const { reading, time, sharesPilot } = sample;
  return sampleOf(sample, times(reading, polar(1, -offset * time)), time, sharesPilot);
}

export function fitOffset(pilots: readonly PathPilot[], noiseVariance: number): OffsetFit {
  const phases = phasesOf(pilots, noiseVariance);
  if (phases.length < FEWEST_PHASES) return { offset: 0, evidence: 0, certainty: 0 };
  const duration = spanOf(phases);
  const count = Math.ceil(OFFSETS_A_PILOT * duration);
  // φ₀ is set to its best value, and counts by the share of the circle that fits as well.
  const startShare = 1 / Math.sqrt(2 * Math.PI * sum(phases.map(({ precision }) => precision)));
  const logs = logPosteriors(phases, count, startShare / count);
  const best = likeliest(logs);
  const top = logs[best]!;
  let total = 0;
  let near = 0;
  for (let k = 0; k < count; k++) {
    const weight = logs[k]! > top + LEAST_EXPONENT ? Math.exp(logs[k]! - top) : 0;
    const apart = Math.abs(k - best);
    total += weight;
    if (2 * Math.min(apart, count - apart) * duration < count) near += weight;
  }
  return { offset: offsetAt(best, count), evidence: top + Math.log(total), certainty: near / total };
}

/** The k-th of `count` offsets that go evenly round the circle, from −π on. */
function offsetAt(k: number, count: number): number {
  return 2 * Math.PI * (k / count - 0.5);
}

/** The phase of y against the path's response, for each pilot that hears the path well enough. */
function phasesOf(pilots: readonly PathPilot[], noiseVariance: number): Phase[] {
  const matches = pilots.map(({ response: { re, im }, y }) => times({ re, im: -im }, y));
  const alphaSize = sum(matches.map((match) => Math.sqrt(power(match)))) /
    sum(pilots.map(({ response }) => power(response)));
  const blur = noiseVariance / (2 * alphaSize * alphaSize) + PHASE_ERROR.leak;
  const phases = pilots.map(({ response, time }, i) => ({
    time,
    phase: Math.atan2(matches[i]!.im, matches[i]!.re),
    precision: 1 / (PHASE_ERROR.least + blur / power(response)),
  }));
  return phases.filter(({ precision }) => precision > 1 / PHASE_ERROR.most);
}

/**
 * The log posterior of each of `count` offsets. `share` is the part of all pairs of ω and φ₀ that one stands for.
 * From one offset to the next, each pilot's exp(j·(φ − ω·t)) turns by a step of its own, so no sine is needed.
 */
function logPosteriors(phases: readonly Phase[], count: number, share: number): Float64Array {
  const residuals = vectorOf(phases.map(({ time, phase }) => polar(1, phase - offsetAt(0, count) * time)));
  const steps = vectorOf(phases.map(({ time }) => polar(1, -2 * Math.PI * time / count)));
  const precisions = Float64Array.from(phases, ({ precision }) => precision);
  const peaks = precisions.map((precision) => (1 - SPOILED) * Math.sqrt(2 * Math.PI * precision));
  const { re, im } = residuals;
  const logs = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    let startRe = 0;
    let startIm = 0;
    for (let i = 0; i < re.length; i++) {
      startRe += precisions[i]! * re[i]!;
      startIm += precisions[i]! * im[i]!;
    }
    const unit = 1 / Math.sqrt(startRe * startRe + startIm * startIm || 1);
    const ofUsual = Math.abs(offsetAt(k, count)) < USUAL.offset ? USUAL.chance * Math.PI / USUAL.offset : 0;
    let product = share * (1 - USUAL.chance + ofUsual);
    for (let i = 0; i < re.length; i++) {
      const exponent = precisions[i]! * (unit * (re[i]! * startRe + im[i]! * startIm) - 1);
      product *= exponent > LEAST_EXPONENT ? SPOILED + peaks[i]! * Math.exp(exponent) : SPOILED;
      if (product > PRODUCT.least && product < PRODUCT.most) continue;
      logs[k]! += Math.log(product);
      product = 1;
    }
    logs[k]! += Math.log(product);
    multiplyEach(residuals, steps, 1, residuals);
  }
  return logs;
}
