import { createAligner } from "../api/aligner.ts";
import { createJudge } from "../api/judge.ts";
import { steeringVector } from "../api/signals.ts";
import { sweepTrials } from "../api/sweep.ts";
import { inner, power } from "../engine/math/complex.ts";
import { toRows } from "../tables/frames.ts";
import { assertWarned, rowsOf, warningLog } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "../testing.ts";

const QUIET = { onWarning() {} };

/** Runs a built-in method from outside, with an aligner for each trial of a batch. */
async function judged(method, scenario, batchSize) {
  const judge = await createJudge(scenario, { batchSize, ...QUIET }), aligners = [];
  while (!judge.done) {
    const { trials, slot, alphas } = judge.nextBatch();
    while (aligners.length < trials) aligners.push(await createAligner({ ...scenario, ...method }, QUIET));
    const lanes = aligners.slice(0, trials);
    lanes.forEach((aligner, i) => slot === 1 ? aligner.reset(alphas?.[i]) : aligner.advance({ alpha: alphas?.[i] }));
    while (lanes.some(({ done }) => !done)) {
      const rounds = lanes.map((aligner) => aligner.done ? [] : aligner.nextBeams());
      const longest = rounds.reduce((a, b) => a.length < b.length ? b : a);
      const heard = judge.measureRound(longest.map((_, pilot) => rounds.map((beams) => beams[pilot] ?? null)));
      rounds.forEach((beams, i) => beams.length > 0 && lanes[i].observeAll(beams.map((_, pilot) => heard[pilot][i])));
    }
    judge.finish({ estimates: lanes.map((each) => each.direction()), beams: lanes.map((each) => each.finalBeam()) });
  }
  return toRows(judge.table())[0];
}

Deno.test("a built-in method that is run from outside gets its own row", async () => {
  const small = { antennas: 16, sectors: 16, subsectors: 4, trials: 40, snr: -3 };
  for (
    const [method, scenario] of [
      [{ method: "lws", epsilon: 0.1 }, { ...small, trials: 530, fading: "rayleigh", alphaPhaseError: 20 }],
      [{ method: "weighted" }, { ...small, gain: "kalman", fading: "rician", gainError: 1, phaseDrift: 5 }],
      [{ method: "weighted" }, { ...small, slots: 4, motion: 2, fading: "rician", fadingMemory: 0.8 }],
      [{ method: "two-stage" }, { ...small, phaseBits: 2, assumeIdeal: true, channel: "cdl-a" }],
      [{ method: "noncoherent" }, { ...small, rounds: 3, timing: "nr" }],
      [{ method: "noncoherent" }, { ...small, pilots: 24, rounds: 3, timing: "nr", report: "nr" }],
      [{ method: "sweep" }, { ...small, pilots: 16, report: 1, fit: true, fading: "rayleigh" }],
      [{ method: "lws" }, { ...small, sampling: "rare" }],
      [{ method: "lws" }, { panel: "4x4", trials: 20 }],
    ]
  ) {
    const mine = await judged(method, scenario, 7), [theirs] = await rowsOf({ ...scenario, ...method });
    assertEquals(Object.keys(mine), Object.keys(theirs));
    for (const [name, value] of Object.entries(theirs).filter(([, value]) => typeof value === "number")) {
      assert(Math.abs(mine[name] - value) <= 1e-9 * Math.abs(value), `${name}: ${mine[name]} against ${value}`);
    }
  }
});

Deno.test("the size of a batch changes no digit", async () => {
  const scenario = { antennas: 8, trials: 1100 }, method = { method: "sweep" };
  assertEquals(await judged(method, scenario, 3), await judged(method, scenario, 64));
});

Deno.test("a judge tells α only under a known gain, and goes through a sweep's points in order", async () => {
  const judge = await createJudge({ gain: ["known", "kalman"], snr: 10, snrError: -10, trials: 3 }, { batchSize: 2 });
  const seen = [];
  while (!judge.done) {
    const { trials, alphas, noiseVariance } = judge.nextBatch();
    seen.push([trials, alphas?.length, noiseVariance]);
    judge.finish({ estimates: new Float64Array(trials) });
  }
  assertEquals(seen, [[2, 2, 1 / 64], [1, 1, 1 / 64], [2, undefined, 1 / 64], [1, undefined, 1 / 64]]);
  assertEquals(toRows(judge.table()).map((row) => [row.method, row.gain, row.mean_pilots]), [
    ["mine", "known", 0],
    ["mine", "kalman", 0],
  ]);
});

