// How badly one path fits a turn's samples. A residual is a sample's squared distance from what the path would give, over
// its variance, so that under a right model their sum is about a gamma variate.
import type { Space } from "../beams/space.ts";
import type { Direction } from "../channel/direction.ts";
import type { Sample } from "../filters/sample.ts";
import { type Complex, type ComplexVector32, likeness, power, zeros32 } from "../math/complex.ts";
import { midpoints, span } from "../math/sequences.ts";
import { HeardBeams } from "./heard_beams.ts";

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
  model: PathModel,
  guess?: Direction,
  leak = STRONGEST_SHARE,
): number[] {
  const { space } = model;
  const fit = new PathFit(heard, model, leak);
  const centres = guess ? [guess] : lowestDips(space, heard, fit);
  const beams = space.derive("beams to fit", () => new HeardBeams(space.array));
  beams.take(heard);
  let least: { misfit: number; residuals: number[] } | undefined;
  for (const centre of centres) {
    const around = space.combinations(({ name, step }) => finerSteps(centre[name], step));
    for (const direction of around) {
      const { re, im } = beams.conjugatesAt(direction);
      for (let k = 0; k < heard.length; k++) fit.setResponse(k, re[k]!, -im[k]!);
      const misfit = fit.misfit();
      if (!least || misfit < least.misfit) least = { misfit, residuals: fit.residuals() };
    }
  }
  return least!.residuals;
}

function finerSteps(centre: number, step: number): Float64Array {
  return midpoints(centre - step, centre + step, REFINEMENT);
}

function lowestDips(space: Space, heard: readonly Sample[], fit: PathFit): Direction[] {
  const { count, neighbours } = space;
  const responses = space.derive("responses to fit", (): ComplexVector32[] => []);
  heard.forEach(({ beam }, k) => {
    responses[k] ??= zeros32(count);
    space.steering.respond(beam.weights, responses[k]);
  });
  const totals = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < heard.length; k++) fit.setResponse(k, responses[k]!.re[i]!, responses[k]!.im[i]!);
    totals[i] = fit.misfit();
  }
  const width = neighbours.length / count;
  const isDip = (i: number): boolean => {
    for (let at = i * width; at < (i + 1) * width; at++) if (totals[neighbours[at]!]! < totals[i]!) return false;
    return true;
  };
  const dips = span(0, count).filter(isDip);
  return dips.sort((a, b) => totals[a]! - totals[b]!).slice(0, DIPS).map((i) => space.at(i));
}

/** A sample as the fit reads it, with its response c and its residual in the direction that is being tried. */
class Term {
  // A field that starts as a number is kept unboxed.
  readonly weight: number = NaN;
  readonly re: number = NaN;
  readonly im: number = NaN;
  readonly amplitude: number = NaN;
  /** The amplitude with the noise taken out. */
  readonly signal: number = NaN;
  /** An amplitude meets the reading's bound if the reading's excess over it has this sign. It is 0 with no bound. */
  readonly side: number = 0;
  responseRe = NaN;
  responseIm = NaN;
  residual = NaN;

  constructor({ reading }: Sample, weight: number, lift: number) {
    this.weight = weight;
    this.re = reading.re;
    this.im = reading.im;
    this.amplitude = Math.sqrt(power(reading));
    this.signal = Math.sqrt(Math.max(0, this.amplitude ** 2 - lift));
    this.side = reading.bound === "at least" ? -1 : Number(reading.bound === "at most");
  }

  /** |c|² */
  get gain(): number {
    return this.responseRe * this.responseRe + this.responseIm * this.responseIm;
  }

  meetsBound(excess: number): boolean {
    return this.side * excess > 0;
  }
}

/** Fits a path to a turn's samples in one direction after another. There are hundreds, so none allocates memory. */
class PathFit {
  readonly #terms: readonly Term[];
  readonly #lift: number;
  readonly #rounds: number;

  constructor(heard: readonly Sample[], readonly model: PathModel, leak: number) {
    const { noiseVariance } = model;
    const strongest = Math.max(...heard.map(({ reading }) => power(reading)));
    const redundancy = redundancyOf(heard);
    this.#lift = NOISE_LIFT * noiseVariance;
    this.#rounds = heard.some(({ reading }) => reading.bound) ? ROUNDS_WITH_BOUNDS : 1;
    this.#terms = heard.map((sample) => {
      const variance = noiseVariance + OWN_SHARE * power(sample.reading) + leak * strongest;
      return new Term(sample, 1 / redundancy / variance, this.#lift);
    });
  }

  setResponse(sample: number, re: number, im: number): void {
    const term = this.#terms[sample]!;
    term.responseRe = re;
    term.responseIm = im;
  }

  /** The sum of the residuals, for the responses that were set. */
  misfit(): number {
    return this.model.reads === "phase" ? this.#complexMisfit() : this.#amplitudeMisfit();
  }

  /** The terms of the last misfit. */
  residuals(): number[] {
    return this.#terms.map(({ residual }) => residual);
  }

  /** Σ weight · |y − α·c|² */
  #complexMisfit(): number {
    const { re, im } = this.model.alpha ?? this.#fittedAlpha();
    let total = 0;
    for (const term of this.#terms) {
      const missRe = term.re - (re * term.responseRe - im * term.responseIm);
      const missIm = term.im - (re * term.responseIm + im * term.responseRe);
      term.residual = term.weight * (missRe * missRe + missIm * missIm);
      total += term.residual;
    }
    return total;
  }

  /** α = Σ weight·c̄·y / Σ weight·|c|² */
  #fittedAlpha(): Complex {
    let re = 0;
    let im = 0;
    let size = TINY;
    for (const term of this.#terms) {
      re += term.weight * (term.responseRe * term.re + term.responseIm * term.im);
      im += term.weight * (term.responseRe * term.im - term.responseIm * term.re);
      size += term.weight * term.gain;
    }
    return { re: re / size, im: im / size };
  }

  /** Σ weight · (|y| − its mean)². A bound counts only where it is not met. */
  #amplitudeMisfit(): number {
    const { alpha } = this.model;
    const alphaPower = alpha ? power(alpha) : this.#fittedSize() ** 2;
    let total = 0;
    for (const term of this.#terms) {
      const excess = term.amplitude - Math.sqrt(alphaPower * term.gain + this.#lift);
      term.residual = term.meetsBound(excess) ? 0 : term.weight * excess * excess;
      total += term.residual;
    }
    return total;
  }

  /** |α| by least squares, from the amplitudes with the noise taken out. A bound that is met already has no say. */
  #fittedSize(): number {
    let size = 0;
    for (let round = 0; round < this.#rounds; round++) {
      let moment = 0;
      let norm = TINY;
      for (const term of this.#terms) {
        const { gain, signal, weight } = term;
        const root = Math.sqrt(gain);
        if (term.meetsBound(signal - size * root)) continue;
        moment += weight * root * signal;
        norm += weight * gain;
      }
      if (moment > 0) size = moment / norm;
    }
    return size;
  }
}
