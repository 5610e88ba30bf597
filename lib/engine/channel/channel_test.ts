import jStat from "jstat";
import { assertAlmostEquals, assertEquals, assertThrows } from "../../testing.ts";
import { polar } from "../math/complex.ts";
import { mean } from "../math/sequences.ts";
import { toDb, toDegrees, toRadians } from "../math/units.ts";
import { angleAtShare, logDensity } from "./angle_prior.ts";
import { uniformArray, withImpairments } from "./array.ts";
import { horizontal } from "./direction.ts";
import { checkCoverage } from "./measured_array.ts";
import { seenByLine, viewScene } from "./paths.ts";
import { realise } from "./phase_shifters.ts";

Deno.test("the elements' errors have the stated spread, in dB and degrees", () => {
  const impairments = { gainError: 2, phaseError: 10, deadElements: [], hardwareSeed: 1 };
  const { re, im } = withImpairments(uniformArray(4096), impairments).steer(horizontal(0));
  assertAlmostEquals(Math.sqrt(mean(re.map((x, n) => toDb(4096 * (x * x + im[n] ** 2)) ** 2))), 2, 0.1);
  assertAlmostEquals(Math.sqrt(mean(re.map((x, n) => toDegrees(Math.atan2(im[n], x)) ** 2))), 10, 0.5);
});

Deno.test("a phase shifter takes the nearest of its phases", () => {
  const wanted = [40, 50, -100, 170].map((degrees) => polar(2, toRadians(degrees)));
  const beam = { re: wanted.map((z) => z.re), im: wanted.map((z) => z.im) };
  realise(beam, { constantModulus: true, phaseBits: 2 }, beam);
  [...beam.re, ...beam.im].forEach((x, i) => assertAlmostEquals(x, [0.5, 0, 0, -0.5, 0, 0.5, -0.5, 0][i]));
});

Deno.test("a line sees a tilted ray on its cone, and one from behind past 90°", () => {
  const seen = (azimuth, zenith) =>
    toDegrees(seenByLine({ azimuth: toRadians(azimuth), zenith: toRadians(zenith) }, 0).azimuth);
  assertAlmostEquals(seen(45, 45), 30);
  assertAlmostEquals(seen(135, 45), 150);
});

Deno.test("the prior's density and its quantiles are those of one normal law", () => {
  const prior = { mean: 0.2, spread: 0.1 }, density = (x) => jStat.normal.pdf(x, 0.2, 0.1);
  assertAlmostEquals(
    logDensity(prior, horizontal(0.45)) - logDensity(prior, horizontal(0.1)),
    Math.log(density(0.45) / density(0.1)),
  );
  assertAlmostEquals(angleAtShare(prior, -2, 2, 0.975), 0.2 + 0.1959964, 1e-6);
});

Deno.test("a range that reaches past a measured array's rows is refused", () => {
  const table = { angles: [-10, 0, 10].map(toRadians) };
  const refusal = { code: "range-not-covered", field: "range", value: [-60, 60] };
  assertThrows(() => checkCoverage(table, [-60, 60], "array.csv"), refusal);
});

Deno.test("each doubt about a scene has its own code", () => {
  const ray = (degrees, gainDb = 0, zenith = 90) => ({
    azimuth: toRadians(degrees),
    zenith: toRadians(zenith),
    gainDb,
  });
  const codesOf = (snapshots, more) => {
    const codes = [];
    const viewpoint = { boresight: 0, range: [-60, 60], pathScale: "snapshot", path: "scene.json", ...more };
    viewScene({ snapshots }, viewpoint, (_, { code }) => codes.push(code));
    return codes;
  };
  assertEquals(codesOf([[ray(-30)], [ray(30)]]), ["scene-view"]);
  assertEquals(codesOf([[ray(0, 0, 10)]]), ["scene-view", "overhead-paths"]);
  assertEquals(codesOf([[ray(5)]]), ["scene-view", "narrow-angles"]);
  assertEquals(codesOf([[ray(-30)], [ray(30, -10)]]), ["scene-view", "snapshots-levelled"]);
  assertEquals(codesOf([Array(9).fill(ray(-30)), [ray(30)]]), ["scene-view", "strong-echoes"]);
  assertThrows(() => codesOf([[ray(170)]]), { code: "no-usable-snapshot", field: "boresight", value: 0 });
  assertThrows(() => codesOf([[ray(0)]], { elevation: [20, 40] }), { code: "no-usable-snapshot", field: "elevation" });
});

Deno.test("a line hears a raised path as one nearer to broadside", () => {
  // sin 30° · cos 60° = 1/4, so the phase turns by π/4 from one element to the next.
  const { re, im } = uniformArray(4).steer({ azimuth: Math.PI / 6, elevation: Math.PI / 3 });
  assertAlmostEquals(Math.atan2(im[1], re[1]), Math.PI / 4, 1e-12);
});
