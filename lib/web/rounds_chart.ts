// Each scheme's net rate against the feedback delay, under the genie's.
import * as Plot from "@observablehq/plot";
import { steps } from "../engine/math/sequences.ts";
import { addRule, axes, type Chart, frame } from "../plot/chart.ts";
import { COLOURS, REFERENCE } from "../plot/theme.ts";
import type { Results } from "./rounds.ts";
import { BOUNDS } from "./setting.ts";
import { standingsAt } from "./standings.ts";

const LONGEST = BOUNDS.delay[1];
/** Evenly spaced on the axis, which goes with the root of the delay so that sortPM's early fall shows. */
const DELAYS = steps(0, 1, 50).map((step) => LONGEST * (step / 50) ** 2);

export function rateText(rate: number): string {
  return rate.toFixed(rate < 1 ? 3 : 2);
}

export function roundsChart(results: Results, delay: number): Chart {
  const { trials, isDone, genieRate } = results;
  const pointsAt = (x: number) => standingsAt(results, x).map(({ scheme, netRate }) => ({ x, y: netRate, ...scheme }));
  const chart: Chart = {
    title: `Over ${trials.toLocaleString("en-GB")} trials${isDone ? "" : " so far…"}`,
    marks: [
      frame(),
      Plot.line(DELAYS.flatMap(pointsAt), { x: "x", y: "y", z: "label", stroke: "colour", strokeWidth: 2 }),
      Plot.ruleX([delay], { stroke: COLOURS.grey }),
      Plot.dot(pointsAt(delay), { x: "x", y: "y", fill: "colour", r: 4.5 }),
    ],
    options: {
      ...axes(
        { label: "Feedback delay (µs)", type: "sqrt", domain: [0, LONGEST], ticks: [0, 10, 50, 100, 250, LONGEST] },
        { label: "Net rate (bit/s/Hz)", zero: true, nice: true, ticks: 4, labelOffset: 44 },
      ),
      marginLeft: 48,
      color: { type: "identity" },
    },
    // The lanes above the chart name the schemes, in their colours.
    legend: [],
  };
  if (genieRate === undefined) return chart;
  return addRule(chart, "y", genieRate, `Genie, told the channel: ${rateText(genieRate)} bit/s/Hz`, REFERENCE);
}
