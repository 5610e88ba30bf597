import * as fc from "fast-check";
import * as math from "mathjs";
import { holds } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertNotEquals } from "../../testing.ts";
import { copy, inner, leadingVector, likeness, power, zeros } from "./complex.ts";
import { marcumQ, quickMarcumQ } from "./marcum.ts";
import { Random } from "./random.ts";
import { Matrix } from "./simd/matrix.ts";
import { solveByCholesky, solveWithMathjs } from "./solve.ts";
import { estimateMean, gammaBound } from "./statistics.ts";

const randomVector = (size, random) => ({
  re: new Float64Array(size).map(() => random.normal()),
  im: new Float64Array(size).map(() => random.normal()),
});
const boxed = ({ re, im }) => Array.from(re, (x, n) => math.complex(x, im[n]));

Deno.test("inner agrees with the conjugating dot product of mathjs", () => {
  const random = new Random(1, 0, 0), w = randomVector(9, random), a = randomVector(9, random);
  const expected = math.dot(boxed(w), boxed(a)), actual = inner(w, a);
  assertAlmostEquals(actual.re, expected.re);
  assertAlmostEquals(actual.im, expected.im);
});

Deno.test("both solvers give an x that mathjs multiplies back to b", async () => {
  const random = new Random(2, 0, 0), factor = Array.from({ length: 7 }, () => randomVector(12, random));
  const rows = factor.map((row) => {
    const out = zeros(7);
    factor.forEach((other, j) => ({ re: out.re[j], im: out.im[j] } = inner(other, row)));
    return out;
  });
  const b = randomVector(7, random);
  for (const [x] of [solveByCholesky(rows, [b]), await solveWithMathjs(rows, [b])]) {
    assertAlmostEquals(math.norm(math.subtract(math.multiply(rows.map(boxed), boxed(x)), boxed(b))), 0);
  }
});

Deno.test("a random stream depends on its seed, trial and stream, and on nothing else", () => {
  const first = (...key) => new Random(...key).uniform();
  assertEquals(first(1, 2, 3), first(1, 2, 3));
  for (const other of [[2, 2, 3], [1, 3, 3], [1, 2, 4], [2, 1, 3]]) assertNotEquals(first(1, 2, 3), first(...other));
});

Deno.test("the first complex normal of each trial has an exponential power, uncorrelated with the next trial's", () => {
  const draws = Array.from({ length: 40_000 }, (_, trial) => new Random(1, trial, 3).complexNormal(2));
  const checks = [
    [draws.map(power), 2],
    [draws.map((z) => Number(power(z) > 6)), Math.exp(-3)],
    [draws.map((z) => z.re * z.im), 0],
    [draws.slice(1).map((z, i) => z.re * draws[i].re), 0],
  ];
  for (const [values, expected] of checks) {
    const { mean, se } = estimateMean(values);
    assertAlmostEquals(mean, expected, 4 * se);
  }
});

Deno.test("Marcum's Q agrees with an integral over mathjs's error function", () => {
  // P((a + X)² + Y² > b²), integrating over Y.
  const tail = (x) => (1 - math.erf(x / Math.SQRT2)) / 2, step = 0.002;
  const integral = (a, b) => {
    let sum = 0;
    for (let y = -8 + step / 2; y < 8; y += step) {
      const reach = Math.sqrt(Math.max(0, b * b - y * y));
      sum += Math.exp(-y * y / 2) * (tail(reach - a) + tail(reach + a));
    }
    return sum * step / Math.sqrt(2 * Math.PI);
  };
  assertAlmostEquals(marcumQ(0, 1.5), Math.exp(-1.125));
  holds(fc.property(fc.integer({ min: 0, max: 600 }), fc.integer({ min: -50, max: 50 }), (tenths, offset) => {
    const b = tenths / 10.3, a = Math.abs(b + offset / 11);
    assertAlmostEquals(marcumQ(a, b), integral(a, b), 3e-4);
    assertAlmostEquals(quickMarcumQ(a, b), integral(a, b), 3e-3);
  }));
});

Deno.test("gamma bounds agree with the exponential law, and with tables of chi-square", () => {
  assertAlmostEquals(gammaBound(1, 1, "upper"), -Math.log(0.025), 1e-5);
  assertAlmostEquals(gammaBound(10, 20, "lower"), 3.247, 1e-3); // 10 degrees of freedom
  assertAlmostEquals(gammaBound(999.9, 999.9, "upper"), gammaBound(1000, 1000, "upper"), 0.12);
});

Deno.test("the SIMD matrix sums rows as a plain loop does, at any shape", () => {
  holds(fc.property(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 70 }), (rows, columns) => {
    const random = new Random(rows, columns, 0), matrix = new Matrix(rows, columns), x = randomVector(rows, random);
    const values = Array.from({ length: rows }, () => randomVector(columns, random).re);
    values.forEach((row, r) => row.forEach((value, c) => matrix.set(r, c, value)));
    for (let r = 0; r < rows; r++) if (random.uniform() < 0.4) x.re[r] = x.im[r] = 0;
    matrix.input.re.set(x.re);
    matrix.input.im.set(x.im);
    const isSum = (out, weights) =>
      out.every((sum, c) => Math.abs(sum - math.dot([...weights], values.map((row) => row[c]))) < 1e-4);
    assert(isSum(matrix.combine(), x.re));
    const { re, im } = matrix.combineComplex();
    assert(isSum(re, x.re) && isSum(im, x.im));
  }));
});

Deno.test("the leading vector of two columns is the top eigenvector of their outer products, as mathjs finds it", () => {
  holds(fc.property(fc.integer({ min: 1, max: 999 }), (seed) => {
    const random = new Random(seed, 0, 0), columns = [randomVector(3, random), randomVector(3, random)];
    const matrix = math.transpose(columns.map(({ re, im }) => Array.from(re, (x, n) => math.complex(x, im[n]))));
    let outer = math.multiply(matrix, math.ctranspose(matrix));
    for (let round = 0; round < 12; round++) {
      outer = math.divide(math.multiply(outer, outer), math.trace(outer).re ** 2);
    }
    const top = { re: Float64Array.from(outer[0], ({ re }) => re), im: Float64Array.from(outer[0], ({ im }) => -im) };
    assertAlmostEquals(likeness(leadingVector(columns.map((column) => copy(column))), top), 1, 1e-9);
  }));
});
