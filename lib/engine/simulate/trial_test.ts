// What the one runner can combine.
import { createAligner } from "../../api/aligner.ts";
import { traceTrial } from "../../api/inspect.ts";
import { createJudge } from "../../api/judge.ts";
import { toRows } from "../../tables/frames.ts";
import { experimentOf, rowsOf, testInFolder } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../testing.ts";
import { copy, power, times } from "../math/complex.ts";
import { maxBy, mean, midpoints, span } from "../math/sequences.ts";
import { toDegrees } from "../math/units.ts";
import { Trial } from "./trial.ts";
import { TwoSidedWorld } from "./two_sided.ts";
import { World } from "./world.ts";

Deno.test("both ends of a moving link step by the stated rms, and tracking keeps them aligned", async () => {
  const link = { method: "weighted", gain: "kalman", antennas: 16, peerAntennas: 16, slots: 12, motion: 2, pilots: 16 };
  for (const channel of [null, "cdl-d"]) {
    const experiment = experimentOf({ ...link, channel }), world = new TwoSidedWorld(experiment, experiment.peer.link);
    const steps = span(0, 400).map((trial) => {
      world.begin(trial);
      const before = world.truths;
      world.advance();
      return world.truths.map(({ azimuth }, side) => toDegrees(azimuth - before[side].azimuth));
    });
    for (const side of [0, 1]) assertAlmostEquals(Math.sqrt(mean(steps.map((step) => step[side] ** 2))), 2, 0.25);
    assertAlmostEquals(mean(steps.map(([ours, theirs]) => ours * theirs)) / 4, 0, 0.2);
  }
  const [tracked, afresh] = await rowsOf({ ...link, tracking: [true, false], trials: 30 });
  assert(tracked.gain_loss_db < 0.1 && afresh.gain_loss_db > 1 && tracked.mean_pilots === 6);
});

testInFolder("along a traced walk the other end keeps the path in range, and is told its own speed", (folder) => {
  const rows = span(0, 50).map((i) => `${i},10,0,0,${2 * i + 100}`), paths = `${folder}/walk.csv`;
  Deno.writeTextFileSync(paths, ["snapshot,angle_deg,gain_db,phase_rad,aod_deg", ...rows].join("\n"));
  const experiment = experimentOf({ method: "noncoherent", peerAntennas: 8, paths, slots: 100 });
  const world = new TwoSidedWorld(experiment, experiment.peer.link);
  world.begin(0);
  const angles = span(0, 99).map(() => (world.advance(), toDegrees(world.truths[1].azimuth)));
  assertAlmostEquals(Math.max(...angles), 49, 1e-6);
  assertAlmostEquals(toDegrees(experiment.peer.receiver.tracking.motion), 2, 1e-6);
});

Deno.test("among clusters the array turns, and the rays keep their gains", () => {
  const world = new World(experimentOf({ channel: "cdl-c", panel: "4x4", slots: 2, drift: 3 }));
  world.begin(1, { azimuth: 0, elevation: 0 });
  const before = world.paths;
  world.advance();
  const turn = world.direction.azimuth;
  assertAlmostEquals(Math.abs(toDegrees(turn)), 3, 1e-9);
  world.paths.forEach(({ gain, heardFrom, direction }, i) => {
    const [now, then] = [heardFrom ?? direction, before[i].heardFrom ?? before[i].direction];
    assertEquals(gain, before[i].gain);
    if (Math.abs(then.azimuth) < 1) assertAlmostEquals(now.azimuth - then.azimuth, turn, 1e-9);
  });
});

Deno.test("a sweep before the judge, at both ends, scores as the built-in one", async () => {
  const link = { antennas: 8, peerAntennas: 4, turns: [4, 8], gain: "kalman", trials: 30 }, ends = [];
  const judge = await createJudge(link, { onWarning() {} });
  while (!judge.done) {
    const { trials, pilots, end, antennas } = judge.nextBatch(), angles = midpoints(-60, 60, pilots);
    const heard = judge.steer(angles).map((beam) => judge.measure(Array(trials).fill(beam)));
    judge.finish({ estimates: span(0, trials).map((t) => angles[maxBy(span(0, pilots), (i) => power(heard[i][t]))]) });
    ends.push(`${end} ${antennas}`);
  }
  const [judged] = toRows(judge.table()), [builtIn] = await rowsOf({ ...link, method: "sweep" });
  assertEquals(ends, ["peer 4", "own 8"]);
  for (const column of ["mse", "gain_loss_db"]) assertAlmostEquals(judged[column], builtIn[column], 1e-6);
});

Deno.test("a peer of one antenna is no peer, and one column finds the elevation", async () => {
  const [alone, single] = await rowsOf({ peerAntennas: [null, 1], trials: 50 });
  assertEquals([single.mse, single.gain_loss_db], [alone.mse, alone.gain_loss_db]);
  for (const method of ["lws", "noncoherent", "sweep"]) {
    const { elevation } = await traceTrial({ method, panel: "1x16", snr: 20, pilots: 16 });
    assertAlmostEquals(elevation.estimate, elevation.angle, 2);
  }
});

Deno.test("without the SNR, a trial runs the very receiver that a radio gets from its noise floor", async () => {
  for (const method of ["noncoherent", "multipath", "weighted"]) {
    const receiver = { method, gain: "kalman", antennas: 16, pilots: 8 }, onWarning = () => {};
    const experiment = experimentOf({ ...receiver, snr: 13, snrKnown: false }),
      beams = [],
      world = new World(experiment);
    const { estimate } = (await Trial.of(experiment)).run(3, undefined, (beam) => beams.push(copy(beam)));
    // σ² = 1/(N·SNR), and this radio's amplitudes are 1,000 times the world's.
    const radio = await createAligner(receiver, { noiseFloorDb: 60 - 13 - 10 * Math.log10(16), onWarning });
    world.begin(3);
    for (const beam of beams) {
      assertAlmostEquals(radio.nextBeam().re[5], beam.re[5], 1e-4);
      radio.observe(times(world.measure(beam), { re: 1000, im: 0 }));
    }
    assertAlmostEquals(radio.estimate(), toDegrees(estimate.azimuth), 1e-3);
  }
  assertEquals((await rowsOf({ method: "noncoherent", snrKnown: false, trials: 2 }))[0].told, "noise floor");
  await assertRejects(rowsOf({ snrKnown: false, gain: "known" }), {
    code: "conflict",
    field: "snrKnown",
    value: false,
  });
  await assertRejects(createAligner({ method: "noncoherent", snrKnown: false }), {
    code: "missing-field",
    field: "snrKnown",
    value: false,
    message: /noiseFloorDb/,
  });
});
