// What a few paths leave unexplained of a rich channel. Its power over the angle is read off the residuals, and its
// linear MMSE estimate is R·W·(Wᴴ·R·W + σ²·I)⁻¹·r, where R = Σ power·a·aᴴ and W holds the beams.
import { motionOver } from "../../search/grid_motion.ts";
import { type Beam, respond } from "../../beams/questioner.ts";
import type { Space } from "../../beams/space.ts";
import {
  addScaled,
  type Complex,
  type ComplexVector,
  type ComplexVector32,
  copy,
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
import type { MotionModel } from "../../search/motion_model.ts";

// The constants were tuned on CDL-A to CDL-D at 0 dB, on another seed than any that is reported.
/** The power over the angle is smoothed over this many beamwidths. */
const SMOOTHING = 1.5;
/** A path has a gain and an angle, so fitting it takes the noise of this many pilots out of the residuals. */
const PILOTS_A_PATH = 1.5;
/** The paths take some of the diffuse part with them too, so it is up to this many times what is left. Beside a direct path, what is left is mostly noise. */
const REGAINED = 12;
/** This share of the noise is taken off the periodogram. */
const NOISE_SHARE = 0.5;
const SOLVER_STEPS = 12;

export class DiffusePart {
  readonly #beams: ComplexVector[] = [];
  #heard: Complex[] = [];
  /** Σ |wᴴa|² over the beams, at each hypothesis. */
  readonly #coverage: Float64Array;
  readonly #terms: ComplexVector32;
  readonly #smoother: MotionModel;

  constructor(readonly space: Space, readonly noiseVariance: number, readonly paths: number) {
    const beamwidth = 2 / space.array.size ** (1 / space.axes.length);
    this.#coverage = new Float64Array(space.count);
    this.#terms = zeros32(space.count);
    this.#smoother = motionOver(space, SMOOTHING * beamwidth, 0);
  }

  reset(): void {
    this.#heard = [];
    this.#coverage.fill(0);
  }

  observe(beam: Beam, y: Complex): void {
    const { re, im } = respond(this.space, beam, this.#terms), pilot = this.#heard.push({ re: y.re, im: y.im }) - 1;
    for (let i = 0; i < re.length; i++) this.#coverage[i]! += re[i]! * re[i]! + im[i]! * im[i]!;
    this.#beams[pilot] = copy(beam.weights, this.#beams[pilot]);
  }

  /** Adds it to the beam that the paths give, in place. `echoShare` is the share of their power beside the strongest. */
  addTo(beam: ComplexVector, echoShare: number): ComplexVector {
    const pilots = this.#heard.length, { noiseVariance } = this, residuals = zeros(pilots);
    this.#heard.forEach((y, k) => ({ re: residuals.re[k], im: residuals.im[k] } = y));
    const explained = this.#hear(beam), gain = partAlong(explained, residuals);
    addScaled(residuals, explained, times(gain, { re: -1, im: 0 }));
    const excess = energy(residuals) -
      Math.max(pilots / 2, pilots - PILOTS_A_PATH * this.paths * echoShare) * noiseVariance;
    if (!(excess > 0)) return beam;
    const powers = this.#powers(residuals, REGAINED * echoShare ** 4 * excess);
    const channelFor = (z: ComplexVector): ComplexVector => {
      const { re, im } = this.#match(z);
      powers.forEach((power, i) => {
        re[i]! *= power;
        im[i]! *= -power;
      });
      return this.space.steering.combine(this.#terms, zeros(beam.re.length));
    };
    const covariance = (z: ComplexVector): ComplexVector =>
      addScaled(this.#hear(channelFor(z)), z, { re: noiseVariance, im: 0 });
    const diffuse = channelFor(solveByGradients(covariance, residuals, SOLVER_STEPS));
    return addScaled(scale(beam, gain), diffuse, ONE);
  }

  /** The smoothed periodogram less the noise, scaled so that the beams would hear `excess` of it. */
  #powers(residuals: ComplexVector, excess: number): Float64Array {
    const { re, im } = this.#match(residuals), least = 0.1 * sum(this.#coverage) / re.length;
    const periodogram = this.#coverage.map((each, i) => (re[i]! ** 2 + im[i]! ** 2) / (each + least));
    const total = sum(periodogram), noise = NOISE_SHARE * this.noiseVariance;
    const shape = this.#smoother.predict(periodogram.map((each) => each / total))
      .map((share, i) => Math.max(0, total * share - noise) / (this.#coverage[i]! + least));
    const heard = sum(shape.map((power, i) => power * this.#coverage[i]!));
    return shape.map((power) => power * excess / heard || 0);
  }

  /** Wᴴh */
  #hear(channel: ComplexVector): ComplexVector {
    const out = zeros(this.#heard.length);
    this.#heard.forEach((_, k) => ({ re: out.re[k], im: out.im[k] } = inner(this.#beams[k]!, channel)));
    return out;
  }

  /** (W·z)ᴴa at each hypothesis. */
  #match({ re, im }: ComplexVector): ComplexVector32 {
    const beam = zeros(this.space.array.size);
    re.forEach((x, k) => addScaled(beam, this.#beams[k]!, { re: x, im: im[k]! }));
    return this.space.steering.respond(beam, this.#terms);
  }
}