Deno.test("a final beam alone is scored by its gain, and by where it points", async () => {
  const angles = toRows(await sweepTrials({ trials: 50 })).map((row) => row.angle_deg);
  const judge = await createJudge({ trials: 50 }), beams = angles.map((angle) => steeringVector(angle + 0.5, 64));
  judge.nextBatch();
  judge.finish({ beams });
  const [{ rmse_deg, gain_loss_db }] = toRows(judge.table());
  const gain = beams.reduce((total, beam, i) => total + power(inner(beam, steeringVector(angles[i], 64))), 0) / 50;
  assert(Math.abs(rmse_deg - 0.5) < 0.03 && Math.abs(gain_loss_db + 10 * Math.log10(gain)) < 1e-9);
});

Deno.test("a judge refuses a beam too many or too loud, and a refused call spends nothing", async () => {
  const start = async () => {
    const judge = await createJudge({ antennas: 4, pilots: 1, trials: 2 });
    assertThrows(() => judge.measure([]), { code: "out-of-order", message: /nextBatch/ });
    judge.nextBatch().scenario.range[0] = 59; // hers to spoil
    return judge;
  };
  const judge = await start(),
    beam = steeringVector(0, 4),
    scaled = (by) => ({ ...beam, re: beam.re.map((x) => by * x) });
  assertThrows(() => judge.measure([beam, scaled(1.001)]), {
    code: "invalid-value",
    field: "beams[1]",
    message: /norm 1.001/,
  });
  assertThrows(() => judge.measure([beam, scaled(NaN)]), {
    code: "invalid-value",
    field: "beams[1]",
    message: /4 finite/,
  });
  assertThrows(() => judge.measure([beam, steeringVector(0, 5)]), {
    code: "invalid-value",
    field: "beams[1]",
    message: /4 finite/,
  });
  assertThrows(() => judge.measure([beam]), { code: "invalid-value", field: "beams", message: /2 trials/ });
  const expected = (await start()).measure([beam, beam]);
  assertEquals(judge.measure([null, scaled(1 + 2 ** -20)]), [null, expected[1]]);
  assertThrows(() => judge.measure([beam, beam]), { code: "too-large", field: "beams[1]" });
  assertEquals(judge.measure([beam, null]), [expected[0], null]);
  assertThrows(() => judge.table(), { code: "out-of-order" });
  assertThrows(() => judge.finish({}), { code: "invalid-value", field: "answers", value: {} });
  assertThrows(() => judge.finish({ estimates: [0, NaN] }), {
    code: "invalid-value",
    field: "estimates[1]",
    value: NaN,
  });
  assertThrows(() => judge.finish({ estimates: [0, 0], beams: [beam, scaled(2)] }), {
    code: "invalid-value",
    field: "beams[1]",
  });
  judge.finish({ estimates: [0, 0] });
  assertEquals(JSON.parse(toRows(judge.table())[0].scenario).range, [-60, 60]);
  assertThrows(() => judge.nextBatch(), { code: "out-of-order", message: /table\(\)/ });
});

Deno.test("a judge refuses a method, a borrowed name and too large a batch, and warns of a receiver's settings", async () => {
  await assertRejects(() => createJudge({ method: "lws" }), { code: "conflict", field: "method", value: "lws" });
  await assertRejects(() => createJudge({}, { name: "weighted" }), {
    code: "conflict",
    field: "name",
    value: "weighted",
  });
  await assertRejects(() => createJudge({ antennas: 1024, sectors: 256 }, { batchSize: 2000 }), {
    code: "too-large",
    field: "batchSize",
    value: 2000,
    message: /allow 1024/,
  });
  await assertRejects(() => createJudge({ sampling: "rare" }, { batchSize: 17 }), {
    code: "too-large",
    field: "batchSize",
    value: 17,
    message: /allow 16/,
  });
  await assertRejects(() => createJudge({ channel: "cdl-a" }, { batchSize: 500 }), {
    code: "too-large",
    field: "batchSize",
    value: 500,
    message: /allow 200/,
  });
  const { warnings, warn } = warningLog();
  await createJudge({ epsilon: 0.1, rule: "1bit" }, { onWarning: warn });
  assertWarned(warnings, { code: "idle-field", field: "epsilon", value: 0.1 });
  assertWarned(warnings, { code: "idle-field", field: "rule", value: "1bit" });
});

