import * as fc from "fast-check";
import { sweepTrials } from "../../api/sweep.ts";
import { holds, rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { addScaled, inner, polar, power, zeros } from "../math/complex.ts";
import { largestEigenvalue } from "../math/eigen.ts";
import { Random } from "../math/random.ts";
import { mean, span } from "../math/sequences.ts";
import { toDb } from "../math/units.ts";
import { vectorOf } from "../math/vectors.ts";
import { bestBeam } from "./genie.ts";

function channelsOf(seed, count, size) {
  const random = new Random(seed, 0, 1);
  return span(0, count).map((k) => vectorOf(span(0, size).map(() => random.complexNormal(1 / (1 + k)))));
}
const heardBy = (beam, channels) => mean(channels.map((h) => power(inner(beam, h))));

Deno.test("with any weights, the genie's beam hears the top eigenvalue", () => {
  holds(fc.property(fc.nat(999), (seed) => {
    const channels = channelsOf(seed, 4, 12);
    const top = largestEigenvalue(12, (x) => channels.reduce((all, h) => addScaled(all, h, inner(h, x)), zeros(12))) /
      4;
    const beam = bestBeam(channels, { constantModulus: false, phaseBits: null }, channels.slice(0, 2));
    assertAlmostEquals(heardBy(beam, channels) / top, 1, 2e-3);
  }));
});

Deno.test("with 2-bit shifters, it is as good as the best of all beams, found by trying each", () => {
  const all = span(0, 4 ** 5).map((code) =>
    vectorOf(span(0, 6).map((n) => polar(1 / Math.sqrt(6), Math.PI / 2 * (code >> 2 * n & 3))))
  );
  const shortfalls = span(0, 60).map((seed) => {
    const channels = channelsOf(seed, 1 + seed % 3, 6);
    const beam = bestBeam(channels, { constantModulus: true, phaseBits: 2 }, channels);
    return toDb(Math.max(...all.map((each) => heardBy(each, channels))) / heardBy(beam, channels));
  });
  assert(Math.min(...shortfalls) > -1e-9 && mean(shortfalls) < 0.02, `${mean(shortfalls)}`);
});

Deno.test("the genie spends nothing, and loses what its hardware must", async () => {
  const [free, rounded] = await rowsOf([{ pathCount: 3, fading: "rayleigh" }, { constantModulus: true, phaseBits: 2 }]
    .map((link) => ({ ...link, method: "genie", timing: "nr", trials: 200 })));
  assertAlmostEquals(free.gain_loss_db, 0, 1e-9);
  assertEquals([free.mse, free.mean_pilots, free.time_us, free.net_rate, free.told], [
    0,
    0,
    0,
    free.rate,
    "the channel",
  ]);
  // Phases that are rounded blindly lose sinc²(1/4), which is 0.91 dB. Choosing the common phase wins a little back.
  assert(rounded.gain_loss_db > 0.7 && rounded.gain_loss_db < 0.91, `${rounded.gain_loss_db}`);
});

Deno.test("no method's final beam beats the genie's, in any trial of any kind of link", async () => {
  const hardware = { antennas: 16, sectors: 16, pathCount: 3, fading: "rayleigh", snr: 15, trials: 25 };
  const links = [
    { constantModulus: true, phaseBits: 2 },
    { phaseBits: 1 },
    { bandwidth: 3000, delaySpread: 1, constantModulus: true },
    { peerAntennas: 4, bandwidth: 100, delaySpread: 10 },
    { slots: 3, motion: 1, phaseError: 30 },
  ];
  for (const link of links) {
    const lossesOf = async (method) =>
      (await sweepTrials({ ...hardware, ...link, ...method }, { progress: false, onWarning() {} })).getColumn(
        "gain_loss_db",
      ).toArray();
    const floor = await lossesOf({ method: "genie" });
    for (const rival of [{ method: "multipath", pilots: 32 }, { method: "genie", finalBeam: "estimate" }]) {
      const losses = await lossesOf(rival);
      losses.forEach((loss, i) =>
        assert(loss > floor[i] - 0.05, `${JSON.stringify(link)} ${rival.method}: ${loss} < ${floor[i]}`)
      );
      if (rival.finalBeam) assert(mean(losses) > mean(floor) + 0.1);
    }
  }
});
