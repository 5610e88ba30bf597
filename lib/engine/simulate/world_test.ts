import { experimentOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { horizontal } from "../channel/direction.ts";
import { copy, inner, power } from "../math/complex.ts";
import { score } from "./outcome.ts";
import { Trial } from "./trial.ts";
import { World } from "./world.ts";

Deno.test("a second path has its stated power", () => {
  const world = new World(experimentOf({ secondPath: -6 }));
  world.begin(0);
  assertAlmostEquals(power(world.paths[1].gain) / power(world.paths[0].gain), 0.2512, 1e-4);
});

Deno.test("a target is lost when the beam hears 10 dB less than one steered at it", () => {
  const experiment = experimentOf({}), world = new World(experiment);
  world.begin(0, horizontal(0));
  for (const [angle, lost] of [[0.0225, 0], [0.0235, 1]]) { // the pencil has 0.116 and 0.088 there
    const beam = world.link.array.steer(horizontal(angle));
    assertEquals([Number(power(inner(beam, world.channel)) < 0.1), score(world, [beam], horizontal(angle), {}).lost], [
      lost,
      lost,
    ]);
  }
});

Deno.test("the hardware rounds a beam's phases even if the receiver does not know", async () => {
  const experiment = experimentOf({ phaseBits: 1, assumeIdeal: true }), beams = [];
  (await Trial.of(experiment)).run(0, undefined, (beam) => beams.push(copy(beam)));
  assert(beams.length === 10 && beams.every(({ im }) => im.every((x) => Math.abs(x) < 1e-12)));
});
