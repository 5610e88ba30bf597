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
    const { array, subsectors } = space, vector = zeros(array.size);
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
  const { count, array: { size } } = space, weights = zeros(size);
  const sums = space.derive(
    `${name} vectors`,
    () => new VectorSums(vectors.length, size, (sector) => vectors[sector]!),
  );
  const scratch = zeros32(count);
  const table = space.sectors * count > TABLE_LIMIT ? undefined : space.derive(
    `${name} responses`,
    () => new VectorSums(vectors.length, count, (sector) => space.steering.respond(vectors[sector]!, scratch)),
  );
  let asked: Query = [], scale = 0;
  const plain: Beam = { weights },
    tabulated: Beam = { weights, response: (_space, stretch) => table!.sum(asked, scale, stretch) };
  return keepingSmallQueries(space, 1, (query) => {
    const { re, im } = sums.sum(asked = query, 1);
    weights.re.set(re);
    weights.im.set(im);
    scale = normalise(weights);
    return table && scale > 0 ? tabulated : plain;
  });
}
