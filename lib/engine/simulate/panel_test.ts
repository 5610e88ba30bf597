// Methods on a panel, through the public functions.
import { createAligner } from "../../api/aligner.ts";
import { designBeam, traceTrial } from "../../api/inspect.ts";
import { steeringVector } from "../../api/signals.ts";
import { readScenarios, writeTable } from "../../api/storage.ts";
import { sweep, sweepTrials } from "../../api/sweep.ts";
import { replayHtml } from "../../plot/replay.ts";
import { spectrumChart } from "../../plot/spectrum_chart.ts";
import { traceChart, trueSector } from "../../plot/trace_chart.ts";
import { toRows } from "../../tables/frames.ts";
import { cli, methodsWhere, rowsOf, testInFolder } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects, assertThrows } from "../../testing.ts";
import { inner } from "../math/complex.ts";
import { mean, steps, sum } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import { METHODS } from "../methods/table.ts";

const panel = "8x8", quiet = { onWarning() {} };

Deno.test("on 8 × 8, LWS and the sweep agree with an independent simulation, and weighted leads a sweep of 128", async () => {
  const [lws, weighted, swept] = await rowsOf(
    [{ method: ["lws", "weighted"] }, { method: "sweep", pilots: 128 }].map((each) => ({
      ...each,
      panel,
      snr: -10,
      finalBeam: "estimate",
      trials: 2000,
    })),
  );
  for (const [row, mse, db] of [[lws, 0.533, 5.4], [weighted, 0.09, 2.5], [swept, 0.121, 2.1]]) {
    assertAlmostEquals(row.mse, mse, 3 * row.mse_se);
    assertAlmostEquals(row.gain_loss_db, db, 3 * row.gain_loss_db_se + 0.05);
  }
  assert(weighted.mse < swept.mse);
  assertAlmostEquals(lws.mse_floor, 2 * toRadians(7.5) ** 2 / 12);
});

Deno.test("the grid is not weighted's floor, with α known or not", async () => {
  const rows = await rowsOf({ panel, method: "weighted", gain: ["known", "kalman"], snr: 20, trials: 200 });
  const [loud] = await rowsOf({ panel, method: "weighted", snr: 30, trials: 400 });
  assert(loud.mse < 5e-7, `${loud.mse}`);
  for (const { mse } of rows) assert(mse < 2 * toRadians(7.5 / 4) ** 2 / 12 / 10, `${mse}`);
});

Deno.test("every method finds both angles of a tall panel and a wide one, or is refused by name", async () => {
  for (const method of methodsWhere(({ network, filter }) => network !== "questioner" && filter.kind !== "bound")) {
    const scenario = { method, panel: ["3x8", "8x3"], elevation: [-50, 50], snr: 15, pilots: 24, trials: 30 };
    if (METHODS[method].limits?.oneAngleOnly) {
      await assertRejects(rowsOf(scenario), { code: "unsupported", field: "method", value: method });
      continue;
    }
    const trials = toRows(await sweepTrials(scenario, quiet));
    for (const [truth, estimate] of [["angle_deg", "estimate_deg"], ["elevation_deg", "estimate_elevation_deg"]]) {
      const errors = trials.map((row) => Math.abs(row[truth] - row[estimate])).sort((a, b) => a - b);
      assert(
        errors[30] < 8 && mean(trials.map((row) => Math.abs(row[truth]))) > 15,
        `${method} ${truth} ${errors[30]}`,
      );
    }
    const [{ angle_deg, estimate_deg, elevation_deg, estimate_elevation_deg, loss }] = trials;
    assertAlmostEquals(
      loss,
      toRadians(Math.hypot(angle_deg - estimate_deg, elevation_deg - estimate_elevation_deg)) ** 2,
    );
  }
});

Deno.test("a method asks about the elevation where that is what is in doubt", async () => {
  const narrow = { panel: "2x16", range: [-1, 1], elevation: [-60, 60], snr: 5, pilots: 8, trials: 150 };
  const rows = await rowsOf({ ...narrow, method: ["weighted", "multipath", "noncoherent"] });
  for (const { method, gain_loss_db } of rows) assert(gain_loss_db < 0.7, `${method} ${gain_loss_db}`);
});

Deno.test("the bound on an oblong panel is Cramér and Rao's", async () => {
  const [{ mse, mse_se }] = await rowsOf({
    method: "all-antennas",
    panel: "16x2",
    range: [-9, 9],
    elevation: [-9, 9],
    snr: 30,
    trials: 300,
  });
  // With α known, the information is 2·n·SNR·π²·Σ (c, r)ᵀ(c, r) over the elements.
  const [cc, cr, rr] = [2 * sum(steps(0, 1, 15).map((c) => c * c)), 120, 16];
  assertAlmostEquals(mse, (cc + rr) / (cc * rr - cr * cr) / (2 * 10 * 1000 * Math.PI ** 2), 3.5 * mse_se);
});

Deno.test("rare sampling on a panel gives the plain loss", async () => {
  const scenario = {
    panel: "4x4",
    method: "weighted",
    snr: -6,
    phaseError: 20,
    priorSpread: 30,
    elevation: [0, 70],
    trials: 3000,
  };
  const [plain, rare] = await rowsOf({ ...scenario, sampling: ["plain", "rare"] });
  assertMatch(rare.remedies, /posterior risk/);
  assertAlmostEquals(rare.mse, plain.mse, 3 * Math.hypot(plain.mse_se, rare.mse_se));
});

Deno.test("tracking on a panel beats starting afresh", async () => {
  const [kept, fresh] = await rowsOf({
    panel,
    method: "weighted",
    slots: 15,
    motion: 1,
    drift: 1,
    tracking: [true, false],
    trials: 20,
  });
  assert(kept.gain_loss_db < 0.1 && fresh.gain_loss_db > 1, `${kept.gain_loss_db} ${fresh.gain_loss_db}`);
});

