import { traceTrial } from "../api/inspect.ts";
import { steeringVector } from "../api/signals.ts";
import { sweepTrials } from "../api/sweep.ts";
import { focusAt } from "../engine/channel/near_field.ts";
import { inner, power } from "../engine/math/complex.ts";
import { maxBy, mean } from "../engine/math/sequences.ts";
import { displayOf } from "../tables/display.ts";
import { toRows } from "../tables/frames.ts";
import { experimentOf, rowsOf } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertThrows } from "../testing.ts";
import { heldFixed } from "./held_fixed.ts";
import { lossChart } from "./loss_chart.ts";
import { toSvg } from "./render.ts";
import { replayHtml } from "./replay.ts";
import { tableChart } from "./table/table_chart.ts";
import { traceChart, trueSector } from "./trace_chart.ts";
import { trackChart } from "./track_chart.ts";

const NEAR = { method: "weighted", antennas: 64, carrier: 30, distance: [0.7, 2], pilots: 16, rounds: 3, snr: 10 };
const CHAINS = { method: "weighted", antennas: 16, sectors: 16, rfChains: 2, pilots: 3 };
const labelsOf = ({ legend }) => legend.map(({ label }) => label);

Deno.test("a trace's distances explain its signals, and are those of the trial's row", async () => {
  const rows = toRows(await sweepTrials({ ...NEAR, trials: 8 }));
  const { space } = experimentOf(NEAR).receiver;
  for (const { trial, distance_m, estimate_distance_m } of rows) {
    const trace = await traceTrial(NEAR, { trial });
    const { angle, distance, steps, truths } = trace;
    const wave = steeringVector(angle, 64, { distance: distance.truth, carrier: 30 });
    steps.forEach(({ beam }, i) => assertAlmostEquals(power(inner(beam, wave)), power(truths[i].signal)));
    assertEquals([distance.truth, truths[0].paths[0].distance], [distance_m, distance_m]);
    for (const estimate of [distance.estimate, steps.at(-1).estimateDistance]) {
      assertAlmostEquals(estimate, estimate_distance_m, 1e-4);
    }
    const sector = space.sectorOf(focusAt(space.shape.near, angle * Math.PI / 180, distance.truth));
    assertEquals(trueSector(trace, 1), sector + 1);
  }
  const [summary] = await rowsOf({ ...NEAR, trials: 8 });
  const errors = rows.map((row) => (row.distance_m - row.estimate_distance_m) ** 2);
  assertAlmostEquals(summary.rmse_distance_m, Math.sqrt(mean(errors)));
});

Deno.test("a chart of the near field zooms in, and is darkest at the truth", async () => {
  for (const trial of [1, 2, 3]) {
    const trace = await traceTrial(NEAR, { trial });
    const rows = traceChart(trace, [1, 16]);
    const [first, last] = rows.map(([, { options }]) => options.x.domain);
    assert(first[1] - first[0] > 100 && last[1] - last[0] < 10 && last[0] < trace.angle && trace.angle < last[1]);
    for (const { marks } of rows[1]) {
      const pixels = marks[0].data;
      const top = maxBy(pixels, ({ share }) => share).share;
      const darkest = pixels.filter(({ share }) => share === top);
      assertAlmostEquals(mean(darkest.map(({ x }) => x)), trace.angle, 1);
      assertAlmostEquals(mean(darkest.map(({ y }) => 1 / y)), 1 / trace.distance.truth, 0.25);
    }
    assert(new Set(rows[1][1].marks[0].data.map(({ x }) => x)).size > 10, "it is drawn by subsectors");
  }
});

Deno.test("a search of the distance is drawn at a few pilots, and a replay refuses it", async () => {
  const trace = await traceTrial(NEAR);
  assertEquals(traceChart(trace).map(([{ title }]) => title.split(":")[0]), [4, 8, 12, 16].map((n) => `Pilot ${n}`));
  assertThrows(() => traceChart(trace, [17]), { code: "invalid-value", field: "pilots", value: [17] });
  assertThrows(() => replayHtml([trace]), { code: "unsupported", field: "distance", value: [0.7, 2] });
  assertMatch(toSvg(traceChart(await traceTrial({ ...NEAR, method: "sweep", rounds: null }), [16])), /no posterior/);
  const far = await traceTrial({ ...NEAR, assumeFar: true, pilots: 3 });
  assertEquals(far.distance, { range: [0.7, 2], truth: trace.distance.truth });
  assertMatch(replayHtml([far]), /Pilot 3: /);
});

Deno.test("charts of a trace with chains count pilots", async () => {
  const trace = await traceTrial(CHAINS);
  assertEquals(traceChart(trace, [3]).map(([{ title }]) => title.split(":")[0]), [
    "Pilot 3, chain 1",
    "Pilot 3, chain 2",
  ]);
  const page = replayHtml([trace]);
  assertEquals([page.match(/class="frame"/g).length, page.match(/<svg/g).length >= 6, /max="3"/.test(page)], [
    3,
    true,
    true,
  ]);

  const track = await traceTrial({ ...CHAINS, slots: 3, slotPilots: 1, motion: 2 });
  assertEquals(track.steps.map(({ pilot }) => pilot), [1, 1, 2, 2, 3, 3, 4, 4, 5, 5]);
  const truthsUpTo = (upTo) => trackChart(track, { upTo }).marks[1].data.map(({ truth }) => truth);
  assertEquals([truthsUpTo(4).length, truthsUpTo(5).at(-1)], [2, track.angle]);
});

Deno.test("tables and charts name the distances and the chains", async () => {
  const rows = await rowsOf({
    ...NEAR,
    carrier: 60,
    subsectors: 3,
    gain: "kalman",
    assumeFar: [false, true],
    rfChains: [1, 2, 4],
    trials: 2,
  });
  const { names, units } = displayOf(rows);
  assertEquals(units[names.indexOf("rmse_distance_m")], "m");
  const chart = tableChart(rows, { y: "gain_loss_db" });
  assertEquals(chart.options.x.label, "RF chains");
  assertEquals(labelsOf(chart), ["Weighted beam, searches the distance", "Weighted beam, assumes the far field"]);
  assertMatch(heldFixed(rows.filter((row) => row.rf_chains === 4)), /0\.7 to 2 m away, 4 RF chains.*60 GHz/);
  const errors = tableChart(rows, { y: "rmse_distance_m" }, () => {});
  assertEquals(errors.options.y.label, "Root mean square error of the distance (m)");
  const ranges = await rowsOf({ ...NEAR, subsectors: 3, distance: [null, [1, 2]], snr: [0, 5], trials: 2 });
  assertEquals(labelsOf(lossChart(ranges, { y: "gain_loss_db" })), [
    "Weighted beam, far field",
    "Weighted beam, 1 to 2 m away",
  ]);
});

Deno.test("a sweep that is fitted by default is not called plain", async () => {
  const link = { antennas: 8, report: "nr", snr: [0, 5], trials: 2 };
  const fitted = heldFixed(await rowsOf({ ...link, method: "sweep" }));
  assert(fitted.startsWith("Held fixed: Fitted sweep,") && !fitted.includes("fitted"), fitted);
  assertMatch(heldFixed(await rowsOf({ ...link, method: "two-stage" })), /, fitted/);
  assert(!/fitted/i.test(heldFixed(await rowsOf({ ...link, method: "noncoherent" }))));
  const both = await rowsOf({ ...link, method: "sweep", fit: [true, false] });
  assertEquals(labelsOf(lossChart(both, { y: "gain_loss_db" })), ["Fitted sweep", "Plain sweep, not fitted"]);
});
