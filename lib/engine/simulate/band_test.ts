// The band, against closed forms and against a plain sum over many frequencies.
import * as fc from "fast-check";
import { experimentOf, holds, rowsOf, testInFolder } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../testing.ts";
import { squintedResponse } from "../beams/squint.ts";
import { uniformArray, uniformPanel } from "../channel/array.ts";
import { CDL } from "../channel/cdl_tables.ts";
import { directionAt, horizontal } from "../channel/direction.ts";
import { measuredArray } from "../channel/measured_array.ts";
import { addScaled, inner, likeness, minus, polar, power, times, zeros } from "../math/complex.ts";
import { Random } from "../math/random.ts";
import { mean, midpoints, span, sum } from "../math/sequences.ts";
import { toDb, toRadians } from "../math/units.ts";
import { DispersiveChannel } from "./dispersive_channel.ts";
import { worldOf } from "./two_sided.ts";

const meanOf = (zs) => ({ re: mean(zs.map(({ re }) => re)), im: mean(zs.map(({ im }) => im)) });

/** The gain of a line's pencil at the relative offset x from the carrier: Dirichlet's kernel. */
function dirichlet(size, sine, x) {
  const half = Math.PI * sine * x / 2;
  return half === 0 ? 1 : (Math.sin(size * half) / (size * Math.sin(half))) ** 2;
}

Deno.test("a perfect pencil loses to squint what Dirichlet's kernel says", () => {
  for (const [antennas, carrier, bandwidth] of [[256, 140, 5000], [64, 60, 1760], [64, 28, 400]]) {
    const world = worldOf(experimentOf({ antennas, carrier, bandwidth }));
    const offsets = midpoints(-0.5, 0.5, 2001).map((x) => x * bandwidth / carrier / 1000);
    for (const degrees of [0, 20, -58]) {
      world.begin(0, horizontal(toRadians(degrees)));
      const { pencils, best } = world.finalPowers(world.pencils());
      const expected = mean(offsets.map((x) => dirichlet(antennas, Math.sin(toRadians(degrees)), x)));
      assertAlmostEquals(toDb(pencils / best), toDb(expected), 0.015, `${antennas} at ${degrees}°`);
    }
  }
});

Deno.test("a panel and a measured line squint as their elements' places say, about their centres", () => {
  const panel = uniformPanel({ columns: 4, rows: 3, spacing: 0.5 }), from = directionAt(0.7, -0.3);
  const { re, im } = panel.steer(from, undefined, 1.2), atCarrier = panel.steer(from);
  for (const n of span(0, 12)) {
    const lead = Math.PI * ((n % 4 - 1.5) * Math.sin(0.7) * Math.cos(0.3) + (Math.floor(n / 4) - 1) * Math.sin(-0.3));
    const expected = times({ re: atCarrier.re[n], im: atCarrier.im[n] }, polar(1, 0.2 * lead));
    assert(power(minus({ re: re[n], im: im[n] }, expected)) < 1e-20);
  }
  const line = uniformArray(16), angles = Array.from(midpoints(-1.2, 1.2, 121));
  const measured = measuredArray({ angles, vectors: angles.map((angle) => line.steer(horizontal(angle))) }, [-60, 60]);
  const [ours, ideal] = [measured, line].map((array) => array.steer(horizontal(0.77), undefined, 1.2));
  assertAlmostEquals(inner(ours, ideal).re, 1, 1e-6);
});

Deno.test("a pilot's tap and power are those of a plain sum over the band, for few paths and for many", () => {
  const array = uniformArray(8), band = { carrierMhz: 10_000, widthMhz: 400, delaySpreadUs: 0, subbands: 9 };
  const channel = new DispersiveChannel([array], band);
  holds(
    fc.property(fc.nat(999), fc.constantFrom(1, 3, 40, 30), (seed, count) => {
      const random = new Random(seed, 0, 1), time = 700;
      const directions = span(0, count).map(() => horizontal(random.between(-1, 1)));
      // Pairs of paths share a delay, and the first is by far the strongest.
      const delays = span(0, count).map(() => random.between(0, 0.02));
      const paths = directions.map((_, i) => ({
        gain: i === 0 ? polar(2, 1) : random.complexNormal(0.1),
        delay: delays[i >> 1],
        doppler: random.between(-1e-3, 1e-3),
      }));
      const channelAt = (t, f) =>
        paths.reduce((h, { gain, delay, doppler }, i) => {
          const turn = polar(1, 2 * Math.PI * (doppler * t - f * (delay - delays[0])));
          return addScaled(h, array.steer(directions[i], undefined, 1 + f / band.carrierMhz), times(gain, turn));
        }, zeros(8));
      channel.take(paths);
      channel.steer(0, directions);
      const beam = array.steer(horizontal(random.between(-1, 1)));
      const ys = Array.from(midpoints(-200, 200, 500), (f) => inner(beam, channelAt(time, f)));
      assertAlmostEquals(channel.powerAt(beam, time), mean(ys.map(power)), 0.01);
      assert(power(minus(channel.tapAt(beam, time), meanOf(ys))) < 1e-4);
      const moments = channel.momentsOver(100, 900), served = channel.channelsAt(moments);
      assertAlmostEquals(mean(moments.map(({ time }) => time)), 500, 1e-6);
      for (const i of [0, 70, 134]) {
        assert(
          inner(served[i], channelAt(moments[i].time, moments[i].offset)).re > 0 &&
            likeness(served[i], channelAt(moments[i].time, moments[i].offset)) > 0.999,
        );
      }
    }),
    20,
  );
});

