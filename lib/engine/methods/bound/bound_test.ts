import * as fc from "fast-check";
import { createAligner } from "../../../api/aligner.ts";
import { sweepTrials } from "../../../api/sweep.ts";
import { projectPath } from "../../../host/files.ts";
import { cli, rowsOf, testInFolder } from "../../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../../testing.ts";
import { uniformArray } from "../../channel/array.ts";
import { midpoints, sum } from "../../math/sequences.ts";
import { largestVariance, termsFor } from "./change_of_measure.ts";

const boundOf = async (scenario) => (await rowsOf({ ...scenario, method: "bound" })).map(({ mse }) => mse);
const EDGE = Math.PI / 3,
  SIDES = [{ name: "azimuth", low: -EDGE, high: EDGE }],
  cosine = ({ azimuth }) => Math.cos(azimuth);

Deno.test("a law that is even in sin θ shares its variance among the range's beams", () => {
  assertAlmostEquals(largestVariance(uniformArray(64), SIDES, [1024], cosine), 1 / (64 * Math.sin(EDGE)), 2e-6);
  // Two antennas: only the second one's phase varies, with |E a|² = sinc².
  const phase = Math.PI * Math.sin(EDGE), expected = (1 - (Math.sin(phase) / phase) ** 2) / 2;
  assertAlmostEquals(largestVariance(uniformArray(2), SIDES, [1024], cosine), expected, 1e-5);
});

Deno.test("with no cushion, the factor is just under its closed form", () => {
  const ratio = termsFor(SIDES, () => 1, () => 1)[0].factor / (EDGE / Math.E) ** 2; // exp E log θ²
  assert(ratio <= 1 && ratio > 0.999, String(ratio));
});

Deno.test("no term exceeds the loss of searching each direction for its due, which endless antennas and pilots reach", () => {
  // Koopman's optimal search: a direction that gets the energy E is missed with the chance e^−E.
  const squares = midpoints(0, EDGE, 4000).map((angle) => angle * angle), terms = termsFor(SIDES, () => 1, () => 1);
  for (const level of [0.001, 0.03, 0.2, 0.6]) {
    const spent = sum(squares.map((square) => Math.max(0, Math.log(square / level)))) / 4000;
    const loss = sum(squares.map((square) => Math.min(square, level))) / 4000;
    const bound = Math.max(...terms.map(({ factor, cushion }) => factor * Math.exp(-spent) - cushion));
    assert(bound <= loss && bound > 0.85 * loss, `${bound} against ${loss}`);
  }
});

Deno.test("the bound is a quarter above the one with a constant cushion, whose values come from a separate model", async () => {
  const bounds = await boundOf({ fading: "rayleigh", pilots: 14, snr: [-10, 0, 10, 20] });
  [0.066, 0.0092, 0.00096, 0.000097].forEach((plain, i) => assertAlmostEquals(bounds[i] / plain, 1.3, 0.02));
});

Deno.test("it is the prior's variance in noise alone, and the Cramér–Rao bound in little noise", async () => {
  const [blind, sharp] = await boundOf({ snr: [-90, 30] });
  assertAlmostEquals(blind / (EDGE ** 2 / 3), 0.99, 0.01);
  // J = 2·n·N·SNR·π²·cos²θ·(N − 1)(2N − 1)/6, and the mean of 1/cos² is tan(60°)/60°.
  const cramerRao = Math.tan(EDGE) / EDGE / (2 * 10 * 64 * 1000 * Math.PI ** 2 * 63 * 127 / 6);
  assertAlmostEquals(sharp / cramerRao, 0.995, 0.005);
  assertAlmostEquals((await boundOf({ snr: -90, priorSpread: 3, priorMean: 20 }))[0] / (Math.PI / 60) ** 2, 1, 0.005);
  assertAlmostEquals((await boundOf({ snr: -90, panel: "4x4" }))[0] / (1.25 * EDGE ** 2 / 3), 0.99, 0.01);
  // Near broadside, each angle of a panel is a line's.
  const [panel] = await boundOf({ panel: "8x2", range: [-2, 2], elevation: [-2, 2], snr: 60 });
  assertAlmostEquals(panel * (2 * 10 * 16 * 1e6 * Math.PI ** 2) / (1 / 17.5 + 1 / 0.5), 0.99, 0.01);
});

