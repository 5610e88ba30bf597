import { type Complex, type ComplexVector, zeros } from "./complex.ts";

/** A list of complex numbers as a vector. */
export function vectorOf(items: readonly Complex[]): ComplexVector {
  const vector = zeros(items.length);
  for (let i = 0; i < items.length; i++) {
    vector.re[i] = items[i]!.re;
    vector.im[i] = items[i]!.im;
  }
  return vector;
}
