import * as fc from "fast-check";
import * as math from "mathjs";
import { traceTrial } from "../../api/inspect.ts";
import { assertWarned, experimentOf, holds, rowsOf, sweepWarnings } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../../testing.ts";
import { energy, inner, minus, power, zeros } from "../math/complex.ts";
import { mean, sum } from "../math/sequences.ts";
import { toDb, toDegrees } from "../math/units.ts";
import { planOf } from "../scenario/plan.ts";
import { toScenario } from "../scenario/validate.ts";
import { TwoSidedWorld } from "./two_sided.ts";

const turnsOf = (scenario, antennas) => planOf(scenario, antennas).schedule.first;

const THREE_PATHS = { method: "multipath", peerAntennas: 32, pathCount: 3, fading: "rayleigh" };
const range = (count) => Array.from({ length: count }, (_, i) => i);

function channels(scenario) {
  const experiment = experimentOf(scenario), world = new TwoSidedWorld(experiment, experiment.peer.link);
  return (trial) => (world.begin(trial), world);
}

const unit = (size, at) => ({ re: new Float64Array(size).map((_, n) => Number(n === at)), im: new Float64Array(size) });

Deno.test("one path gives α·(wᴴa)·(vᴴb), whichever end sends", () => {
  const channel = channels({ antennas: 4, peerAntennas: 3, fading: "rayleigh" })(5);
  const [ours, theirs] = channel.truths.map(({ azimuth }) => Math.PI * Math.sin(azimuth));
  const phase = math.complex({ r: 1 / Math.sqrt(12), phi: 3 * ours + 2 * theirs });
  const expected = math.multiply(math.complex(channel.alpha), phase), [w, v] = [unit(4, 3), unit(3, 2)];
  for (const y of [inner(w, channel.facing(0, v)), inner(v, channel.facing(1, w))]) {
    assertAlmostEquals(power(minus(y, expected)), 0, 1e-20);
  }
});

Deno.test("the two ends' angles are independent, of each other and of the fading and the noise", () => {
  for (const more of [{ fading: "rayleigh" }, { channel: "cdl-d" }]) {
    const draw = channels({ antennas: 2, peerAntennas: 2, ...more });
    const draws = range(400).map((trial) => {
      const world = draw(trial), { truths } = world;
      return [truths[1].azimuth, truths[0].azimuth, power(world.alpha), world.measure(zeros(2)).re];
    });
    // Independent draws have a correlation of 0 ± 1/√400.
    for (const other of [1, 2, 3]) {
      assertAlmostEquals(math.corr(...[0, other].map((i) => draws.map((row) => row[i]))), 0, 0.2);
    }
  }
});

Deno.test("two ends lose the link when either misses: with one wide-apart pencil each, as often as their patterns say", async () => {
  const [row] = await rowsOf({ method: "sweep", antennas: 4, peerAntennas: 4, pilots: 2, trials: 4000 });
  // A pencil at broadside has the gain (sin 2ψ / 4·sin(ψ/2))², with ψ = π·sin θ.
  const gains = range(200).map((i) => Math.PI * Math.sin((i - 99.5) / 300 * Math.PI))
    .map((psi) => (Math.sin(2 * psi) / 4 / Math.sin(psi / 2)) ** 2);
  assertAlmostEquals(
    row.lost_rate,
    mean(gains.flatMap((a) => gains.map((b) => Number(a * b < 0.1)))),
    4 * row.lost_rate_se,
  );
});

Deno.test("the best pair of beams hears what mathjs finds for the channel's matrix", () => {
  for (
    const world of [{ pathCount: 3, fading: "rayleigh" }, { channel: "cdl-c", peerAntennas: null, peerPanel: "2x2" }]
  ) {
    const channel = channels({ antennas: 6, peerAntennas: 4, ...world })(1);
    const rows = range(4).map((n) => channel.facing(0, unit(4, n)))
      .map(({ re, im }) => Array.from(re, (x, i) => math.complex(x, im[i])));
    const { values } = math.eigs(math.multiply(rows, math.ctranspose(rows)), { eigenvectors: false });
    assertAlmostEquals(channel.bestPower(), Math.max(...values.map((value) => math.abs(value))), 1e-6);
  }
});

Deno.test("in Jiang, Sohrabi and Yu's setting a known channel gives their 31.14 dB, and 12 pilots over 29", async () => {
  const draw = channels(THREE_PATHS), best = range(3000).map((trial) => 2048 * draw(trial).bestPower());
  assertAlmostEquals(toDb(mean(best)), 31.14, 0.2);
  const [{ array_gain_db }] = await rowsOf({ ...THREE_PATHS, pilots: 12, trials: 400 });
  assert(array_gain_db - toDb(mean(best.slice(0, 400))) > 29 - 31.14 - 0.2, String(array_gain_db));
});

