import { assertAlmostEquals } from "../../testing.ts";
import { sum } from "../math/sequences.ts";
import { motionModelOf } from "./motion_model.ts";
import { Posterior } from "./posterior.ts";

const point = (cells, at) => Float64Array.from({ length: cells }, (_, i) => Number(i === at));

Deno.test("spreading keeps the mass, adds the step's variance, and reflects at the ends", () => {
  const motionModel = motionModelOf(201, 4, 0), floor = 1e-4 / 201, spread = motionModel.predict(point(201, 100));
  assertAlmostEquals(sum(spread), 1);
  // Both cells add the variance 1/12 of a uniform law.
  assertAlmostEquals(sum(spread.map((p, i) => (p - floor) * (i - 100) ** 2)), 16 + 1 / 6, 0.01);
  const free = spread.slice(), atEnd = motionModel.predict(point(201, 0));
  assertAlmostEquals(atEnd[2], free[102] + free[97] - floor);
});

Deno.test("a steady drift is learned from where the target was", () => {
  const motionModel = motionModelOf(200, 0.5, 8);
  for (const at of [20, 25, 30, 35, 40]) motionModel.predict(point(200, at));
  assertAlmostEquals(sum(motionModel.predict(point(200, 45)).map((p, i) => p * i)), 50, 0.4);
});

Deno.test("a step that spans many cells has the same law, and a vast one leaves the uniform law", () => {
  const spread = motionModelOf(20_001, 900, 0).predict(point(20_001, 10_000)), floor = 1e-4 / 20_001;
  assertAlmostEquals(sum(spread), 1);
  assertAlmostEquals(sum(spread.map((p, i) => p * i)), 10_000, 40);
  assertAlmostEquals(Math.sqrt(sum(spread.map((p, i) => (p - floor) * (i - 10_000) ** 2))), 900, 9);
  for (const p of motionModelOf(640, 19_200, 500).predict(point(640, 3))) assertAlmostEquals(p, 1 / 640);
});

Deno.test("the posterior turns a drift at the ends too", () => {
  const motionModel = motionModelOf(100, 0.5, 8);
  for (const at of [77, 82, 87, 92, 97, 97]) motionModel.predict(point(100, at));
  assertAlmostEquals(sum(motionModel.predict(point(100, 92)).map((p, i) => p * i)), 87, 0.5);
});

Deno.test("an answer multiplies the prior, and not the uniform law", () => {
  const posterior = new Posterior(2, Float64Array.of(0.2, 0.8));
  posterior.update([0], Math.log(4));
  assertAlmostEquals(posterior.mass[0], 0.5);
});
