// The pilot's gain, and the one clock of pilots, waits and frames.
import { readScenarios } from "../../api/storage.ts";
import { setupOf } from "../../inputs/loader.ts";
import { pointKey } from "../../sweep/cache.ts";
import { experimentOf, rowsOf, testInFolder } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../testing.ts";
import { largestDoppler, lastingShare } from "../channel/doppler.ts";
import { inner, minus, power, times } from "../math/complex.ts";
import { mean, midpoints, span, sum } from "../math/sequences.ts";
import { TIMINGS } from "../scenario/timing.ts";
import { toScenario } from "../scenario/validate.ts";
import { Trial } from "./trial.ts";
import { worldOf } from "./two_sided.ts";

/** J₀ by its power series. */
function besselJ0(x) {
  let term = 1;
  return 1 + sum(span(1, 60).map((k) => term *= -x * x / (4 * k * k)));
}

Deno.test("a pilot gain acts on the pilots as more SNR does, and leaves the rate the SNR of data", async () => {
  for (const method of [{ method: "lws" }, { method: "noncoherent" }, { method: "calibrated" }]) {
    const link = { ...method, fading: "rayleigh", pilotUs: 1, trials: 100 };
    const [gained, louder] = await rowsOf([{ ...link, snr: 20, pilotGain: 10 }, { ...link, snr: 30 }]);
    assertEquals([gained.mse, gained.gain_loss_db], [louder.mse, louder.gain_loss_db]);
    assertAlmostEquals(louder.rate - gained.rate, Math.log2(10), 0.1);
  }
});

Deno.test("a receiver that knows only its noise floor expects signals as much stronger as its pilots are", async () => {
  const link = { snrKnown: false, snr: 40, timing: "802.11ad-brp", pilots: 16, rounds: 2, assess: true, trials: 40 };
  for (const row of await rowsOf({ ...link, method: ["noncoherent", "weighted"] })) {
    assert(row.gain_loss_db < 0.2 && row.flagged_rate < 0.2, `${row.method}: ${row.gain_loss_db} ${row.flagged_rate}`);
  }
});

Deno.test("the presets follow from their standards' figures", () => {
  // 14 symbols last 125 µs. A handset has 14, 7 or 4 beams a slot, and waits 14 + 14, 28 + 28 or 56 + 48 symbols.
  const nr = ["nr-fast", "nr", "nr-slow"].map((name) => [TIMINGS[name].pilotUs, TIMINGS[name].delayUs]);
  assertEquals(nr, [[8.93, 250], [17.86, 500], [31.25, 928.57]]);
  // A unit of four subfields of 364 ns has a channel estimate of 655 ns, and each subfield an AGC field of 182 ns.
  assertAlmostEquals(TIMINGS["802.11ad-brp"].pilotUs, (4 * 0.364 + 0.655) / 4 + 0.182, 0.001);
  const { pilotGain, carrier } = toScenario({ timing: "nr" });
  assertEquals([pilotGain, carrier, toScenario({ timing: "nr", pilotGain: 3 }).pilotGain], [18, 28, 3]);
});

testInFolder("a scenario of version 1 keeps its pilot, and its pencil", async (folder) => {
  const fields = { timing: "nr", method: "noncoherent", pathCount: 3, fading: "rayleigh", pilots: 24, rounds: 3 };
  Deno.writeTextFileSync(`${folder}/old.json`, JSON.stringify({ version: 1, ...fields }));
  const { pilotUs, delayUs, pilotGain } = toScenario((await readScenarios(`${folder}/old.json`))[0]);
  assertEquals([pilotUs, delayUs, pilotGain], [8.93, 500, 0]);
  Deno.writeTextFileSync(`${folder}/old.json`, JSON.stringify({ version: 1, ...fields, snrKnown: false }));
  assertEquals((await readScenarios(`${folder}/old.json`))[0].combinePaths, false);
});

Deno.test("a drawn path has Jakes's correlation in time", () => {
  // At 28 GHz the wavelength is 10.707 mm, so 30 km/h give 778.3 Hz.
  assertAlmostEquals(1e6 * largestDoppler(30, 28), 778.3, 0.05);
  const world = worldOf(experimentOf({ antennas: 2, sectors: 2, speed: 30, timing: "nr" }));
  for (const time of [200, 492, 780]) {
    const products = span(0, 4000).map((trial) => {
      world.begin(trial);
      return inner(...world.dispersive.channelsAt([0, time].map((time) => ({ time, offset: 0, subband: 0 })))).re;
    });
    assertAlmostEquals(mean(products), besselJ0(2 * Math.PI * 778.3e-6 * time), 0.035);
  }
});

Deno.test("a cluster's ray is shifted by its bearing at the end that moves", () => {
  const world = worldOf(experimentOf({ channel: "cdl-d", antennas: 2, sectors: 2, speed: 30, timing: "nr" }));
  // Over all headings, a ray from the zenith angle z has the correlation J₀(2π·ν·t·sin z).
  const pairs = span(0, 1500).map((trial) => {
    world.begin(trial);
    const heard = inner(...world.dispersive.channelsAt([0, 600].map((time) => ({ time, offset: 0, subband: 0 })))).re;
    return [heard, sum(world.paths.map(({ gain, peer }) => power(gain) * besselJ0(2.934 * Math.sin(peer.zenith))))];
  });
  assertAlmostEquals(mean(pairs.map(([heard]) => heard)), pairs[0][1], 0.06);
});

