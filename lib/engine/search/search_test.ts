import * as fc from "fast-check";
import { raceSearches } from "../../api/race.ts";
import { toRows } from "../../tables/frames.ts";
import { holds } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../../testing.ts";
import { gridVariance } from "./grid_noise.ts";
import { Random } from "../math/random.ts";
import { sum } from "../math/sequences.ts";
import { awgnChannel, bscChannel } from "./channels.ts";
import { FinePosterior } from "./fine_posterior.ts";
import { flipLogRatio, Posterior } from "./posterior.ts";
import { dyaPM, hiePM, sortPM } from "./searches.ts";

const normalised = (weights) => Float64Array.from(weights, (weight) => weight / sum(weights));
const counts = fc.array(fc.integer({ min: 1, max: 40 }).map((x) => x ** 3), { minLength: 2, maxLength: 50 });

Deno.test("sortPM agrees with its definition in exact whole numbers, ties included", () => {
  holds(
    fc.property(fc.oneof(counts, fc.array(fc.constantFrom(1, 9, 81), { minLength: 2, maxLength: 64 })), (weights) => {
      const order = weights.map((_, i) => i).sort((a, b) => weights[b] - weights[a] || a - b);
      const distances = order.map((_, k) =>
        Math.abs(2 * sum(order.slice(0, k + 1).map((i) => weights[i])) - sum(weights))
      );
      const rounded = normalised(weights).map((mass, i) => mass * (1 + (i % 3) * 1e-15));
      assertEquals(sortPM(rounded), order.slice(0, distances.indexOf(Math.min(...distances)) + 1));
    }),
    300,
  );
});

Deno.test("hiePM and dyaPM on cases worked by hand", () => {
  assertEquals(hiePM(normalised([1, 1, 1, 1, 1, 1, 1, 1])), [0, 1, 2, 3]);
  assertEquals(hiePM(normalised([1, 1, 1, 1, 4, 4, 4, 4])), [4, 5]); // 0.4 is nearer than 0.8
  assertEquals(dyaPM(normalised([1, 1, 1, 1, 3, 3, 4, 6])), [6, 7]);
  assertEquals(dyaPM(normalised([1, 1, 1, 1, 4, 4, 2, 5])), [4, 5, 6]);
  assertEquals(hiePM(normalised([1, 1, 97, 1])), [2]);
});

Deno.test("hiePM and dyaPM ask about a run of neighbours, never all cells, for any number of cells", () => {
  holds(fc.property(counts, (weights) => {
    for (const query of [hiePM(normalised(weights)), dyaPM(normalised(weights))]) {
      assert(query.length > 0 && query.length < weights.length && query.every((cell, i) => cell === query[0] + i));
    }
  }));
});

Deno.test("one answer moves the posterior as Bayes' rule says", () => {
  const posterior = new Posterior(4);
  posterior.update([0], flipLogRatio(true, 0.1));
  assertAlmostEquals(posterior.mass[0], 0.9 / (0.9 + 3 * 0.1));
});

Deno.test("the SIMD posterior agrees with plain double precision", () => {
  holds(fc.property(fc.integer({ min: 2, max: 40 }), fc.integer({ min: 1, max: 11 }), (cells, perCell) => {
    const random = new Random(cells, perCell, 0),
      posterior = new FinePosterior(cells, perCell),
      { re, im } = posterior.response;
    let plain = new Float64Array(cells * perCell).fill(1);
    for (let pilot = 0; pilot < 3; pilot++) {
      const y = random.complexNormal(1);
      for (let i = 0; i < re.length; i++) ({ re: re[i], im: im[i] } = random.complexNormal(1));
      posterior.observeGaussian(y, 0.5);
      plain = normalised(plain.map((p, i) => p * Math.exp(-((y.re - re[i]) ** 2 + (y.im - im[i]) ** 2) / 0.5)));
    }
    plain.forEach((p, i) => assertAlmostEquals(posterior.probabilities[i], p, 2e-5 * p + 1e-9));
    posterior.mass.forEach((mass, m) =>
      assertAlmostEquals(mass, sum(plain.subarray(m * perCell, (m + 1) * perCell)), 2e-5)
    );
    const steps = plain.subarray(1).map((p, i) =>
      (p + plain[i]) / 2 * ((re[i + 1] - re[i]) ** 2 + (im[i + 1] - im[i]) ** 2)
    );
    assertAlmostEquals(gridVariance({ axes: [{}] }, posterior), sum(steps) / 12, 1e-4);
  }));
});

Deno.test("a hypothesis that has fallen to zero can come back", () => {
  const posterior = new FinePosterior(2, 1);
  posterior.response.re.set([0, 1]);
  posterior.observeGaussian({ re: 0, im: 0 }, 1e-3);
  assertEquals(posterior.mass[1], 0);
  posterior.observeGaussian({ re: 1, im: 0 }, 5e-4);
  assertEquals(posterior.mass[1], 1);
});

Deno.test("capacities match textbook values", () => {
  assertAlmostEquals(bscChannel(() => 0.11).capacity(0.3), 0.5, 1e-3);
  // Binary signalling carries half a bit at Eb/N0 = 0.187 dB, which is (distance / 2σ)² = 1.044.
  assertAlmostEquals(awgnChannel(() => 0.5 / Math.sqrt(1.044)).capacity(0.3), 0.5, 1e-3);
  assertThrows(() => bscChannel(() => 2).capacity(0.5), { code: "invalid-value", field: "beta", value: 2 });
  assertThrows(() => awgnChannel(() => 1, { sigma: 0 }), { code: "invalid-value", field: "sigma", value: 0 });
});

Deno.test("in a race, bisection errs as the closed form says, and no search beats the capacity", () => {
  const rows = toRows(raceSearches(bscChannel((size) => 0.4 * size), { cells: 8, questions: 10, trials: 3000 }));
  const last = (method) => rows.findLast((row) => row.method === method);
  assertAlmostEquals(last("bisection").error_rate, 1 - 0.8 * 0.9 * 0.95, 4 * last("bisection").error_rate_se);
  for (const method of ["sortpm", "dyapm", "hiepm"]) assert(last(method).error_rate < 0.1);
  assert(rows.every((row) => row.bits <= row.capacity_bits + 4 * row.bits_se));
});
