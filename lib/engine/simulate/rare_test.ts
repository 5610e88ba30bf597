// Sampling for rare errors, against plain runs of the same scenarios on other seeds.
import { projectPath } from "../../host/files.ts";
import { SOHRABI_SETTING } from "../../paper/published.ts";
import { cli, experimentOf, rowsOf, testInFolder } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../../testing.ts";
import { horizontal } from "../channel/direction.ts";
import { mean, steps } from "../math/sequences.ts";
import { World } from "./world.ts";

const SMALL = { antennas: 16, sectors: 16, subsectors: 5, pilots: 6 };
/** BEAM20Q_FULL_REFERENCE=1 makes the runs 50 times as long. */
const LENGTH = Deno.env.get("BEAM20Q_FULL_REFERENCE") ? 50 : 1;

const CASES = {
  "a matched receiver": { snr: 5 },
  "weighted under Rayleigh fading": { method: "weighted", fading: "rayleigh", snr: 10, gain: "kalman" },
  "Rician fading and early stopping": { fading: "rician", snr: 5, epsilon: 0.05 },
  "a receiver that is wrong about its array, the SNR and α": {
    phaseError: 30,
    assumeIdeal: true,
    snrError: 8,
    alphaPhaseError: 30,
    snr: 8,
  },
  "one bit at 60 dB": { rule: "1bit", snr: 60 },
  "weighted at 80 dB": { method: "weighted", snr: 80, pilots: 12 },
  "a scan with a second path": { method: "two-stage", secondPath: -6, snr: 5 },
  "a prior on a lopsided range, with grating lobes": {
    priorMean: 40,
    priorSpread: 25,
    range: [-20, 90],
    spacing: 0.8,
    snr: 5,
  },
  "detection": { onGrid: true, snr: 0 },
  "a measured array": { array: projectPath("data/examples/array.csv"), snr: 3 },
  "the bound": { method: "all-antennas", fading: "rayleigh", snr: -5 },
};

for (const [name, scenario] of Object.entries(CASES)) {
  Deno.test(`rare sampling is unbiased in every column, for ${name}`, async () => {
    const common = { ...SMALL, ...scenario }, workers = LENGTH > 1 ? undefined : 1;
    const [plain, rare] = await rowsOf([{ ...common, trials: 16_000 * LENGTH }, {
      ...common,
      trials: 5000 * LENGTH,
      sampling: "rare",
      seed: 2,
    }], { workers });
    for (
      const column of ["mse", "miss_rate", "gain_loss_db", "array_gain_db", "accuracy"].filter((column) =>
        plain[column] !== null
      )
    ) {
      assertAlmostEquals(
        rare[column],
        plain[column],
        4 * Math.hypot(plain[`${column}_se`], rare[`${column}_se`]) + 1e-12,
        column,
      );
    }
    assertAlmostEquals(rare.mean_pilots, plain.mean_pilots, scenario.epsilon ? 0.1 : 0);
    const share = plain.large_errors / plain.trials;
    assertAlmostEquals(rare.large_errors / rare.trials, share, 8 * Math.sqrt((share + 1e-4) / rare.trials));
  });
}

Deno.test("rare sampling settles the two hard cases within 4% and 12% in 20,000 trials", async () => {
  const common = { sampling: "rare", trials: 20_000 };
  const [faded, steady] = await rowsOf([{ ...common, ...SOHRABI_SETTING, method: "weighted", snr: 20 }, {
    ...common,
    snr: 2,
  }], { workers: 2 });
  assert(faded.mse_se < 0.04 * faded.mse && steady.mse_se < 0.12 * steady.mse);
});

Deno.test("the interval of rare sampling covers the loss of a long run", async () => {
  for (
    const scenario of [{ snr: 9 }, { method: "weighted", fading: "rayleigh", snr: 20 }, {
      snr: 12,
      alphaPhaseError: 20,
    }]
  ) {
    const rows = await rowsOf({
      ...SMALL,
      ...scenario,
      pilots: 8,
      sampling: "rare",
      trials: 1000,
      seed: steps(1, 1, 60 * Math.min(LENGTH, 10)),
    }, { workers: 2 });
    const truth = mean(rows.map((row) => row.mse)),
      covered = mean(rows.map((row) => Number(row.mse_low <= truth && truth <= row.mse_high)));
    assert(covered >= 0.88, `${JSON.stringify(scenario)} is covered ${covered} of the time`);
    if (LENGTH > 1) console.log(JSON.stringify(scenario), covered);
  }
});

testInFolder(
  "rare sampling gives one table from any workers, the cache and shards, and says what it leaves out",
  async (folder) => {
    const run = (words) => cli(words, { cwd: folder, env: { BEAM20Q_CACHE: `${folder}/cache` } });
    const command = "simulate --antennas 8 --sampling rare --fading rayleigh --format json --trials";
    await run(`${command} 700`);
    const { out, err } = await run(`${command} 1200 --workers 2`);
    assertMatch(err, /leaves out loud noise/);
    assertEquals((await run(`${command} 1200 --workers 1 --no-cache`)).out, out);
    for (const i of [1, 2]) await run(`${command} 1200 --no-cache --shard ${i}/2 --out ${i}.shard`);
    assertEquals((await run("merge 1.shard 2.shard --format json")).out, out);
    const [precise] = JSON.parse((await run(`${command} 100000 --snr 20 --precision 10%`)).out);
    assert(precise.trials < 20_000 && precise.mse_high <= 1.1 * precise.mse);
  },
);

Deno.test("a trial's small and large errors carry the same weight for its fade", () => {
  const faded = { ...SMALL, fading: "rayleigh", snr: 20, sampling: "rare" };
  for (const scenario of [faded, { ...faded, array: projectPath("data/examples/array.csv") }]) {
    const world = new World(experimentOf(scenario)), weights = [];
    for (let trial = 0; trial < 30; trial++) {
      world.begin(trial);
      weights.push(world.sampling.weight);
      // With no pilot the posterior is the uniform prior, whose risk at its middle is width²/12, and at most 5% small.
      const { small, large } = world.sampling.lossOf(
          horizontal(scenario.array ? world.direction.azimuth + 0.01 : 0),
          world.direction,
        ),
        width = 2 * Math.PI / 3;
      const expected = scenario.array ? [1e-4, 0] : [(0.1 * width) ** 3 / 12 / width, width ** 2 / 12];
      assertAlmostEquals(small / world.sampling.weight, expected[0], 0.5 * expected[0]);
      assertAlmostEquals(large / world.sampling.weight, expected[1], 0.1 * expected[1]);
    }
    assert(Math.min(...weights) < 0.1 && Math.max(...weights) > 2);
  }
});
