import { rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { span, steps } from "../math/sequences.ts";
import { addWeighted, NO_SUMS, shareInterval } from "../math/statistics.ts";

Deno.test("for zeros and ones, the interval is Clopper and Pearson's", () => {
  // From scipy.stats.binomtest(k, n).proportion_ci(method="exact").
  const cases = [[0, 500, 0, 0.00735061], [3, 20, 0.03207094, 0.37892683], [10, 10, 0.69150289, 1]];
  for (
    const [ones, count, low, high] of [...cases, [2, 1e6, 2.422093e-7, 7.224669e-6], [4e5, 1e6, 0.3990395, 0.4009611]]
  ) {
    const ends = shareInterval([count, count, count, ones, ones, ones], 1);
    assertAlmostEquals(ends.low, low, 1e-4 * low);
    assertAlmostEquals(ends.high, high, 1e-4 * high);
  }
});

Deno.test("an interval does not depend on the scale of the weights", () => {
  const [light, heavy] = [1, 50].map((scale) => {
    const sums = [...NO_SUMS];
    for (const i of span(0, 30)) addWeighted(sums, i % 7 / 6, scale * (1 + i % 3));
    return shareInterval(sums, 2 * scale);
  });
  assertAlmostEquals(light.low, heavy.low, 1e-9);
  assertAlmostEquals(light.high, heavy.high, 1e-9);
});

Deno.test("the intervals of the gain loss and the outage cover, and are never empty, where misses are rare", async () => {
  const link = { method: "weighted", fading: "rayleigh", antennas: 16, sectors: 16, pilots: 8, snr: 22 };
  const [truth] = await rowsOf({ ...link, sampling: "rare", trials: 40_000, seed: 1000 });
  for (const [sampling, trials] of [["plain", 500], ["rare", 1000]]) {
    const rows = await rowsOf({ ...link, sampling, trials, seed: steps(1, 1, 40) });
    for (const name of ["gain_loss_db", "lost_rate"]) {
      const covering = rows.filter((row) => row[`${name}_low`] <= truth[name] && truth[name] <= row[`${name}_high`]);
      assert(covering.length >= 37, `${name} under ${sampling} sampling: ${covering.length} of 40`);
      assertEquals(rows.filter((row) => !(row[`${name}_low`] <= row[name] && row[name] < row[`${name}_high`])), []);
    }
    // Rare sampling has sought the failures out, so its interval is far narrower than one more lost trial.
    if (sampling === "rare") assert(rows.every((row) => row.lost_rate_high - row.lost_rate < 2 / trials));
  }
});

Deno.test("where misses are common, the intervals are the normal ones", async () => {
  const [row] = await rowsOf({ method: "sweep", antennas: 16, trials: 5000 });
  for (const name of ["gain_loss_db", "lost_rate"]) {
    assertAlmostEquals((row[`${name}_high`] - row[`${name}_low`]) / row[`${name}_se`], 2 * 1.96, 0.15);
  }
});
