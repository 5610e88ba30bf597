// Whether the phases of one path's pilots advance steadily, and by how much. The constants were tuned on another seed
// than any that is reported.
import { type Complex, power, times } from "../../math/complex.ts";
import { span, sum } from "../../math/sequences.ts";
import { toRadians } from "../../math/units.ts";
import { likeliest } from "../../search/query.ts";

/** One pilot: wᴴa(θ) for the path, and y. */
export interface PathPilot {
  readonly response: Complex;
  readonly y: Complex;
}

export interface OffsetFit {
  /** In radians a pilot. */
  readonly offset: number;
  /** The log of the Bayes factor for a steady advance, against a new phase in each pilot. */
  readonly evidence: number;
  /** The probability of offsets that part from this one by under half a turn over all pilots. */
  readonly certainty: number;
}

/** Most carriers are this near each other, and the rest may be anywhere. */
const USUAL = { offset: toRadians(30), chance: 0.6 };
/** In rad²: beside the noise, a phase errs by this much, and by what echoes leak over the path's |wᴴa|². */
const PHASE_ERROR = { least: 0.01, leak: 0.002, most: 0.4 };
/** The chance that an echo has spoiled a pilot's phase altogether. */
const SPOILED = 0.15;
const OFFSETS_A_PILOT = 16;

export function fitOffset(pilots: readonly PathPilot[], noiseVariance: number): OffsetFit {
  const matches = pilots.map(({ response: { re, im }, y }) => times({ re, im: -im }, y));
  const size = sum(matches.map((match) => Math.sqrt(power(match)))) /
    sum(pilots.map(({ response }) => power(response)));
  const useful = matches.map(({ re, im }, t) => {
    const error = PHASE_ERROR.least +
      (noiseVariance / (2 * size * size) + PHASE_ERROR.leak) / power(pilots[t]!.response);
    return { t, phase: Math.atan2(im, re), weight: 1 / error };
  }).filter(({ weight }) => weight > 1 / PHASE_ERROR.most);
  if (useful.length < 3) return { offset: 0, evidence: 0, certainty: 0 };

  const count = OFFSETS_A_PILOT * pilots.length, offsets = span(0, count).map((k) => 2 * Math.PI * (k / count - 0.5));
  const commonPhase = 1 / Math.sqrt(2 * Math.PI * sum(useful.map(({ weight }) => weight))); // its share of the circle
  const chances = offsets.map((offset) => {
    let re = 0, im = 0;
    for (const { t, phase, weight } of useful) {
      re += weight * Math.cos(phase - offset * t);
      im += weight * Math.sin(phase - offset * t);
    }
    const start = Math.atan2(im, re), isUsual = Math.abs(offset) < USUAL.offset;
    let log = Math.log(
      commonPhase / count * (1 - USUAL.chance + (isUsual ? USUAL.chance * Math.PI / USUAL.offset : 0)),
    );
    for (const { t, phase, weight } of useful) {
      log += Math.log(
        SPOILED +
          (1 - SPOILED) * Math.sqrt(2 * Math.PI * weight) *
            Math.exp(weight * (Math.cos(phase - offset * t - start) - 1)),
      );
    }
    return log;
  });
  const top = Math.max(...chances), weights = chances.map((log) => Math.exp(log - top)), total = sum(weights);
  const offset = offsets[likeliest(weights)]!;
  const near = weights.filter((_, k) => Math.acos(Math.cos(offsets[k]! - offset)) * pilots.length < Math.PI);
  return { offset, evidence: top + Math.log(total), certainty: sum(near) / total };
}
