import * as Plot from "@observablehq/plot";
import { solvedRows, solvedSnrRows, versusRows } from "../answers_test_support.ts";
import { rowsOf } from "../test_support.ts";
import { assert, assertEquals, assertMatch } from "../testing.ts";
import { lossChart } from "./loss_chart.ts";
import { toSvg } from "./render.ts";
import { tableChart } from "./table/table_chart.ts";

const SMALL = { antennas: 8, sectors: 8, trials: 20 };
const labels = (chart) => chart.legend.map(({ label }) => label).filter((label) => !/floor|Too few/.test(label));
const marksOf = (chart, kind) => chart.marks.flat(Infinity).filter((mark) => mark instanceof kind);
const quietly = (rows, axes) => tableChart(rows, axes, () => {});

Deno.test("a difference is drawn with its band, against a line that names the baseline", async () => {
  const rows = await versusRows();
  assertEquals(lossChart(rows).options.y.label, lossChart(rows, { y: "mse" }).options.y.label);
  for (const chart of [lossChart(rows, { y: "gain_loss_db_diff" }), tableChart(rows)]) {
    assertEquals(chart.options.y.label, "Gain loss less that of LWS (dB)");
    assertEquals(labels(chart), ["Weighted beam", "LWS, the baseline"]);
    assertEquals(marksOf(chart, Plot.RuleY).map(({ data }) => data), [[0]]);
    assertEquals(marksOf(chart, Plot.Area)[0].data.map(({ low }) => low), [-2.0312, -0.7811, -0.1712]);
  }
  const ratio = lossChart(rows, { y: "mse_ratio" });
  const { type, domain: [bottom, top] } = ratio.options.y;
  assertEquals([type, marksOf(ratio, Plot.RuleY)[0].data], ["log", [1]]);
  assert(bottom < 0.0041 && top > 1 && !/NaN|Infinity/.test(toSvg(ratio)));
});

Deno.test("a solved value is drawn against another field, and names no curve", async () => {
  const rows = await solvedRows();
  for (const chart of [lossChart(rows), quietly(rows)]) {
    assertEquals([labels(chart), chart.options.x.label], [["LWS", "Weighted beam"], "SNR per antenna (dB)"]);
    assertEquals(chart.options.y.label, "Pilots n for 95th pct. loss ≤ 1 dB");
    const drawn = marksOf(chart, Plot.Line).map(({ data }) => data.map(({ y }) => y).filter(Number.isFinite));
    assertEquals(drawn, [[22, 9], [30, 14, 6]]);
  }
  const snrs = await solvedSnrRows();
  for (const { options: { x } } of [lossChart(snrs), tableChart(snrs)]) {
    assertEquals(x.ticks.map(x.tickFormat), ["LWS", "Weighted\nbeam"]);
  }
});

Deno.test("a percentile with no upper end is hollow", async () => {
  const chart = lossChart(await rowsOf({ ...SMALL, snr: [0, 5] }), { y: "gain_loss_p95_db" });
  assertMatch(chart.legend.at(-1).label, /Too few/);
  assert(!/NaN|Infinity/.test(toSvg(chart)));
});

Deno.test("a genie is a level floor under the gain loss, with a plain name", async () => {
  const rows = await rowsOf({ ...SMALL, method: ["genie", "sweep"], pilots: [4, 8], report: [null, 2], phaseBits: 2 });
  for (const chart of [lossChart(rows, { x: "pilots" }), tableChart(rows)]) {
    assertEquals([chart.options.x.label, chart.options.y.label], ["Pilots n", "Beamforming gain loss (dB)"]);
    assertEquals(labels(chart).filter((label) => /Genie/.test(label)), ["Genie: told the channel"]);
    assertEquals(marksOf(chart, Plot.RuleY).map(({ data }) => data[0].y), [rows[0].gain_loss_db]);
  }
  const twoGenies = await rowsOf([
    { ...SMALL, method: "genie", finalBeam: ["best", "estimate"], phaseBits: 2 },
    { ...SMALL, pilots: [4, 8], phaseBits: 2 },
  ]);
  assertEquals(marksOf(lossChart(twoGenies), Plot.RuleY).length, 2);
  const alongSnr = await rowsOf(
    ["genie", "lws"].map((method, i) => ({ ...SMALL, method, pilots: 4 + i, snr: [0, 5] })),
  );
  for (const chart of [lossChart(alongSnr), tableChart(alongSnr)]) {
    assertEquals([labels(chart), chart.options.x.label], [["Genie: told the channel", "LWS"], "SNR per antenna (dB)"]);
  }
});

Deno.test("a mark that is added widens a log axis and its degrees, unless the reader set the domain", () => {
  const chart = lossChart([0.1, 0.01].map((mse, snr_db) => ({ method: "lws", snr_db, mse })));
  const ticks = (drawn) => [">10⁻⁶<", ">0.1°<"].map((tick) => toSvg(drawn).includes(tick));
  assertEquals(ticks(chart), [false, false]);
  chart.marks.push(Plot.ruleY([1e-6]), Plot.ruleX([3]));
  assertEquals([ticks(chart), ticks({ ...chart, title: "A copy" })], [[true, true], [true, true]]);
  chart.options.y.domain = [1e-3, 1];
  assertEquals(ticks(chart), [false, false]);
});
