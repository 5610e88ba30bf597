import { addScaled, type ComplexVector, normalise, ONE, polar, zeros, zeros32 } from "../math/complex.ts";
import { VectorSums } from "../math/simd/vector_sums.ts";
import type { Query } from "../search/query.ts";
import type { Beam } from "./beam.ts";
import { keepingSmallQueries, type QueryQuestioner } from "./questioner.ts";
import type { Space } from "./space.ts";

/** Sector responses are tabulated up to this many complex numbers (64 MB). */
const TABLE_LIMIT = 2 ** 23;

/** The sum of each sector's subsector steering vectors, with phases referred to the centre if asked. */
export function sectorSums(space: Space, centred: boolean): ComplexVector[] {
  return space.derive(centred ? "centred sums" : "sums", () => {
    const { array, subsectors } = space;
    const vector = zeros(array.size);
    const phases = centred ? space.design.centrePhases() : undefined;
    return Array.from({ length: space.sectors }, (_, sector) => {
      const sum = zeros(array.size);
      for (let i = sector * subsectors; i < (sector + 1) * subsectors; i++) {
        addScaled(sum, space.vectorAt(i, vector), phases ? polar(1, -phases[i]!) : ONE);
      }
      return sum;
    });
  });
}

/** The paper's linear weighted sum: w ∝ Σ a(θ) over the query's subsector midpoints. */
export function lws(space: Space): QueryQuestioner {
  return summingQuestioner(space, "lws", sectorSums(space, false));
}

/** LWS with phases referred to the array's centre, which evens out the power inside the query. */
export function centredLws(space: Space): QueryQuestioner {
  return summingQuestioner(space, "centred", sectorSums(space, true));
}

/** w ∝ the sum of one fixed vector for each queried sector. The response is then a sum too. */
export function summingQuestioner(space: Space, name: string, vectors: ComplexVector[]): QueryQuestioner {
  const { count } = space;
  const { size } = space.array;
  const weights = zeros(size);
  const { re: weightsRe, im: weightsIm } = weights;
  const sums = space.derive(
    `${name} vectors`,
    () => new VectorSums(vectors.length, size, (sector) => vectors[sector]!),
  );
  const scratch = zeros32(count);
  const tabulate = (): VectorSums =>
    new VectorSums(vectors.length, count, (sector) => space.steering.respond(vectors[sector]!, scratch));
  const isWorthTable = !space.steering.isQuick && space.sectors * count <= TABLE_LIMIT;
  const table = isWorthTable ? space.derive(`${name} responses`, tabulate) : undefined;
  // The last query, and the factor that gave its beam unit norm. The tabulated response is that of the last beam.
  let asked: Query = [];
  let scale = 0;
  const plain: Beam = { weights };
  const tabulated: Beam = { weights, response: (_space, stretch) => table!.sum(asked, scale, stretch) };
  return keepingSmallQueries(space, 1, (query) => {
    asked = query;
    const { re, im } = sums.sum(query, 1);
    // A loop widens so few floats sooner than `set` does.
    for (let n = 0; n < size; n++) {
      weightsRe[n] = re[n]!;
      weightsIm[n] = im[n]!;
    }
    scale = normalise(weights);
    return table && scale > 0 ? tabulated : plain;
  });
}
