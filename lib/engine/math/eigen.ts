import { addScaled, type ComplexVector, copy, inner, normalise, zeros } from "./complex.ts";
import { Random, STREAM } from "./random.ts";

/** A new direction that is shorter than this share of the first diagonal entry is rounding: the rank is reached. */
const NEGLIGIBLE = 1e-7;
/** Each bisection gains one bit, and a double has 53. */
const BISECTIONS = 50;

/**
 * The largest eigenvalue of a positive semidefinite Hermitian matrix, known by its product with a vector. Lanczos's
 * method reaches it from below: exactly if the steps reach its rank, and otherwise to about (2/steps)² or better.
 */
export function largestEigenvalue(
  size: number,
  multiply: (vector: ComplexVector) => ComplexVector,
  steps = 64,
): number {
  const basis = [randomUnitVector(size)];
  // The matrix is tridiagonal in that basis. beside[i] joins the rows i − 1 and i.
  const diagonal = [];
  const beside = [0];
  while (true) {
    const last = basis.at(-1)!;
    const next = copy(multiply(last));
    diagonal.push(inner(last, next).re);
    // Twice, or rounding would bring the earlier directions back.
    for (const earlier of [...basis, ...basis]) {
      const { re, im } = inner(earlier, next);
      addScaled(next, earlier, { re: -re, im: -im });
    }
    const length = 1 / normalise(next);
    const isNew = length > NEGLIGIBLE * diagonal[0]! && length < Infinity;
    if (basis.length === Math.min(size, steps) || !isNew) break;
    basis.push(next);
    beside.push(length);
  }
  return largestOfTridiagonal(diagonal, beside);
}

/** A unit vector that favours no direction, and is the same at each call. */
function randomUnitVector(size: number): ComplexVector {
  const random = new Random(1, 0, STREAM.resampling);
  const vector = zeros(size);
  for (let n = 0; n < size; n++) vector.re[n] = random.normal();
  for (let n = 0; n < size; n++) vector.im[n] = random.normal();
  normalise(vector);
  return vector;
}

/** The largest eigenvalue of a tridiagonal matrix, by bisection between Gershgorin's bound and the largest entry. */
function largestOfTridiagonal(diagonal: readonly number[], beside: readonly number[]): number {
  let low = Math.max(0, ...diagonal);
  let high = low + 2 * Math.max(...beside);
  for (let round = 0; round < BISECTIONS; round++) {
    const x = (low + high) / 2;
    if (isAboveEigenvalues(x, diagonal, beside)) high = x;
    else low = x;
  }
  return high;
}

/** x lies above every eigenvalue of T if all pivots of x·I − T are positive. */
function isAboveEigenvalues(x: number, diagonal: readonly number[], beside: readonly number[]): boolean {
  let pivot = 1;
  for (let i = 0; i < diagonal.length; i++) {
    pivot = x - diagonal[i]! - beside[i]! ** 2 / pivot;
    if (!(pivot > 0)) return false;
  }
  return true;
}
