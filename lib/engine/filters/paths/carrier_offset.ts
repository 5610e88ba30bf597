// Whether the phases of one path's pilots advance steadily, and by how much. Under a steady offset ω, the phase φ of
// the pilot at the time t has, beside a uniform law, the density
//
//   SPOILED + (1 − SPOILED) · √(2π·κ) · exp(κ·(cos(φ − ω·t − φ₀) − 1)),
//
// which is von Mises's law with the precision κ, or any phase at all. The constants were tuned on another seed than any
// that is reported.
import { type Complex, polar, power, times } from "../../math/complex.ts";
import { span, sum } from "../../math/sequences.ts";
import { toRadians } from "../../math/units.ts";
import { likeliest } from "../../search/query.ts";
import { durationOf, type Sample, sampleOf } from "../sample.ts";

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
  /** The probability of offsets that part from this one by under half a turn over all pilots. */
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
/** The offsets that are tried, for each pilot duration of the turn. */
const OFFSETS_A_PILOT = 16;
/** Any two phases fit some offset, so it takes this many to test one. */
const FEWEST_PHASES = 3;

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
  const duration = durationOf(pilots);
  const count = Math.ceil(OFFSETS_A_PILOT * duration);
  const offsets = span(0, count).map((k) => 2 * Math.PI * (k / count - 0.5));
  // φ₀ is set to its best value, and counts by the share of the circle that fits as well.
  const startShare = 1 / Math.sqrt(2 * Math.PI * sum(phases.map(({ precision }) => precision)));
  const logs = offsets.map((offset) => logPosterior(phases, offset, startShare / count));
  const top = Math.max(...logs);
  const weights = logs.map((log) => Math.exp(log - top));
  const total = sum(weights);
  const offset = offsets[likeliest(weights)]!;
  const near = weights.filter((_, k) => Math.acos(Math.cos(offsets[k]! - offset)) * duration < Math.PI);
  return { offset, evidence: top + Math.log(total), certainty: sum(near) / total };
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

/** `share` is the part of all pairs of ω and φ₀ that this offset stands for. */
function logPosterior(phases: readonly Phase[], offset: number, share: number): number {
  let re = 0;
  let im = 0;
  for (const { time, phase, precision } of phases) {
    re += precision * Math.cos(phase - offset * time);
    im += precision * Math.sin(phase - offset * time);
  }
  const start = Math.atan2(im, re);
  const ofUsual = Math.abs(offset) < USUAL.offset ? USUAL.chance * Math.PI / USUAL.offset : 0;
  let log = Math.log(share * (1 - USUAL.chance + ofUsual));
  for (const { time, phase, precision } of phases) {
    const fit = Math.exp(precision * (Math.cos(phase - offset * time - start) - 1));
    log += Math.log(SPOILED + (1 - SPOILED) * Math.sqrt(2 * Math.PI * precision) * fit);
  }
  return log;
}
