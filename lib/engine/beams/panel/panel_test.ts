// The panel's space against the definitions.
import { motionOver } from "../../search/grid_motion.ts";
import * as fc from "fast-check";
import { steeringVector } from "../../../api/signals.ts";
import { experimentOf, holds } from "../../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../../testing.ts";
import { addScaled, energy, inner, likeness, polar, power, scale, zeros, zeros32 } from "../../math/complex.ts";
import { Random } from "../../math/random.ts";
import { mean, sum } from "../../math/sequences.ts";
import { Arena } from "../../math/simd/arena.ts";
import { toRadians } from "../../math/units.ts";
import { searchIn } from "../../search/searches.ts";
import { weightedQuestioner } from "../weighted.ts";

const spaceOf = (scenario) => experimentOf(scenario).link.space;
const size = (least, most) => fc.integer({ min: least, max: most });
const scenarios = fc.record({
  panel: fc.tuple(size(2, 7), size(2, 5)).map((sides) => sides.join("x")),
  sectors: size(2, 7),
  elevationSectors: size(2, 5),
  subsectors: size(1, 4),
  elevation: fc.constantFrom([-30, 30], [-50, 5]),
  range: fc.constantFrom([-60, 60], [10, 70]),
  phaseError: fc.constantFrom(0, 30),
  element: fc.constantFrom("isotropic", "3gpp"),
});

Deno.test("element (c, r) has the index r·C + c and the phase π·(c·sin az·cos el + r·sin el)", () => {
  const { re, im } = steeringVector(20, "4x3", { elevation: -10 }), [az, el] = [20, -10].map(toRadians);
  const phase = Math.PI * (3 * Math.sin(az) * Math.cos(el) + 2 * Math.sin(el));
  assertAlmostEquals(re[11], Math.cos(phase) / Math.sqrt(12));
  assertAlmostEquals(im[11], Math.sin(phase) / Math.sqrt(12));
});

Deno.test("with the centre's phase taken out, elements opposite each other about the centre are conjugates", () => {
  holds(
    fc.property(scenarios, (scenario) => {
      const space = spaceOf({ ...scenario, phaseError: 0 });
      space.design.centrePhases().forEach((phase, i) => {
        const { re, im } = scale(space.vectorAt(i), polar(1, -phase));
        re.forEach((x, n) => assertAlmostEquals(Math.hypot(x - re.at(-1 - n), im[n] + im.at(-1 - n)), 0));
      });
    }),
    10,
  );
});

Deno.test("an ideal beam over the whole sky has the power 1/(spacing²·N·area), with the area taken in the two sines", () => {
  const space = spaceOf({ panel: "8x8" }), area = Math.sqrt(3) * (Math.PI / 6 + Math.sqrt(3) / 4); // 2·sin 60° · ∫cos² el
  assertAlmostEquals(space.design.idealAmplitude([...Array(space.sectors).keys()]) ** 2, 1 / (16 * area), 1e-4);
});

Deno.test("a slot spreads both angles by the same step, though their cells differ in size", () => {
  const space = spaceOf({ panel: "8x8", elevationSectors: 20 }), start = new Float64Array(space.count);
  start[space.middle] = 1;
  const later = motionOver(space, toRadians(5), 0).predict(start);
  for (const { values } of space.axes) {
    assertAlmostEquals(
      Math.sqrt(sum(later.map((p, i) => p * (values[i] - values[space.middle]) ** 2))),
      toRadians(5),
      0.003,
    );
  }
});

Deno.test("the panel's table gives the plain products, also with impairments and within a stretch", () => {
  holds(fc.property(scenarios, (scenario) => {
    const space = spaceOf(scenario), random = new Random(1, 0, 0), weights = zeros(space.array.size);
    for (let n = 0; n < weights.re.length; n++) ({ re: weights.re[n], im: weights.im[n] } = random.complexNormal(1));
    const stretch = { from: 16 * random.index(Math.ceil(space.count / 16)), to: 0 };
    stretch.to = stretch.from + 32;
    const response = space.steering.respond(weights, zeros32(space.count), stretch);
    const terms = zeros32(space.count), plain = zeros(space.array.size);
    for (let i = stretch.from; i < Math.min(stretch.to, space.count); i++) {
      const { re, im } = inner(weights, space.vectorAt(i));
      assertAlmostEquals(Math.hypot(response.re[i] - re, response.im[i] - im), 0, 1e-5);
      ({ re: terms.re[i], im: terms.im[i] } = random.complexNormal(1));
      addScaled(plain, space.vectorAt(i), { re: -terms.re[i], im: -terms.im[i] });
    }
    const fast = space.steering.combine(terms, zeros(space.array.size), 0, stretch);
    assertAlmostEquals(energy(addScaled(plain, fast, { re: 1, im: 0 })), 0, 1e-8);
  }));
});