Deno.test("the noise has the variance 1/(N·N′·SNR)", async () => {
  const { steps, truths } = await traceTrial({
    method: "sweep",
    antennas: 8,
    peerAntennas: 4,
    snr: 10,
    turns: [1, 999],
  });
  const variance = mean(steps.map(({ y }, i) => power(minus(y, truths[i].signal))));
  assertEquals(steps.length, 999);
  assertAlmostEquals(variance * 8 * 4 * 10, 1, 0.12);
});

Deno.test("any method works at both ends, and with little noise comes near the gain N·N′", async () => {
  const mine = { name: "mine", questioner: ({ sumSteering }) => sumSteering((h) => Number(h.queried)) };
  const link = { antennas: 16, peerAntennas: 8, sectors: 32, pilots: 24, snr: 20, trials: 40 };
  const receivers = [
    ...["weighted", "noncoherent", "multipath", "two-stage", "omp", mine].map((method) => ({ method })),
    { method: "lws", gain: "kalman" },
    { method: "noncoherent", phaseDrift: 180 },
    { method: "weighted", gain: "kalman", turns: [0, 8, 6, 5, 5] },
    { method: "weighted", panel: "4x4", peerAntennas: null, peerPanel: "4x2" },
  ];
  for (const [i, row] of (await rowsOf(receivers.map((each) => ({ ...link, ...each })))).entries()) {
    assert(row.gain_loss_db >= 0 && row.gain_loss_db < 0.5, `${i}: ${row.gain_loss_db}`);
    assertAlmostEquals(row.array_gain_db + row.gain_loss_db, toDb(128), 0.05);
    assertEquals(row.mean_pilots, 24);
  }
});

Deno.test("an end that keeps its posterior gains by a short third turn, and one that starts afresh loses", async () => {
  const link = { method: "weighted", gain: "kalman", antennas: 32, peerAntennas: 16, trials: 150, turns: [7, 5, 2] };
  const [kept, afresh] = await rowsOf({ ...link, tracking: [true, false] });
  assert(kept.gain_loss_db + 1 < afresh.gain_loss_db, `${kept.gain_loss_db} ${afresh.gain_loss_db}`);
});

Deno.test("the other end's hardware counts", async () => {
  const [exact, coarse] = await rowsOf({
    method: "weighted",
    antennas: 2,
    peerAntennas: 16,
    snr: 30,
    pilots: 16,
    phaseBits: [null, 1],
    trials: 60,
  });
  assert(coarse.gain_loss_db > exact.gain_loss_db + 3);
});

Deno.test("the other end's panel takes a cluster's arrival angles, and widens its elevations to hold them", () => {
  // In TR 38.901, the strongest cluster of CDL-C leaves at a zenith angle of 99.2° and arrives at 75.3°.
  const channel = channels({ channel: "cdl-c", panel: "4x4", peerPanel: "4x4", elevation: [-10, 10] })(0);
  [-9.2, 14.7].forEach((angle, side) => assertAlmostEquals(toDegrees(channel.truths[side].elevation), angle, 1e-6));
  assertEquals(channel.links.map(({ space }) => space.shape.elevation.range), [[-10, 10], [-10, 15]]);
});

Deno.test("the other end has its own impairments, and none of our dead elements or our prior", () => {
  const ours = { antennas: 8, peerAntennas: 8, phaseError: 20, deadElements: [2], priorMean: 30, priorSpread: 2 };
  const { link, peer: theirs } = experimentOf(ours), ahead = { azimuth: 0, elevation: 0 };
  const [a, b] = [link, theirs.link].map(({ array }) => array.steer(ahead));
  assertEquals([a, b].map(({ re, im }) => re[1] ** 2 + im[1] ** 2 > 0), [false, true]);
  assert(a.im[0] !== b.im[0] && link.prior && !theirs.link.prior && !theirs.receiver.prior);
});

Deno.test("a drifting phase, and rounding that a receiver does not know of, reach both ends", async () => {
  const link = { method: "weighted", gain: "known", antennas: 16, peerAntennas: 16, snr: 10, pilots: 16, trials: 40 };
  const [steady, drifting, unawares] = await rowsOf([link, { ...link, phaseDrift: 90, assumeSteady: true }, {
    ...link,
    phaseBits: 1,
    assumeIdeal: true,
  }]);
  assert(steady.gain_loss_db < 0.1 && drifting.gain_loss_db > 3 && unawares.gain_loss_db > 6);
});

