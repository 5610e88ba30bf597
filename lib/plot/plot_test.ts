import { DOMParser } from "linkedom";
import { designBeam, traceTrial } from "../api/inspect.ts";
import { displayOf, toHtml } from "../tables/display.ts";
import { findProgram, rowsOf, testInFolder } from "../test_support.ts";
import { assert, assertEquals, assertMatch } from "../testing.ts";
import { saveChart } from "./export.ts";
import { lossChart } from "./loss_chart.ts";
import { toSvg } from "./render.ts";
import { replayHtml } from "./replay.ts";
import { spectrumChart } from "./spectrum_chart.ts";
import { logTick, stylesFor } from "./theme.ts";

const HOSTILE = `<script>alert("x")</script> & </svg>`;
const texts = (svg) =>
  [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text")].map((text) => text.textContent);

Deno.test("a loss chart is one standalone SVG with units, a legend and the floor", async () => {
  const svg = toSvg(lossChart(await rowsOf({ method: ["lws", "sweep"], pilots: [4, 8], snr: [-5, 20], trials: 50 })));
  assertMatch(svg, /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/);
  for (
    const text of [
      "Mean squared error (rad²)",
      "SNR per antenna (dB)",
      "Plain sweep, 8 pilots",
      "Quantisation floor of LWS",
      "10⁻³",
      "1°",
    ]
  ) assert(texts(svg).includes(text), text);
  assert(!svg.includes("NaN"));
});

Deno.test("a floor needs a curve that it binds, an unresolved point is marked, and M = N makes one curve", async () => {
  const legend = async (sweeps) => lossChart(await rowsOf(sweeps)).legend.map(({ label }) => label).join("; ");
  assertEquals(await legend({ method: "weighted", snr: [-15, -10], trials: 600 }), "Weighted beam");
  assertMatch(await legend({ estimator: "mean", snr: [10, 20], trials: 50 }), /^LWS; Too few trials[^;]*$/);
  const square = [4, 8, 16].map((antennas) => ({ antennas, sectors: antennas, snr: -5, trials: 300 }));
  assertEquals(await legend(square), "LWS; Quantisation floor");
});

Deno.test("one point, or a loss of zero, still draws", async () => {
  for (const scenario of [{}, { onGrid: true, snr: [30, 40] }]) {
    assert(!toSvg(lossChart(await rowsOf({ ...scenario, trials: 5 }))).includes("NaN"));
  }
});

Deno.test("a method keeps its colour, and curves that are compared differ in colour and marker", () => {
  const [alone] = stylesFor(["lws"]), [, first, second] = stylesFor(["sweep", "lws", "lws"]);
  assert(first.colour === alone.colour && second.colour !== alone.colour);
  assert(first.symbol !== second.symbol);
  assertEquals([0.1, 1e-12, 2e-4].map((value) => logTick(value)), ["0.1", "10⁻¹²", "2·10⁻⁴"]);
});

Deno.test("a user's text stays text in SVG and HTML", async () => {
  const rows = await rowsOf({ method: { name: HOSTILE, questioner: ({ steer }) => steer(0) }, trials: 2 });
  const svg = toSvg(lossChart(rows, { title: HOSTILE }));
  assertEquals(texts(svg).filter((text) => text === HOSTILE).length, 2);
  for (const markup of [svg, toHtml(displayOf(rows))]) assert(!markup.includes("<script"));
});

testInFolder("a PNG is the same bytes each time", async (folder) => {
  const chart = spectrumChart(await designBeam([3, 9]));
  for (const name of ["a.png", "b.png"]) await saveChart(`${folder}/${name}`, chart);
  const bytes = Deno.readFileSync(`${folder}/a.png`);
  assertEquals(new DataView(bytes.buffer).getUint32(16), 1520); // the width in the header
  assertEquals(bytes, Deno.readFileSync(`${folder}/b.png`));
});

const executablePath = findProgram("chromium", "chromium-browser", "google-chrome");
Deno.test("the replay works by keyboard in Chromium, with no network", {
  ignore: !executablePath,
  sanitizeOps: false,
  sanitizeResources: false,
}, async () => {
  const traces = [await traceTrial({ pilots: 4 }), {
    ...await traceTrial({ method: "sweep", pilots: 3 }),
    method: HOSTILE,
  }];
  const { chromium } = await import("playwright-core");
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  try {
    const page = await browser.newPage({ offline: true }), surprises = [];
    for (const event of ["request", "pageerror", "dialog"]) page.on(event, () => surprises.push(event));
    await page.setContent(replayHtml(traces, { title: HOSTILE }));
    const shown = async () =>
      (await page.locator(".frame:visible p").allTextContents()).map((text) => Number(/\d+/.exec(text)[0]));
    const presses = [["ArrowRight", [2, 2]], ["End", [4, 3]], ["ArrowRight", [4, 3]], ["ArrowLeft", [3, 3]], ["Home", [
      1,
      1,
    ]]];
    for (const [key, pilots] of presses) {
      await page.keyboard.press(key);
      assertEquals(await shown(), pilots, key);
    }
    for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key); // the Next button
    assertEquals(await shown(), [2, 2]);
    for (const key of ["Tab", "Space"]) await page.keyboard.press(key); // play, from the slider
    await page.getByText("Pilot 4 of 4").waitFor();
    assertEquals([await page.textContent("#play"), await page.textContent("h1"), surprises], ["Play", HOSTILE, []]);
  } finally {
    await browser.close();
  }
});

Deno.test("panels among the same tables share their axes and colours, and one legend", async () => {
  const near = await rowsOf({ method: "weighted", gain: "kalman", snr: [0, 5], trials: 30 });
  const far = await rowsOf({ method: "weighted", gain: ["known", "kalman"], snr: [-20, -10], trials: 30 });
  const options = { among: [far, near], y: "gain_loss_db", label: (row) => JSON.parse(row.scenario).gain };
  const [a, b] = [near, far].map((rows) => lossChart(rows, options));
  assertEquals([a.options.x.domain, a.options.y.domain, a.legend[0]], [[-20, 5], b.options.y.domain, b.legend[1]]);
  assertEquals(toSvg([[a, b]]).match(/>kalman</g).length, 1);
});
