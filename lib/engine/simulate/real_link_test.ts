// A link with an unknown SNR, an unknown number of paths, coarse phase shifters and a carrier offset.
import * as fc from "fast-check";
import { readScenarios } from "../../api/storage.ts";
import { driveAligner } from "../../dev/faulty_radio.ts";
import { projectPath } from "../../host/files.ts";
import { experimentOf, holds, playPilot, rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { horizontal } from "../channel/direction.ts";
import { fitOffset } from "../filters/paths/carrier_offset.ts";
import { inner, ONE, plus, polar, power, times } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { mean, span } from "../math/sequences.ts";
import { toDb, toDegrees } from "../math/units.ts";
import { alignerOf } from "./experiment.ts";
import { trialRunner } from "./runner.ts";
import { World } from "./world.ts";

const FITTED = { method: "sweep", fit: true, rule: "power", pilots: 64 };
const [LINK] = await readScenarios(projectPath("data/examples/real_link.json"));
const BLIND = { snrKnown: false, estimator: "peak", pilots: 24, seed: 11 },
  THREE = { pathCount: 3, fading: "rayleigh" };
const phaseOf = ({ re, im }) => Math.atan2(im, re);

Deno.test("each trial draws its SNR, its number of paths and its carrier offset evenly", () => {
  const world = new World(experimentOf({ snr: 100, snrSpread: 30, pathCount: 4, fewestPaths: 2, carrierOffset: 20 }));
  const trials = span(0, 3000).map((trial) => {
    world.begin(trial);
    const beam = world.link.array.steer(world.direction), ys = span(0, 3).map(() => world.measure(beam));
    const [first, second] = [1, 2].map((t) =>
      toDegrees(phaseOf(times(ys[t], { re: ys[t - 1].re, im: -ys[t - 1].im })))
    );
    assertAlmostEquals(first, second, 0.1);
    return { db: toDb(world.paths.length * power(world.alpha)), paths: world.paths.length, offset: first };
  });
  // A uniform law of width w has the variance w²/12.
  assertAlmostEquals(mean(trials.map(({ db }) => db * db)), 30 ** 2 / 12, 4);
  assertAlmostEquals(mean(trials.map(({ offset }) => offset * offset)), 40 ** 2 / 12, 7);
  for (const count of [2, 3, 4]) {
    assertAlmostEquals(mean(trials.map(({ paths }) => Number(paths === count))), 1 / 3, 0.03);
  }
});

Deno.test("the elements of a chip share their error", () => {
  const { re } = experimentOf({ antennas: 8, phaseError: 40, chipElements: 4 }).link.array.steer(horizontal(0));
  assertEquals([new Set(re.slice(0, 4)).size, new Set(re.slice(4)).size, new Set(re).size], [1, 1, 2]);
});

Deno.test("told only the noise floor, a receiver acts the same whatever the true SNR, paths and offset", async () => {
  const actsOf = async (link) => {
    const aligner = await alignerOf(experimentOf({ ...link, antennas: 16, snrKnown: false, pilots: 16 }));
    const random = new Random(1, 0, STREAM.noise), signal = aligner.receiver.space.vectorAt(100), beams = [];
    while (!aligner.done) {
      beams.push(playPilot(aligner, (beam) => plus(inner(beam, signal), random.complexNormal(1e-3))));
    }
    return [...beams, aligner.finalBeam()];
  };
  for (const receiver of [{ method: "multipath" }, { method: "noncoherent" }, { method: "fixed" }]) {
    const other = { snr: 17, snrSpread: 20, pathCount: 3, fading: "rayleigh", carrierOffset: 9 };
    assertEquals(await actsOf(receiver), await actsOf({ ...receiver, ...other }));
  }
});

Deno.test("a steady offset is found from the phases, and random phases are told from one", () => {
  holds(fc.property(fc.integer({ min: -170, max: 170 }), fc.integer({ min: 0, max: 99 }), (degrees, seed) => {
    const random = new Random(seed, 0, 1),
      fit = (phaseAt) => fitOffset(span(0, 14).map((t) => ({ response: ONE, y: polar(1, phaseAt(t)), time: t })), 0.01);
    const steady = fit((t) => 1 + t * degrees * Math.PI / 180 + 0.1 * random.normal());
    // The offsets that are tried lie 2.8° apart, and the noise moves the best by 0.4° rms.
    assert(steady.evidence > 10 && Math.abs(toDegrees(steady.offset) - degrees) < 3);
    assert(fit(() => random.between(0, 2 * Math.PI)).evidence < 3);
  }));
});

Deno.test("noncoherent and the fitted sweep lose no more as the SNR rises to 40 dB, on any kind of channel", async () => {
  const channels = [{}, THREE, { secondPath: -6 }, { channel: "cdl-b" }, { channel: "cdl-d" }, {
    paths: projectPath("data/examples/paths.csv"),
  }];
  const receivers = [{ ...BLIND, rounds: 3 }, { pilots: 16, seed: 11 }, { ...BLIND, ...FITTED }];
  for (const scenario of channels.flatMap((channel) => receivers.map((receiver) => ({ ...channel, ...receiver })))) {
    const rows = await rowsOf({ method: "noncoherent", ...scenario, snr: [10, 25, 40], trials: 60 });
    for (const [before, after] of [[0, 1], [1, 2], [0, 2]].map((pair) => pair.map((i) => rows[i]))) {
      const noise = Math.hypot(before.gain_loss_db_se, after.gain_loss_db_se);
      assert(after.gain_loss_db < before.gain_loss_db + 2 * noise + 0.02, `${after.gain_loss_db}: ${after.scenario}`);
    }
  }
});

Deno.test("on the shipped link, 24 powers in three rounds lose no more than a plain sweep of 64, and its confidence holds", async () => {
  const [ours, sweep, fitted] = await rowsOf(
    [{ method: "noncoherent", pilots: 24, rounds: 3, assess: true }, { method: "sweep", fit: false }, {
      ...FITTED,
      assess: true,
    }].map((each) => ({
      ...LINK,
      ...each,
      seed: 11,
      trials: 300,
    })),
  );
  assert(ours.gain_loss_db < sweep.gain_loss_db && ours.told === "noise floor");
  for (const row of [ours, fitted]) assert(row.sure_rate > 0.6 && row.right_if_sure > 0.9, row.method);
});

Deno.test("among echoes, the fitted sweep has a better beam than the plain one, and seldom loses the link", async () => {
  const link = { ...BLIND, ...THREE, snr: 20, trials: 400 };
  const [plain, fitted] = await rowsOf([{ ...link, method: "sweep", pilots: 64 }, { ...link, ...FITTED }]);
  assert(fitted.gain_loss_db < plain.gain_loss_db - 0.55, `${fitted.gain_loss_db}, ${plain.gain_loss_db}`);
  assert(fitted.lost_rate < 0.01, `${fitted.lost_rate}`);
});

Deno.test("multipath follows a carrier offset, and otherwise says so and falls back on powers", async () => {
  const link = { ...BLIND, ...THREE, method: "multipath", snr: 10, assess: true, trials: 50 };
  const [steady, turning, unaware, random, powers] = await rowsOf([
    link,
    { ...link, carrierOffset: 90 },
    { ...link, carrierOffset: 90, assumeSteady: true },
    { ...link, phaseDrift: 180 },
    { ...link, method: "noncoherent" },
  ]);
  assert(
    turning.gain_loss_db < Math.min(steady.gain_loss_db + 0.5, powers.gain_loss_db - 1) && turning.flagged_rate < 0.1,
  );
  assert(unaware.gain_loss_db > 4 && unaware.flagged_rate > 0.7);
  assert(random.gain_loss_db < powers.gain_loss_db + 0.3 && random.flagged_rate > 0.85);
});

Deno.test("on one clean path, multipath names the angle though it looks for several, with few pilots or many", async () => {
  const rows = await rowsOf({ method: "multipath", snrKnown: false, snr: [15, 35], pilots: [6, 12, 20], trials: 25 });
  for (const row of rows) assert(row.large_errors === 0 && row.gain_loss_db < 0.3, row.scenario);
});

Deno.test("a sure estimate is right on a clustered panel and at both ends too", async () => {
  const links = [{ panel: "8x8", channel: "cdl-a", snr: 15, trials: 40 }, {
    peerAntennas: 32,
    ...THREE,
    trials: 200,
  }];
  for (const row of await rowsOf(links.map((link) => ({ ...BLIND, ...link, method: "noncoherent", assess: true })))) {
    assert(row.sure_rate < 0.06 || row.right_if_sure > 0.85, row.scenario);
  }
});

Deno.test("no trial depends on the one before, though its rounds are of mixed sizes", async () => {
  const experiment = experimentOf({ method: "noncoherent", ...THREE, snr: 15, rounds: 8 }),
    run = await trialRunner(experiment);
  for (const trial of span(0, 25)) assertEquals(run(trial), (await trialRunner(experiment))(trial));
});

Deno.test("the columns on trust are what a radio's assess() reports", async () => {
  const receiver = { method: "multipath", pilots: 20 }, link = { ...THREE, snr: 5, phaseDrift: 15, trials: 25 };
  const runs = await driveAligner(receiver, link, { isAlwaysNew: true });
  const scenario = { ...receiver, ...link, snrKnown: false, assess: true }, [row] = await rowsOf(scenario);
  assertAlmostEquals(row.flagged_rate, mean(runs.map(({ problem }) => Number(Boolean(problem)))), 0.05);
  assertAlmostEquals(
    row.sure_rate,
    mean(runs.map(({ problem, confidence }) => Number(!problem && confidence >= 0.9))),
    0.05,
  );
});
