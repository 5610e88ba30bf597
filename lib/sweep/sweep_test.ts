import { readScenarios, readTable, writeTable } from "../api/storage.ts";
import { sweep, sweepTrials } from "../api/sweep.ts";
import { Random } from "../engine/math/random.ts";
import { estimateMean } from "../engine/math/statistics.ts";
import { summarise } from "../engine/results/summary.ts";
import { EMPTY_TALLY, runChunk } from "../engine/results/tally.ts";
import { planOf } from "../engine/scenario/plan.ts";
import { toScenario } from "../engine/scenario/validate.ts";
import { toRows } from "../tables/frames.ts";
import { readStoredSweeps } from "../tables/stored_scenarios.ts";
import { assertWarned, assertWarnings, rowsOf, sweepWarnings, testInFolder, warningLog } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects } from "../testing.ts";

Deno.test("results are identical for any number of workers", async () => {
  const scenarios = { method: ["lws", "calibrated"], snr: [-5, 5], fading: "rician", trials: 1100 };
  assertEquals(await rowsOf(scenarios, { workers: 3 }), await rowsOf(scenarios));
});

Deno.test("a list in any field gives a column, and every combination", async () => {
  const rows = await rowsOf({
    pilots: [2, 4],
    range: [[-60, 60], [0, 30]],
    deadElements: [3, 4],
    snr: [0, 5],
    trials: 5,
  });
  assertEquals(rows.length, 8);
  assertEquals(Object.keys(rows[0]).slice(0, 4), ["method", "pilots", "range", "snr_db"]);
  assertEquals([rows[7].pilots, rows[7].range, rows[7].snr_db, rows[7].mean_pilots], [4, "0:30", 5, 4]);
});

Deno.test("a list of seeds labels its rows too", async () => {
  const rows = await rowsOf({ seed: [1, 2], trials: 5 });
  assertEquals(Object.keys(rows[0]).slice(0, 3), ["method", "seed", "snr_db"]);
  assert(rows[0].mse !== rows[1].mse);
});

Deno.test("the summary is that of the per-trial table, and methods share their angles", async () => {
  const scenarios = { method: ["lws", "sweep"], snr: -5, trials: 700 }, [summary] = await rowsOf(scenarios);
  const trials = toRows(await sweepTrials(scenarios)), lws = trials.slice(0, 700);
  const loss = estimateMean(lws.map((row) => ((row.estimate_deg - row.angle_deg) * Math.PI / 180) ** 2));
  assertAlmostEquals(summary.mse, loss.mean);
  assertAlmostEquals(summary.mse_se, loss.se);
  assertAlmostEquals(summary.miss_rate, lws.filter((row) => row.missed).length / 700);
  assertAlmostEquals(
    10 ** (-summary.gain_loss_db / 10),
    estimateMean(lws.map((row) => 10 ** (-row.gain_loss_db / 10))).mean,
  );
  assertEquals(trials.slice(700).map((row) => row.angle_deg), lws.map((row) => row.angle_deg));
});

Deno.test("the interval covers a loss made of rare wild errors, where the normal one fails", () => {
  const plan = planOf(toScenario({})), width = 2 * Math.PI / 3, trials = 1000, runs = 400;
  for (const rate of [0.0005, 0.003, 0.3]) {
    const truth = rate * width ** 2 / 6 + (1 - rate) * 0.03 ** 2 / 12;
    let covered = 0, coveredByNormal = 0;
    for (let run = 0; run < runs; run++) {
      const random = new Random(run, 0, 0);
      const error = () =>
        random.uniform() < rate ? width * (random.uniform() - random.uniform()) : random.between(-0.015, 0.015);
      const trial = () => {
        const loss = error() ** 2, largeError = Number(loss > (width / 20) ** 2);
        return {
          loss: { small: loss * (1 - largeError), large: loss * largeError },
          weight: 1,
          largeError,
          miss: 0,
          pilots: 1,
          gain: 1,
          arrayGain: 1,
          accuracy: NaN,
        };
      };
      const { mse, mse_se, mse_low, mse_high } = summarise(
        runChunk(trial, { start: 0, end: trials, done: EMPTY_TALLY }),
        plan,
      );
      covered += mse_low <= truth && truth <= mse_high;
      coveredByNormal += Math.abs(mse - truth) <= 1.96 * mse_se;
    }
    assert(covered / runs > 0.93, `covered ${covered} at the rate ${rate}`);
    assert(rate > 0.01 ? covered / runs < 0.99 : coveredByNormal / runs < 0.85);
  }
});

