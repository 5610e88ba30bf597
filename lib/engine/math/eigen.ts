import { addScaled, type ComplexVector, copy, inner, normalise, zeros } from "./complex.ts";
import { Random, STREAM } from "./random.ts";

/**
 * The largest eigenvalue of a positive semidefinite Hermitian matrix, known by its product with a vector.
 * Lanczos's method reaches it from below: exactly if the steps reach its rank, and otherwise to about (2/steps)² or better.
 */
export function largestEigenvalue(
  size: number,
  multiply: (vector: ComplexVector) => ComplexVector,
  steps = 64,
): number {
  const random = new Random(1, 0, STREAM.resampling), basis = [zeros(size)], diagonal = [], beside = [0];
  for (const part of [basis[0]!.re, basis[0]!.im]) part.forEach((_, n) => part[n] = random.normal());
  normalise(basis[0]!);
  while (true) {
    const last = basis.at(-1)!, next = copy(multiply(last));
    diagonal.push(inner(last, next).re);
    // Twice, or rounding would bring the earlier directions back.
    for (const earlier of [...basis, ...basis]) {
      const { re, im } = inner(earlier, next);
      addScaled(next, earlier, { re: -re, im: -im });
    }
    const length = 1 / normalise(next);
    if (basis.length === Math.min(size, steps) || !(length > 1e-7 * diagonal[0]! && length < Infinity)) break;
    basis.push(next);
    beside.push(length);
  }
  return largestOfTridiagonal(diagonal, beside);
}

/** By bisection: x lies above every eigenvalue if all pivots of x·I − T are positive. */
function largestOfTridiagonal(diagonal: readonly number[], beside: readonly number[]): number {
  let low = Math.max(0, ...diagonal), high = low + 2 * Math.max(...beside);
  for (let round = 0; round < 50; round++) {
    const x = (low + high) / 2;
    let pivot = 1;
    if (diagonal.every((entry, i) => (pivot = x - entry - beside[i]! ** 2 / pivot) > 0)) high = x;
    else low = x;
  }
  return high;
}
