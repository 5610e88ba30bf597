import * as Plot from "@observablehq/plot";
import { FieldError } from "../io/errors.ts";
import { axes, type Chart, frame, logScale } from "./chart.ts";
import { chartRows, type Data, type Datum } from "./data.ts";
import { stylesFor } from "./theme.ts";

interface LineOptions {
  readonly title?: string;
  /** Column names. */
  readonly x: string;
  readonly y: string;
  /** The columns that bound a band, or the one that holds a standard error, for a 95% band. */
  readonly band?: readonly [string, string] | string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly xLog?: boolean;
  readonly yLog?: boolean;
  /** Names a row's curve. By default its method does. */
  readonly label?: (row: Datum) => string;
  /** Values that the y axis must reach, and a logarithmic x axis. */
  readonly include?: readonly number[];
  readonly includeX?: readonly number[];
  readonly markers?: boolean;
  readonly height?: number;
}

/** A curve for each label, coloured by the `method` column if there is one. */
export function lineChart(data: Data, options: LineOptions): Chart {
  const { x, y, band, xLog, yLog, markers = true, label = (row) => String(row.method ?? "") } = options;
  const rows = chartRows(data);
  for (const [field, name] of Object.entries({ x, y })) {
    if (!(name in (rows[0] ?? {}))) {
      throw new FieldError(field, name, `give one of the columns ${Object.keys(rows[0] ?? {}).join(", ")}`);
    }
  }
  const toPoint = (row: Datum): { x: number; y: number; low: number; high: number } => {
    const value = Number(row[y] ?? NaN), reach = typeof band === "string" ? 1.96 * Number(row[band] ?? NaN) : NaN;
    const [low, high] = typeof band === "object"
      ? band.map((name) => Number(row[name] ?? NaN))
      : [value - reach, value + reach];
    return { x: Number(row[x] ?? NaN), y: yLog && !(value > 0) ? NaN : value, low: low!, high: high! };
  };
  const curves = [...Map.groupBy(rows, label)],
    points = rows.map(toPoint),
    xs = [...new Set(points.map((point) => point.x))];
  const reached = [...points.flatMap((point) => [point.y, point.high]), ...options.include ?? []];
  const yScale: Plot.ScaleOptions = yLog ? logScale(reached) : { nice: true, inset: 4, ticks: 6 };
  const bottom = yLog ? (yScale.domain as number[])[0]! : -Infinity;
  const xScale = xLog ? logScale([...xs, ...options.includeX ?? []]) : {
    inset: 10,
    nice: !markers,
    ...(xs.every(Number.isInteger) && xs.length <= 8 ? { ticks: xs, tickFormat: "d" } : {}),
  };
  const styles = stylesFor(curves.map(([name, [first]]) => String(first!.method ?? name)));

  const bands: Plot.Markish[] = [], lines: Plot.Markish[] = [];
  curves.forEach(([, curve], i) => {
    const { colour, symbol, dash, hollow } = styles[i]!, line = curve.map(toPoint).sort((a, b) => xLog ? 0 : a.x - b.x);
    const y1 = ({ low }: { low: number }): number => Math.max(low, bottom),
      look = { x: "x", y1, y2: "high", clip: true };
    if (band && line.length > 1) bands.push(Plot.areaY(line, { ...look, fill: colour, fillOpacity: 0.11 }));
    else if (band) bands.push(Plot.ruleX(line, { ...look, stroke: colour }));
    lines.push(Plot.line(line, { x: "x", y: "y", stroke: colour, strokeWidth: 1.6, strokeDasharray: dash }));
    if (markers) {
      lines.push(
        Plot.dot(line, {
          x: "x",
          y: "y",
          symbol,
          r: 3.4,
          stroke: colour,
          strokeWidth: 1.1,
          fill: hollow ? "white" : colour,
        }),
      );
    }
  });
  return {
    title: options.title ?? "",
    marks: [frame(), Plot.ruleY(options.include ?? [], { strokeOpacity: 0 }), ...bands, ...lines],
    options: {
      ...axes({ label: options.xLabel ?? x, ...xScale }, { label: options.yLabel ?? y, ...yScale }),
      height: options.height ?? 340,
    },
    legend: curves.flatMap(([name], i) =>
      name ? [{ label: name, style: { ...styles[i]!, symbol: markers ? styles[i]!.symbol : undefined } }] : []
    ),
  };
}
