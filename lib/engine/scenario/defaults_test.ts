// The user describes the link, and the receiver follows: no flag is needed to get the right one.
import { createAligner } from "../../api/aligner.ts";
import { steeringVector } from "../../api/signals.ts";
import { Loader, setupOf } from "../../inputs/loader.ts";
import { rowsOf, testInFolder } from "../../test_support.ts";
import { assert, assertEquals, assertThrows } from "../../testing.ts";
import { inner, polar, times } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { mean, span, steps } from "../math/sequences.ts";
import { estimateMean } from "../math/statistics.ts";
import { fromDb } from "../math/units.ts";
import { trialRunner } from "../simulate/runner.ts";
import { InputError } from "../support/errors.ts";
import { buildExperiment } from "./build.ts";
import { toScenario } from "./validate.ts";

Deno.test("plain commands lose no more gain than a well set receiver, and get no warning", async () => {
  const coarse = { phaseBits: 1, constantModulus: true }, rayleigh = { fading: "rayleigh" };
  // A pencil on a grid of ten points a beam loses 0.009 dB, and one of 1-bit phases 20·log₁₀(π/2) = 3.92 dB.
  const cases = [
    [{ snr: 10 }, 0.012],
    [{ snr: 10, antennas: 256 }, 0.012],
    [{ method: "weighted", antennas: 1024, pilots: 16, trials: 20 }, 0.02],
    [{ method: "weighted", antennas: 8, snr: 10, range: [-90, 90] }, 0.01],
    [{ method: "sweep", fit: true, rule: "power", pilots: 64, snr: 20, ...coarse }, 3.95],
    [{ method: ["lws", "weighted"], snr: 10, slots: 5, motion: 0.5, newPhase: true }, 0.06],
    [{ method: "weighted", ...rayleigh, snr: 20, carrierOffset: 20, pilots: [16, 64] }, 0.1],
    [{ method: ["weighted", "omp"], antennas: 16, snr: 20, carrierOffset: 170, pilots: 32, trials: 40 }, 0.05],
    [{ method: "fixed", ...rayleigh, pilots: 14, trials: 1500 }, 1.8],
    [{ method: ["lws", "weighted"], snr: 45, snrKnown: false }, 0.02],
    // The pencil on the stronger path hears 1/(1 + 10^−0.6) of both, which is 0.97 dB less.
    [{ method: "weighted", snr: 30, secondPath: -6 }, 1.2],
    [{ method: "multipath", antennas: 16, ...rayleigh, pathCount: 3, snr: 15, pilots: 12, carrierOffset: 15 }, 0.35],
  ];
  for (const [scenario, most] of cases) {
    const said = [], rows = await rowsOf({ trials: 150, ...scenario }, { onWarning: (text) => said.push(text) });
    for (const row of rows) assert(row.gain_loss_db < most, `${row.scenario} loses ${row.gain_loss_db} dB`);
    assertEquals(said, []);
  }
});

Deno.test("α is told only where it is the paper's constant, or the receiver cannot do without it", () => {
  const gainOf = (scenario) => toScenario(scenario).gain;
  const changing = [
    { fading: "rician" },
    { pathCount: 2 },
    { secondPath: -20 },
    { channel: "cdl-d" },
    { paths: "scene.csv" },
    { phaseDrift: 1 },
    { carrierOffset: 1 },
    { snrSpread: 1 },
    { snrKnown: false },
    { slots: 3, newPhase: true },
    { slots: 3, blockage: 1 },
    { peerAntennas: 2 },
  ];
  const constant = [{}, { panel: "4x4" }, { slots: 3, motion: 1 }, { phaseBits: 2, phaseError: 9 }, {
    peerAntennas: 1,
  }];
  assertEquals(changing.filter((link) => gainOf(link) !== "kalman"), []);
  assertEquals(constant.filter((link) => gainOf(link) !== "known"), []);
  const needing = [
    { gain: "known" },
    { rule: "1bit" },
    { method: "calibrated" },
    { method: "bound" },
    { alphaPhaseError: 5 },
    { method: { name: "mine", logLikelihood: () => 0 } },
  ];
  assertEquals(needing.filter((receiver) => gainOf({ fading: "rayleigh", ...receiver }) !== "known"), []);
});

