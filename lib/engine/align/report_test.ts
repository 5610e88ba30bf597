// An aligner whose radio reports only its strongest few beams.
import { createAligner } from "../../api/aligner.ts";
import { traceTrial } from "../../api/inspect.ts";
import { steeringVector } from "../../api/signals.ts";
import { experimentOf, warningLog } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../../testing.ts";
import { inner, likeness, power } from "../math/complex.ts";
import { Random } from "../math/random.ts";
import { span } from "../math/sequences.ts";
import { fromDb, toDb } from "../math/units.ts";
import { Trial } from "../simulate/trial.ts";

const FLOOR_DB = -90;
const QUIET = { noiseFloorDb: FLOOR_DB, onWarning() {} };
const SWEEP = { method: "sweep", antennas: 32, pilots: 32, report: "nr" };
const IN_ROUNDS = { method: "noncoherent", antennas: 32, pilots: 24, rounds: 3, report: "nr" };

/** The noisy power of each beam, in dBm, from a path that a perfect beam hears `snrDb` over the floor. */
function radioAt(angle, snrDb, random) {
  const amplitude = Math.sqrt(fromDb(snrDb));
  return (beam) => {
    const { re, im } = inner(beam, steeringVector(angle, beam.re.length));
    const noise = () => Math.SQRT1_2 * random.normal();
    return FLOOR_DB + toDb(power({ re: amplitude * re + noise(), im: amplitude * im + noise() }));
  };
}

/** Aligns by NR's L1-RSRP: the strongest beam in steps of 1 dB, and the next in steps of 2 dB under it, so ties are common. */
function alignByReports(aligner, readDb, count) {
  aligner.reset();
  while (!aligner.done) {
    const dbs = aligner.nextBeams().map(readDb);
    const named = span(0, dbs.length).sort((a, b) => dbs[b] - dbs[a]).slice(0, count);
    const strongest = dbs[named[0]];
    const told = named.map((i) => Math.floor(strongest) - 2 * Math.floor((strongest - dbs[i]) / 2));
    aligner.observeReport(named.map((i) => i + 1), told);
  }
}

Deno.test("reports of one beam or of four find the path, and raise no warning", async () => {
  const random = new Random(1, 0, 0);
  for (const scenario of [SWEEP, IN_ROUNDS]) {
    for (const count of [1, 4]) {
      const { warnings, warn } = warningLog();
      const aligner = await createAligner(scenario, { noiseFloorDb: FLOOR_DB, onWarning: warn });
      for (let alignment = 0; alignment < 100; alignment++) {
        const angle = -55 + 110 * random.uniform();
        alignByReports(aligner, radioAt(angle, 20 + 25 * random.uniform(), random), count);
        assert(likeness(aligner.finalBeam(), steeringVector(angle, 32)) > 0.25, `${scenario.method} at ${angle}°`);
      }
      assertEquals(warnings, []);
    }
  }
});

Deno.test("a still user between two beams, whose reported power never changes, is not taken for a stuck radio", async () => {
  const random = new Random(1, 0, 0);
  for (const scenario of [{ ...SWEEP, antennas: 8, pilots: 32 }, { ...IN_ROUNDS, pilots: 40, rounds: 2 }]) {
    for (const count of [1, 4]) {
      const { warnings, warn } = warningLog();
      const aligner = await createAligner(scenario, { noiseFloorDb: FLOOR_DB, onWarning: warn });
      for (let alignment = 0; alignment < 60; alignment++) alignByReports(aligner, radioAt(0, 40.5, random), count);
      assertEquals(warnings, []);
    }
  }
});

Deno.test("an alignment in which no beam passes the radio's threshold is flagged", async () => {
  for (const scenario of [SWEEP, { ...SWEEP, fit: false }, IN_ROUNDS]) {
    const aligner = await createAligner(scenario, QUIET);
    while (!aligner.done) aligner.nextBeams().forEach(() => aligner.observeAtMost(-80));
    assertEquals(aligner.assess().problem?.cause, "stuck");
  }
});

Deno.test("a report whose weakest beam is at the ceiling bounds no other, and is flagged", async () => {
  const aligner = await createAligner(SWEEP, { ...QUIET, ceilingDb: -70 });
  const readDb = radioAt(20, 30, new Random(1, 0, 0));
  const causes = [1, 4].map((count) => {
    alignByReports(aligner, (beam) => Math.min(-70, readDb(beam)), count);
    return aligner.assess().problem?.cause;
  });
  assertEquals(causes, ["ceiling", undefined]);
});

Deno.test("the bounds of a report tie with its one beam, and show no ceiling however unlike their beams are", async () => {
  const aligner = await createAligner(IN_ROUNDS, QUIET);
  for (const db of [-60, -60, -61]) {
    aligner.nextBeams();
    aligner.observeReport([1], [db]);
  }
  assert(aligner.assess().problem?.cause !== "ceiling");
});