/** |E[h(0)ᴴ·h(f)]| / E‖h‖² over trials, at an offset in MHz. */
function frequencyCorrelation(scenario, offset, trials) {
  const world = worldOf(experimentOf({ antennas: 4, sectors: 4, carrier: 1000, bandwidth: 40, ...scenario }));
  const pairs = span(0, trials).map((trial) => {
    world.begin(trial);
    const [a, b] = world.dispersive.channelsAt([0, offset].map((offset) => ({ time: 0, offset, subband: 0 })));
    return [inner(a, b), inner(a, a).re];
  });
  return Math.sqrt(power(meanOf(pairs.map(([z]) => z)))) / mean(pairs.map(([, size]) => size));
}

Deno.test("each CDL model has the rms delay spread that it is given", () => {
  // TR 38.901 scales the delays to an rms of 1. Its tables, as NVlabs/sionna has them, give these to four digits.
  const spreads = { "cdl-a": 1.0001, "cdl-b": 1.0000, "cdl-c": 1.0000, "cdl-d": 0.9937, "cdl-e": 1.0000 };
  for (const channel of Object.keys(CDL)) {
    const world = worldOf(experimentOf({ channel, bandwidth: 100, delaySpread: 30 }));
    world.begin(0);
    const moment = (k) => sum(world.paths.map(({ gain, delay }) => power(gain) * (1e9 * delay) ** k));
    assertAlmostEquals(Math.sqrt(moment(2) - moment(1) ** 2), 30 * spreads[channel], 0.003, channel);
  }
});

Deno.test("a CDL channel has the frequency correlation of its table, at the nominal 100 ns unless told", () => {
  // |Σ pₖ·exp(−j2π·f·τₖ)| at 2 MHz and at 10 MHz, from the powers and delays in NVlabs/sionna's models.
  const expected = { "cdl-a": [0.744, 0.557], "cdl-c": [0.848, 0.13], "cdl-d": [0.928, 0.92] };
  for (const [channel, values] of Object.entries(expected)) {
    [2, 10].forEach((offset, i) =>
      assertAlmostEquals(frequencyCorrelation({ channel }, offset, 300), values[i], 0.06, channel)
    );
  }
});

Deno.test("drawn paths have exponential delays, of the spread that is given", () => {
  const world = worldOf(
    experimentOf({ pathCount: 2, antennas: 4, sectors: 4, carrier: 1000, bandwidth: 40, delaySpread: 20 }),
  );
  // Two such delays differ by Laplace's law, so the second path's phase has the correlation 1 / (1 + (2π·f·s)²).
  const turns = span(0, 4000).map((trial) => {
    world.begin(trial);
    const [a, b] = world.dispersive.channelsAt([0, 8].map((offset) => ({ time: 0, offset, subband: 0 })));
    return inner(a, b).re;
  });
  assertAlmostEquals(mean(turns), (1 + 1 / (1 + (2 * Math.PI * 8 * 0.02) ** 2)) / 2, 0.025);
});

Deno.test("a very narrow band gives the results of one frequency, at one end and at both", async () => {
  for (const peerAntennas of [null, 8]) {
    const link = {
      method: ["weighted", "noncoherent"],
      antennas: 16,
      sectors: 16,
      pilots: 16,
      pathCount: 3,
      fading: "rayleigh",
    };
    const rows = await rowsOf({
      ...link,
      peerAntennas,
      pilotUs: 1,
      snr: 10,
      trials: 30,
      bandwidth: [0, 1e-4],
      delaySpread: 1,
    }, { onWarning() {} });
    for (const column of ["gain_loss_db", "rate"]) assertAlmostEquals(rows[1][column], rows[0][column], 0.02, column);
    // Powers over a band have no phase of their own, so they meet the noise otherwise.
    assertAlmostEquals(rows[3].gain_loss_db, rows[2].gain_loss_db, 0.7);
  }
});

