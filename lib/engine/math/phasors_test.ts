import * as fc from "fast-check";
import { holds } from "../../test_support.ts";
import { assertAlmostEquals } from "../../testing.ts";
import { nearestStep, phasorOfTurns } from "./phasors.ts";
import { Random } from "./random.ts";

Deno.test("a phasor from the table is the cosine and the sine", () => {
  holds(fc.property(fc.double({ min: -3, max: 3, noNaN: true }), (turns) => {
    const { re, im } = phasorOfTurns(2, turns);
    assertAlmostEquals(re, 2 * Math.cos(2 * Math.PI * turns), 2e-14);
    assertAlmostEquals(im, 2 * Math.sin(2 * Math.PI * turns), 2e-14);
  }));
});

Deno.test("the nearest step is that of the exact angle, also on the axes and between two steps", () => {
  const random = new Random(1, 0, 1);
  const edges = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [-1, -1], [0, 0]];
  const points = Array.from({ length: 5000 }, () => [random.between(-1, 1), random.between(-1, 1)]);
  for (const bits of [1, 2, 3, 6, 12]) {
    const step = 2 * Math.PI / 2 ** bits;
    for (const [re, im] of [...edges, ...points]) {
      assertAlmostEquals(nearestStep(re, im, step), Math.round(Math.atan2(im, re) / step), 0);
    }
  }
});
