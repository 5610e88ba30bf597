import * as fc from "fast-check";
import { holds } from "../../test_support.ts";
import { assertAlmostEquals } from "../../testing.ts";
import { addScaled, type ComplexVector, energy, inner, ONE, polar, zeros, zeros32 } from "./complex.ts";
import { Random } from "./random.ts";
import { FourierSeries } from "./simd/fourier.ts";
import { stretchOver } from "./stretch.ts";

/** Points from crowded to many periods apart, in order or in none, and a stretch of them. */
const cases = fc.record({
  terms: fc.oneof(fc.integer({ min: 1, max: 70 }), fc.constantFrom(100, 256, 640, 2048)),
  count: fc.integer({ min: 1, max: 150 }),
  reach: fc.constantFrom(0, 0.01, Math.PI, 600),
  isSorted: fc.boolean(),
  ends: fc.tuple(fc.nat(150), fc.nat(150)),
  seed: fc.nat(1000),
}).map(({ terms, count, reach, isSorted, ends, seed }) => {
  const random = new Random(seed, 0, 0);
  const points = new Float64Array(count).map(() => reach * random.normal());
  if (isSorted) points.sort();
  const [first, last] = ends.map((end) => end % count).sort((a, b) => a - b);
  const scale = 1 / Math.sqrt(terms);
  const stretch = stretchOver(first!, last! + 1);
  const rowAt = (i: number): ComplexVector => {
    const row = zeros(terms);
    for (let n = 0; n < terms; n++) ({ re: row.re[n], im: row.im[n] } = polar(scale, n * points[i]!));
    return row;
  };
  const end = Math.min(stretch.to, count);
  return { series: new FourierSeries(terms, points, scale), terms, count, stretch, end, random, rowAt };
});

Deno.test("a Fourier series has the values of its plain sum, in single precision", () => {
  holds(
    fc.property(cases, ({ series, terms, stretch, end, random, rowAt }) => {
      const weights = zeros(terms);
      for (let n = 0; n < terms; n++) ({ re: weights.re[n], im: weights.im[n] } = random.complexNormal(1));
      series.evaluate(rowAt(0)); // must leave no trace
      const { re, im } = series.evaluate(weights, stretch);
      for (let i = stretch.from; i < end; i++) {
        const plain = inner(weights, rowAt(i));
        assertAlmostEquals(Math.hypot(re[i]! - plain.re, im[i]! - plain.im), 0, 3e-6);
      }
    }),
    60,
  );
});

Deno.test("the transposed product is the plain sum of the rows within its stretch", () => {
  holds(
    fc.property(cases, ({ series, terms, count, stretch, end, random, rowAt }) => {
      const coefficients = zeros32(count);
      for (let i = 0; i < count; i++) ({ re: coefficients.re[i], im: coefficients.im[i] } = random.complexNormal(1));
      const error = zeros(terms);
      for (let i = stretch.from; i < end; i++) {
        addScaled(error, rowAt(i), { re: -coefficients.re[i]!, im: -coefficients.im[i]! });
      }
      series.sum(coefficients, zeros(terms), 0); // must leave no trace
      addScaled(error, series.sum(coefficients, zeros(terms), 0, stretch), ONE);
      assertAlmostEquals(Math.sqrt(energy(error) / (end - stretch.from)), 0, 2e-6);
    }),
    60,
  );
});
