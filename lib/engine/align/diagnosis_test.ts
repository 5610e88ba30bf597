// What an aligner makes of a radio with faults, and whether its confidence can be believed.
import { createAligner } from "../../api/aligner.ts";
import { steeringVector } from "../../api/signals.ts";
import { driveAligner } from "../../dev/faulty_radio.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../testing.ts";
import { chancesOfStrongest } from "../filters/paths/strongest_path.ts";
import { inner, power } from "../math/complex.ts";
import { mean } from "../math/sequences.ts";
import { toDb } from "../math/units.ts";

const share = (runs, holds) => mean(runs.map((run) => holds(run) ? 1 : 0));
const isMisleading = ({ error, confidence, problem }) => error > 2 && confidence > 0.9 && !problem;
const onPowers = ({ snr = 10, trials = 100, ...faults }) =>
  driveAligner({ method: "noncoherent", pilots: 20 }, { snr, trials }, faults);

Deno.test("a ceiling is taken as a least value when told, and is learned or flagged when not", async () => {
  const told = await onPowers({ clipsDb: 20, snr: 20, tellsCeiling: true }),
    learned = await onPowers({ clipsDb: 20, snr: 20 });
  for (const runs of [told, learned]) {
    assert(share(runs, (run) => run.error < 2) > 0.9 && share(runs, isMisleading) < 0.02);
  }
  assertEquals([told, learned].map((runs) => runs.flatMap(({ problem }) => problem?.cause ?? [])), [[], ["ceiling"]]);
  assert(share(await onPowers({ clipsDb: 20, isAlwaysNew: true }), isMisleading) < 0.03);
});

Deno.test("a method that cannot use a clipped reading says so, and a ceiling under the noise is refused", async () => {
  const aligner = await createAligner({ method: "sweep", pilots: 2 }, { ceilingDb: -40, onWarning() {} });
  for (const db of [-70, -40]) aligner.nextBeam() && aligner.observePower(db);
  assertEquals([aligner.assess().problem.cause, aligner.assess().problem.pilots], ["ceiling", [2]]);
  await assertRejects(createAligner({}, { noiseFloorDb: -90, ceilingDb: -95 }), {
    code: "invalid-value",
    field: "ceilingDb",
    value: -95,
  });
});

Deno.test("elements turned by π are flagged: often at once, and nearly always after a few alignments", async () => {
  const isTurned = (element) => element >= 32;
  assert(share(await onPowers({ isTurned, isAlwaysNew: true }), (run) => run.problem) > 0.42);
  assert(share((await onPowers({ isTurned })).slice(5), (run) => run.problem) > 0.8);
  assertEquals((await onPowers({ trials: 300 })).filter((run) => run.problem), []);
});

Deno.test("of two unfound paths, each is the strongest in proportion to its mean power", () => {
  const unfound = (power) => ({ probabilities: [1], gains: { re: [0], im: [0] }, powers: [power] });
  const [weak, strong] = chancesOfStrongest([unfound(1), unfound(3)]); // P(X > Y) = a / (a + b) for exponentials
  assertAlmostEquals(strong, 0.75, 0.06);
  assertAlmostEquals(weak + strong, 1);
});

Deno.test("multipath's confidence allows for doubt about which path is the strongest", async () => {
  const runs = await driveAligner(
    { method: "multipath", pathCount: 3, fading: "rayleigh", pilots: 15, subsectors: 5, assumeSteady: true },
    { snr: 8, trials: 200, pathCount: 3, fading: "rayleigh" },
  );
  const sure = runs.filter(({ confidence }) => confidence > 0.99);
  assert(sure.length > 20 && share(sure, (run) => run.error > 2) < 0.03, `${sure.length}`);
  assertAlmostEquals(mean(runs.map((run) => run.confidence)), share(runs, (run) => run.error < 2), 0.07);
});

Deno.test("a ceiling under an earlier reading is learned too, from two alignments", async () => {
  const aligner = await createAligner({ method: "noncoherent", pilots: 14 }, { noiseFloorDb: -90, onWarning() {} });
  const causes = [Infinity, -75, -75, -75].map((ceiling, i) => {
    const signal = steeringVector(-40 + 23 * i, 64);
    aligner.reset();
    while (!aligner.done) {
      aligner.observePower(Math.min(ceiling, toDb(1e-5 * power(inner(aligner.nextBeam(), signal)) + 1e-9)));
    }
    return aligner.assess().problem?.cause;
  });
  assertEquals(causes.slice(2), ["ceiling", undefined]);
});

Deno.test("a reading that never changes is flagged in every alignment, and is not taken for a ceiling", async () => {
  for (const [method, pilots] of [["noncoherent", 20], ["sweep", 4]]) {
    const aligner = await createAligner({ method, pilots }, { noiseFloorDb: -90, onWarning() {} });
    const causeAfter = (readingOf) => {
      aligner.reset();
      while (!aligner.done) aligner.observePower(readingOf(aligner.nextBeam()));
      return aligner.assess().problem?.cause;
    };
    for (const level of [-70, -70, -70, -90, -90, -55]) assertEquals(causeAfter(() => level), "stuck", method);
    const signal = steeringVector(14, 64);
    assertEquals(causeAfter((beam) => toDb(1e-7 * power(inner(beam, signal)) + 1e-9)), undefined, method);
  }
});