Deno.test("a receiver that is not told α knows nothing of its phase, with no fading and on a radio too", async () => {
  const signal = steeringVector(23, 64);
  for (const [scenario, options] of [[{ gain: "kalman" }, {}], [{}, { noiseFloorDb: -18 }]]) {
    const estimates = [];
    for (const phase of [0, 2, 4]) {
      const aligner = await createAligner({ ...scenario, method: "weighted" }, options);
      while (!aligner.done) aligner.observe(times(polar(1, phase), inner(aligner.nextBeam(), signal)));
      estimates.push(aligner.estimate());
    }
    assert(estimates.every((estimate) => Math.abs(estimate - estimates[0]) < 1e-3), `${estimates}`);
    assert(Math.abs(estimates[0] - 23) < 0.2);
  }
});

Deno.test("the grid is the paper's up to its aperture, and then keeps three hypotheses or more for each beam", () => {
  const gridOf = (scenario) => {
    const { sectors, subsectors } = setupOf(scenario).scenario;
    return [sectors, subsectors];
  };
  const links = [{}, { antennas: 8 }, { antennas: 256 }, { spacing: 1, range: [-30, 30] }, { range: [-90, 90] }];
  assertEquals(links.map(gridOf), [[64, 10], [64, 10], [256, 10], [64, 10], [96, 10]]);
  assertEquals([gridOf({ sectors: 4 }), gridOf({ antennas: 1024, sectors: 64 })], [[4, 10], [64, 48]]);
  for (const method of ["lws", "weighted", "sweep", "fixed"]) {
    const [sectors, subsectors] = gridOf({ method, antennas: 4096 });
    assert(sectors * subsectors >= 3 * 4096, method);
  }
  assertThrows(() => gridOf({ rule: "1bit", antennas: 4096 }), {
    code: "too-much-memory",
    field: "antennas",
    value: 4096,
  });
  assertEquals(buildExperiment(setupOf({ peerAntennas: 256 })).peer.receiver.space.sectors, 256);
});

testInFolder("the grid follows the size of a measured array, and the gain model a method's file", async (folder) => {
  const elements = span(0, 128), array = `${folder}/a.csv`, method = `${folder}/mine.ts`;
  const rows = steps(-60, 0.25, 60).map((angle) => {
    const { re, im } = steeringVector(angle, 128);
    return [angle, ...elements.flatMap((n) => [re[n], im[n]])];
  });
  const header = ["angle_deg", ...elements.flatMap((n) => [`re${n + 1}`, `im${n + 1}`])];
  Deno.writeTextFileSync(array, [header, ...rows].join("\n"));
  Deno.writeTextFileSync(method, 'export default { name: "mine", logLikelihood: () => 0 };');
  const given = [{ array }, { array, sectors: 64 }, { method, fading: "rayleigh" }];
  const [usual, set, own] = await new Loader(() => {}).loadAll(given.map(toScenario));
  assertEquals([usual.scenario.sectors, set.scenario.sectors, own.scenario.gain], [128, 64, "known"]);
});

Deno.test("with a timing, a beam sweep has the pilots to cover its range", () => {
  const pilotsOf = (scenario) => setupOf({ timing: "nr", ...scenario }).scenario.pilots;
  const methods = ["sweep", "two-stage", "bisection", "lws", "fixed"];
  assertEquals(methods.map((method) => pilotsOf({ method })), [64, 16, 12, 10, 10]);
  const links = [{ timing: null }, { pilots: 7 }, { range: [0, 30] }, { panel: "8x8" }, { peerAntennas: 16 }];
  assertEquals(links.map((link) => pilotsOf({ method: "sweep", ...link })), [10, 7, 16, 32, 80]);
  assertEquals(toScenario({ method: "sweep", pilotUs: 1, slots: 2 }).slotPilots, 64);
  assertEquals(pilotsOf({ method: "sweep", antennas: 2048 }), 2048);
});