Deno.test("each hypothesis lies in its sector, and a step from each of its neighbours", () => {
  holds(
    fc.property(scenarios, (scenario) => {
      const space = spaceOf(scenario), [across, up] = space.axes;
      space.points().forEach((point, i) => {
        assertEquals(space.sectorOf(point), Math.floor(i / space.subsectors));
        for (const other of space.neighboursOf(i).map((at) => space.at(at))) {
          const steps = Math.abs(other.azimuth - point.azimuth) / across.step +
            Math.abs(other.elevation - point.elevation) / up.step;
          assertAlmostEquals(steps, 1);
        }
      });
      space.centres().forEach((centre, sector) => assertEquals(space.sectorOf(centre), sector));
    }),
    20,
  );
});

Deno.test("hiePM halves the two axes in turn", () => {
  const space = spaceOf({ panel: "4x4", sectors: 4, elevationSectors: 4 }),
    search = searchIn("hiepm", space.dyadicOrder());
  const asked = (likely) =>
    search(Float64Array.from(space.centres(), (_, i) => likely.includes(i) / likely.length)).toSorted((a, b) => a - b);
  const left = asked([...Array(16).keys()]), lowerLeft = asked(left);
  assertEquals([left, lowerLeft, asked(lowerLeft)], [[0, 1, 4, 5, 8, 9, 12, 13], [0, 1, 4, 5], [0, 4]]);
});

Deno.test("the weighted beam for two directions of one azimuth is their difference", () => {
  const space = spaceOf({ panel: "4x4", subsectors: 1 }), [low, high] = [2, 2 + 3 * space.shape.sectors];
  const probabilities = new Float32Array(space.count).with(low, 0.5).with(high, 0.5);
  const difference = addScaled(space.vectorAt(low), space.vectorAt(high), { re: -1, im: 0 });
  assertAlmostEquals(likeness(weightedQuestioner(space)([], { probabilities }, 1).weights, difference), 1, 1e-6);
});

Deno.test("a slot adds its step's variance along each axis, and a cell's own", () => {
  const space = spaceOf({ panel: "8x8" }), start = space.at(space.middle), motion = toRadians(3);
  const spread = motionOver(space, motion, 0).predict(new Float64Array(space.count).with(space.middle, 1));
  assertAlmostEquals(sum(spread), 1, 1e-6);
  for (const { name, values, step } of space.axes) {
    const variance = sum(spread.map((p, i) => p * (values[i] - start[name]) ** 2));
    assertAlmostEquals(variance / (motion ** 2 + step ** 2 / 6), 1, 0.04);
  }
});

Deno.test("the codebook's separable sums are near those of its beams' true amplitudes", () => {
  const space = spaceOf({ panel: "8x4" }), book = space.design.flatTops({ constantModulus: false, phaseBits: null });
  const arena = new Arena(book.floats + 2 * space.count),
    p = arena.floats(space.count),
    products = book.products(p);
  p.set(
    space.points().map(({ azimuth, elevation }) => Math.exp(-8 * (azimuth - 0.3) ** 2 - 20 * (elevation + 0.2) ** 2)),
  );
  products.multiply({ from: 0, to: space.count }, p, p, p);
  const misses = book.powers.flatMap((_, beam) => {
    if (beam % 7 > 0) return [];
    const truth = sum(p.map((mass, i) => mass * power(inner(book.beam(beam).weights, space.vectorAt(i)))));
    return [Math.abs(products.squaredWithC(beam) - truth) / sum(p) / book.powers[beam]];
  });
  assert(misses.length > 20 && mean(misses) < 0.01, `${mean(misses)}`);
});

Deno.test("the lattice's weights make the direction uniform, and errors are judged by the diagonal", () => {
  const { link: { space, array }, run } = experimentOf({ panel: "32x32", range: [0, 60], elevation: [0, 60] });
  const lattice = space.geometry.lattice(space, array), points = [...Array(lattice.count).keys()];
  lattice.layThrough({ azimuth: 0.3, elevation: 0.4 });
  const weights = points.map((i) => lattice.weightAt(i));
  for (const name of ["azimuth", "elevation"]) {
    assertAlmostEquals(sum(points.map((i) => weights[i] * lattice.at(i)[name])) / sum(weights), Math.PI / 6, 0.015);
  }
  assertAlmostEquals(run.largeError, 0.05 * Math.SQRT2 * Math.PI / 3);
});

Deno.test("a sweep's cuts go by the beam, whatever the sectors", () => {
  for (const sectors of [4, 16, 64]) assertEquals(spaceOf({ panel: "8x8", sectors }).design.divide(32), [8, 4]);
});
