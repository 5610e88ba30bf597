import * as fc from "fast-check";
import { createAligner } from "../../api/aligner.ts";
import { createJudge } from "../../api/judge.ts";
import { createSelector, selectBeams } from "../../api/select.ts";
import { steeringVector } from "../../api/signals.ts";
import { bestNetRates, sweepTrials } from "../../api/sweep.ts";
import { toRows } from "../../tables/frames.ts";
import { assertWarned, experimentOf, holds, rowsOf, sweepWarnings } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "../../testing.ts";
import { inner, power } from "../math/complex.ts";
import { mean, span, sum } from "../math/sequences.ts";
import { crossingQueries } from "../search/crossing.ts";
import { sortPM } from "../search/searches.ts";

const SMALL = { antennas: 16, sectors: 16, subsectors: 4, pilots: 8, trials: 30 }, quiet = { onWarning() {} };
const RAYLEIGH = { fading: "rayleigh", gain: "kalman", estimator: "peak" };
const BATCHING = [
  { method: "weighted", gain: "kalman" },
  { method: "multipath", pathCount: 2, fading: "rayleigh" },
  { method: "noncoherent" },
  { method: "noncoherent", constantModulus: true, phaseBits: 3 },
  { method: "lws" },
  { method: "lws", rule: "1bit" },
  {
    method: { name: "own questioner", questioner: ({ sumSteering }) => sumSteering(({ queried }) => Number(queried)) },
  },
  { method: { name: "own search", search: (mass) => sortPM(Float64Array.from(mass)).map((sector) => sector + 1) } },
];
const figures = ({ mse, gain_loss_db }) => [mse, gain_loss_db];

Deno.test("a round for each pilot is the method itself, and one round is fixed", async () => {
  for (const receiver of BATCHING) {
    const [plain, each] = await rowsOf({ ...SMALL, ...receiver, rounds: [null, 8] });
    assertEquals([figures(each), each.mean_rounds, plain.mean_rounds], [figures(plain), 8, 8]);
  }
  for (const [i, same] of [{}, {}, { rule: "power", gain: "kalman" }].entries()) {
    const [one, fixed] = await rowsOf([{ ...SMALL, ...BATCHING[i], rounds: 1 }, {
      ...SMALL,
      ...BATCHING[i],
      ...same,
      method: "fixed",
    }]);
    assertEquals([figures(one), one.mean_rounds], [figures(fixed), 1]);
  }
});

Deno.test("no beam of a round depends on that round's measurements, and the next round's do", async () => {
  for (const receiver of BATCHING) {
    const beamsFor = async (angle) => {
      const aligner = await createAligner({ ...SMALL, ...receiver, snr: 20, roundPilots: [5, 3] }, quiet), rounds = [];
      while (!aligner.done) {
        rounds.push(aligner.nextBeams());
        for (const beam of rounds.at(-1)) {
          assertEquals(aligner.nextBeam(), beam);
          aligner.observe(inner(beam, steeringVector(angle, 16)));
        }
      }
      return rounds;
    };
    const [left, right] = [await beamsFor(-40), await beamsFor(25)];
    assertEquals([left.map(({ length }) => length), left[0]], [[5, 3], right[0]]);
    assert(power(inner(left[1][0], right[1][0])) < 0.5, JSON.stringify(receiver));
  }
});

Deno.test("rounds work on a panel, at both ends and along a track, and three do better than one", async () => {
  const worlds = [{ panel: "4x4", antennas: null }, { peerAntennas: 8, antennas: 16, snr: -3 }, { antennas: 32 }];
  for (const receiver of BATCHING) {
    const rows = await rowsOf(
      worlds.map((world) => ({ ...receiver, ...world, pilots: 16, rounds: 4, snr: 15, trials: 15 })),
    );
    for (const row of rows) assert(row.mean_rounds === 4 && row.gain_loss_db < (receiver.rule ? 4 : 1.5), row.scenario);
    const [one, three] = await rowsOf({ ...receiver, antennas: 32, pilots: 9, snr: 3, rounds: [1, 3], trials: 150 });
    assert(three.gain_loss_db < one.gain_loss_db, one.scenario);
    const [track] = await rowsOf({ ...receiver, ...SMALL, snr: 15, slots: 6, motion: 1, rounds: 2, slotPilots: 4 });
    assert(track.mean_rounds === 2 && track.gain_loss_db < 2, track.scenario);
  }
});