Deno.test("along a track, the refined estimate keeps what earlier slots knew", async () => {
  const [{ rmse_deg }] = await rowsOf({
    panel,
    method: "weighted",
    slots: 12,
    motion: 0.1,
    slotPilots: 1,
    pilots: 16,
    trials: 40,
  });
  assert(rmse_deg < 1.2, `${rmse_deg}`); // from this slot's pilot alone it is 1.4
});

Deno.test("an aligner gives both angles, and doubts a signal that no direction explains", async () => {
  const drive = async (signal) => {
    const aligner = await createAligner({ panel, method: "weighted", snr: 20 }, quiet);
    while (!aligner.done) aligner.observe(inner(aligner.nextBeam(), signal));
    return aligner;
  };
  const aligner = await drive(steeringVector(24, panel, { elevation: -13 })),
    { azimuth, elevation } = aligner.direction();
  assert(Math.hypot(azimuth - 24, elevation + 13) < 0.05 && azimuth === aligner.estimate());
  assert(aligner.assess({ within: 0.2 }).confidence > 0.9 && !aligner.assess().problem);
  assert((await drive(steeringVector(24, 64))).assess().problem);
});

Deno.test("a method of one's own is given both angles, and must return both", async () => {
  const meanOf = (hypotheses, name) => sum(hypotheses.map((h) => h.probability * h[name]));
  const estimator = (all) => ({ azimuth: meanOf(all, "angle"), elevation: meanOf(all, "elevation") });
  const [own, named] = await rowsOf(
    [{ method: { name: "own", estimator } }, { estimator: "mean" }].map((each) => ({
      ...each,
      panel: "4x4",
      trials: 20,
    })),
  );
  assertAlmostEquals(own.mse, named.mse, 1e-7);
  await assertRejects(
    rowsOf({ panel, method: { name: "own", estimator: () => 3 } }),
    { code: "own-code-result", field: "estimator", value: 3, message: /\{ azimuth, elevation \}/ },
  );
});

Deno.test("a trace and a beam are drawn over both angles", async () => {
  const trace = await traceTrial({ panel, snr: 10 }),
    { posterior } = trace.steps.at(-1),
    sector = trueSector(trace, 10);
  assert(posterior[sector - 1] > 0.4 && Math.abs(trace.elevation.centres[sector - 1] - trace.elevation.angle) <= 3.75);
  const [[, { marks: [{ data }] }]] = traceChart(trace, [10]), darkest = data.find(({ share }) => share === 1);
  assert(Math.hypot(darkest.x - trace.estimate, darkest.y - trace.elevation.estimate) < 1e-9);
  assertEquals(spectrumChart(await designBeam([1, 2, 18], { panel })).marks.at(-1).data.length, 8); // the outline's edges
  assertThrows(() => replayHtml([trace]), { code: "unsupported", message: /panel/ });
});

Deno.test("what a panel cannot do is refused by name, and one row is a line", async () => {
  const cases = [
    [{ panel: "8by8" }, { code: "invalid-value", field: "panel", value: "8by8" }],
    [{ panel: "100x100" }, { code: "too-large", field: "panel", value: "100x100", message: /10000 elements/ }],
    [{ panel: "64x64" }, { code: "too-large", field: "panel", value: "64x64", message: /× sectors/ }],
    [{ panel, antennas: 32 }, { code: "conflict", field: "antennas", value: 32, message: /has 64/ }],
    [{ panel, onGrid: true }, { code: "conflict", field: "onGrid", value: true }],
    [{ elevation: [-10, 10] }, { code: "missing-field", field: "elevation", value: [-10, 10] }],
    [{ elevationSectors: 4 }, { code: "missing-field", field: "elevationSectors", value: 4 }],
  ];
  for (const [scenario, refusal] of cases) await assertRejects(rowsOf(scenario), refusal);
  const [row, line] = await rowsOf([{ panel: "16x1", trials: 20 }, { antennas: 16, trials: 20 }]);
  assertEquals(row.mse, line.mse);
});

testInFolder(
  "a panel's table runs again as it is, in shards too, and a questioner is trained for it",
  async (folder) => {
    const asked = { panel: ["4x4", "6x2"], method: ["lws", "sweep"], elevation: [-20, 40], trials: 20 }, warnings = [];
    const table = await sweep(asked, { cache: false, workers: 1, onWarning: (text) => warnings.push(text) });
    await writeTable(`${folder}/a.csv`, table);
    assertEquals([await rowsOf(await readScenarios(`${folder}/a.csv`)), warnings], [toRows(table), []]);
    const run = (words) => cli(words, { cwd: folder }),
      command = "simulate --panel 3x3 --method neural --trials 600 --format json";
    const direct = (await run("simulate --panel 8x8 --elevation=-20:40 --trials 20 --format json")).out;
    const overridden = (await run("simulate --scenario a.csv --panel 8x8 --method lws --format json")).out;
    assertEquals(JSON.parse(overridden)[0].mse, JSON.parse(direct)[0].mse);
    const [, training] = /Run: beam20q (train .*--panel 3x3.*)/.exec((await run(command)).err);
    assertEquals((await run(`${training} --steps 20 --width 8`)).code, 0);
    for (const i of [1, 2]) await run(`${command} --shard ${i}/2 --out ${i}.shard`);
    const { out } = await run(command);
    assert(JSON.parse(out)[0].mse < 0.3);
    assertEquals((await run("merge 1.shard 2.shard --format json")).out, out);
  },
);