/** Each of these draws some fields from a random stream. */
const oneOf = (...choices) => (random) => choices[random.index(choices.length)];
const eachOf = (name, ...values) => oneOf(...values.map((value) => ({ [name]: value })));
const merged = (...parts) => (random) => Object.assign({}, ...parts.map((part) => part(random)));
const LINK = merged(
  oneOf(...[8, 16].map((antennas) => ({ antennas, sectors: antennas, subsectors: 6, pilots: antennas }))),
  eachOf("snr", -5, 0, 10, 25),
  oneOf({}, { fading: "rayleigh" }, { fading: "rician" }, { fading: "rayleigh", pathCount: 2 }, { secondPath: -6 }, {
    channel: "cdl-d",
  }),
  oneOf(
    {},
    {},
    {},
    ...[10, 45, 180].map((phaseDrift) => ({ phaseDrift })),
    ...[5, 30].map((carrierOffset) => ({ carrierOffset })),
  ),
  oneOf({}, {}, { snrSpread: 20 }, { slots: 3, motion: 2, newPhase: true, slotPilots: 8 }),
  oneOf({}, {}, { constantModulus: true, phaseBits: 2 }, { phaseError: 20 }, { range: [-90, 90] }),
);
const METHOD = oneOf(
  ...["lws", "weighted", "fixed", "noncoherent", "multipath", "omp"].map((method) => ({ method })),
  { method: "weighted", rounds: 3 },
  { method: "sweep", fit: true },
  { method: "two-stage", fit: true, rule: "power" },
);
/**
 * Of the receiver, short of those that tell it α or its phase. A higher assumed SNR is left out, since under fading it
 * is known to help the searches of lws and weighted: docs/reference.md has that exception.
 */
const FLAGS = [
  { estimator: "mean" },
  { estimator: "peak" },
  { finalBeam: "estimate" },
  { gain: "kalman" },
  { gain: "mmse" },
  { rule: "power" },
  { rule: "full" },
  { snrKnown: false },
  { snrError: -10 },
  { assumedSpread: 0 },
  { assumeSteady: true },
  { assumeIdeal: true },
  { assumedFading: "rayleigh" },
  { assumedPaths: 3 },
  { expectEchoes: true },
  { expectEchoes: false },
  { likelihood: "midpoint" },
  { tracking: false },
  { subsectors: 12 },
];

/** Undefined if the scenario is refused, or if its `flag` does not act. */
async function gainsOf(scenario, flag, trials) {
  try {
    const setup = new Loader(() => {}).load(toScenario({ ...scenario, ...flag }));
    if (Object.keys(flag).some((name) => setup.overrides[name] === null)) return undefined;
    const run = await trialRunner(buildExperiment(setup));
    return trials.map((trial) => run(trial).gain);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** On the same draws: whether the other gains exceed the usual ones by over so many dB, beyond 2.5 standard errors. */
function isClearlyAhead(others, usual, db) {
  const { mean: lead, se } = estimateMean(others.map((gain, trial) => gain - fromDb(db) * usual[trial]));
  return lead > 2.5 * se;
}

/** Among hundreds of comparisons some look clear by chance, so each of those is tried again on other draws. */
const SCREENING = span(0, 120), CONFIRMING = span(120, 720);

async function failuresOver(links, count, changesOf, db) {
  const failures = [];
  for (const link of span(0, count).map((draw) => links(new Random(20, draw, STREAM.link)))) {
    const usual = await gainsOf(link, {}, SCREENING);
    for (const change of changesOf(link)) {
      const others = change.rule && link.rule ? undefined : await gainsOf(link, change, SCREENING);
      if (!others || !isClearlyAhead(others, usual, db)) continue;
      const [again, usualAgain] = [await gainsOf(link, change, CONFIRMING), await gainsOf(link, {}, CONFIRMING)];
      if (isClearlyAhead(again, usualAgain, db)) failures.push({ link, change, ratio: mean(again) / mean(usualAgain) });
    }
  }
  return failures;
}

Deno.test("on random links, no flag of the receiver gains over 0.3 dB on the default", async () => {
  assertEquals(await failuresOver(merged(LINK, METHOD), 40, () => FLAGS, 0.3), []);
});

Deno.test("on random links, fewer pilots or a lower SNR never clearly help", async () => {
  const less = ({ snr, pilots }) => [{ snr: snr - 10 }, { pilots: pilots / 2 }];
  assertEquals(await failuresOver(merged(LINK, METHOD), 40, less, 0.1), []);
});

Deno.test("on random links, a fitted sweep is never clearly behind the plain one", async () => {
  const fitted = oneOf(...["sweep", "two-stage"].flatMap((method) => [{ method }, { method, rule: "power" }]));
  assertEquals(await failuresOver(merged(LINK, fitted, oneOf({ fit: true })), 60, () => [{ fit: false }], 0.05), []);
});

Deno.test("that test of a lead can fail: it finds the better of two final beams", async () => {
  const link = oneOf({ antennas: 16, sectors: 16, snr: 10, finalBeam: "estimate" });
  assertEquals((await failuresOver(link, 1, () => [{ finalBeam: "best" }], 0.3)).length, 1);
});
