import type { Complex as MathComplex } from "mathjs";
import { addScaled, type ComplexVector, copy, energy, inner, zeros } from "./complex.ts";
import { vectorOf } from "./vectors.ts";

/** mathjs boxes every number, and would take minutes on systems much larger than this. */
const LARGEST_FOR_MATHJS = 64;
/** Conjugate gradients stop once ‖b − Hx‖² is under this share of ‖b‖². */
const NEGLIGIBLE_REST = 1e-12;

/** Solves Hx = b for each b. H is Hermitian and positive definite, and given by its rows. */
export function solveHermitian(rows: ComplexVector[], targets: ComplexVector[]): Promise<ComplexVector[]> {
  return rows.length <= LARGEST_FOR_MATHJS
    ? solveWithMathjs(rows, targets)
    : Promise.resolve(solveByCholesky(rows, targets));
}

export async function solveWithMathjs(rows: ComplexVector[], targets: ComplexVector[]): Promise<ComplexVector[]> {
  const math = await import("mathjs");
  const boxed = ({ re, im }: ComplexVector): MathComplex[] => Array.from(re, (x, n) => math.complex(x, im[n]!));
  // One inverse takes mathjs less than half the time of a factorisation and a solve for each target.
  const inverse = math.inv(rows.map(boxed)).map((row) => row.map((value) => math.complex(value)));
  const conjugates = inverse.map((row) => vectorOf(row.map(({ re, im }) => ({ re, im: -im }))));
  return targets.map((target) => vectorOf(conjugates.map((row) => inner(row, target))));
}

/** H = LLᴴ, then Ly = b and Lᴴx = y. */
export function solveByCholesky(rows: ComplexVector[], targets: ComplexVector[]): ComplexVector[] {
  const strictlyLower: ComplexVector[] = [];
  const diagonal: number[] = [];
  rows.forEach((row, i) => {
    const entries = zeros(i);
    strictlyLower.forEach((earlier, j) => {
      const known = inner(earlier, entries);
      entries.re[j] = (row.re[j]! - known.re) / diagonal[j]!;
      entries.im[j] = (row.im[j]! - known.im) / diagonal[j]!;
    });
    strictlyLower.push(entries);
    diagonal.push(Math.sqrt(row.re[i]! - energy(entries)));
  });
  return targets.map((target) => {
    const { re, im } = copy(target);
    // Ly = b, from the first row down.
    strictlyLower.forEach((row, i) => {
      let sumRe = re[i]!;
      let sumIm = im[i]!;
      for (let j = 0; j < i; j++) {
        sumRe -= row.re[j]! * re[j]! - row.im[j]! * im[j]!;
        sumIm -= row.re[j]! * im[j]! + row.im[j]! * re[j]!;
      }
      re[i] = sumRe / diagonal[i]!;
      im[i] = sumIm / diagonal[i]!;
    });
    // Lᴴx = y, from the last row up.
    for (let i = rows.length - 1; i >= 0; i--) {
      const row = strictlyLower[i]!;
      const xRe = re[i]! / diagonal[i]!;
      const xIm = im[i]! / diagonal[i]!;
      re[i] = xRe;
      im[i] = xIm;
      for (let j = 0; j < i; j++) {
        re[j]! -= row.re[j]! * xRe + row.im[j]! * xIm;
        im[j]! -= row.re[j]! * xIm - row.im[j]! * xRe;
      }
    }
    return { re, im };
  });
}

/** Hx = b by conjugate gradients, for a positive definite H that is known by its product with a vector. */
export function solveByGradients(
  multiply: (vector: ComplexVector) => ComplexVector,
  target: ComplexVector,
  steps: number,
): ComplexVector {
  const x = zeros(target.re.length);
  const rest = copy(target);
  const negligible = NEGLIGIBLE_REST * energy(target);
  let heading = copy(target);
  for (let step = 0; step < steps && energy(rest) > negligible; step++) {
    const product = multiply(heading);
    const before = energy(rest);
    const length = before / inner(heading, product).re;
    addScaled(x, heading, { re: length, im: 0 });
    addScaled(rest, product, { re: -length, im: 0 });
    heading = addScaled(copy(rest), heading, { re: energy(rest) / before, im: 0 });
  }
  return x;
}