Deno.test("the readings of a simulated trial lead a radio's aligner through its beams to its final beam", async () => {
  const link = { snr: 0, snrKnown: false, fading: "rayleigh", pathCount: 3, phaseBits: 2, constantModulus: true };
  let bounds = 0;
  for (
    const scenario of [SWEEP, IN_ROUNDS].flatMap((each) => ["nr", 1].map((report) => ({ ...each, ...link, report })))
  ) {
    const trial = await Trial.of(experimentOf(scenario));
    const [simulated] = trial.ends;
    const aligner = await createAligner(scenario, QUIET);
    const dbOf = (y) => FLOOR_DB + toDb(power(y) / simulated.receiver.noiseVariance);
    for (let number = 0; number < 10; number++) {
      trial.run(number);
      aligner.reset();
      while (!aligner.done) {
        const first = aligner.pilotsUsed;
        const round = aligner.nextBeams().map((beam, i) => {
          assertAlmostEquals(likeness(beam, simulated.heard[first + i].beam.weights), 1);
          return simulated.heard[first + i].reading;
        });
        const named = span(0, round.length).filter((i) => !round[i].bound);
        bounds += round.length - named.length;
        aligner.observeReport(named.map((i) => i + 1), named.map((i) => dbOf(round[i])));
      }
      assertAlmostEquals(likeness(aligner.finalBeam(), simulated.finalBeam()), 1);
    }
  }
  assert(bounds > 0);
});

Deno.test("a refused report changes nothing", async () => {
  const options = { ...QUIET, record: true };
  const aligner = await createAligner(IN_ROUNDS, options);
  const untouched = await createAligner(IN_ROUNDS, options);
  assertThrows(() => aligner.observeReport([1], [-60]), { code: "out-of-order" });
  assertThrows(() => aligner.observeAtMost(-60), { code: "out-of-order" });
  const count = aligner.nextBeams().length;
  for (const beams of [[0, 1], [1, count + 1], [2, 2], [1, 1.5], [1], [1, 2, 3], "12", null]) {
    assertThrows(() => aligner.observeReport(beams, [-60, -62]), {
      code: "invalid-value",
      field: "beams",
      value: beams,
    });
  }
  for (const value of [NaN, Infinity, null, "-62"]) {
    assertThrows(() => aligner.observeReport([1, 2], [-60, value]), { code: "invalid-value", field: "dbs[1]", value });
    assertThrows(() => aligner.observeAtMost(value), { code: "invalid-value", field: "db", value });
  }
  assertThrows(() => aligner.observeReport([], []), {
    code: "invalid-value",
    field: "dbs",
    value: [],
    message: /observeAtMost/,
  });
  assertThrows(() => aligner.observeAll([{ re: 1e-3, im: 0 }, { re: 1e-3, im: 0, bound: "under" }]), {
    code: "invalid-value",
    field: "ys[1].bound",
    value: "under",
  });
  untouched.nextBeams();
  for (const each of [aligner, untouched]) each.observeReport([3, 2], [-60, -62]);
  assertEquals([aligner.trace, aligner.nextBeams()], [untouched.trace, untouched.nextBeams()]);
});

Deno.test("a method that reads the phase refuses a report and a bound", async () => {
  const aligner = await createAligner({ method: "weighted", rounds: 2 });
  const y = { re: 1, im: 0, bound: "at most" };
  aligner.nextBeams();
  assertThrows(() => aligner.observeReport([1], [-3]), { code: "unsupported", field: "dbs[0]", value: -3 });
  assertThrows(() => aligner.observeAtMost(-3), { code: "unsupported", field: "db", value: -3 });
  assertThrows(() => aligner.observe(y), { code: "unsupported", field: "y", value: y });
  assertThrows(() => aligner.observeAll([{ re: 1, im: 0 }, y]), { code: "unsupported", field: "ys[1]", value: y });
  assertEquals(aligner.pilotsUsed, 0);
});

Deno.test("a trace marks its bounds, and a report counts the beams that have no measurement yet", async () => {
  const aligner = await createAligner({ method: "sweep", pilots: 6 }, { ceilingDb: 20, record: true, onWarning() {} });
  aligner.nextBeams();
  aligner.observeAtMost(-20);
  aligner.observePower(20);
  aligner.observeReport([4, 2], [0, -40]);
  assertEquals(aligner.trace.map(({ y, bound }) => [Math.round(toDb(power(y))), bound]), [
    [-20, "at most"],
    [20, "at least"],
    [-40, "at most"],
    [-40, null],
    [-40, "at most"],
    [0, null],
  ]);
});

Deno.test("under a report each step of a trace has its own bit, in every slot", async () => {
  const scenario = { method: "lws", rule: "1bit", pilots: 12, rounds: 2, snr: 20, report: 2, slots: 2, motion: 1 };
  const { steps } = await traceTrial({ ...scenario, slotPilots: 6 });
  const expected = steps.map(({ y, bound, answer }) => bound === null && power(y) > answer.threshold);
  assertEquals(steps.map(({ answer }) => answer.yes), expected);
  assertEquals(new Set(steps.map(({ answer }) => answer)).size, 18);
  assert(expected.includes(true) && steps.some(({ bound }) => bound === "at most"));
});
