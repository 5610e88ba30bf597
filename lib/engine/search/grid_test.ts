import * as fc from "fast-check";
import { holds } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { span, sum } from "../math/sequences.ts";
import { FinePosterior } from "./fine_posterior.ts";
import { Grid } from "./grid.ts";
import { motionOver } from "./grid_motion.ts";
import { gridVariance, surroundings } from "./grid_noise.ts";

const NAMES = ["x", "y", "z"], pointOf = ([x, y = 0, z = 7]) => ({ x, y, z });
const sizes = fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 2, max: 3 })), {
  minLength: 1,
  maxLength: 3,
});
const gridOf = (sizes) =>
  new Grid(
    sizes.map(([sectors, subsectors], i) => ({ name: NAMES[i], low: -i, high: 1 + i, sectors, subsectors })),
    pointOf,
  );

Deno.test("a grid of any axes has each cell's midpoint once, sector after sector", () => {
  holds(fc.property(sizes, (sizes) => {
    const grid = gridOf(sizes), points = grid.points();
    assertEquals(new Set(points.map((point) => JSON.stringify(point))).size, grid.count);
    points.forEach((point, i) => {
      assertEquals(grid.sectorOf(point), Math.floor(i / grid.subsectors));
      for (const { name, low, step } of grid.axes) assertAlmostEquals((point[name] - low) / step % 1, 0.5);
      if (sizes.length < 3) assertEquals(point.z, 7);
    });
    for (const sector of span(0, grid.sectors)) {
      const mean = grid.mean(points.map((_, i) => Number(Math.floor(i / grid.subsectors) === sector)));
      for (const name of NAMES) assertAlmostEquals(grid.centre(sector)[name], mean[name]);
    }
  }));
});

Deno.test("neighbours are the hypotheses that lie one step away, and lie within a posterior's surroundings", () => {
  holds(fc.property(sizes, (sizes) => {
    const grid = gridOf(sizes), points = grid.points();
    const steps = (a, b) => sum(grid.axes.map(({ name, step }) => Math.abs(a[name] - b[name]) / step));
    points.forEach((point, i) => {
      const near = span(0, grid.count).filter((other) => Math.abs(steps(point, points[other]) - 1) < 1e-9);
      assertEquals(grid.neighboursOf(i).sort((a, b) => a - b), near);
      const { from, to } = surroundings(grid, { live: { from: i, to: i + 1 }, probabilities: points.map(() => 1) });
      assert(near.every((other) => other >= from && other < to));
    });
  }));
});

Deno.test("a response that is linear in three coordinates has the grid's variance Σ (slope·step)²/12", () => {
  const grid = gridOf([[3, 2], [2, 2], [2, 3]]), posterior = new FinePosterior(grid.sectors, grid.subsectors);
  posterior.response.re.set(grid.points().map(({ x, y }) => 2 * x - y));
  posterior.response.im.set(grid.points().map(({ z }) => 3 * z));
  const expected = sum([2, 1, 3].map((slope, i) => (slope * grid.axes[i].step) ** 2)) / 12;
  assertAlmostEquals(gridVariance(grid, posterior), expected, 1e-5);
});

Deno.test("motion adds its variance along each of three axes", () => {
  const grid = new Grid(NAMES.map((name) => ({ name, low: -10, high: 10, sectors: 10, subsectors: 2 })), pointOf);
  const moved = motionOver(grid, 1.5, 0).predict(new Float64Array(grid.count).with(grid.middle, 1));
  for (const { name, values } of grid.axes) {
    const variance = sum(values.map((value, i) => moved[i] * (value - grid.at(grid.middle)[name]) ** 2));
    // The start lies anywhere in its cell, and the end is rounded to one: each adds 1/12.
    assertAlmostEquals(variance, 1.5 ** 2 + 2 / 12, 0.03);
  }
});

Deno.test("halving the dyadic order halves each of three axes in turn", () => {
  const grid = gridOf([[4, 2], [2, 2], [2, 2]]), order = grid.dyadicOrder();
  const distinct = (count) =>
    NAMES.map((name) => new Set(order.slice(0, count).map((at) => grid.centre(at)[name])).size);
  assertEquals([16, 8, 4, 2, 1].map(distinct), [[4, 2, 2], [2, 2, 2], [2, 1, 2], [2, 1, 1], [1, 1, 1]]);
});
