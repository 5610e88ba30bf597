import { type Complex, type ComplexVector, zeros } from "./complex.ts";

/** A list of complex numbers as a vector. */
export function vectorOf(items: readonly Complex[]): ComplexVector {
  const vector = zeros(items.length);
  for (let i = 0; i < items.length; i++) setItem(vector, i, items[i]!);
  return vector;
}

export function setItem(vector: ComplexVector, index: number, { re, im }: Complex): void {
  vector.re[index] = re;
  vector.im[index] = im;
}
