// A row names only settings that acted. Both directions are held to what the trials do.
import { createAligner } from "../../api/aligner.ts";
import { steeringVector } from "../../api/signals.ts";
import { readScenarios, writeTable } from "../../api/storage.ts";
import { sweep } from "../../api/sweep.ts";
import { Loader, setupOf } from "../../inputs/loader.ts";
import { lossChart } from "../../plot/loss_chart.ts";
import {
  assertWarned,
  assertWarnings,
  experimentOf,
  methodsWhere,
  rowsOf,
  testInFolder,
  warningLog,
} from "../../test_support.ts";
import { assert, assertEquals, assertRejects } from "../../testing.ts";
import { inner } from "../math/complex.ts";
import { trialRunner } from "../simulate/runner.ts";
import { InputError } from "../support/errors.ts";
import { buildExperiment } from "./build.ts";
import { FIELD_NAMES, FIELDS } from "./fields.ts";
import { planOf } from "./plan.ts";
import { toScenario } from "./validate.ts";
import { errsOnlyByLuck } from "./variance_reduction.ts";

const SMALL = { antennas: 8, sectors: 8, subsectors: 3, pilots: 6, snr: 3 };
const RECEIVERS = [
  ...methodsWhere(({ network, filter }) => !network && filter.kind !== "bound").map((method) => ({ method })),
  { rule: "1bit", bitModel: "marcum" },
  { rule: "1bit" },
  { rule: "1bit", threshold: "ideal" },
  { rule: "power" },
  { rule: "1bit", search: "matched" },
  { gain: "kalman" },
  { method: "neighbours", rule: "power" },
  { method: "two-stage", fit: true },
  { method: "weighted", rounds: 2 },
  { method: "multipath", rounds: 2 },
  { method: "sweep", fit: true, assumedPaths: 2 },
];
const WORLDS = [
  {},
  { snr: -10, priorSpread: 10 },
  { onGrid: true },
  { slots: 6, motion: 4 },
  { slots: 6, motion: 4, tracking: false },
  { peerAntennas: 4, sectors: 2, snr: -5, pilots: 16 },
  { peerAntennas: 4, turns: [2, 2, 2] },
];
// deno-fmt-ignore
const CHANGES = {
  rule: "power", search: "dyapm", estimator: "peak", likelihood: "midpoint", flip: 0.4, threshold: "information",
  bitModel: "marcum", epsilon: 0.6, gain: "mmse", snrError: -9, alphaPhaseError: 60, priorKnown: false, subsectors: 1,
  phaseDrift: 50, assumedPaths: 3, hardwareSeed: 5, slotPilots: 4, assumedMotion: 20, assumedDrift: 30,
  fadingMemory: 0.2, fit: true, rounds: 3, assumeIdeal: true, fallback: true, objective: "gap",
  finalBeam: "estimate", assumedFading: "rician", assumedSpread: 20, expectEchoes: true, pilotGain: 9, report: "nr",
};

/** Every setting reaches the receiver here, so one that acts and is called idle shows. */
async function outcomes(setup) {
  const run = await trialRunner(buildExperiment(setup, { asGiven: true }));
  return JSON.stringify(Array.from({ length: 12 }, (_, trial) => run(trial)));
}

