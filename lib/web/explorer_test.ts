import { traceTrial } from "../api/inspect.ts";
import { span } from "../engine/math/sequences.ts";
import { toSvg } from "../plot/render.ts";
import { steadyCharts } from "../plot/steady_charts.ts";
import { trueSector } from "../plot/trace_chart.ts";
import { rowsOf } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../testing.ts";
import { readSetting, writeSetting } from "./link.ts";
import { LiveCurve } from "./live_curve.ts";
import { nextTrial, traceFor } from "./match.ts";
import { DEFAULT_SETTING, settle } from "./setting.ts";
import { CHAPTERS, controlsOf, openingOf } from "./story.ts";

Deno.test("a setting survives its URL, and what cannot be used is named", () => {
  const setting = { ...DEFAULT_SETTING, a: "you", snr: -3, asked: [[1, 2], [7]], step: 2 };
  assertEquals(readSetting(writeSetting(setting)), { setting, notes: [] });
  const { setting: mended, notes } = readSetting("#a=constructor&snr=900&pilots=2.5&b=neural-1bit&antennas=8&asked=x");
  assertEquals([mended, notes.length], [{ ...DEFAULT_SETTING, b: "neural-1bit" }, 5]);
});

Deno.test("the story opens by itself, adds one control a chapter, and leaves old links their view", () => {
  assertEquals(readSetting(""), { setting: openingOf(1), notes: [] });
  assertEquals(CHAPTERS.map((_, i) => controlsOf(i + 1).length), [0, 1, 2, 3, 4, 2]);
  for (let story = 0; story <= CHAPTERS.length; story++) {
    assertEquals(readSetting(writeSetting(openingOf(story))), { setting: openingOf(story), notes: [] });
  }
  assertEquals(readSetting("#a=lws-1bit&b=lws&snr=10"), {
    setting: { ...DEFAULT_SETTING, b: "lws", snr: 10 },
    notes: [],
  });
  assertEquals(readSetting("#story=1&snr=0&a=weighted").notes.length, 2);
});

Deno.test("no method is shown where it cannot act", () => {
  for (
    const hash of ["#b=neighbours", "#a=you&b=neighbours&speed=2", "#array=panel&a=neural-1bit&b=neighbours&speed=1"]
  ) {
    const { setting, notes } = readSetting(hash);
    assert(notes.length > 0 && (setting.b !== "neighbours" || setting.speed > 0), hash);
    assertEquals(settle(setting).notes, []);
  }
});

Deno.test("in the first chapter every answer is true, to any question and wherever the drone is", async () => {
  const queries = span(1, 256).map((bits) => span(1, 9).filter((sector) => bits & 1 << (sector - 1))),
    found = new Set();
  for (let trial = 1; found.size < 8; trial++) {
    const trace = await traceFor("you", { ...openingOf(1), trial, asked: queries }), sector = trueSector(trace, 1);
    assert(trace.steps.every(({ answer, query }) => answer.yes === query.includes(sector)));
    found.add(sector);
  }
});

Deno.test("a new drone hides elsewhere, and so does that of the second game", async () => {
  const hiding = async (setting) => (await traceFor("you", setting)).angle;
  assert(await hiding(openingOf(1)) !== await hiding(openingOf(2)));
  for (let trial = 1; trial < 30; trial++) {
    const setting = { ...openingOf(1), trial };
    assert(await hiding(setting) !== await hiding({ ...setting, trial: nextTrial(setting) }));
  }
});

Deno.test("the third chapter recovers from a wrong first answer, and in the fourth all of y is ahead", async () => {
  const third = await traceFor("lws-1bit", openingOf(3)), [{ answer, query }] = third.steps;
  const chance = (trace) => trace.steps.at(-1).posterior[trueSector(trace, 1) - 1];
  assert(answer.yes !== query.includes(trueSector(third, 1)) && chance(third) > 0.9);
  const [full, oneBit] = await Promise.all(["lws", "lws-1bit"].map((name) => traceFor(name, openingOf(4))));
  assert(chance(full) > 0.9 && chance(oneBit) < 0.5);
});

Deno.test("the live curve ends on the numbers of a sweep, and marks its floor", async () => {
  const scenario = { method: "sweep", antennas: 8, sectors: 8 },
    curve = new LiveCurve([{ label: "", colour: "red", scenario }]);
  while (!curve.isDone) await curve.work();
  const [{ mse }] = await rowsOf({ ...scenario, snr: -10, trials: 3000, sampling: "rare" });
  const [, , [[line]], [floor]] = curve.chart().marks;
  assert(Math.abs(line.data[0].y / mse - 1) < 1e-9);
  assertAlmostEquals(floor.data[0] / ((2 * Math.PI / 3 / 10) ** 2 / 12), 1, 0.1);
});

Deno.test("a steady axis has four ticks that differ, however loud the noise", async () => {
  for (const chart of steadyCharts(await traceTrial({ antennas: 4, sectors: 4, snr: -15, rule: "1bit" }), 1)) {
    const ticks = toSvg(chart).match(/>(0|0\.\d+|1|4|10|40|100)</g);
    assert(ticks.filter((tick) => tick === ">0<").length <= 2 && new Set(ticks).size >= 4, String(ticks));
  }
});

Deno.test("a reader who asks her rival's questions gets her rival's beams", async () => {
  for (const story of [0, 2]) {
    const setting = { ...openingOf(story), a: "you" }, theirs = await traceFor("lws-1bit", setting);
    const hers = await traceFor("you", { ...setting, asked: theirs.steps.slice(0, 1).map(({ query }) => query) });
    assertEquals([hers.method, hers.steps[0].beam], [theirs.method, theirs.steps[0].beam]);
  }
});