Deno.test("precision stops each point when it is tight enough, for any workers, and warns at the cap", async () => {
  const scenarios = { method: "two-stage", snr: [-10, 0, 20], trials: 8000 }, warnings = [];
  const rows = await rowsOf(scenarios, { precision: 0.1, onWarning: (_, details) => warnings.push(details) });
  assert(rows[0].trials < rows[1].trials && rows[1].trials < 8000 && rows[1].mse_high <= 1.1 * rows[1].mse);
  assertEquals([rows[2].trials, warnings], [8000, [{ code: "precision-not-reached", field: "trials", value: 8000 }]]);
  assertEquals(await rowsOf(scenarios, { precision: 0.1, workers: 2 }), rows);
  assertEquals((await rowsOf({ method: "two-stage", snr: 0, trials: rows[1].trials }))[0], rows[1]);
});

Deno.test("each impairment costs something, and less if the receiver knows of it", async () => {
  for (
    const impairment of [{ phaseBits: 1 }, { phaseError: 40, gainError: 2 }, { spacing: 0.45 }, {
      deadElements: [1, 2, 3, 4, 5, 6],
    }]
  ) {
    const [known, unknown] = await rowsOf({
      ...impairment,
      antennas: 16,
      sectors: 16,
      snr: 10,
      assumeIdeal: [false, true],
      trials: 600,
    });
    assert(known.miss_rate < unknown.miss_rate, JSON.stringify(impairment));
  }
  const [clean, ...spoilt] = await rowsOf(
    [{}, { snrError: -20 }, { secondPath: -1 }, { alphaPhaseError: 120 }].map((each) => ({ ...each, trials: 600 })),
  );
  for (const row of spoilt) assert(row.miss_rate > 2 * clean.miss_rate, row.scenario);
});

Deno.test("bad input names the field, the value and the remedy", async () => {
  const cases = [
    [{ antennas: 1 }, { code: "invalid-value", field: "antennas", value: 1, message: /from 2/ }],
    [{ snr: NaN }, { code: "invalid-value", field: "snr", value: NaN }],
    [{ pilot: 3 }, { code: "unknown-field", field: "pilot", value: 3, message: /did you mean pilots/ }],
    [{ method: "lsw" }, { code: "invalid-value", field: "method", value: "lsw", message: /did you mean lws/ }],
    [{ range: [10, -10] }, { code: "invalid-value", field: "range", value: [10, -10], message: /lower first/ }],
    [{ antennas: 4096, sectors: 16_384 }, { code: "too-much-memory", field: "sectors", value: 16384 }],
    [{ method: "weighted", rule: "1bit" }, { code: "unsupported", field: "rule", value: "1bit", message: /full rule/ }],
    [{ snr: [] }, { code: "invalid-value", field: "snr", value: [], message: /at least one/ }],
    [{ deadElements: [65] }, { code: "invalid-value", field: "deadElements", value: [65], message: /1 to 64/ }],
  ];
  for (const [scenario, refusal] of cases) await assertRejects(rowsOf(scenario), refusal);
});

Deno.test("an ambiguous range or spacing gets one warning that explains it", async () => {
  const ambiguous = { code: "ambiguous-range", field: "range" };
  const cases = [
    [{ range: [-100, 100] }, [{ ...ambiguous, value: [-100, 100], message: /180° − θ/ }]],
    [{ spacing: 0.7 }, [{ ...ambiguous, value: [-60, 60], message: /grating lobes/ }]],
    [{ range: [-90, 90] }, []],
  ];
  for (const [scenario, expected] of cases) {
    assertWarnings(await sweepWarnings({ ...scenario, sectors: 128, snr: [0, 1], trials: 1 }), expected);
  }
});

