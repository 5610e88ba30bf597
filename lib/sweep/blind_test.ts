import { createJudge } from "../api/judge.ts";
import { toRows } from "../tables/frames.ts";
import { assertEquals, assertNotEquals, assertRejects, assertThrows } from "../testing.ts";

const SMALL = { antennas: 8, sectors: 8, trials: 3, seed: 77, gain: "kalman" };
const judgeOf = (scenario, blind = true) => createJudge(scenario, { blind, perTrial: true, onWarning() {} });

/** All that a method learns before it measures. */
async function told(scenario) {
  const judge = await judgeOf({ ...SMALL, ...scenario });
  return [judge.nextBatch(), judge.steer([-20, 35])];
}

Deno.test("links that differ only in what a receiver is not told look the same to a blind method", async () => {
  const errors = { gainError: 2, phaseError: 9, hardwareSeed: 5, deadElements: [2], spacing: 0.6, phaseBits: 3 };
  const pairs = [
    [{}, {
      seed: 78,
      pathCount: 3,
      fading: "rayleigh",
      phaseDrift: 5,
      carrierOffset: 9,
      snrSpread: 6,
      assumedSpread: 0,
    }],
    [{}, { channel: "cdl-a" }],
    [{}, { ...errors, element: "3gpp", assumeIdeal: true }],
    [{}, { priorMean: 20, priorSpread: 3, priorKnown: false }],
    [{ snr: 5 }, { snr: 2, snrError: 3 }],
    [{ snr: 5, snrKnown: false }, { snr: 25, snrKnown: false }],
    [{ slots: 9, motion: 1 }, { slots: 9, motion: 3, assumedMotion: 1, drift: 1, assumedDrift: 0, blockage: 2 }],
    [{ peerAntennas: 4, snrKnown: false }, { peerAntennas: 4, snrKnown: false, snr: 9, secondPath: -3 }],
  ];
  for (const [one, other] of pairs) assertEquals(await told(other), await told(one));
});

Deno.test("a blind method is told what the table says that it was", async () => {
  const judge = await judgeOf({ ...SMALL, snr: 4, priorMean: 20, priorSpread: 3, slots: 2, motion: 2 });
  const { snr, priorMean, priorSpread, assumedMotion, range } = judge.nextBatch().scenario;
  assertEquals([snr, priorMean, priorSpread, assumedMotion, range], [4, 20, 3, 2, [-60, 60]]);
  while (!judge.done) {
    for (const early of ["table", "trialTable"]) assertThrows(() => judge[early](), { code: "out-of-order" });
    judge.finish({ estimates: Array(judge.nextBatch().trials).fill(0) });
  }
  assertEquals(toRows(judge.table())[0].told, "SNR, prior, speed");
});

Deno.test("blindness changes no measurement, and an open judge tells no more", async () => {
  const [open, blind] = await Promise.all([false, true].map((isBlind) => judgeOf(SMALL, isBlind)));
  assertEquals(open.nextBatch(), blind.nextBatch());
  assertEquals(open.nextBatch().scenario.seed, undefined);
  const hear = (judge) => judge.measure(judge.steer([0, 10, 20])), first = hear(open);
  assertEquals(hear(blind), first);
  assertNotEquals(hear(blind), first);
});

Deno.test("draws that could be rebuilt or remembered are refused", async () => {
  await assertRejects(judgeOf([SMALL, { trials: 3 }]), { code: "default-seed", field: "seed" });
  await assertRejects(judgeOf({ ...SMALL, snr: [30, 0] }), { code: "repeated-seed", field: "seed" });
  await assertRejects(judgeOf({ ...SMALL, gainError: 1, assumeIdeal: true }), {
    code: "default-seed",
    field: "hardwareSeed",
  });
  await judgeOf([SMALL, { ...SMALL, seed: 78 }]);
});

Deno.test("a default seed is refused also where it is written out", async () => {
  for (const seed of [1, [77, 1]]) {
    await assertRejects(judgeOf({ ...SMALL, seed }), { code: "default-seed", field: "seed", message: /seed, 1:/ });
  }
  const impaired = { ...SMALL, gainError: 1, hardwareSeed: 1 };
  await assertRejects(judgeOf({ ...impaired, assumeIdeal: true }), { code: "default-seed", field: "hardwareSeed" });
  await Promise.all([judgeOf(impaired), judgeOf({ ...SMALL, seed: 1 }, false)]);
});