Deno.test("under fading it falls tenfold in 10 dB, up to the highest SNR", async () => {
  for (const fading of ["rician", "rayleigh"]) {
    const [high, highest] = await boundOf({ fading, snr: [90, 100] });
    assertAlmostEquals(high / highest, 10, 0.1);
  }
});

Deno.test("no method's interval lies wholly under the bound", async () => {
  const among = fc.constantFrom,
    array = among(
      { antennas: 2 },
      { antennas: 5, spacing: 1.1 },
      { antennas: 16, gainError: 3, phaseError: 30, deadElements: [2] },
      { antennas: 24, element: "3gpp" },
      { antennas: 32 },
      { panel: "3x2" },
      { panel: "4x4", elevation: [0, 50] },
      { array: projectPath("data/examples/array.csv") },
    );
  const angles = among({}, { range: [10, 40] }, { range: [-74, 20] }, { priorSpread: 2 }, {
    priorSpread: 20,
    priorMean: -50,
  });
  const link = fc.record({ fading: among("none", "rician", "rayleigh"), pilots: among(1, 3, 10, 30) });
  let closest = Infinity;
  const holds = async (array, angles, link) => {
    const scenario = { ...array, ...angles, ...link, sectors: 16, snr: [-20, -10, 0, 10], trials: 300 };
    const bounds = await boundOf(scenario);
    (await rowsOf({ ...scenario, method: ["weighted", "lws"], estimator: "mean" })).forEach(
      ({ mse, mse_se, mse_high }, i) => {
        // One 95% interval in 40 ends under its mean, so where the bound is tight it gets four standard errors.
        assert(Math.max(mse_high, mse + 4 * mse_se) >= bounds[i % 4], `${mse} under ${bounds[i % 4]}`);
        closest = Math.min(closest, mse / bounds[i % 4]);
      },
    );
  };
  await fc.assert(fc.asyncProperty(array, angles, link, holds), { seed: 20, numRuns: 16 });
  assert(closest < 1.05);
});

Deno.test("it is refused by name where it does not hold, and has no trials or beams", async () => {
  const beyond = { pathCount: 2, secondPath: -3, channel: "cdl-d", slots: 2, onGrid: true, paths: "room.csv" };
  for (const [field, value] of Object.entries(beyond)) {
    await assertRejects(() => boundOf({ [field]: value }), { code: "unsupported", field, value });
  }
  await assertRejects(() => sweepTrials({ method: "bound" }), {
    code: "unsupported",
    field: "method",
    value: "bound",
    message: /no trials/,
  });
  await assertRejects(() => createAligner({ method: "bound" }), {
    code: "unsupported",
    field: "method",
    value: "bound",
  });
  const [row] = await rowsOf({ method: "bound", trials: 1e9, sampling: "rare", fading: "rician" }, { precision: 0.01 });
  assertEquals([row.trials, row.mse_se, row.mse_low, row.miss_rate, row.gain_loss_db], [0, 0, row.mse, null, null]);
});

testInFolder("its row is sharded, drawn and run again like any", async (cwd) => {
  const flags = "simulate --method sweep,bound --antennas 8 --trials 600 --format csv",
    whole = await cli(`${flags} --out t.csv --plot t.svg`, { cwd });
  for (const i of [1, 2]) await cli(`${flags} --shard ${i}/2 --out ${i}.shard`, { cwd });
  assertEquals([whole.code, whole.err], [0, ""]);
  assertEquals(await cli("merge 1.shard 2.shard --format csv", { cwd }), whole);
  assertEquals(await cli("simulate --scenario t.csv --format csv", { cwd }), whole);
});