Deno.test("two rounds of 16 pilots lose about 1 dB on a Rayleigh path", async () => {
  const [one, two] = await rowsOf({
    method: "weighted",
    ...RAYLEIGH,
    pilots: 16,
    rounds: [1, 2],
    seed: 11,
    trials: 1500,
  });
  assert(two.gain_loss_db < 1.15 && one.gain_loss_db > two.gain_loss_db + 0.25);
});

Deno.test("sweeps and searches count their own rounds, and a search stops only between rounds", async () => {
  const rows = await rowsOf({ ...SMALL, method: ["sweep", "two-stage", "bisection", "omp", "hiepm", "all-antennas"] });
  assertEquals(rows.map((row) => row.mean_rounds), [1, 2, 4, 1, 8, 1]);
  const trials = toRows(await sweepTrials({ ...SMALL, snr: 5, epsilon: 0.1, roundPilots: [2, 3, 3] }, quiet));
  assertEquals([...new Set(trials.map((row) => `${row.rounds_used}: ${row.pilots_used}`))].sort(), [
    "1: 2",
    "2: 5",
    "3: 8",
  ]);
});

Deno.test("a split spends every pilot, in as many rounds as can be", () => {
  const count = fc.integer({ min: 2, max: 200 });
  holds(fc.property(count, count, fc.constantFrom(null, 4), (pilots, rounds, peerAntennas) => {
    const turns = experimentOf({ ...SMALL, sectors: 32, gain: "kalman", pilots, rounds, peerAntennas }).schedule.first;
    for (const turn of turns) assert(sum(turn.rounds) === turn.pilots && turn.rounds.every((size) => size >= 1));
    assertEquals(sum(turns.map((turn) => turn.rounds.length)), Math.min(pilots, rounds));
  }));
});

Deno.test("on a uniform posterior the queries are the bits of a Gray code", () => {
  assertEquals(crossingQueries(new Float64Array(8).fill(1 / 8), 3), [[0, 1, 2, 3], [0, 1, 6, 7], [0, 3, 4, 7]]);
});

Deno.test("time, rate and net rate follow their formulas, and a preset gives way to a flag", async () => {
  const scenario = { method: "sweep", pilots: 64, timing: "nr", trials: 200 };
  const [row] = await rowsOf(scenario), [sooner] = await rowsOf({ ...scenario, delayUs: 100 });
  assertAlmostEquals(row.time_us, 64 * 125 / 7 + 56 * 125 / 14, 0.2);
  assertAlmostEquals(sooner.time_us, row.time_us - 400);
  // At 0 dB the SNR after the array is the array gain.
  const rate = mean(
    toRows(await sweepTrials(scenario)).map(({ array_gain_db }) => Math.log2(1 + 10 ** (array_gain_db / 10))),
  );
  assertAlmostEquals(row.rate, rate, 1e-9);
  assertAlmostEquals(row.net_rate, rate * (1 - row.time_us / 20_000), 1e-9);
  assertEquals((await rowsOf({ ...scenario, frameUs: 1000 }))[0].net_rate, 0);
  assertEquals((await rowsOf({ trials: 2, pilotUs: 2 })).map((row) => [row.time_us, row.net_rate]), [[20, null]]);
});

Deno.test("the study takes few rounds when the wait is long, and more when it is free", async () => {
  const link = { method: "weighted", ...RAYLEIGH, pilots: [12, 24], rounds: [1, 4], pilotUs: 100, frameUs: 10_000 };
  const rows = toRows(
    await bestNetRates({ ...link, delayUs: [0, 1000], trials: 300 }, {
      ...quiet,
      cache: false,
      workers: 1,
      progress: false,
    }),
  );
  assertEquals(rows.map((row) => [row.delay_us, row.mean_rounds, row.seed]), [[0, 4, 1], [1000, 1, 1]]);
  await assertRejects(bestNetRates({}), { code: "missing-field", field: "frameUs", value: null });
});

