import * as Plot from "@observablehq/plot";
import type { BeamReport } from "../engine/simulate/beam_report.ts";
import { formatNumber } from "../engine/support/markup.ts";
import { addRule, axes, type Chart, frame } from "./chart.ts";
import { heldPhrases } from "./held_fixed.ts";
import { outlineQuery, skyChart } from "./sky_chart.ts";
import { COLOURS, labelOfRun, LABELS, methodColour, REFERENCE } from "./theme.ts";

/** The title and the axes of a `spectrumChart`. */
export interface SpectrumOptions {
  readonly title?: string;
  /** The angles to show, in degrees. */
  readonly zoom?: readonly [number, number];
  /** The top of the power axis, to put two beams on one scale. */
  readonly top?: number;
}

export const QUERY_SHADE = { colour: "#d9d9d9", patch: true } as const;

/** Grey bands over the queried sectors. `centres` are in degrees, and `sectors` count from 1. */
export function queryBands(centres: readonly number[], sectors: readonly number[]): Plot.Markish {
  const half = (centres[1]! - centres[0]!) / 2, queried = new Set(sectors);
  const runs = sectors.filter((sector) => !queried.has(sector - 1)).map((first) => {
    let last = first;
    while (queried.has(last + 1)) last++;
    return { from: centres[first - 1]! - half, to: centres[last - 1]! + half };
  });
  return Plot.rectX(runs, { x1: "from", x2: "to", fill: QUERY_SHADE.colour, fillOpacity: 0.75, clip: true });
}

function sectorCentres({ spectrum }: BeamReport, along: "angle" | "elevation" = "angle"): number[] {
  return [...Map.groupBy(spectrum, (point) => point.sector).values()].map((points) =>
    (points[0]![along]! + points.at(-1)![along]!) / 2
  );
}

function heatMap(beam: BeamReport, { title = "", zoom, top }: SpectrumOptions): Chart {
  const { spectrum, method, query } = beam;
  const points = {
    azimuths: spectrum.map(({ angle }) => angle),
    elevations: spectrum.map(({ elevation }) => elevation!),
  };
  const look = { title, top, what: `${labelOfRun(beam)}: power`, colour: methodColour(method), height: 330 };
  const chart = skyChart(points, spectrum.map(({ power }) => power), look);
  const range = chart.options.x!.domain as number[], elevations = sectorCentres(beam, "elevation");
  if (zoom) chart.options.x!.domain = [...zoom];
  return outlineQuery({ ...chart, held: heldPhrases([{ ...beam }]) }, {
    azimuths: sectorCentres(beam),
    elevations,
    range,
  }, query);
}

/**
 * A beam's noise-free power over the range, with its query, its threshold, and the outside points above that.
 * A panel's is a heat map.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { designBeam, spectrumChart } from "@beam20q/beam20q";
 *
 * const beam = await designBeam([2, 5], { antennas: 16, sectors: 16 });
 * deepEqual(spectrumChart(beam, { zoom: [-60, 0] }).options.x?.domain, [-60, 0]);
 * ```
 *
 * @param beam What `designBeam` returned.
 * @param options The title, the angles to show in degrees, and the top of the power axis.
 */
export function spectrumChart(beam: BeamReport, { title = "", zoom, top }: SpectrumOptions = {}): Chart {
  if (beam.spectrum[0]!.elevation !== undefined) return heatMap(beam, { title, zoom, top });
  const { spectrum, threshold, gap, margin } = beam, colour = methodColour(beam.method);
  const halfStep = (spectrum[1]!.angle - spectrum[0]!.angle) / 2 + 1e-9;
  const [from, to] = zoom ?? [spectrum[0]!.angle - halfStep, spectrum.at(-1)!.angle + halfStep];
  const shown = spectrum.filter(({ angle }) => angle >= from && angle <= to);
  const wrong = shown.filter(({ queried, power }) => !queried && power > threshold), at = { x: "angle", y: "power" };
  const highest = top ?? 1.06 * shown.reduce((most, { power }) => Math.max(most, power), 0);
  const chart: Chart = {
    title,
    held: heldPhrases([{ ...beam }]),
    marks: [
      queryBands(sectorCentres(beam), beam.query),
      frame(),
      Plot.line(shown, { ...at, stroke: colour, strokeWidth: 1.3, clip: true }),
      zoom && Plot.dot(shown, { ...at, r: 2, fill: colour }),
      Plot.dot(wrong, {
        ...at,
        symbol: "diamond",
        r: zoom ? 4 : 2.2,
        fill: COLOURS.orange,
        stroke: COLOURS.ink,
        strokeWidth: 0.5,
      }),
    ],
    options: {
      ...axes({ label: LABELS.angle, domain: [from, to], grid: false }, {
        label: LABELS.power,
        domain: [0, highest],
        ticks: 5,
      }),
      height: 260,
    },
    legend: [
      { label: labelOfRun(beam), style: { colour, dash: "none" } },
      { label: "queried sectors", style: QUERY_SHADE },
      ...wrong.length > 0
        ? [{ label: "outside, yet above the threshold", style: { colour: COLOURS.orange, symbol: "diamond" as const } }]
        : [],
    ],
  };
  addRule(chart, "y", threshold, "threshold: least power inside", REFERENCE);
  addRule(chart, "y", threshold + gap, `most outside (gap ${formatNumber(gap)})`, {
    colour: COLOURS.wine,
    dash: "8 3 2 3",
  });
  return addRule(chart, "y", threshold - margin, `mean outside (margin ${formatNumber(margin)})`, {
    colour: COLOURS.green,
    dash: "2 2.5",
  });
}