Deno.test("a field is called idle only if it changes no trial, and each other field changes some", async () => {
  const loader = new Loader(() => {}), load = (scenario) => loader.load(toScenario(scenario)), faults = [];
  for (const receiver of RECEIVERS) {
    const acting = new Map();
    for (const world of WORLDS.filter(({ peerAntennas }) => !peerAntennas || receiver.method !== "all-antennas")) {
      const base = { ...SMALL, ...receiver, ...world }, plain = await outcomes(load(base));
      for (const [name, value] of Object.entries(CHANGES).filter(([name, value]) => base[name] !== value)) {
        try {
          const setup = load({ ...base, [name]: value }), differs = await outcomes(setup) !== plain;
          if (setup.overrides[name] !== null) {
            acting.set(name, acting.get(name) || differs || isOwnChoice(receiver, name));
          } else if (differs) faults.push(`${name} acts in ${JSON.stringify(base)}`);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }
    }
    for (const [name, differs] of acting) if (!differs) faults.push(`${name} is idle in ${JSON.stringify(receiver)}`);
  }
  assertEquals(faults, []);
});

function isOwnChoice({ method }, name) {
  // With one path, the pencil on that path leaves the genie nothing to find on the grid.
  return {
    hiepm: ["estimator"],
    calibrated: ["threshold", "bitModel"],
    noncoherent: ["rule"],
    genie: ["subsectors"],
  }[method]?.includes(name);
}

testInFolder("a row carries the rule that acted, or none, and runs again as it is", async (folder) => {
  const { warnings, warn } = warningLog(),
    asked = [{ method: ["lws", "omp"], rule: "power" }, { method: "neighbours", rule: "1bit" }]
      .map((each) => ({ ...SMALL, ...each, slots: 2, trials: 20 }));
  const rows = await rowsOf(asked, { onWarning: warn });
  for (const rules of [rows.map((row) => row.rule), rows.map((row) => JSON.parse(row.scenario).rule)]) {
    assertEquals(rules, ["power", null, "power"]);
  }
  assertWarnings(warnings, [
    { code: "pitfall", field: "rule", value: "power", message: /^omp .* phases/ },
    { code: "pitfall", field: "rule", value: "1bit", message: /^neighbours .* whole powers/ },
  ]);
  await writeTable(`${folder}/a.csv`, await sweep(asked, { cache: false, workers: 1, onWarning() {} }));
  assertEquals(await rowsOf(await readScenarios(`${folder}/a.csv`)), rows);
  const asLws = await readScenarios(`${folder}/a.csv`, { method: "lws" });
  assertEquals(asLws.map(({ rule }) => rule), ["power", "power", "1bit"]);
});

Deno.test("a chart draws a method that ignores its x axis as one level curve", async () => {
  const rows = await rowsOf({ ...SMALL, method: ["lws", "sweep"], snrError: [-5, 0, 5], trials: 20 });
  const { legend, options, marks } = lossChart(rows, { y: "gain_loss_db" });
  assertEquals([legend.map(({ label }) => label), options.x.ticks], [["LWS", "Plain sweep"], [-5, 0, 5]]);
  assertEquals(marks[3][1][0].data.map(({ x, y }) => [x, y]), [-5, 0, 5].map((x) => [x, rows[3].gain_loss_db]));
});

Deno.test("a grid coarser than the beam is named, and its remedy works", async () => {
  const { warnings, warn } = warningLog(),
    run = (more) =>
      rowsOf({ antennas: 1024, sectors: 64, subsectors: 10, estimator: "mean", snr: 20, trials: 40, ...more }, {
        onWarning: warn,
      });
  assert((await run())[0].large_errors > 5);
  assertWarned(warnings, { code: "coarse-grid", field: "subsectors", value: 10 });
  const [mended] = await run({ subsectors: Number(/--subsectors (\d+)/.exec(warnings[0].message)[1]) });
  assertEquals([mended.large_errors, warnings.length], [0, 1]);
});

Deno.test("one pilot a slot under a new phase sends the user to the method that works", async () => {
  const { warnings, warn } = warningLog(),
    track = { slots: 30, motion: 0.5, slotPilots: 1, newPhase: true, pilots: 14, trials: 40 };
  const [coherent, powers] = await rowsOf([{ ...track, method: "weighted", gain: "kalman" }, {
    ...track,
    method: "noncoherent",
  }], {
    onWarning: warn,
  });
  assertWarnings(warnings, [{ code: "pitfall", field: "slotPilots", value: 1, message: /noncoherent$/ }]);
  assert(powers.gain_loss_db < coherent.gain_loss_db / 2);
});

Deno.test("an oversize run is refused by the field that the user raised", async () => {
  const cases = [
    [{ method: "weighted", slots: 10_000, slotPilots: 1024, sectors: 819 }, {
      code: "too-much-work",
      field: "slots",
      value: 10000,
    }],
    [
      { method: "multipath", pathCount: 8, sectors: 512, subsectors: 1000, pilots: 2 },
      { code: "too-much-memory", field: "subsectors", value: 1000 },
    ],
    [
      { method: "omp", antennas: 8, sectors: 16384, subsectors: 500, pilots: 2 },
      { code: "too-much-memory", field: "sectors", value: 16384, message: /or subsectors/ },
    ],
    [{ method: "sweep", antennas: 4096, slots: 10_000, slotPilots: 1024 }, {
      code: "too-much-work",
      field: "slots",
      value: 10000,
    }],
    [{ method: "multipath", pathCount: 8, slots: 10_000, slotPilots: 64 }, {
      code: "too-much-work",
      field: "slots",
      value: 10000,
    }],
    [{ method: "hiepm", antennas: 4096, sectors: 1024 }, { code: "too-much-memory", field: "antennas", value: 4096 }],
  ];
  setupOf({ method: "weighted", slots: 10_000, sectors: 256, drift: 1 }); // a long track is no oversize
  for (const [scenario, refusal] of cases) await assertRejects(rowsOf(scenario), refusal);
});

Deno.test("a positive SNR error makes the receiver expect less noise than there is", () => {
  assertEquals(experimentOf({ snr: 3, snrError: 7, antennas: 10 }).receiver.noiseVariance, 0.01);
});

Deno.test("a field that is idle does not reach the receiver", () => {
  const given = (method) => {
    const { snr, gainPrior, isBlind } =
      experimentOf({ snrError: 5, assumedFading: "rician", method, gain: "kalman" }).receiver;
    return [snr, gainPrior.mean, isBlind, experimentOf({ snrKnown: false, method }).receiver.isBlind];
  };
  assertEquals(given("lws"), [5, 1, false, true]);
  assertEquals(given("omp"), [0, 0, false, false]);
  const pathsOf = (method) => experimentOf({ method, snrKnown: false, pilots: 16 }).method.filter.paths;
  assertEquals(["omp", "multipath"].map(pathsOf), [1, 4]);
});

Deno.test("narrow intervals are trusted only for an exact filter, under fields that do not mislead it", () => {
  const trusts = (more) => errsOnlyByLuck(planOf(toScenario({ sampling: "rare", ...more })));
  assertEquals([{}, { method: "weighted", gainError: 1 }, { fading: "rician", gain: "kalman" }].map(trusts), [
    true,
    true,
    true,
  ]);
  const doubted = [
    { rule: "power" },
    { method: "multipath" },
    { method: { name: "own", search: "dyapm" } },
    { phaseDrift: 1 },
    { gain: "kalman" },
    { fading: "rician", gain: "mmse" },
  ];
  assertEquals(doubted.filter(trusts), []);
  const misleading =
    "alphaPhaseError assumeIdeal assumeSteady assumedFading assumedSpread bandwidth carrierOffset channel distance element elevation " +
    "elevationSectors epsilon expectEchoes fewestPaths likelihood panel pathCount peerAntennas peerPanel phaseDrift " +
    "priorKnown report rfChains secondPath snrError snrKnown snrSpread speed turns";
  assertEquals(FIELD_NAMES.filter((name) => FIELDS[name].misleads).sort().join(" "), misleading);
});

Deno.test("a radio's driver reads the assumed SNR even where the method does not", async () => {
  const said = [], signal = steeringVector(21, 16);
  const drive = async (more) => {
    const options = { noiseFloorDb: -32, record: true, onWarning: (text) => said.push(text) };
    const aligner = await createAligner({ rule: "1bit", antennas: 16, ...more }, options);
    while (!aligner.done) aligner.observe(inner(aligner.nextBeam(), signal));
    return aligner.trace.map(({ y }) => y);
  };
  assertEquals(await drive({ snr: 0, snrError: 20 }), await drive({ snr: 20 }));
  assertEquals(said, []);
});
