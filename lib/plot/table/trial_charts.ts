// Charts of a table with a row for each trial.
import * as Plot from "@observablehq/plot";
import { sum } from "../../engine/math/sequences.ts";
import { toDegrees } from "../../engine/math/units.ts";
import { FieldError } from "../../engine/support/errors.ts";
import type { Row } from "../../engine/support/rows.ts";
import { axes, type Chart, frame, logScale } from "../chart.ts";
import { axisLabel } from "../column_names.ts";
import { heldPhrases, pointRows } from "../held_fixed.ts";
import { type Style, stylesFor } from "../theme.ts";
import { widening } from "../widening.ts";
import { labelColumns, refuseMerged, seriesOf } from "./columns.ts";

/** Each dot is an element of the file. */
const MOST_DOTS = 20_000;
/** A curve keeps a step once its share has fallen by this much, which is under a pixel. */
const FINEST_STEP = 0.01;

/** At each value, the share of the trials that have it or more. Under importance sampling a trial counts by its weight. */
export function tailShares(samples: readonly { value: number; weight: number }[]): { value: number; share: number }[] {
  const sorted = samples.toSorted((a, b) => b.value - a.value), total = sum(sorted.map(({ weight }) => weight));
  const steps: { value: number; share: number }[] = [];
  let above = 0;
  sorted.forEach(({ value, weight }, i) => {
    above += weight;
    const next = sorted[i + 1], share = above / total;
    if (next?.value === value) return;
    if (!next || share > (steps.at(-1)?.share ?? 0) * (1 + FINEST_STEP)) steps.push({ value, share });
  });
  return steps.reverse();
}

function styled(rows: readonly Row[], series: readonly string[]): { label: string; members: Row[]; style: Style }[] {
  refuseMerged(rows, "trial", series, labelColumns(rows, "trial"));
  const groups = [...seriesOf(rows, series)], styles = stylesFor(groups.map(([, [first]]) => String(first!.method)));
  return groups.map(([label, members], i) => ({ label, members, style: styles[i]! }));
}

/** The complementary distribution function of a column, or of the error in degrees. Its log axis shows the tail. */
export function distributionChart(rows: readonly Row[], column: string | undefined, series: readonly string[]): Chart {
  const valueOf = (row: Row): number => column ? Number(row[column] ?? NaN) : toDegrees(Math.sqrt(Number(row.loss)));
  const curves = styled(rows, series).map(({ label, members, style }) => ({
    label,
    style: { colour: style.colour, dash: style.dash },
    steps: tailShares(
      members.map((row) => ({ value: valueOf(row), weight: Number(row.weight ?? 1) })).filter(({ value }) =>
        !Number.isNaN(value)
      ),
    ),
  }));
  const all = curves.flatMap(({ steps }) => steps),
    errors = all.filter(({ share }) => share < 0.98).map(({ value }) => value);
  const x = column ? { label: axisLabel(column), inset: 6 } : { label: "Error (°)", clamp: true, ...logScale(errors) };
  const shares = all.map(({ share }) => share);
  return widening({
    title: "",
    held: heldPhrases(pointRows(rows)),
    marks: [
      frame(),
      curves.map(({ steps, style }) =>
        Plot.line(steps, {
          x: "value",
          y: "share",
          curve: "step-before",
          stroke: style.colour,
          strokeDasharray: style.dash,
          clip: true,
        })
      ),
    ],
    options: axes(x, { label: "Share of trials with at least that", ...logScale(shares) }),
    legend: curves.filter(({ label }) => label),
  }, shares);
}

export function scatterChart(rows: readonly Row[], x: string, y: string, series: readonly string[]): Chart {
  if (rows.length > MOST_DOTS) {
    throw new FieldError(
      "y",
      y,
      `that makes ${rows.length} dots, and the limit is ${MOST_DOTS}; keep some rows with --where, or leave --y out`,
      "too-large",
    );
  }
  const groups = styled(rows, series);
  return {
    title: rows.some(({ weight }) => (weight ?? 1) !== 1)
      ? "Importance sampling: large errors are over-represented"
      : "",
    held: heldPhrases(pointRows(rows)),
    marks: [
      frame(),
      groups.map(({ members, style }) => Plot.dot(members, { x, y, r: 1.4, fill: style.colour, fillOpacity: 0.6 })),
    ],
    options: axes({ label: axisLabel(x), inset: 6 }, { label: axisLabel(y), inset: 6 }),
    legend: groups.flatMap(({ label, style: { colour } }) =>
      label ? [{ label, style: { colour, symbol: "circle" as const } }] : []
    ),
  };
}
