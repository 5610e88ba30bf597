import * as Plot from "@observablehq/plot";
import type { Trace } from "../engine/simulate/trace.ts";
import { warnOfUnknownKeys } from "../engine/support/suggest.ts";
import { axes, type Chart, frame } from "./chart.ts";
import { heldPhrases } from "./held_fixed.ts";
import { refuseTwoAxes } from "./sky_chart.ts";
import { COLOURS, LABELS, methodColour } from "./theme.ts";
import { trueAngle } from "./trace_chart.ts";

/** The look of a `trackChart`, and how far it goes. */
export interface TrackOptions {
  readonly title?: string;
  /** In pixels. */
  readonly height?: number;
  /** The CSS colour of the posterior. The method's own by default. */
  readonly colour?: string;
  /** Draws only up to this pilot, counted from 1, on the same axes. */
  readonly upTo?: number;
}

/**
 * A trace of several slots: the posterior at the end of each as a shade, with the estimates and the true track.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { traceTrial, trackChart } from "@beam20q/beam20q";
 *
 * const trace = await traceTrial({ method: "weighted", antennas: 16, sectors: 16, slots: 4, motion: 1 });
 * equal(trackChart(trace, { title: "Four slots" }).title, "Four slots");
 * ```
 *
 * @param trace What `traceTrial` returned for a line of antennas and several `slots`.
 * @param options The title, the height in pixels, the colour, and the last pilot to draw.
 */
export function trackChart(trace: Trace, options: TrackOptions = {}): Chart {
  refuseTwoAxes("trackChart", trace);
  warnOfUnknownKeys("trackChart", options, ["title", "height", "colour", "upTo"]);
  const { title = "", height = 260, upTo = Infinity } = options, { centres, steps, range } = trace;
  const { colour = methodColour(trace.method) } = options, half = (centres[1]! - centres[0]!) / 2;
  const ends = Array.from(
    Map.groupBy(steps.filter(({ pilot }) => pilot <= upTo), ({ slot = 1 }) => slot),
    ([slot, own]) => ({
      ...own.at(-1)!,
      slot,
      truth: trueAngle(trace, steps.indexOf(own.at(-1)!) + 1),
    }),
  );
  const cells = ends.flatMap(({ slot, posterior }) => posterior.map((mass, i) => ({ slot, mass, angle: centres[i]! })))
    .filter(({ mass }) => mass > 0.002);
  type Cell = typeof cells[number];
  return {
    title,
    held: heldPhrases([{ scenario: trace.scenario }]),
    marks: [
      Plot.rect(cells, {
        x1: ({ slot }: Cell) => slot - 0.5,
        x2: ({ slot }: Cell) => slot + 0.5,
        y1: ({ angle }: Cell) => angle - half,
        y2: ({ angle }: Cell) => angle + half,
        fill: colour,
        fillOpacity: ({ mass }: Cell) => mass ** 0.4,
      }),
      Plot.line(ends, { x: "slot", y: "truth", stroke: COLOURS.ink, strokeWidth: 1.2 }),
      Plot.dot(ends, { x: "slot", y: "estimate", r: 1.8, stroke: COLOURS.ink, strokeWidth: 0.8, fill: "white" }),
      frame(),
    ],
    options: {
      ...axes(
        { label: "Slot (tracking step)", domain: [0.5, (steps.at(-1)?.slot ?? 1) + 0.5], grid: false },
        { label: LABELS.angle, domain: [...range], ticks: 6, grid: false },
      ),
      opacity: { type: "identity" },
      height,
    },
    legend: [
      ...cells.length > 0 ? [{ label: "posterior", style: { colour, patch: true } }] : [],
      { label: "true track", style: { colour: COLOURS.ink, dash: "none" } },
      { label: "estimate", style: { colour: COLOURS.ink, symbol: "circle", hollow: true } },
    ],
  };
}