Deno.test("the share of a phase difference that lasts is the mean of J₀² over the frame", () => {
  for (const doppler of [1e-6, 2e-5, 8e-5]) {
    const expected = mean(midpoints(1000, 20_000, 400).map((age) => besselJ0(2 * Math.PI * doppler * age) ** 2));
    assertAlmostEquals(lastingShare(doppler, 1000, 20_000), expected, 0.002);
  }
  assert(lastingShare(3e-3, 1000, 20_000) < 0.003);
});

Deno.test("the offset turns during a wait too, and each sample knows its time", async () => {
  const link = { method: "weighted", snr: 100, carrierOffset: 1, pilotUs: 10, delayUs: 70, roundPilots: [2, 2, 1] };
  const trial = await Trial.of(experimentOf(link));
  trial.run(3);
  const { heard } = trial.ends[0], { channel, clock } = trial.world;
  assertEquals([heard.map(({ time }) => time), clock.now], [[0, 1, 9, 10, 18], 5 * 10 + 3 * 70]);
  const turns = heard.map(({ beam, reading }) => {
    const { re, im } = inner(beam.weights, channel), z = times(reading, { re, im: -im });
    return Math.atan2(z.im, z.re);
  });
  assert(Math.abs(turns[1]) > 1e-3);
  heard.forEach(({ time }, i) => assertAlmostEquals(turns[i], turns[1] * time, 1e-3));
});

Deno.test("a pilot hears the channel at its own time, and a later slot begins a frame later", async () => {
  const link = { method: "sweep", pilots: 3, slotPilots: 3, slots: 2, snr: 100, speed: 1, timing: "nr" };
  const experiment = experimentOf({ ...link, fit: true, antennas: 2, sectors: 2 });
  const trial = await Trial.of(experiment);
  trial.run(1);
  const { world, ends: [{ heard }] } = trial;
  heard.forEach(({ beam, reading }, i) => {
    const [h] = world.dispersive.channelsAt([{ time: 20_000 + 17.86 * i, offset: 0, subband: 0 }]);
    assert(power(minus(reading, inner(beam.weights, h))) < 1e-9);
  });
  assert(experiment.receiver.tracking.newPhase && world.clock.frameEnd === 40_000);
});

Deno.test("a coherent receiver bears an offset through long waits", async () => {
  const link = {
    method: "weighted",
    fading: "rayleigh",
    snr: 15,
    pilots: 16,
    carrierOffset: 20,
    pilotUs: 18,
    delayUs: 500,
  };
  for (const row of await rowsOf({ ...link, rounds: [4, null], trials: 150 })) {
    assert(row.gain_loss_db < 0.3, `${row.gain_loss_db}`);
  }
});

Deno.test("the durations are part of the cache's key only where something turns while they pass", () => {
  const differs = (link) =>
    new Set([10, 500].map((delayUs) => pointKey(setupOf({ timing: "nr", delayUs, ...link })))).size > 1;
  assertEquals([{}, { bandwidth: 100 }, { speed: 3 }, { carrierOffset: 1 }].map(differs), [false, false, true, true]);
});

Deno.test("a receiver combines paths only so far as that lasts, and is never clearly behind its own pencil", async () => {
  const link = { antennas: 16, sectors: 16, pathCount: 3, fading: "rayleigh", timing: "nr", pilots: 16, trials: 150 };
  const still = {}, walking = { speed: 3 }, wide = { bandwidth: 100, delaySpread: 30 };
  for (
    const method of [{ method: "omp" }, { method: "multipath", rounds: 2 }, {
      method: "noncoherent",
      pilots: 29,
      rounds: 2,
    }]
  ) {
    for (const world of [still, { speed: 0.6 }, walking, wide]) {
      const [best, pencil] = await rowsOf({ ...link, ...method, ...world, finalBeam: ["best", "estimate"] });
      const lead = pencil.gain_loss_db - best.gain_loss_db,
        where = `${method.method} ${JSON.stringify(world)}: ${lead}`;
      assert(lead > (world === still ? 0.7 : -0.05), where);
      assert(best.rate > pencil.rate - 0.05, where);
    }
  }
});

Deno.test("a turn that the receiver allows for misleads neither the diagnosis nor a receiver of all antennas", async () => {
  for (const turning of [{ speed: 3 }, { carrierOffset: 5 }]) {
    const link = { antennas: 16, timing: "nr", trials: 60, ...turning };
    const [assessed, whole] = await rowsOf([
      { ...link, method: "weighted", pilots: 16, rounds: 4, assess: true },
      { ...link, method: "all-antennas", slots: 4 },
    ]);
    assert(assessed.flagged_rate < 0.05 && whole.gain_loss_db < 0.01, `${assessed.flagged_rate} ${whole.gain_loss_db}`);
  }
});

Deno.test("a speed needs a timing", async () => {
  await assertRejects(rowsOf({ speed: 3 }), { code: "missing-field", field: "speed", value: 3 });
  await assertRejects(rowsOf({ speed: 3, pilotUs: 5 }), { code: "missing-field", field: "speed", value: 3 });
});
