import { experimentOf, methodsWhere, rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../testing.ts";
import { Whitener } from "../align/whitener.ts";
import { horizontal } from "../channel/direction.ts";
import { probeWith, sampleOf } from "../filters/sample.ts";
import { inner, minus, power, times } from "../math/complex.ts";
import { mean, span } from "../math/sequences.ts";
import { Trial } from "./trial.ts";
import { worldOf } from "./two_sided.ts";

const conjugate = ({ re, im }) => ({ re, im: -im });

/** The covariance of each pair of noises over σ², as they are heard and as a receiver whitens them. */
function covariances(angles) {
  const world = worldOf(experimentOf({ antennas: 8, sectors: 8, rfChains: 3 })), whitener = new Whitener();
  const beams = angles.map((angle) => world.link.array.steer(horizontal(angle)));
  const noisesOf = (samples) => samples.map(({ beam, reading }) => minus(reading, inner(beam.weights, world.channel)));
  const draws = span(0, 6000).map((trial) => {
    world.begin(trial);
    whitener.beginTurn();
    const samples = world.measureTogether(beams).map((y, i) => sampleOf(probeWith({ weights: beams[i] }), y, 0));
    return { raw: noisesOf(samples), white: noisesOf(whitener.whiten(samples)) };
  });
  const between = (kind) => (i, k) => {
    const products = draws.map((draw) => times(draw[kind][i], conjugate(draw[kind][k])));
    const [re, im] = ["re", "im"].map((part) => mean(products.map((z) => z[part])) / world.link.noiseVariance);
    return { re, im };
  };
  return { beams, raw: between("raw"), white: between("white"), kept: draws[0].white.length };
}

Deno.test("the chains' noises have the covariance σ²·WᴴW, and whitened they are independent", () => {
  const { beams, raw, white } = covariances([0, 0.1, 0.25]);
  for (const i of span(0, 3)) {
    for (const k of span(0, 3)) {
      assert(power(minus(raw(i, k), inner(beams[i], beams[k]))) < 0.002, `${i} ${k}`);
      assert(power(minus(white(i, k), { re: Number(i === k), im: 0 })) < 0.002, `${i} ${k}`);
    }
  }
});

Deno.test("a chain that repeats another's beam hears the same noise, and tells nothing", () => {
  const { raw, white, kept } = covariances([0.2, 0.2, 0.5]);
  assertAlmostEquals(raw(0, 1).re, raw(0, 0).re, 1e-9);
  assertEquals(kept, 2);
  assertAlmostEquals(white(1, 1).re, 1, 0.05);
});

Deno.test("four chains with four pilots equal 16 fixed pilots, in a quarter of the time", async () => {
  const link = { method: "fixed", fading: "rayleigh", snr: 3, pilotUs: 10, trials: 1500 };
  const [one, four] = await rowsOf([{ ...link, pilots: 16 }, { ...link, pilots: 4, rfChains: 4 }]);
  assertAlmostEquals(four.gain_loss_db, one.gain_loss_db, 2 * one.gain_loss_db_se);
  assertEquals([one.time_us, four.time_us, four.mean_pilots, four.mean_rounds], [160, 40, 4, 1]);
});

Deno.test("the chains of a pilot share its time and its carrier phase", async () => {
  const link = {
    method: "noncoherent",
    snr: 100,
    carrierOffset: 30,
    pilotUs: 1,
    delayUs: 4,
    roundPilots: [2, 1],
    rfChains: 3,
  };
  const trial = await Trial.of(experimentOf(link));
  trial.run(2);
  const { heard } = trial.ends[0];
  assertEquals(heard.map(({ time }) => time), [0, 0, 0, 1, 1, 1, 6, 6, 6]);
  assertEquals(heard.map(({ sharesPilot }) => Number(sharesPilot)), [1, 1, 0, 1, 1, 0, 1, 1, 0]);
  const turns = heard.map(({ beam, reading }) => times(reading, conjugate(inner(beam.weights, trial.world.channel))))
    .map(({ re, im }) => Math.atan2(im, re));
  assert(Math.abs(turns[3]) > 0.01);
  [0, 1, 2, 4, 5].forEach((i) => assertAlmostEquals(turns[i], turns[3] * heard[i].time, 1e-3));
});

Deno.test("chains keep the phase where a single chain has lost it", async () => {
  const link = { method: "weighted", fading: "rayleigh", snr: 10, trials: 300 };
  for (const moving of [{ phaseDrift: 180 }, { phaseDrift: 180, carrierOffset: 20 }]) {
    const [one, four] = await rowsOf([{ ...link, ...moving, pilots: 16, rounds: 4 }, {
      ...link,
      ...moving,
      pilots: 4,
      rfChains: 4,
    }], { onWarning() {} });
    assert(
      four.gain_loss_db < 0.3 && one.gain_loss_db > 1.5 * four.gain_loss_db,
      `${one.gain_loss_db} ${four.gain_loss_db}`,
    );
  }
});

Deno.test("every method keeps to its pilots with chains, and gains by them", async () => {
  const methods = methodsWhere(({ hasBeams, limits, network }) => hasBeams && !limits.oneAtATime && !network);
  const link = { antennas: 32, sectors: 32, subsectors: 4, snr: -3, pilots: 3, trials: 40 };
  for (const method of methods) {
    const [one, five] = await rowsOf({ ...link, method, rfChains: [1, 5] });
    assert(
      five.mean_pilots <= 3 && five.gain_loss_db < one.gain_loss_db,
      `${method}: ${five.mean_pilots} ${five.gain_loss_db} ${one.gain_loss_db}`,
    );
  }
  const [sweep] = await rowsOf({ method: "sweep", rfChains: 4, timing: "nr", trials: 2 });
  assertEquals(sweep.mean_pilots, 16);
});

Deno.test("chains work in the near field, over a band, with a speed, and in a track", async () => {
  const link = { method: "weighted", rfChains: 4, pilots: 6, rounds: 3, timing: "nr", snr: -5, trials: 20 };
  const near = { carrier: 100, distance: [0.4, 2], bandwidth: 4000, speed: 3 };
  const [ours, floor, track] = await rowsOf([{ ...link, ...near }, {
    ...near,
    method: "genie",
    timing: "nr",
    trials: 20,
  }, { ...link, slots: 4, slotPilots: 1, motion: 1 }]);
  assert(ours.gain_loss_db < floor.gain_loss_db + 0.2, `${ours.gain_loss_db} ${floor.gain_loss_db}`);
  assert(track.gain_loss_db < 0.1 && track.mean_pilots === 1, `${track.gain_loss_db}`);
});

Deno.test("what chains cannot do is refused by name", async () => {
  for (
    const scenario of [{ method: "end-to-end" }, { method: "monopulse" }, { method: "bound" }, { peerAntennas: 4 }]
  ) {
    await assertRejects(rowsOf({ ...scenario, rfChains: 2 }), { code: "unsupported", field: "rfChains", value: 2 });
  }
  await assertRejects(rowsOf({ antennas: 4, rfChains: 5 }), { code: "conflict", field: "rfChains", value: 5 });
});

Deno.test("under a random phase, strong queries on several chains go by powers", async () => {
  const [weak, strong] = await rowsOf({ rfChains: 4, phaseDrift: 180, snr: [0, 20], trials: 100 });
  assert(strong.gain_loss_db < Math.min(0.1, weak.gain_loss_db), `${strong.gain_loss_db}`);
});
