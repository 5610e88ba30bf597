// The geometry of a search over the angle and the distance, by a line in the near field. The first axis is the wavefront's
// curvature, and the second the angle. So the hypotheses lie in the order of their angles, and a settled posterior is compact.
import { directionAt } from "../../channel/direction.ts";
import { chirpOf, chirpRate, focusAt } from "../../channel/near_field.ts";
import { type ComplexVector, multiplyEach, normalise, zeros } from "../../math/complex.ts";
import { clamp } from "../../math/sequences.ts";
import type { Query } from "../../search/query.ts";
import { LINE } from "../line/line.ts";
import { type BeamDesign, type Geometry, Space } from "../space.ts";
import { RingTable } from "./table.ts";

/** A cell in which no source can lie keeps this share of the probability, since the truth may lie just beside it. */
const LEAST_SHARE = 1e-4;

export const NEAR: Geometry = {
  isCoarse: true,
  directionOf: (coordinates) => directionAt(coordinates[1]!, 0, coordinates[0]!),
  steeringTable: (space) => new RingTable(space, lineOf(space)),
  design,
  logWeights,
};

/** The same angles, in the far field. */
function lineOf(space: Space): Space {
  const { range, sectors, subsectors } = space.shape;
  return space.derive(
    "line",
    () => new Space(LINE, space.array.far!.line, { range, sectors, subsectors, onGrid: false }),
  );
}

function design(space: Space): BeamDesign {
  return {
    centrePhases: () => centrePhases(space),
    idealAmplitude(query: Query): number {
      const angles = new Set(query.map((sector) => Math.floor(sector / space.axes[0].sectors)));
      return lineOf(space).design.idealAmplitude([...angles]);
    },
    chirp: (share) => lineOf(space).design.chirp(share),
    chirpOver: (piece) => chirpOver(space, piece),
  };
}

/** The line's, less the mean of the chirp's phase over the elements. */
function centrePhases(space: Space): Float64Array {
  const { array: { size, far }, axes: [{ values: curvatures, cells: rings }] } = space;
  const ofLine = lineOf(space).design.centrePhases();
  const phases = new Float64Array(space.count);
  space.places.forEach((hypothesis, cell) => {
    const meanOfChirp = chirpRate(size, far!.spacing, curvatures[hypothesis]!) * (size * size - 1) / 12;
    phases[hypothesis] = ofLine[Math.floor(cell / rings)]! - meanOfChirp;
  });
  return phases;
}

/** The distance is uniform, so a cell weighs as much as the stretch of distances that it holds at its angle. */
function logWeights(space: Space): Float64Array {
  const field = space.shape.near!;
  const [nearest, farthest] = field.range;
  const { values, step } = space.axes[0];
  return space.azimuths.map((azimuth, i) => {
    const distanceAt = (curvature: number): number =>
      clamp(focusAt(field, azimuth, 1).curvature / Math.max(curvature, 0), nearest, farthest);
    const held = distanceAt(values[i]! - step / 2) - distanceAt(values[i]! + step / 2);
    return Math.log(Math.max(held / (farthest - nearest) || 0, LEAST_SHARE));
  });
}

/**
 * A beam of equal magnitudes over a piece of the hypotheses: the pencil on its centre, with a further chirp that spreads it
 * as widely in sin θ as the piece. A uniform law of the variance v has the width √(12·v).
 */
function chirpOver(space: Space, piece: ArrayLike<number>): ComplexVector {
  const { array, azimuths } = space;
  const { spacing } = array.far!;
  let total = 0;
  let sines = 0;
  let squares = 0;
  for (let i = 0; i < space.count; i++) {
    if (piece[i] === 0) continue;
    const sine = Math.sin(azimuths[i]!);
    total += piece[i]!;
    sines += piece[i]! * sine;
    squares += piece[i]! * sine * sine;
  }
  const middle = sines / total;
  const beamwidth = 1 / (spacing * array.size);
  const width = Math.sqrt(Math.max(0, 12 * (squares / total - middle * middle) - beamwidth ** 2));
  const pencil = array.steer(directionAt(Math.asin(middle), 0, space.mean(piece).curvature));
  const spread = chirpOf(Math.PI * spacing * width / array.size, zeros(array.size));
  normalise(multiplyEach(pencil, spread, 1, pencil));
  return pencil;
}
