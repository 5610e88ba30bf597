import * as fc from "fast-check";
import { sweepTrials } from "../../api/sweep.ts";
import { holds, rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { Random } from "../math/random.ts";
import { mean, span } from "../math/sequences.ts";
import { addHistograms, addLoss, emptyHistogram, percentileOf } from "./percentiles.ts";

function histogramOf(losses, weightOf = (_) => 1) {
  const histogram = emptyHistogram();
  for (const loss of losses) addLoss(histogram, loss, weightOf(loss));
  return histogram;
}

Deno.test("a percentile is the sorted losses' own to a bin's width, however they are split", () => {
  const losses = fc.array(fc.double({ min: 1e-4, max: 300, noNaN: true }), { minLength: 1, maxLength: 200 });
  holds(fc.property(losses, fc.constantFrom(0.5, 0.95), fc.nat(200), (all, share, cut) => {
    const found = percentileOf(addHistograms(histogramOf(all.slice(cut)), histogramOf(all.slice(0, cut))), share);
    const exact = all.toSorted((a, b) => a - b)[Math.ceil(share * all.length) - 1];
    assertAlmostEquals(found.value / exact, 1, 0.0056);
    assertEquals(found, percentileOf(histogramOf(all), share));
    assert(found.low <= found.value && found.value <= (found.high ?? Infinity));
  }));
});

Deno.test("no loss gives 0, no trial gives nothing, and few trials leave the upper end open", () => {
  assertEquals(percentileOf(histogramOf([0, 0, 1e-9]), 0.5).value, 0);
  assertEquals(percentileOf(histogramOf([NaN]), 0.5), undefined);
  assertEquals(percentileOf(histogramOf(span(1, 41)), 0.95).high, null);
});

Deno.test("the interval covers an exponential law's percentile, also from weighted draws of a wider one", () => {
  const random = new Random(1, 0, 1), exact = -Math.log(0.05);
  for (const scale of [1, 3]) {
    const found = span(0, 400).map(() => {
      const losses = span(0, 500).map(() => -scale * Math.log(1 - random.uniform()));
      return percentileOf(histogramOf(losses, (loss) => scale * Math.exp(loss / scale - loss)), 0.95);
    });
    assertAlmostEquals(mean(found.map(({ low, high }) => Number(low <= exact && exact <= high))), 0.96, 0.035);
  }
});

Deno.test("a row's percentiles and mean gain are those of its trials, for any number of workers", async () => {
  const point = { antennas: 16, sectors: 16, snr: -2, trials: 1300 };
  const [row] = await rowsOf(point), trials = await sweepTrials(point);
  const sorted = trials.getColumn("gain_loss_db").sort().toArray();
  assertAlmostEquals(row.gain_loss_p50_db / sorted[649], 1, 0.0056);
  assertAlmostEquals(row.gain_loss_p95_db / sorted[1234], 1, 0.0056);
  assertAlmostEquals(-10 * Math.log10(trials.getColumn("gain_ratio").mean()), row.gain_loss_db, 1e-9);
  assertEquals(await rowsOf(point, { workers: 2 }), [row]);
});
