// Each scheme's net rate against the feedback delay.
import * as Plot from "@observablehq/plot";
import { steps } from "../engine/math/sequences.ts";
import { axes, type Chart, frame } from "../plot/chart.ts";
import { REFERENCE } from "../plot/theme.ts";
import { type Race, SCHEMES } from "./rounds.ts";
import { BOUNDS } from "./setting.ts";

const LONGEST = BOUNDS.delay[1];
/** Evenly spaced on the axis, which goes with the root of the delay so that sortPM's early fall shows. */
const DELAYS = steps(0, 1, 50).map((step) => LONGEST * (step / 50) ** 2);

export function roundsChart(race: Race, delay: number): Chart {
  const pointsAt = (x: number) => race.standings(x).map(({ scheme, netRate }) => ({ x, y: netRate, ...scheme }));
  return {
    title: `Over ${race.trials} trials${race.isDone ? "" : " so far…"}`,
    marks: [
      frame(),
      Plot.line(DELAYS.flatMap(pointsAt), { x: "x", y: "y", z: "label", stroke: "colour", strokeWidth: 2 }),
      Plot.ruleX([delay], { strokeDasharray: REFERENCE.dash }),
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
    legend: SCHEMES.map(({ label, colour }) => ({ label, style: { colour, dash: "none" } })),
  };
}
