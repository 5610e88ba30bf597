import { experimentOf, rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertRejects } from "../../testing.ts";
import { addScaled, inner, polar, power, zeros } from "../math/complex.ts";
import { Random } from "../math/random.ts";
import { mean, steps, sum } from "../math/sequences.ts";
import { fromDb, toDb, toDegrees, toRadians } from "../math/units.ts";
import { World } from "../simulate/world.ts";
import { CDL } from "./cdl_tables.ts";
import { drawRays } from "./clusters.ts";
import { horizontal } from "./direction.ts";

const channel = Object.keys(CDL);

Deno.test("each model has unit power, and the angular spread that follows from TR 38.901", () => {
  [71.03, 41.99, 37.4, 14.39, 12.44].forEach((expected, i) => {
    const turns = drawRays(CDL[channel[i]], new Random(1, 0, 0)).map(({ gainDb, azimuth }) =>
      polar(fromDb(gainDb), azimuth)
    );
    assertAlmostEquals(sum(turns.map((z) => Math.sqrt(power(z)))), 1);
    const length = Math.hypot(sum(turns.map(({ re }) => re)), sum(turns.map(({ im }) => im)));
    assertAlmostEquals(toDegrees(Math.sqrt(-2 * Math.log(length))), expected, 0.006);
  });
});

Deno.test("a cluster's rays have every offset in zenith too, in an order of their own", () => {
  const rays = drawRays(CDL["cdl-a"], new Random(1, 0, 0)).slice(0, 20);
  const offsets = rays.map(({ azimuth, zenith }) => [(toDegrees(azimuth) + 178.1) / 5, (toDegrees(zenith) - 50.2) / 3]);
  assertAlmostEquals(mean(offsets.map(([, y]) => y * y)), 1, 1e-3);
  assert(Math.abs(mean(offsets.map(([x, y]) => x * y))) < 0.6);
});

Deno.test("each of a cluster's four angles has the rms spread that TR 38.901 gives it", () => {
  // c_ASD, c_ZSD, c_ASA and c_ZSA of Tables 7.7.1-1 to 7.7.1-5
  [[5, 3, 11, 3], [10, 3, 22, 7], [2, 3, 15, 7], [5, 3, 8, 3], [5, 3, 11, 7]].forEach((spreads, i) => {
    const rays = drawRays(CDL[channel[i]], new Random(1, 0, 0)).slice(-20);
    const angles = rays.map(({ azimuth, zenith, peer }) => [azimuth, zenith, peer.azimuth, peer.zenith].map(toDegrees));
    spreads.forEach((spread, angle) => {
      const own = angles.map((each) => each[angle]);
      assertAlmostEquals(Math.sqrt(mean(own.map((x) => (x - mean(own)) ** 2))), spread, 0.01, channel[i]);
    });
  });
});

Deno.test("a noise-free sweep has the gain of an independent simulation", async () => {
  const rows = await rowsOf({ channel, method: "sweep", pilots: 64, snr: 100, trials: 1000 });
  [11.48, 8.55, 11.56, 16.75, 16.72].forEach((db, i) =>
    assertAlmostEquals(rows[i].array_gain_db, db, 3 * Math.hypot(rows[i].array_gain_db_se, 0.03))
  );
});

Deno.test("on a panel the truth is the strongest row's centre, and a receiver is told the part of h along it", () => {
  const world = new World(experimentOf({ channel: "cdl-d", panel: "8x8", range: [10, 30] }));
  const alphas = steps(0, 1, 99).map((trial) => {
    world.begin(trial);
    assert(Math.abs(toDegrees(world.direction.azimuth) - 20) <= 10);
    assertAlmostEquals(toDegrees(world.direction.elevation), -8.5);
    return power(world.alpha);
  });
  assertAlmostEquals(mean(alphas), 0.92, 0.08); // the direct path has 0.89, and its cluster some more
});

Deno.test("the 3GPP element is 3 dB down at 32.5° and 30 dB behind, and leaves the mean ‖a‖² at 1", () => {
  const { array } = experimentOf({ element: "3gpp" }).link,
    heard = (direction) => {
      const a = array.steer(direction);
      return inner(a, a).re;
    };
  const down = (azimuth, elevation) =>
    toDb(heard(horizontal(0)) / heard({ azimuth: toRadians(azimuth), elevation: toRadians(elevation) }));
  for (const [azimuth, elevation, db] of [[32.5, 0, 3], [-32.5, 32.5, 6], [170, 0, 30]]) {
    assertAlmostEquals(down(azimuth, elevation), db);
  }
  assertAlmostEquals(mean(steps(-59.95, 0.1, 59.95).map((at) => heard(horizontal(toRadians(at))))), 1, 1e-3);
});

Deno.test("on a line, the element hears a cluster from where it really is", () => {
  const world = new World(experimentOf({ channel: "cdl-b", element: "3gpp" }));
  world.begin(0);
  const h = world.paths.reduce(
    (sum, { heardFrom, gain }) => addScaled(sum, world.link.array.steer(heardFrom), gain),
    zeros(64),
  );
  assertAlmostEquals(world.channel.re[9], h.re[9]);
  assert(world.direction.elevation === 0 && Math.abs(toDegrees(world.paths[0].heardFrom.elevation) + 15.8) < 7);
});

Deno.test("multipath with 16 pilots loses less than a sweep of 64 that keeps its strongest pencil", async () => {
  const rows = await rowsOf(
    [{ method: "multipath", pilots: 16 }, { method: "sweep", pilots: 64 }].map((each) => ({
      ...each,
      channel: "cdl-a",
      trials: 60,
    })),
  );
  assert(rows[0].gain_loss_db < rows[1].gain_loss_db);
});

Deno.test("what a clustered channel gives itself is refused", async () => {
  for (const more of [{ fading: "rayleigh" }, { pathCount: 2 }, { panel: "4x4", elevation: [0, 30] }]) {
    const [field, value] = Object.entries(more).at(-1);
    await assertRejects(rowsOf({ channel: "cdl-b", ...more }), { code: "conflict", field, value, message: /cdl-b/ });
  }
});
