import * as math from "mathjs";
import { assertAlmostEquals } from "../../testing.ts";
import { Random } from "./random.ts";
import { mean, sum } from "./sequences.ts";
import { addWeighted, estimateMean, NO_SUMS, weightedMean } from "./statistics.ts";
import { wrapAngle } from "./units.ts";

const values = [3, 1, 4, 1.5, 9], weights = [0.5, 2, 1, 0.1, 3];

Deno.test("the standard error is the sample deviation of mathjs over √n", () => {
  assertAlmostEquals(estimateMean(values).se, math.std(values) / Math.sqrt(5));
});

Deno.test("a weighted mean's standard error is that of a ratio, by the delta method", () => {
  const sums = [...NO_SUMS], centre = math.dot(values, weights) / sum(weights);
  values.forEach((value, i) => addWeighted(sums, value, weights[i]));
  const terms = values.map((value, i) => weights[i] * (value - centre) / mean(weights));
  assertAlmostEquals(weightedMean(sums).mean, centre);
  assertAlmostEquals(weightedMean(sums).se, math.std(terms) / Math.sqrt(5));
});

Deno.test("a real normal has unit variance", () => {
  const random = new Random(1, 0, 1);
  assertAlmostEquals(math.variance(Array.from({ length: 20_000 }, () => random.normal())), 1, 0.04);
});

Deno.test("an angle wraps into (−π, π]", () => {
  for (const [turns, wrapped] of [[-0.25, -0.25], [0.75, -0.25], [-0.5, 0.5], [2.1, 0.1]]) {
    assertAlmostEquals(wrapAngle(2 * Math.PI * turns), 2 * Math.PI * wrapped);
  }
});
