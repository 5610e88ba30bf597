// Each result that the README leads with, on few trials, on another seed than is reported, and with a margin.
// Those of noncoherent and select stand beside their code.
import { rowsOf } from "../test_support.ts";
import { assert } from "../testing.ts";
import { PUBLISHED_LOSS, SOHRABI_SETTING } from "./published.ts";

const run = (sweeps) => rowsOf([sweeps].flat().map((sweep) => ({ seed: 11, ...sweep })));
const published = (curve, snr) => PUBLISHED_LOSS[curve][(snr + 10) / 5];
const within = (what, value, low, high) => assert(low < value && value < high, `${what} is ${value}`);
const THEIRS = { ...SOHRABI_SETTING, sampling: "rare" };

Deno.test("under equal fading LWS trails the published network, and weighted leads it", async () => {
  const [lws, weighted] = await run({ ...THEIRS, method: ["lws", "weighted"], snr: 5, trials: 2000 });
  within("LWS", lws.mse / published("network", 5), 2, 6);
  within("weighted", weighted.mse / published("network", 5), 0.35, 0.62);
});

Deno.test("with one bit, the plain two-stage sweep beats LWS, and calibrated beats both", async () => {
  const [lws, sweep, calibrated] = await run({
    method: ["lws", "two-stage", "calibrated"],
    rule: "1bit",
    snr: 5,
    trials: 12_000,
  });
  within("the sweep's lead", lws.mse / sweep.mse, 6, 16);
  within("calibrated's lead", lws.mse / calibrated.mse, 20, 60);
});

Deno.test("our compact network helps with one bit, and not under the full rule", async () => {
  const [lwsBit, neuralBit, lws, neural] = await run([
    { method: ["lws", "neural"], rule: "1bit", snr: 15, trials: 4000 },
    { method: ["lws", "neural"], snr: -5, trials: 4000 },
  ]);
  assert(
    neuralBit.mse < lwsBit.mse / 1.5 && neural.mse > 0.85 * lws.mse,
    `${[lwsBit, neuralBit, lws, neural].map((row) => row.mse)}`,
  );
});

Deno.test("under a new phase in each slot, two pilots follow 0.5° a slot, and one does on powers", async () => {
  const track = { slots: 40, motion: 0.5, newPhase: true, pilots: 14, trials: 150 };
  const [two, twoSimple, one, oneSimple] = await run([
    { ...track, method: ["weighted", "neighbours"], gain: "kalman", slotPilots: 2 },
    { ...track, method: ["noncoherent", "neighbours"], rule: "power", slotPilots: 1 },
  ]).then((rows) => rows.map((row) => row.gain_loss_db));
  within("two pilots", two, 0.02, 0.09);
  within("the centroid on two", twoSimple, 0.2, 0.42);
  within("one power", one, 0.15, Math.min(0.4, oneSimple));
});

Deno.test("the centroid of neighbouring pencils loses far less than their strongest", async () => {
  const [centroid, strongest] = await run({
    method: "neighbours",
    estimator: ["mean", "peak"],
    slots: 40,
    motion: 0.5,
    trials: 100,
  });
  within("the centroid", centroid.gain_loss_db, 0.04, 0.07);
  within("the strongest", strongest.gain_loss_db, 0.33, 0.45);
});

Deno.test("the neighbouring pencils learn a drift that they allow for", async () => {
  const [blind, learning] = await run({
    method: "neighbours",
    slots: 40,
    motion: 0.5,
    drift: 1.5,
    assumedDrift: [0, 3],
    trials: 100,
  });
  assert(learning.gain_loss_db < 0.4 && blind.gain_loss_db > 2 * learning.gain_loss_db);
});

Deno.test("multipath passes the published LSTM at 15 pilots", async () => {
  const [ours, perfect] = await run([
    { method: "multipath", pilots: 15 },
    { method: "multipath", pilots: 30, snr: 30, subsectors: 5 },
  ].map((each) => ({ pathCount: 3, fading: "rayleigh", trials: 250, ...each })));
  // The same channels heard almost perfectly take out the luck of the draw. Their mean is 18.06 dB, and the LSTM has 16.27.
  within("its shortfall", perfect.array_gain_db - ours.array_gain_db, 0.5, 18.06 - 16.27 - 0.2);
});
