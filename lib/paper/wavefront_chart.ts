import * as Plot from "@observablehq/plot";
import { steps } from "../engine/math/sequences.ts";
import { toRadians } from "../engine/math/units.ts";
import type { Chart } from "../plot/chart.ts";
import { COLOURS } from "../plot/theme.ts";
import { canvas } from "./diagrams.ts";

type Point = [number, number];

const LAST = 3;

/**
 * A flat wave from `degrees` as it reaches the nearest of four antennas, and the way that it still has to go to the
 * others. The unit is the antennas' spacing. For the full width, at which both axes have the same scale.
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { wavefrontChart } from "@beam20q/beam20q/paper";
 *
 * ok(wavefrontChart(30).marks.length > 0);
 * ```
 *
 * @param degrees The angle of arrival, from broadside.
 */
export function wavefrontChart(degrees: number): Chart {
  const sine = Math.sin(toRadians(degrees)), cosine = Math.cos(toRadians(degrees));
  const antennas = steps(0, 1, LAST), nearest = sine < 0 ? 0 : LAST, farthest = LAST - nearest;
  const extra = (n: number): number => (nearest - n) * sine;
  const onRay = (n: number, distance: number): Point => [n + distance * sine, distance * cosine];
  const onFront = (n: number, back = 0): Point => onRay(n, extra(n) + back);
  const arc = (angle: number, radius: number): Point => [
    nearest + radius * Math.sin(toRadians(angle)),
    radius * Math.cos(toRadians(angle)),
  ];
  const label = (at: Point, text: string, options: Plot.TextOptions = {}) =>
    Plot.text([at], { text: () => text, ...options });
  const side = sine < 0 ? -1 : 1, [before, after] = side > 0 ? ["end", "start"] as const : ["start", "end"] as const;
  return {
    title: "",
    marks: [
      Plot.line([[-0.4, 0], [LAST + 0.4, 0]], { stroke: COLOURS.grey, strokeWidth: 1 }),
      antennas.map((n) => [
        Plot.line([onFront(n, 1.1), onFront(n, 0.6)], { stroke: COLOURS.sky, markerEnd: "arrow" }),
        Plot.line([onFront(n, 0.6), onFront(n)], { stroke: COLOURS.sky }),
      ]),
      Plot.line([onFront(farthest), onFront(nearest)], { stroke: COLOURS.blue, strokeWidth: 2.5 }),
      label(onFront(farthest), "wavefront", { fill: COLOURS.blue, textAnchor: before, dx: -10 * side, dy: -4 }),
      label(onFront(LAST / 2, 1.4), "from the drone", { fill: COLOURS.blue, textAnchor: after }),
      antennas.filter((n) => n !== nearest).map((n) => [
        Plot.line([onFront(n), [n, 0]], { stroke: COLOURS.vermilion, strokeWidth: 3.5 }),
        label(onRay(n, extra(n) / 2), `${Math.abs(nearest - n)} × ½ sin θ`, {
          fill: COLOURS.vermilion,
          textAnchor: before,
          dx: -9 * side,
        }),
      ]),
      Plot.line([arc(0, 0), arc(0, 1.15)], { stroke: COLOURS.ink, strokeWidth: 1, strokeDasharray: "4 3" }),
      label(arc(0, 1.25), "broadside", { dx: 16 * side }),
      Plot.line(steps(0, 0.125, 1).map((part) => arc(part * degrees, 0.55)), { stroke: COLOURS.ink, strokeWidth: 1 }),
      label(arc(degrees / 2, 0.68), "θ"),
      Plot.dot(antennas.map((n) => [n, 0]), { symbol: "square", r: 5, fill: COLOURS.ink }),
      antennas.map((n) => label([n, 0], `antenna ${n}`, { dy: 18 })),
      Plot.line([[0, -0.3], [1, -0.3]], { stroke: COLOURS.ink, strokeWidth: 1, marker: "tick" }),
      label([0.5, -0.3], "½ wavelength", { dy: 13 }),
    ],
    options: canvas([-1.8, 4.8], [-0.55, 2.55], 357),
    legend: [],
  };
}
