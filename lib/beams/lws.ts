import {
  addScaled,
  type ComplexVector,
  type ComplexVector32,
  normalise,
  ONE,
  polar,
  zeros,
  zeros32,
} from "../math/complex.ts";
import { Matrix } from "../math/simd/matrix.ts";
import { centrePhases } from "../radio/array.ts";
import type { Query } from "../search/query.ts";
import type { Grid } from "./grid.ts";
import { type Beam, keepingSmallQueries, type QueryQuestioner } from "./questioner.ts";

/** Sector responses are tabulated up to this many complex numbers (64 MB). */
const TABLE_LIMIT = 2 ** 23;

/** The sum of each sector's subsector steering vectors, with phases referred to the centre if asked. */
export function sectorSums(grid: Grid, centred: boolean): ComplexVector[] {
  return grid.derive(centred ? "centred sums" : "sums", () => {
    const { array, angles, subsectors } = grid, vector = zeros(array.size);
    const phases = centred ? centrePhases(array, angles) : undefined;
    return Array.from({ length: grid.sectors }, (_, sector) => {
      const sum = zeros(array.size);
      for (let i = sector * subsectors; i < (sector + 1) * subsectors; i++) {
        addScaled(sum, array.steer(angles[i]!, vector), phases ? polar(1, -phases[i]!) : ONE);
      }
      return sum;
    });
  });
}

/** The paper's linear weighted sum: w ∝ Σ a(θ) over the query's subsector midpoints. */
export function lws(grid: Grid): QueryQuestioner {
  return summingQuestioner(grid, "lws", sectorSums(grid, false));
}

/** LWS with phases referred to the array's centre, which evens out the power inside the query. */
export function centredLws(grid: Grid): QueryQuestioner {
  return summingQuestioner(grid, "centred", sectorSums(grid, true));
}

/** w ∝ the sum of one fixed vector for each queried sector. The response is then a sum too. */
export function summingQuestioner(grid: Grid, name: string, vectors: ComplexVector[]): QueryQuestioner {
  const count = grid.angles.length, { size } = grid.array, weights = zeros(size);
  const sums = grid.derive(`${name} vectors`, () => tabulate(vectors.length, size, (sector) => vectors[sector]!));
  const response = zeros32(count);
  const table = grid.sectors * count > TABLE_LIMIT ? undefined : grid.derive(
    `${name} responses`,
    () => tabulate(vectors.length, count, (sector) => grid.steering.respond(vectors[sector]!, response)),
  );
  const both = new Float32Array(2 * count), plain: Beam = { weights };
  const tabulated: Beam = { weights, response: { re: both.subarray(0, count), im: both.subarray(count) } };
  return keepingSmallQueries(grid, 1, (query) => {
    const sum = sumRows(sums, query, 1);
    for (let n = 0; n < size; n++) {
      weights.re[n] = sum[n]!;
      weights.im[n] = sum[size + n]!;
    }
    const scale = normalise(weights);
    if (!table || scale === 0) return plain;
    both.set(sumRows(table, query, scale));
    return tabulated;
  });
}

function sumRows(table: Matrix, rows: Query, scale: number): Float32Array {
  const coefficients = table.input.re.fill(0);
  for (let i = 0; i < rows.length; i++) coefficients[rows[i]!] = scale;
  return table.combine();
}

/** A row for each vector: its real parts, then its imaginary parts. */
function tabulate(rows: number, length: number, vectorAt: (row: number) => ComplexVector | ComplexVector32): Matrix {
  const table = new Matrix(rows, 2 * length);
  for (let row = 0; row < rows; row++) {
    const { re, im } = vectorAt(row);
    for (let i = 0; i < length; i++) {
      table.set(row, i, re[i]!);
      table.set(row, length + i, im[i]!);
    }
  }
  return table;
}