testInFolder("a table comes back whole from each format, and runs again from its own scenarios", async (folder) => {
  const options = { cache: false, workers: 1 };
  const table = await sweep({
    rule: ["full", "1bit"],
    range: [[-60, 60], [-5, 5]],
    onGrid: [false, true],
    snr: -2.5,
    trials: 30,
  }, options);
  for (const extension of ["parquet", "csv", "json"]) {
    const path = `${folder}/table.${extension}`;
    await writeTable(path, table);
    assertEquals(toRows(await readTable(path)), toRows(table));
    assertEquals(await rowsOf(await readScenarios(path)), toRows(table));
  }
});

testInFolder("a user's text is no formula in CSV, and reads back as it was", async (folder) => {
  const name = '=SUM(1,"2")', method = { name, questioner: ({ steer }) => steer(0) };
  await writeTable(`${folder}/a.csv`, await sweep({ method, trials: 1 }, { cache: false }));
  assertMatch(Deno.readTextFileSync(`${folder}/a.csv`), /\n"'=SUM\(1,""2""\)",/);
  assertEquals(toRows(await readTable(`${folder}/a.csv`))[0].method, name);
});

testInFolder("scenario files are versioned, and find their inputs beside themselves", async (folder) => {
  const read = (content) => {
    Deno.writeTextFileSync(`${folder}/s.json`, typeof content === "string" ? content : JSON.stringify(content));
    return readScenarios(`${folder}/s.json`);
  };
  Deno.writeTextFileSync(`${folder}/a.csv`, "");
  assertEquals(await read({ version: 2, snr: [0, 5], array: "a.csv" }), [{ snr: [0, 5], array: `${folder}/a.csv` }]);
  await assertRejects(read({ snr: 0 }), { code: "unknown-version", message: /add "version": 2/ });
  await assertRejects(read({ version: 3 }), { code: "unknown-version", message: /upgrade/ });
  await assertRejects(read({ version: 1, sectors: 0 }), {
    code: "invalid-value",
    field: "sectors",
    value: 0,
    path: `${folder}/s.json`,
  });
  await assertRejects(read('{\n"version": 1,\n}'), { code: "damaged-file", path: `${folder}/s.json`, line: 3 });
});

Deno.test("a key or a field that changes nothing is reported, unless another scenario uses it", async () => {
  const warningsWith = (scenario) => sweepWarnings({ ...scenario, trials: 1 });
  const misspelt = { name: "a", questioner: ({ steer }) => steer(0), serch: 1 };
  assertWarned(await warningsWith({ method: misspelt }), { code: "unknown-key", field: "serch" });
  assertWarned(await warningsWith({ flip: 0.2 }), { code: "idle-field", field: "flip", value: 0.2, message: /1-bit/ });
  assertEquals(await warningsWith({ flip: 0.2, rule: ["full", "1bit"] }), []);
});

testInFolder("a table whose columns contradict its scenarios is reported when it is run again", async (folder) => {
  const path = `${folder}/a.csv`, { warnings, warn } = warningLog();
  const read = () => readStoredSweeps(path, undefined, warn);
  await writeTable(path, await sweepTrials({ trials: 2 }));
  await read();
  await writeTable(
    path,
    await sweep({ rule: [null, "1bit"], antennas: [null, 8], snr: 7, trials: 2 }, { cache: false }),
  );
  await read();
  assertEquals(warnings, []);
  Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace("\nlws,64,1bit,7,", "\nlws,64,1bit,9,"));
  await read();
  assertWarned(warnings, { code: "edited-table", path, message: /row 2 .*snr_db 9\b.* 7\b/ });
});

testInFolder(
  "Parquet carries no hint of string_view, and a JSON table may pass a scenario file's limit",
  async (folder) => {
    const table = await sweep({ trials: 2 }, { cache: false });
    await writeTable(`${folder}/a.parquet`, table);
    assert(!new TextDecoder().decode(Deno.readFileSync(`${folder}/a.parquet`)).includes("ARROW:schema"));
    Deno.writeTextFileSync(`${folder}/a.json`, JSON.stringify(toRows(table)) + " ".repeat(65 * 2 ** 20));
    assertEquals((await readScenarios(`${folder}/a.json`)).length, 1);
  },
);
