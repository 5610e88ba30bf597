// Two Monte Carlo values agree when they lie within four combined standard errors.
// By default this runs the points that a few thousand trials can test. BEAM20Q_FULL_REFERENCE=1 runs them all, in full.
import { readFlags, valuesOf } from "../cli/flags.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import { rowsOf } from "../test_support.ts";
import { assert, assertAlmostEquals } from "../testing.ts";
import { PUBLISHED_LOSS, PUBLISHED_MISS_RATE, publishedLoss, publishedSnr, SOHRABI_SETTING } from "./published.ts";

const isFull = Boolean(Deno.env.get("BEAM20Q_FULL_REFERENCE")), options = { workers: isFull ? undefined : 1 };

Deno.test("losses agree with a separate NumPy model", async () => {
  const lines = Deno.readTextFileSync(new URL("./testdata/independent.csv", import.meta.url)).trim().split(/\r?\n/)
    .slice(1);
  const cases = lines.map((line) => line.split(",")).map(([flags, ...numbers]) => [flags, ...numbers.map(Number)])
    .filter(([, snr, , mse, se]) => isFull || (snr !== -10 && se < 0.04 * mse));
  assert(cases.length > 25);
  const rows = await rowsOf(
    cases.map(([flags, snr, trials]) => ({
      gain: "known", // the model is told α unless its flags say otherwise
      ...valuesOf(readFlags(flags.split(" "), FIELDS).flags, FIELDS, "lists"),
      snr,
      trials: isFull ? trials : 2000,
    })),
    options,
  );
  cases.forEach(([flags, snr, trials, mse, se], i) => {
    // Our own standard error is too small when it has missed the rare errors, so scale theirs as well.
    const ours = Math.max(rows[i].mse_se, se * Math.sqrt(trials / rows[i].trials));
    assertAlmostEquals(rows[i].mse, mse, 4 * Math.hypot(se, ours), `${flags} at ${snr} dB`);
  });
});

for (const [measure, published] of [["mse", PUBLISHED_LOSS], ["miss_rate", PUBLISHED_MISS_RATE]]) {
  Deno.test(`hiepm and bisection agree with the ${measure} published by Sohrabi, Chen and Yu`, async () => {
    for (const method of ["hiepm", "bisection"]) {
      const values = published[method].slice(0, isFull ? undefined : 4), trials = isFull ? 100_000 : 2500;
      const snr = values.map((_, i) => publishedSnr(i));
      const rows = await rowsOf({ ...SOHRABI_SETTING, method, onGrid: measure === "miss_rate", snr, trials }, options);
      rows.forEach((row, i) => {
        assertAlmostEquals(
          row[measure],
          values[i],
          4 * row[`${measure}_se`] * Math.sqrt(1 + trials / 1e5),
          `${method} at ${snr[i]} dB`,
        );
      });
    }
  });
}

Deno.test("weighted is below the three published networks at 0 dB", async () => {
  const variants = {
    network: {},
    "kalman network": { gain: "kalman" },
    "constant-modulus network": { constantModulus: true },
  };
  for (const [name, variant] of Object.entries(variants)) {
    const [row] = await rowsOf({ ...SOHRABI_SETTING, ...variant, method: "weighted", trials: 2000 });
    assert(row.mse_high < PUBLISHED_LOSS[name][2], name);
  }
});

Deno.test("the standard error that a published loss is given is that of as many trials of ours", async () => {
  const rows = await rowsOf({ ...SOHRABI_SETTING, method: ["hiepm", "weighted"], snr: -5, trials: 3000 });
  ["hiepm", "network"].forEach((curve, i) => {
    const { mse, mse_se } = publishedLoss(curve).toRecords()[1];
    const ratio = mse_se * Math.sqrt(1e5 / mse) / (rows[i].mse_se * Math.sqrt(3000 / rows[i].mse));
    assert(ratio > 0.9 && ratio < 1.4, `${curve}: ${ratio}`);
  });
});
