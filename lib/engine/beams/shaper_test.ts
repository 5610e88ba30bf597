import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { uniformArray } from "../channel/array.ts";
import { realise } from "../channel/phase_shifters.ts";
import { copy, inner, zeros, zeros32 } from "../math/complex.ts";
import { KEPT_RESPONSES, respond } from "./beam.ts";
import { BeamShaper } from "./shaper.ts";
import { spaceOf } from "./spaces.ts";

const space = spaceOf(uniformArray(8), { range: [-60, 60], sectors: 8, subsectors: 2, onGrid: false });
const TWO_BITS = { constantModulus: true, phaseBits: 2 }, ANY = { constantModulus: false, phaseBits: null };

Deno.test("a fixed beam is shaped once, and its response is that of the beam as it is formed", () => {
  const shaper = new BeamShaper(TWO_BITS),
    wanted = { weights: space.vectorAt(3), isFixed: true, response: () => zeros32(16) };
  const shaped = shaper.shape(wanted);
  shaper.release();
  assert(shaper.shape(wanted) === shaped && shaped.response(space) === shaped.response(space));
  assertEquals(shaped.weights, realise(wanted.weights, TWO_BITS, zeros(8)));
  const { re } = respond(space, shaped, zeros32(16));
  re.forEach((value, i) => assertAlmostEquals(value, inner(shaped.weights, space.vectorAt(i)).re, 1e-6));
});

Deno.test("a beam whose maker reuses its memory stays as it was, and loses only its maker's response", () => {
  const shaper = new BeamShaper(ANY), wanted = { weights: space.vectorAt(3), response: () => zeros32(16) };
  const before = copy(wanted.weights), first = shaper.shape(wanted);
  assert(first.response === wanted.response);
  shaper.dropResponses();
  space.vectorAt(9, wanted.weights);
  const second = shaper.shape(wanted);
  assertEquals([first.weights, first.response, second.weights], [before, undefined, wanted.weights]);
});

Deno.test("a beam that the shifters change loses the response that its maker gave it", () => {
  const wanted = { weights: space.vectorAt(3), response: () => zeros32(16) };
  assertEquals(new BeamShaper(TWO_BITS).shape(wanted).response, undefined);
});

Deno.test("responses of fixed beams are kept only up to the limit", () => {
  const large = spaceOf(uniformArray(2), { range: [-60, 60], sectors: 2 ** 10, subsectors: 2 ** 6, onGrid: false });
  const shaper = new BeamShaper(ANY), room = KEPT_RESPONSES / large.count;
  const beams = Array.from({ length: room + 3 }, (_, i) => shaper.shape({ weights: large.vectorAt(i), isFixed: true }));
  assertEquals(beams.filter((beam) => beam.response(large)).length, room);
});
