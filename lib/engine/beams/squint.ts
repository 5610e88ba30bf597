// What a beam hears of each hypothesis over a band that makes it squint. At ρ times the carrier, an array hears a path
// as it would at the carrier if the path's direction cosines were ρ times as large. So the response over the band is
// gathered from the response at the carrier, on a grid that reaches a little beyond the range.
import { type Direction, directionAt } from "../channel/direction.ts";
import { type ComplexVector, type ComplexVector32, multiplyEach, zeros32 } from "../math/complex.ts";
import { clamp, midpoints } from "../math/sequences.ts";
import { toDegrees } from "../math/units.ts";
import { type Axis, Space, type SpaceShape } from "./space.ts";

/** A band that a receiver allows for. */
export interface Squint {
  /** The bandwidth over the carrier. */
  readonly share: number;
  /** Whether it hears the mean of wᴴa over the band. If not, it hears the root of the mean of |wᴴa|². */
  readonly readsPhase: boolean;
}

/** The frequencies over which a response is averaged. */
export const SQUINT_POINTS = 32;

/** A response over the band, which lasts until the next call. */
export function squintedResponse(space: Space, squint: Squint, weights: ComplexVector): ComplexVector32 {
  const table = space.derive(`squint ${squint.share}`, () => new SquintTable(space, squint.share));
  return squint.readsPhase ? table.meanOf(weights) : table.rootMeanSquareOf(weights);
}

class SquintTable {
  readonly #wide: Space;
  /** For each hypothesis and each frequency, the point of the wide grid that stands for it. */
  readonly #sources: Int32Array;
  /** exp(jφ) for the phase φ of the array's centre: at each point of the wide grid, and at each hypothesis. */
  readonly #wideCentres: ComplexVector;
  readonly #centres: ComplexVector;
  readonly #atCarrier: ComplexVector32;
  readonly #overBand: ComplexVector32;

  constructor(space: Space, share: number) {
    const wide = Space.of(space.geometry, space.array, widened(space, 1 + share / 2));
    const ratios = midpoints(1 - share / 2, 1 + share / 2, SQUINT_POINTS);
    const widePhases = wide.design.centrePhases();
    const phases = space.azimuths.map((_, i) => widePhases[wide.nearest(space.at(i))]!);
    this.#wide = wide;
    this.#sources = new Int32Array(space.count * SQUINT_POINTS).map((_, at) => {
      const hypothesis = space.at(Math.floor(at / SQUINT_POINTS));
      return wide.nearest(squinted(hypothesis, ratios[at % SQUINT_POINTS]!));
    });
    this.#wideCentres = { re: widePhases.map(Math.cos), im: widePhases.map(Math.sin) };
    this.#centres = { re: phases.map(Math.cos), im: phases.map(Math.sin) };
    this.#atCarrier = zeros32(wide.count);
    this.#overBand = zeros32(space.count);
  }

  /** The centre's phase is taken out for the mean, since the receiver is synchronised to that. */
  meanOf(weights: ComplexVector): ComplexVector32 {
    const centred = this.#wide.steering.respond(weights, this.#atCarrier);
    const out = this.#overBand;
    multiplyEach(centred, this.#wideCentres, -1, centred);
    this.#gather(centred.re, out.re);
    this.#gather(centred.im, out.im);
    return multiplyEach(out, this.#centres, 1, out);
  }

  rootMeanSquareOf(weights: ComplexVector): ComplexVector32 {
    const { re, im } = this.#wide.steering.respond(weights, this.#atCarrier);
    const out = this.#overBand;
    for (let i = 0; i < re.length; i++) re[i] = re[i]! ** 2 + im[i]! ** 2;
    this.#gather(re, out.re);
    for (let i = 0; i < out.re.length; i++) out.re[i] = Math.sqrt(out.re[i]!);
    out.im.fill(0);
    return out;
  }

  /** For each hypothesis, the mean over the band of values on the wide grid. */
  #gather(values: Float32Array, out: Float32Array): void {
    const sources = this.#sources;
    for (let i = 0, at = 0; i < out.length; i++) {
      let total = 0;
      for (const end = at + SQUINT_POINTS; at < end; at++) total += values[sources[at]!]!;
      out[i] = total / SQUINT_POINTS;
    }
  }
}

/** The direction whose cosines are `ratio` times as large, or the array's edge if there is none. */
function squinted({ azimuth, elevation, curvature }: Direction, ratio: number): Direction {
  const up = Math.asin(clamp(ratio * Math.sin(elevation), -1, 1));
  const across = ratio * Math.sin(azimuth) * Math.cos(elevation) / Math.cos(up);
  const front = Math.asin(clamp(across, -1, 1));
  return directionAt(Math.cos(azimuth) >= 0 ? front : Math.sign(azimuth) * Math.PI - front, up, ratio * curvature);
}

/** The space's shape with whole sectors added at both ends of each angle, as far as its corners squint. */
function widened({ angleAxes, shape }: Space, ratio: number): SpaceShape {
  const [across, up] = angleAxes;
  const farthest = (axis?: Axis): number => axis ? Math.min(Math.PI / 2, Math.max(-axis.low, axis.high)) : 0;
  const corner = directionAt(farthest(across), farthest(up));
  const reached = squinted(corner, ratio);
  const along = ({ name, low, high, sectors, sectorWidth }: Axis): { range: [number, number]; sectors: number } => {
    const added = Math.ceil((reached[name] - corner[name]) / sectorWidth);
    const margin = added * sectorWidth;
    return { range: [toDegrees(low - margin), toDegrees(high + margin)], sectors: sectors + 2 * added };
  };
  return { ...shape, ...along(across!), ...up && { elevation: along(up) } };
}
