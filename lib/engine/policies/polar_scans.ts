// The scans of the near field. A sweep tries a polar codebook: angles that lie evenly in sin θ, each on rings of even
// curvature. The two-phase search sweeps the far field, and then tries the rings of a few angles. docs/bibliography.md
// names the source of both.
import type { Space } from "../beams/space.ts";
import { type Direction, directionAt, horizontal } from "../channel/direction.ts";
import { chirpOf, focusAt, type NearField } from "../channel/near_field.ts";
import { isUnheard, type Probe, type Sample } from "../filters/sample.ts";
import { multiplyEach, normalise, power, zeros } from "../math/complex.ts";
import { apportion, clamp, maxBy, midpoints, sum } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import { Memo } from "../support/memo.ts";
import type { Policy, RoundRequest } from "./policy.ts";
import type { SweepSpec } from "./spec.ts";

/** What a polar codebook follows from: the searched angles in degrees, the distances, and the aperture in wavelengths. */
export interface PolarShape {
  readonly range: readonly [number, number];
  readonly near: NearField;
  readonly wavelengths: number;
}

/** The codebook's rings lie 2·β²/√60 beamwidths apart, where β = 1.2 is the two-phase search's own choice. */
const RING_STEP = 2 * 1.2 ** 2 / Math.sqrt(60);
/** The second phase tries the rings of this many angles. */
const CANDIDATES = 3;
/** The first phase points at the median of the beams that hear this share of the loudest one's power. */
const DOMINANT = 0.5;

function sinesOf({ range }: PolarShape): [number, number] {
  return [Math.sin(toRadians(range[0])), Math.sin(toRadians(range[1]))];
}

/** The orthogonal beams that cover the range. */
function anglesToCover(shape: PolarShape): number {
  const [low, high] = sinesOf(shape);
  return Math.ceil((high - low) * shape.wavelengths);
}

/** The curvatures of the farthest source at an angle, and of the nearest. */
function curvaturesAt({ near }: PolarShape, sine: number): [number, number] {
  const azimuth = Math.asin(sine);
  return [focusAt(near, azimuth, near.range[1]).curvature, focusAt(near, azimuth, near.range[0]).curvature];
}

function ringsToCover(shape: PolarShape, sine: number): number {
  const [low, high] = curvaturesAt(shape, sine);
  return Math.max(1, Math.ceil((high - low) * shape.wavelengths / RING_STEP));
}

/** The beams with which a scan of so many stages reaches every angle on every ring. */
export function polarBeamsToCover(shape: PolarShape, stages: number): number {
  const angles = anglesToCover(shape);
  if (stages > 1) return angles + CANDIDATES * ringsToCover(shape, 0);
  return sum(midpoints(...sinesOf(shape), angles).map((sine) => ringsToCover(shape, sine)));
}

/** So many points in all, on the rings of these angles. An angle with one ring has it at the middle distance. */
function pointsOnRings(shape: PolarShape, sines: readonly number[], count: number): Direction[] {
  const { near } = shape;
  const rings = apportion(count, sines.map((sine) => ringsToCover(shape, sine)));
  return sines.flatMap((sine, i) => {
    const azimuth = Math.asin(sine);
    if (rings[i] === 1) return [focusAt(near, azimuth, sum(near.range) / 2)];
    const curvatures = midpoints(...curvaturesAt(shape, sine), rings[i]!);
    return Array.from(curvatures, (curvature) => directionAt(azimuth, 0, curvature));
  });
}

export class PolarScan implements Policy {
  readonly #shape: PolarShape;
  readonly #firstRounds = new Memo<number, readonly Probe[]>(8);

  /** Each round fills whole pilots of so many `chains`. */
  constructor(readonly space: Space, readonly spec: SweepSpec, readonly chains: number) {
    const { array: { size, far }, shape: { range, near } } = space;
    this.#shape = { range, near: near!, wavelengths: size * far!.spacing };
  }

  next({ heard, left }: RoundRequest): readonly Probe[] {
    if (heard.length > 0) return this.#secondPhase(heard, left);
    return this.#firstRounds.get(left, () => this.spec.stages === 1 ? this.#codebook(left) : this.#firstPhase(left));
  }

  /** With fewer beams than the whole codebook it drops rings first, and with more it refines both axes. */
  #codebook(count: number): Probe[] {
    const shape = this.#shape;
    const refinement = Math.sqrt(Math.max(1, count / polarBeamsToCover(shape, 1)));
    const angles = Math.min(count, Math.round(refinement * anglesToCover(shape)));
    const sines = Array.from(midpoints(...sinesOf(shape), angles));
    return pointsOnRings(shape, sines, count).map((point) => this.#probeAt(point, 0));
  }

  /** Far-field pencils. If they are too few to cover the range, a chirp widens each, unless they must stay pencils. */
  #firstPhase(beams: number): Probe[] {
    const { space: { array }, chains } = this;
    const shape = this.#shape;
    const forRings = Math.min(CANDIDATES * ringsToCover(shape, 0), beams / 2);
    const count = Math.max(chains, beams - chains * Math.ceil(forRings / chains));
    const [low, high] = sinesOf(shape);
    const spread = Math.sqrt(Math.max(0, ((high - low) / count) ** 2 - shape.wavelengths ** -2));
    const rate = this.spec.beams === "pencil" ? 0 : Math.PI * array.far!.spacing * spread / array.size;
    const widening = chirpOf(rate, zeros(array.size));
    return Array.from(midpoints(low, high, count), (sine) => {
      const probe = this.#probeAt(horizontal(Math.asin(sine)), 0);
      multiplyEach(probe.beam.weights, widening, 1, probe.beam.weights);
      return probe;
    });
  }

  /** A near source spreads over several far-field beams, and lies in the middle of them. */
  #secondPhase(heard: readonly Sample[], count: number): Probe[] {
    const shape = this.#shape;
    const [low, high] = sinesOf(shape);
    const powerOf = (sample: Sample): number => isUnheard(sample) ? 0 : power(sample.reading);
    const least = DOMINANT * powerOf(maxBy(heard, powerOf));
    const dominant = heard.filter((sample) => powerOf(sample) >= least);
    const middle = Math.sin(dominant[dominant.length >> 1]!.target!.centre.azimuth);
    const beamsInPart = (high - low) * shape.wavelengths / heard.length;
    const angles = Math.min(count, Math.max(CANDIDATES, Math.ceil(beamsInPart)));
    const reach = Math.max(angles, beamsInPart) / shape.wavelengths / 2;
    const sines = Array.from(midpoints(middle - reach, middle + reach, angles), (sine) => clamp(sine, low, high));
    return pointsOnRings(shape, sines, count).map((point) => this.#probeAt(point, 1));
  }

  #probeAt(centre: Direction, stage: number): Probe {
    const weights = this.space.array.steer(centre);
    normalise(weights);
    return { beam: { weights, isFixed: stage === 0 }, query: [], target: { centre, stage } };
  }
}