Deno.test("rounds that cannot be had are refused, or warned of", async () => {
  const cases = [
    [{ method: "end-to-end", rounds: 2 }, { code: "unsupported", field: "rounds", value: 2, message: /use weighted/ }],
    [{ roundPilots: [4, 4], pilots: 10 }, { code: "conflict", field: "pilots", value: 10, message: /have 8/ }],
    [{ roundPilots: [4, 4], rounds: 3 }, { code: "conflict", field: "rounds", value: 3, message: /for 2/ }],
    [{ roundPilots: [3, 5], turns: [4, 4], peerAntennas: 8 }, {
      code: "conflict",
      field: "roundPilots",
      value: [3, 5],
    }],
    [{ delayUs: 5 }, { code: "missing-field", field: "delayUs", value: 5 }],
  ];
  for (const [scenario, refusal] of cases) await assertRejects(rowsOf(scenario), refusal);
  assertWarned(await sweepWarnings({ ...SMALL, method: "sweep", rounds: 2 }), {
    code: "idle-field",
    field: "rounds",
    value: 2,
    message: /weighted/,
  });
  assertWarned(await sweepWarnings({ ...SMALL, rounds: 99 }), { code: "pitfall", field: "rounds", value: 99 });
});

Deno.test("a radio hands a round back whole or not at all", async () => {
  const aligner = await createAligner({ ...SMALL, method: "noncoherent", roundPilots: [5, 3] }, quiet);
  assertThrows(() => aligner.observePowers([0]), { code: "out-of-order", message: /nextBeams/ });
  aligner.nextBeams();
  assertThrows(() => aligner.observePowers([0, 0, NaN]), { code: "invalid-value", field: "dbs[2]", value: NaN });
  assertThrows(() => aligner.observeAll([{ re: 0, im: 0 }, { re: 0 }]), {
    code: "invalid-value",
    field: "ys[1]",
    value: { re: 0 },
  });
  assertThrows(() => aligner.observePowers(Array(6).fill(0)), {
    code: "invalid-value",
    field: "dbs",
    value: [0, 0, 0, 0, 0, 0],
    message: /1 to 5/,
  });
  aligner.observePower(-9);
  aligner.observePower(-9);
  assertEquals([aligner.pilotsUsed, aligner.nextBeams().length], [2, 3]);
});

Deno.test("the judge counts a method's rounds, and holds it to those that are given", async () => {
  const judge = await createJudge({ antennas: 4, pilots: 4, rounds: 2, trials: 2, pilotUs: 1, delayUs: 10 }, quiet);
  const plain = await createJudge({ antennas: 4, pilots: 4, trials: 2 }, quiet), beam = steeringVector(0, 4);
  assertEquals([judge.nextBatch().rounds, plain.nextBatch().rounds], [2, 4]);
  const round = [[beam, null], [beam, beam]];
  assertEquals(judge.measureRound(round), round.map((beams) => plain.measure(beams)));
  judge.measure([beam, null]);
  assertThrows(() => judge.measure([beam, beam]), { code: "too-large", field: "beams[0]", message: /round 3/ });
  judge.finish({ estimates: [0, 0] });
  assertEquals(toRows(judge.table()).map((row) => [row.mean_pilots, row.mean_rounds, row.time_us]), [[2, 1.5, 17]]);
});

Deno.test("select probes in rounds, and tests on rows of their own", async () => {
  const rowAt = (place) => span(0, 16).map((beam) => -60 - Math.min(25, 2 * Math.abs(beam - place) ** 1.5));
  const measurements = span(0, 160).map((i) => rowAt(i * 0.618 % 1 * 15)),
    test = span(0, 40).map((i) => rowAt(0.005 + i * 0.37));
  const rows = toRows(
    await selectBeams({
      measurements,
      test,
      method: ["adaptive", "vote", "fixed"],
      pilots: 5,
      rounds: [1, 2],
      ...quiet,
    }),
  );
  assertEquals(
    rows.map((row) => [row.rounds, row.test_rows, row.calibration_rows]),
    [1, 2, 1, 2, null].map((rounds) => [rounds, 40, 160]),
  );
  assertEquals(rows[0].top1, rows[4].top1);
  assert(rows[1].top1 > 0.95 && rows[3].top1 > 0.9);
  const selector = createSelector({ measurements, roundPilots: [3, 2], ...quiet }), row = rowAt(11), sizes = [];
  while (!selector.done) {
    const probes = selector.nextProbes();
    sizes.push(new Set(probes).size);
    selector.observePowers(probes.map((probe) => row[probe - 1]));
  }
  assertEquals([sizes, selector.best()], [[3, 2], 12]);
});
