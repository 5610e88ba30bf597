import { type ComplexVector, inner, zeros } from "../math/complex.ts";
import { solveHermitian } from "../math/solve.ts";
import { summingQuestioner } from "./lws.ts";
import type { QueryQuestioner } from "./questioner.ts";
import type { Space } from "./space.ts";

/** σ₀² · N, the diagonal loading for unit-norm steering vectors. */
const LOADING = 10;

/** w ∝ (AAᴴ + σ₀²I)⁻¹Ag, where A holds the sector centres' steering vectors and g is the query's indicator. */
export async function leastSquares(space: Space): Promise<QueryQuestioner> {
  const sectorBeams = await space.derive("least squares", () => solveSectors(space));
  return summingQuestioner(space, "least squares", sectorBeams);
}

/** The beam is linear in g, so one solve for each sector serves every query. */
function solveSectors(space: Space): Promise<ComplexVector[]> {
  const { array } = space;
  const columns = space.centres().map((centre) => array.steer(centre));
  const rowsOfA = Array.from({ length: array.size }, (_, n) => ({
    re: Float64Array.from(columns, (column) => column.re[n]!),
    im: Float64Array.from(columns, (column) => column.im[n]!),
  }));
  // AAᴴ + σ₀²I is Hermitian, so each product fills two entries.
  const gram = rowsOfA.map(() => zeros(array.size));
  rowsOfA.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const { re, im } = inner(rowsOfA[j]!, row);
      gram[i]!.re[j] = re;
      gram[i]!.im[j] = im;
      gram[j]!.re[i] = re;
      gram[j]!.im[i] = -im;
    }
    gram[i]!.re[i]! += LOADING / array.size;
  });
  return solveHermitian(gram, columns);
}
