import { toRadians } from "../engine/math/units.ts";
import { Trial } from "../engine/simulate/trial.ts";
import { World } from "../engine/simulate/world.ts";
import { experimentOf } from "../test_support.ts";
import { assertAlmostEquals, assertEquals } from "../testing.ts";
import { algorithm1 } from "./algorithm1.ts";

Deno.test("Algorithm 1 in plain loops spends the engine's pilots and gives its estimate, trial by trial", async () => {
  const small = {
    antennas: 16,
    sectors: 12,
    subsectors: 3,
    range: [-30, 50],
    fading: "rician",
    epsilon: 0.05,
    flip: 0.2,
  };
  for (const rule of ["1bit", "full"]) {
    for (const [scenario, trials] of [[{ snr: -5 }, 12], [{ snr: 10 }, 12], [small, 300]]) {
      const experiment = experimentOf({ ...scenario, rule, gain: "known" }),
        engine = await Trial.of(experiment),
        world = new World(experiment);
      const { antennas: N = 64, sectors: M = 64, subsectors: k = 10, flip: p = 0.1, epsilon: ε = 0, snr = 0 } =
        scenario;
      const [θmin, θmax] = (scenario.range ?? [-60, 60]).map(toRadians), σ2 = 10 ** (-snr / 10) / N;
      for (let trial = 0; trial < trials; trial++) {
        world.begin(trial);
        let pilots = 0;
        const θ = algorithm1({ N, M, k, n: 10, θmin, θmax, α: world.alpha, σ2, rule, p, ε }, (w) => {
          pilots++;
          return world.measure({ re: Float64Array.from(w, ({ re }) => re), im: Float64Array.from(w, ({ im }) => im) });
        });
        const outcome = engine.run(trial);
        assertAlmostEquals(θ, outcome.estimate.azimuth, 1e-12);
        assertEquals(pilots, outcome.pilots);
      }
    }
  }
});
