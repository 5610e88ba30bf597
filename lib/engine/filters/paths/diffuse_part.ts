// What a few paths leave unexplained of a rich channel. Its power over the angle is read off the residuals r, and its
// linear MMSE estimate is R·W·(Wᴴ·R·W + σ²·I)⁻¹·r, where R = Σ power·a·aᴴ and W holds the beams. The constants were
// tuned on CDL-A to CDL-D at 0 dB, on another seed than any that is reported.
import { respond } from "../../beams/beam.ts";
import type { Space } from "../../beams/space.ts";
import {
  addScaled,
  type ComplexVector,
  type ComplexVector32,
  energy,
  inner,
  ONE,
  partAlong,
  scale,
  times,
  zeros,
  zeros32,
} from "../../math/complex.ts";
import { sum } from "../../math/sequences.ts";
import { solveByGradients } from "../../math/solve.ts";
import { vectorOf } from "../../math/vectors.ts";
import { motionOver } from "../../search/grid_motion.ts";
import type { MotionModel } from "../../search/motion_model.ts";
import type { Sample } from "../sample.ts";

/** The power over the angle is smoothed over this many beamwidths. */
const SMOOTHING = 1.5;
/** A path has a gain and an angle, so fitting it takes the noise of this many pilots out of the residuals. */
const PILOTS_A_PATH = 1.5;
/** The paths take some of the diffuse part with them, so it is up to this many times what is left. */
const REGAINED = 12;
/** That factor falls with the echoes' share to this power, since beside a direct path what is left is mostly noise. */
const REGAINED_EXPONENT = 4;
/** This share of the noise is taken off the periodogram. */
const NOISE_SHARE = 0.5;
/** This share of the mean coverage is added everywhere, so that an angle that no beam heard is not blown up. */
const LEAST_COVERAGE = 0.1;
/** The steps of the method of conjugate gradients. */
const SOLVER_STEPS = 12;

export class DiffusePart {
  readonly #terms: ComplexVector32;
  readonly #smoother: MotionModel;

  constructor(readonly space: Space, readonly noiseVariance: number, readonly paths: number) {
    const beamwidth = 2 / space.array.size ** (1 / space.axes.length);
    this.#terms = zeros32(space.count);
    this.#smoother = motionOver(space, SMOOTHING * beamwidth, 0);
  }

  /** Adds it to the beam that the paths give, in place. `echoShare` is the share of their power beside the strongest. */
  addTo(beam: ComplexVector, echoShare: number, heard: readonly Sample[]): ComplexVector {
    const { noiseVariance } = this;
    const residuals = vectorOf(heard.map(({ reading }) => reading));
    const explained = hear(heard, beam);
    const gain = partAlong(explained, residuals);
    addScaled(residuals, explained, times(gain, { re: -1, im: 0 }));
    const noisyPilots = Math.max(heard.length / 2, heard.length - PILOTS_A_PATH * this.paths * echoShare);
    const excess = energy(residuals) - noisyPilots * noiseVariance;
    if (!(excess > 0)) return beam;
    const powers = this.#powers(heard, residuals, REGAINED * echoShare ** REGAINED_EXPONENT * excess);
    // R·W·z
    const channelFor = (z: ComplexVector): ComplexVector => {
      const { re, im } = this.#match(heard, z);
      powers.forEach((power, i) => {
        re[i]! *= power;
        im[i]! *= -power;
      });
      return this.space.steering.combine(this.#terms, zeros(beam.re.length));
    };
    // (Wᴴ·R·W + σ²·I)·z
    const covariance = (z: ComplexVector): ComplexVector =>
      addScaled(hear(heard, channelFor(z)), z, { re: noiseVariance, im: 0 });
    const diffuse = channelFor(solveByGradients(covariance, residuals, SOLVER_STEPS));
    return addScaled(scale(beam, gain), diffuse, ONE);
  }

  /** The smoothed periodogram less the noise, scaled so that the beams would hear `excess` of it. */
  #powers(heard: readonly Sample[], residuals: ComplexVector, excess: number): Float64Array {
    const coverage = this.#coverage(heard);
    const least = LEAST_COVERAGE * sum(coverage) / coverage.length;
    const { re, im } = this.#match(heard, residuals);
    const periodogram = coverage.map((each, i) => (re[i]! ** 2 + im[i]! ** 2) / (each + least));
    const total = sum(periodogram);
    const noise = NOISE_SHARE * this.noiseVariance;
    const smoothed = this.#smoother.predict(periodogram.map((each) => each / total));
    const shape = smoothed.map((share, i) => Math.max(0, total * share - noise) / (coverage[i]! + least));
    const heardOfShape = sum(shape.map((power, i) => power * coverage[i]!));
    return shape.map((power) => power * excess / heardOfShape || 0);
  }

  /** Σ |wᴴa|² over the beams, at each hypothesis. */
  #coverage(heard: readonly Sample[]): Float64Array {
    const coverage = new Float64Array(this.space.count);
    for (const { beam } of heard) {
      const { re, im } = respond(this.space, beam, this.#terms);
      for (let i = 0; i < re.length; i++) coverage[i]! += re[i]! * re[i]! + im[i]! * im[i]!;
    }
    return coverage;
  }

  /** (W·z)ᴴa at each hypothesis. */
  #match(heard: readonly Sample[], { re, im }: ComplexVector): ComplexVector32 {
    const sum = zeros(this.space.array.size);
    heard.forEach(({ beam }, k) => addScaled(sum, beam.weights, { re: re[k]!, im: im[k]! }));
    return this.space.steering.respond(sum, this.#terms);
  }
}

/** Wᴴh */
function hear(heard: readonly Sample[], channel: ComplexVector): ComplexVector {
  return vectorOf(heard.map(({ beam }) => inner(beam.weights, channel)));
}