Deno.test("a batch tells the array as the receivers know it, and each slot's pilots", async () => {
  const judge = await createJudge({ antennas: 4, gainError: 3, assumeIdeal: true, slots: 3, trials: 1 }), pilots = [];
  while (!judge.done) {
    pilots.push(judge.nextBatch().pilots);
    assertEquals(judge.steer([30]), [steeringVector(30, 4)]);
    assertThrows(() => judge.finish({ estimates: 0, beams: judge.steer([0]) }), {
      code: "invalid-value",
      field: "estimates",
      value: 0,
    });
    judge.finish({ estimates: [0] });
  }
  assertEquals(pilots, [10, 3, 3]);
});

Deno.test("where a beam points does not depend on how well the elements hear there", async () => {
  const scenario = { antennas: 4, element: "3gpp", range: [40, 60], trials: 20 }, tables = [];
  for (const answers of [{ beams: Array(20).fill(steeringVector(55, 4)) }, { estimates: Array(20).fill(55) }]) {
    const judge = await createJudge(scenario);
    judge.nextBatch();
    judge.finish(answers);
    tables.push(toRows(judge.table())[0]);
  }
  assert(Math.abs(tables[0].rmse_deg - tables[1].rmse_deg) < 0.1);
});

Deno.test("the judge's row for each trial is that of sweepTrials, up to the same limit", async () => {
  const scenario = { antennas: 8, sectors: 8, pilots: 4, snr: [-5, 5], trials: 11 }, angles = [-45, -15, 15, 45];
  const judge = await createJudge(scenario, { perTrial: true, batchSize: 4 });
  while (!judge.done) {
    const { trials } = judge.nextBatch(), beams = judge.steer(angles);
    const heard = beams.map((beam) => judge.measure(Array(trials).fill(beam)).map(power));
    const best = heard[0].map((_, i) => heard.findIndex((ys) => heard.every((other) => other[i] <= ys[i])));
    judge.finish({ estimates: best.map((k) => angles[k]) });
  }
  const mine = toRows(judge.trialTable()), theirs = toRows(await sweepTrials({ ...scenario, method: "sweep" }, QUIET));
  const gist = (row) => [row.snr_db, row.trial, row.angle_deg, row.loss.toFixed(9), row.gain_loss_db.toFixed(6)];
  assertEquals(mine.map(gist), theirs.map(gist));
  assertEquals(Object.keys(mine[0]), Object.keys(theirs[0]));
  await assertRejects(createJudge({ snr: [0, 1], trials: 500_001 }, { perTrial: true }), {
    code: "too-large",
    field: "trials",
    value: 500001,
    message: /1000000/,
  });
  const plain = await createJudge({ trials: 2e6 });
  assertThrows(() => plain.trialTable(), { code: "missing-field", field: "perTrial", value: false });
});

Deno.test("under a report, a band, a speed and a pilot gain, a plain sweep by hand gets the built-in one's rows", async () => {
  const told = { pilotGain: 6, bandwidth: 2000, carrier: 60, speed: 30 };
  const echoes = { pathCount: 3, fading: "rayleigh", delaySpread: 30 };
  const scenario = { antennas: 8, sectors: 8, pilots: 6, timing: "nr", trials: 30, snr: -5, ...echoes, ...told };
  const angles = [-50, -30, -10, 10, 30, 50];
  for (const [report, leftOut] of [["nr", 2], ["802.11ad", 5], [2, 4], [6, 0]]) {
    const judge = await createJudge({ ...scenario, report }, { perTrial: true, batchSize: 7 });
    while (!judge.done) {
      const batch = judge.nextBatch();
      assertEquals(batch.scenario, { ...batch.scenario, ...told, report });
      const heard = judge.measureRound(judge.steer(angles).map((beam) => Array(batch.trials).fill(beam)));
      const estimates = heard[0].map((_, trial) => {
        const levels = heard.map((ys) => ys[trial].bound === "at most" ? -1 : power(ys[trial]));
        assertEquals(levels.filter((level) => level < 0).length, leftOut);
        return angles[levels.indexOf(Math.max(...levels))];
      });
      judge.finish({ estimates });
    }
    // A report of every beam hears the band as a plain sweep with no report does.
    const builtIn = { ...scenario, report: leftOut > 0 ? report : null, method: "sweep", fit: false };
    const theirs = toRows(await sweepTrials(builtIn, QUIET));
    const gist = (row) => [row.trial, row.angle_deg, row.loss.toFixed(9), row.gain_loss_db.toFixed(6)];
    assertEquals(toRows(judge.trialTable()).map(gist), theirs.map(gist), `report ${report}`);
    const [row] = await rowsOf(builtIn);
    assertAlmostEquals(toRows(judge.table())[0].net_rate, row.net_rate, 1e-6);
  }
});