Deno.test("the rate is the mean of the logarithm over the band, and not that of the mean power", async () => {
  // Two equal paths from one direction give 2 + 2·cos φ over the band, whose mean logarithm is that of 1.
  const link = {
    method: "genie",
    antennas: 2,
    sectors: 2,
    range: [0, 0.01],
    secondPath: 0,
    snr: 60,
    pilotUs: 1,
    trials: 200,
  };
  const [row] = await rowsOf({ ...link, bandwidth: 100, delaySpread: 3000 }, { onWarning() {} });
  assertAlmostEquals(row.array_gain_db, toDb(2 * 2), 0.1);
  assertAlmostEquals(row.rate, Math.log2(2e6), 0.08);
});

Deno.test("a receiver's response over the band is what its pilots hear, at the range's edge too", () => {
  for (const array of [{ antennas: 64 }, { panel: "24x4", subsectors: 8 }]) {
    const experiment = experimentOf({ ...array, carrier: 100, bandwidth: 10_000 }), world = worldOf(experiment);
    const { space } = experiment.receiver;
    for (const hypothesis of [0, 123, space.count - 3]) {
      const beam = space.vectorAt(hypothesis);
      world.begin(0, space.at(hypothesis));
      for (const readsPhase of [true, false]) {
        const { re, im } = squintedResponse(space, { share: 0.1, readsPhase }, beam);
        const error = minus({ re: re[hypothesis], im: im[hypothesis] }, world.signalOf(beam, readsPhase));
        assert(power(error) < 4e-4, `${hypothesis} ${readsPhase}: ${power(error)}`);
      }
    }
  }
});

Deno.test("a receiver allows for much squint by default, and loses links if it does not", async () => {
  const link = { antennas: 64, carrier: 100, bandwidth: 14_000, snr: 25, pilots: 16, trials: 60 };
  const [aware, unaware, floor] = await rowsOf([{ ...link, assumeIdeal: [false, true] }, {
    ...link,
    method: "genie",
    pilots: undefined,
    finalBeam: "estimate",
  }]);
  assert(aware.gain_loss_db < floor.gain_loss_db + 0.05 && aware.lost_rate === 0, `${aware.gain_loss_db}`);
  assert(unaware.lost_rate > 0.2, `${unaware.lost_rate}`);
});

testInFolder("a trace has its own delays over a band, and one without them needs a spread", async (folder) => {
  const write = (name, rows) => (Deno.writeTextFileSync(`${folder}/${name}`, rows.join("\n")), `${folder}/${name}`);
  const head = "snapshot,angle_deg,gain_db,phase_rad";
  const timed = write("timed.csv", [`${head},delay_ns`, "1,0,0,0.3,10", "1,30,-0.01,1.1,60"]);
  const bare = write("bare.csv", [head, "1,0,0,0.3", "1,30,-0.01,1.1"]);
  const link = { method: "genie", boresight: 0, antennas: 16, sectors: 16, trials: 2 }, quiet = { onWarning() {} };
  // Two orthogonal paths of one power, 50 ns apart, let the best beam hear (1 + |sinc(B·Δτ)|) / 2.
  const rows = await rowsOf({ ...link, paths: timed, bandwidth: [0, 10, 20] }, quiet);
  [1, (1 + 2 / Math.PI) / 2, 1 / 2].forEach((gain, i) => assertAlmostEquals(rows[i].gain_loss_db, -toDb(gain), 0.02));
  assertEquals(rows[0].inputs === rows[1].inputs, false);
  await assertRejects(rowsOf({ ...link, paths: timed, bandwidth: 10, delaySpread: 5 }, quiet), {
    code: "conflict",
    field: "delaySpread",
    value: 5,
  });
  await assertRejects(rowsOf({ ...link, paths: bare, bandwidth: 10 }, quiet), {
    code: "missing-field",
    field: "bandwidth",
  });
});

Deno.test("a receiver of several paths that hears one tap names that tap's path", async () => {
  const link = { antennas: 16, fading: "rayleigh", pathCount: 3, snr: 25, bandwidth: 1760, delaySpread: 16 };
  for (const row of await rowsOf({ ...link, method: ["multipath", "fixed"], pilots: 20, trials: 60 })) {
    assert(row.miss_rate < 0.15, `${row.method}: ${row.miss_rate}`);
  }
});

Deno.test("a band that cannot be modelled is refused by name", async () => {
  await assertRejects(rowsOf({ bandwidth: 100, carrier: null }), { code: "conflict", field: "carrier", value: null });
  await assertRejects(rowsOf({ bandwidth: 40_000 }), { code: "conflict", field: "bandwidth", value: 40_000 });
  await assertRejects(rowsOf({ bandwidth: 100, method: "bound" }), { code: "unsupported", field: "bandwidth" });
  await assertRejects(rowsOf({ bandwidth: 20_000, antennas: 1024, channel: "cdl-a" }), { code: "too-much-memory" });
});