Deno.test("3GPP's elements at the other end face the strongest cluster as its array does", () => {
  const draw = channels({ channel: "cdl-d", element: "3gpp", antennas: 2, peerPanel: "4x4" });
  for (const trial of range(10)) {
    const channel = draw(trial), pencil = channel.links[1].array.steer(channel.truths[1]);
    const heard = channel.facing(1, unit(2, 0));
    assert(power(inner(pencil, heard)) > 0.8 * energy(pencil) * energy(heard));
  }
});

Deno.test("a warning says when later turns undo the earlier, and a long line beside our panel gets a grid to match", async () => {
  const warningsWith = (scenario) => sweepWarnings({ antennas: 8, peerAntennas: 4, trials: 2, ...scenario });
  const pitfall = { code: "pitfall", field: "turns" };
  assertWarned(await warningsWith({ method: "sweep", turns: [4, 8, 1] }), { ...pitfall, value: [4, 8, 1] });
  assertWarned(await warningsWith({ method: "neighbours" }), { ...pitfall, value: [], message: /three turns/ });
  assertEquals(await warningsWith({ method: ["neighbours", "lws"], gain: "kalman", turns: [4, 8, 3] }), []);
  assertEquals(await warningsWith({ method: "sweep", antennas: null, panel: "2x2", peerAntennas: 1024 }), []);
});

Deno.test("the default turns spend all pilots, give each end some, and are the same from either end", () => {
  const size = fc.integer({ min: 2, max: 4096 }), method = fc.constantFrom("lws", "sweep", "two-stage");
  holds(fc.property(size, size, fc.integer({ min: 2, max: 1024 }), method, (antennas, peerAntennas, pilots, method) => {
    const turns = turnsOf(toScenario({ peerAntennas, pilots, method }), antennas);
    assertEquals([sum(turns.map(({ pilots }) => pilots)), turns.length], [pilots, 2]);
    assertEquals(turns.map(({ listener }) => listener === 0), [antennas < peerAntennas, antennas >= peerAntennas]);
    const theirs = turnsOf(toScenario({ peerAntennas: antennas, pilots, method }), peerAntennas);
    assertEquals(theirs.map(({ pilots }) => pilots), turns.map(({ pilots }) => pilots));
  }));
  assertEquals(turnsOf(toScenario({ method: "sweep", peerAntennas: 32, pilots: 96 }), 64).map((t) => t.pilots), [
    32,
    64,
  ]);
});

Deno.test("what two ends cannot do is refused by name", () => {
  const cases = [
    [{ peerAntennas: null, turns: [2, 2] }, { code: "missing-field", field: "turns", value: [2, 2] }],
    [{ turns: [4] }, { code: "invalid-value", field: "turns", value: [4] }],
    [{ turns: [0, 4] }, { code: "invalid-value", field: "turns", value: [0, 4] }],
    [{ turns: [2, 0, 2] }, { code: "invalid-value", field: "turns", value: [2, 0, 2] }],
    [{ turns: [2, 2], pilots: 10 }, { code: "conflict", field: "pilots", value: 10, message: /have 4/ }],
    [{ pilots: 1 }, { code: "conflict", field: "pilots", value: 1 }],
    [{ slots: 3, slotPilots: 1 }, { code: "conflict", field: "slotPilots", value: 1 }],
    [{ epsilon: 0.1 }, { code: "conflict", field: "epsilon", value: 0.1 }],
    [{ slots: 3, turns: [2, 2, 2] }, { code: "conflict", field: "turns", value: [2, 2, 2] }],
    [{ onGrid: true }, { code: "conflict", field: "onGrid", value: true }],
    [{ peerPanel: "4x4" }, { code: "conflict", field: "peerAntennas", value: 8, message: /has 16/ }],
    [{ peerAntennas: null, peerPanel: "100x100" }, {
      code: "too-large",
      field: "peerPanel",
      value: "100x100",
      message: /10000 elements/,
    }],
    [{ peerAntennas: null, peerPanel: "4x4", range: [-120, 120] }, {
      code: "conflict",
      field: "peerPanel",
      value: "4x4",
      message: /with range/,
    }],
    [{ peerAntennas: 4096, sectors: 4096 }, {
      code: "too-much-memory",
      field: "peerAntennas",
      value: 4096,
      message: /sectors 4096/,
    }],
    [{ method: "neural" }, {
      code: "no-weights",
      field: "method",
      value: "neural",
      message: /other end.*train --method neural .*--antennas 8/,
    }],
    ...["bound", "all-antennas", "end-to-end"].map((method) => {
      return [{ method }, { code: "unsupported", field: "peerAntennas", value: 8, message: new RegExp(method) }];
    }),
  ];
  for (const [scenario, refusal] of cases) assertThrows(() => experimentOf({ peerAntennas: 8, ...scenario }), refusal);
});
