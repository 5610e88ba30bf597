// What each rule makes of the size of α.
import { createAligner } from "../../../api/aligner.ts";
import { traceTrial } from "../../../api/inspect.ts";
import { steeringVector } from "../../../api/signals.ts";
import { rowsOf } from "../../../test_support.ts";
import { assert, assertAlmostEquals } from "../../../testing.ts";
import { inner, likeness, polar, times } from "../../math/complex.ts";
import { nextGain } from "./gain_models.ts";

Deno.test("a new phase takes away α's mean, and keeps its power", () => {
  const usual = { mean: polar(0, 0), variance: 1 },
    next = (newPhase) => nextGain(polar(2, 1), 4.5, usual, { fadingMemory: 1, newPhase });
  assertAlmostEquals(next(false).variance, 0.52);
  assertAlmostEquals(next(true).variance, 4.52);
});

Deno.test("to a receiver that is told α, a stronger α is a higher SNR", async () => {
  for (const scenario of [{ rule: "1bit" }, { method: "calibrated" }, { rule: "power" }, {}]) {
    const posteriors = [];
    for (const [snr, size] of [[0, 1], [-20, 10]]) {
      const aligner = await createAligner({ ...scenario, snr, pilots: 4 }, { record: true, onWarning() {} });
      aligner.reset(polar(size, 0));
      while (!aligner.done) aligner.observe(times(polar(size, 0), inner(aligner.nextBeam(), steeringVector(12.3, 64))));
      posteriors.push(aligner.trace.at(-1).posterior);
    }
    posteriors[0].forEach((mass, m) => assertAlmostEquals(posteriors[1][m], mass, 1e-4, JSON.stringify(scenario)));
  }
});

Deno.test("while multipath searches, it asks nothing that it has asked before", async () => {
  const { steps } = await traceTrial({ method: "multipath", pathCount: 3, fading: "rayleigh", snr: -10, pilots: 8 });
  for (const { beam } of steps.slice(0, 2)) assertAlmostEquals(likeness(steps[2].beam, beam), 0, 1e-6);
});

Deno.test("with no noise, OMP finds one path from a few pilots, however loudly they hear its angle", async () => {
  const [row] = await rowsOf({ method: "omp", onGrid: true, snr: 100, pilots: 3, trials: 200 });
  assert(row.miss_rate === 0);
});
