import * as fc from "fast-check";
import * as math from "mathjs";
import { designBeam } from "../../api/inspect.ts";
import { holds } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { uniformArray, withImpairments } from "../channel/array.ts";
import { horizontal } from "../channel/direction.ts";
import { addScaled, energy, inner, power, zeros, zeros32 } from "../math/complex.ts";
import { Random } from "../math/random.ts";
import { steps } from "../math/sequences.ts";
import { respond } from "./beam.ts";
import { leastSquares } from "./least_squares.ts";
import { spaceOf } from "./spaces.ts";
import { lws } from "./lws.ts";
import { responses } from "./spectrum.ts";
import { weightedQuestioner } from "./weighted.ts";

const grids = fc.record({
  size: fc.oneof(fc.integer({ min: 2, max: 40 }), fc.integer({ min: 63, max: 130 })),
  sectors: fc.integer({ min: 2, max: 33 }),
  subsectors: fc.integer({ min: 1, max: 5 }),
  range: fc.constantFrom([-60, 60], [-20, 70]),
  onGrid: fc.boolean(),
  phaseError: fc.constantFrom(0, 0, 30),
}).map(({ size, phaseError, ...shape }) =>
  spaceOf(withImpairments(uniformArray(size), { gainError: 0, phaseError, deadElements: [], hardwareSeed: 1 }), shape)
);

function assertResponse(space, weights, { re, im }) {
  responses(space.array, weights, space.points()).forEach((plain, i) =>
    assertAlmostEquals(Math.hypot(re[i] - plain.re, im[i] - plain.im), 0, 2e-5)
  );
}

Deno.test("LWS gives the paper's printed gap and margin for sectors 2:3:59", async () => {
  const { gap, margin } = await designBeam(steps(2, 3, 59));
  assertEquals([gap.toFixed(4), margin.toFixed(4)], ["0.0433", "0.0138"]);
});

Deno.test("a pencil beam's power is the Dirichlet kernel", () => {
  const array = uniformArray(17, 0.4), turn = Math.PI * 0.4 * (Math.sin(0.3) - Math.sin(0.1));
  assertAlmostEquals(
    power(inner(array.steer(horizontal(0.1)), array.steer(horizontal(0.3)))),
    (Math.sin(17 * turn) / (17 * Math.sin(turn))) ** 2,
  );
});

Deno.test("the fast steering tables agree with the plain products", () => {
  holds(
    fc.property(grids, (space) => {
      const random = new Random(1, 0, 0),
        { array, azimuths: angles } = space,
        weights = zeros(array.size),
        terms = zeros32(angles.length);
      for (let n = 0; n < array.size; n++) ({ re: weights.re[n], im: weights.im[n] } = random.complexNormal(1));
      assertResponse(space, weights, space.steering.respond(weights, zeros32(angles.length)));
      const plain = zeros(array.size);
      angles.forEach((angle, i) => {
        ({ re: terms.re[i], im: terms.im[i] } = random.complexNormal(1));
        addScaled(plain, array.steer(horizontal(angle)), { re: terms.re[i], im: terms.im[i] });
      });
      assertAlmostEquals(
        energy(addScaled(plain, space.steering.combine(terms, zeros(array.size)), { re: -1, im: 0 })),
        0,
        1e-8,
      );
    }),
    100,
  );
});

Deno.test("LWS has unit norm, and its tabulated response is that of its weights", () => {
  holds(fc.property(grids, (space) => {
    const beam = lws(space)(new Random(1, 0, 0).subset(space.sectors, space.sectors >> 1));
    assertAlmostEquals(energy(beam.weights), 1);
    assertResponse(space, beam.weights, respond(space, beam, zeros32(space.count)));
  }));
});

Deno.test("the weighted beam's response is that of its weights, in its own space and in another", () => {
  holds(fc.property(grids, (space) => {
    const random = new Random(1, 0, 0);
    const probabilities = space.azimuths.map(() => random.normal() ** 2 / space.count);
    const beam = weightedQuestioner(space)([], { probabilities }, 1);
    for (const asked of [space, space.seenBy(uniformArray(space.array.size, 0.7))]) {
      assertResponse(asked, beam.weights, respond(asked, beam, zeros32(asked.count)));
    }
  }));
});

Deno.test("least-squares beams are (AAᴴ + 10/N·I)⁻¹Ag, as mathjs's inverse gives it", async () => {
  const space = spaceOf(uniformArray(8), { range: [-60, 60], sectors: 12, subsectors: 2, onGrid: false });
  const A = steps(0, 1, 7).map((n) =>
    space.centres().map(({ azimuth: angle }) => math.Complex.fromPolar(8 ** -0.5, Math.PI * n * Math.sin(angle)))
  );
  const loaded = math.add(math.multiply(A, math.ctranspose(A)), math.multiply(10 / 8, math.identity(8).toArray()));
  const expected = math.multiply(
    math.inv(loaded),
    math.multiply(A, steps(0, 1, 11).map((m) => Number(m >= 3 && m < 6))),
  );
  const { re, im } = (await leastSquares(space))([3, 4, 5]).weights;
  expected.forEach((z, n) =>
    assertAlmostEquals(
      math.abs(math.subtract(math.divide(z, math.norm(expected)), math.complex(re[n], im[n]))),
      0,
      1e-6,
    )
  );
});

Deno.test("the weighted beam is the difference of two equally likely directions, and a pencil for one", () => {
  const space = spaceOf(uniformArray(16), { range: [-60, 60], sectors: 16, subsectors: 1, onGrid: false });
  const { azimuths: angles, array } = space,
    ask = (probabilities) => weightedQuestioner(space)([], { probabilities, angles }, 1).weights;
  const difference = addScaled(array.steer(horizontal(angles[9])), array.steer(horizontal(angles[2])), {
    re: -1,
    im: 0,
  });
  assertAlmostEquals(
    inner(ask(angles.map((_, i) => i === 2 || i === 9 ? 0.5 : 0)), difference).re,
    Math.sqrt(energy(difference)),
    1e-6,
  );
  assertAlmostEquals(inner(ask(angles.map((_, i) => Number(i === 5))), array.steer(horizontal(angles[5]))).re, 1);
});

Deno.test("phase shifters give weights of one magnitude, on their lattice of phases", async () => {
  const { re, im } = (await designBeam([5, 20], { constantModulus: true, phaseBits: 2 })).weights;
  assert(re.every((x, n) => Math.abs(Math.hypot(x, im[n]) - 1 / 8) < 1e-12 && Math.abs(x * im[n]) < 1e-12));
});
