import * as Plot from "@observablehq/plot";
import { steps } from "../engine/math/sequences.ts";
import { toDegrees, toRadians } from "../engine/math/units.ts";
import { PAPER_COMPOSITION } from "../engine/methods/method.ts";
import { type MethodName, methodNamed } from "../engine/methods/table.ts";
import { FIELD_NAMES, FIELDS } from "../engine/scenario/fields.ts";
import { methodPlanOf } from "../engine/scenario/method_plan.ts";
import { scenarioOfRow } from "../engine/scenario/row_scenario.ts";
import { toScenario } from "../engine/scenario/validate.ts";
import { FieldError, InputError } from "../engine/support/errors.ts";
import { spell } from "../engine/support/markup.ts";
import { warnOfUnknownKeys } from "../engine/support/suggest.ts";
import type { Row } from "../engine/support/rows.ts";
import { textIn } from "../tables/main_columns.ts";
import { axes, type Chart, frame, logScale } from "./chart.ts";
import { axisLabel, valueLabel } from "./column_names.ts";
import { curveMarks, type CurvePoint, pointOf, UNRESOLVED } from "./curves.ts";
import { chartRows, type Data, type Datum, isFrame } from "./data.ts";
import { heldPhrases } from "./held_fixed.ts";
import { comparisonOf, isGenie, isIdleIn, isLevel, isOnLogAxis, levelMarks, levelStyle } from "./references.ts";
import { curveChart } from "./table/curve_chart.ts";
import { FITTED_SWEEP, labelOfRun, LABELS, logTick, REFERENCE, type Style, stylesFor } from "./theme.ts";
import { widening } from "./widening.ts";

/** What `lossChart` draws, and how it names it. */
export interface LossChartOptions {
  readonly title?: string;
  /** The column along the x axis. By default the SNR, or the first number that varies if the SNR does not. */
  readonly x?: string;
  /**
   * The column along the y axis. By default the solved value, if the table has one; with a genie the gain loss; and
   * otherwise the MSE. A baseline changes nothing, so ask for `gain_loss_db_diff` to draw the difference from it.
   */
  readonly y?:
    | "mse"
    | "rmse_distance_m"
    | "miss_rate"
    | "gain_loss_db"
    | "array_gain_db"
    | "accuracy"
    | "mean_pilots"
    | "lost_rate"
    | "time_us"
    | "rate"
    | "net_rate"
    | "gain_loss_p50_db"
    | "gain_loss_p95_db"
    | "gain_loss_db_diff"
    | "lost_rate_diff"
    | "net_rate_diff"
    | "mse_ratio"
    | (string & Record<never, never>);
  /** Names a row's curve. By default its method and the other fields that vary do. */
  readonly label?: (row: Readonly<Record<string, unknown>>) => string;
  /** In pixels. */
  readonly height?: number;
  /** For a panel of a figure: the tables of all its panels. They then share their axes, and a curve keeps its look. */
  readonly among?: Data | readonly Data[];
}

interface Curve {
  readonly label: string;
  readonly members: readonly Datum[];
  readonly points: readonly CurvePoint[];
  /** Whether it is drawn as a level line. */
  readonly isFlat: boolean;
}

/** A floor this far below its curves says nothing, and would stretch the axis. */
const NEAR_FLOOR = 30;

function rowsOf(table: Data | readonly Data[]): readonly Datum[] {
  const isList = Array.isArray(table) && table.some((part) => isFrame(part) || Array.isArray(part));
  return isList ? (table as Data[]).flatMap(chartRows) : chartRows(table as Data);
}

/**
 * A sweep's table, or a list of tables, as curves with 95% bands. A point that the trials do not resolve is hollow.
 * The MSE also reads in degrees, and comes with the floor of the curves that estimate sector centres. A difference
 * comes with its baseline, and a genie on which x does not act is a level line. A mark that is pushed onto the chart's
 * `marks` widens its axes.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { lossChart, sweep } from "@beam20q/beam20q";
 *
 * const table = await sweep({ antennas: 16, snr: [0, 10], trials: 50 }, { cache: false });
 * const chart = lossChart(table, { y: "miss_rate", title: "Misses" });
 * equal(chart.legend[0]?.label, "LWS");
 * ```
 *
 * @param table What `sweep` returned, or its rows, or a list of such tables.
 * @param options The columns on the axes, the title, and the names of the curves.
 */
export function lossChart(table: Data | readonly Data[], options: LossChartOptions = {}): Chart {
  warnOfUnknownKeys("lossChart", options, ["title", "x", "y", "label", "height", "among"]);
  const rows = rowsOf(table),
    everyRow = options.among ? [...rowsOf(options.among), ...rows] : rows,
    { y = textIn(everyRow, "solved") ?? (everyRow.some(isGenie) ? "gain_loss_db" : "mse") } = options;
  const names = [...new Set(everyRow.flatMap(Object.keys))];
  if (!names.includes(y)) {
    throw new InputError(`Cannot draw a table with no "${y}" column: give one that sweep returned`, {
      code: "missing-column",
      field: "y",
      value: y,
    });
  }
  const solved = textIn(everyRow, "solved");
  const ours = everyRow.filter((row) => row.method !== "published");
  const own = ours.every(isGenie) ? ours : ours.filter((row) => !isGenie(row));
  // A genie has a say only in the fields that act on it.
  const geniesIn = (name: string): Datum[] => ours.filter((row) => isGenie(row) && !isIdleIn(row, name));
  const distinct = (some: readonly Datum[], ...columns: string[]): number =>
    new Set(some.map((row) => JSON.stringify(columns.map((name) => askedValue(row, name))))).size;
  const varied = ["snr_db", ...names.filter((name) => FIELD_NAMES.some((field) => spell(field, "_") === name))]
    .filter((name) => !["method", "trials", "sampling", solved].includes(name))
    .filter((name) => distinct([...own, ...geniesIn(name)].filter((row) => name in row), name) > 1);
  const isNumeric = (name: string): boolean => own.every((row) => typeof askedValue(row, name) === "number");
  if (solved && options.x === undefined && !varied.some(isNumeric)) {
    return { ...curveChart(rows as Row[], "method", y, varied), title: options.title ?? "" };
  }
  const { x = varied.find(isNumeric) ?? "snr_db" } = options;
  if (!names.includes(x)) throw new FieldError("x", x, `give one of the columns ${names.join(", ")}`, "missing-column");
  // A field that follows from x, as M does in a sweep with M = N, belongs to the axis and names no curve.
  const parts = (some: readonly Datum[], name: string): boolean => distinct(some, x, name) > distinct(some, x);
  const naming = varied.filter((name) =>
    name !== x && (parts(own, name) || parts(geniesIn(name), name) || distinct(own, name) === 1)
  );
  // A method's label says that it was given weights, so their file is named only among several.
  const hasOneFile = new Set(own.flatMap((row) => row.weights ?? [])).size === 1;
  const spoken = naming.filter((name) => name !== "weights" || !hasOneFile);
  const describe = (row: Datum): string =>
    row.method === "published" ? String(row.source) : [
      labelOfRun(row),
      ...spoken.flatMap((name) => isNamed(row, name) ? valueLabel(name, row[name]) : []),
    ]
      .join(", ");

  const comparison = comparisonOf(everyRow, y);
  const isLog = isOnLogAxis(y);
  const hasAxis = !everyRow.every((row) => isLevel(row, x));
  const curvesOf = (some: readonly Datum[]): Curve[] =>
    Array.from(Map.groupBy(some.filter(comparison.isDrawn), options.label ?? describe), ([label, members]) => {
      const isFlat = hasAxis && members.every((row) => isLevel(row, x) && row[y] === members[0]![y]);
      const placeOf = (row: Datum): number => isFlat ? NaN : Number(askedValue(row, x) ?? NaN);
      return { label, members, isFlat, points: members.map((row) => pointOf(row, placeOf(row), y, isLog)) };
    });
  const curves = curvesOf(rows), everyCurve = curvesOf(everyRow), points = everyCurve.flatMap((curve) => curve.points);
  const looks = stylesFor(everyCurve.map(({ members }) => String(members[0]!.method)));
  const styles = curves.map(({ label, isFlat }) => {
    const look = looks[everyCurve.findIndex((other) => other.label === label)]!;
    return isFlat ? levelStyle(look) : look;
  });
  const floors = y === "mse" ? floorsOf(curves, x) : [];
  const reached = [
    ...comparison.values,
    ...y === "mse_ratio" ? points.map(({ low }) => low) : [],
    ...points.flatMap((point) => [point.y, point.high]),
    ...floors.flatMap((floor) => floor.points.map((point) => point.y)),
  ];
  const yScale = isLog ? logScale(reached) : {
      nice: true,
      inset: 6,
      ticks: 6,
      ...options.among && { domain: extentOf([...reached, ...points.map(({ low }) => low)]) },
    },
    [bottom = -Infinity] = isLog ? yScale.domain! : [];
  const drawn = curves.map(({ points, isFlat }, i) =>
    isFlat ? levelMarks(points, styles[i]!) : curveMarks(points, styles[i]!, bottom)
  );
  const along = varied.filter((name) => name !== x && !naming.includes(name)).map(axisLabel);
  const bothAxes = y === "mse" ? { mark: degreeAxes(yScale), draw: degreeAxes } : undefined;
  const isUnmet = ({ members }: Curve): boolean => members.every((row) => row.target_met === false);
  const chart: Chart = {
    title: options.title ?? "",
    held: heldPhrases(rows),
    rows,
    marks: [
      frame(),
      drawn.map(({ under }) => under),
      floors.map(({ points, style }) =>
        Plot.line(points, { x: "x", y: "y", stroke: style.colour, strokeWidth: 1, strokeDasharray: style.dash })
      ),
      drawn.map(({ over }) => over),
      bothAxes?.mark ?? null,
      ...comparison.marks,
    ],
    options: {
      ...axes({
        label: axisLabel(x) + (along.length > 0 ? `, and with it ${along.join(" and ")}` : ""),
        ...xScale(points),
        ...options.among && { domain: extentOf(points.map((point) => point.x)) },
      }, { label: comparison.label, ...yScale }),
      ...y === "mse" && { marginRight: 62 },
      height: options.height ?? 360,
    },
    legend: [
      ...curves.flatMap((curve, i) =>
        curve.label ? [{ label: curve.label + (isUnmet(curve) ? " (target not met)" : ""), style: styles[i]! }] : []
      ),
      ...comparison.legend,
      ...floors.map(({ label, style }) => ({ label, style })),
      ...curves.some((curve) => curve.points.some(({ isResolved }) => !isResolved)) ? [UNRESOLVED] : [],
    ],
  };
  return isLog && !options.among ? widening(chart, reached, bothAxes) : chart;
}

/** The columns in which a blank can only mean that the field did not act. In the others it may mean "none". */
const NEVER_NONE = new Map(
  FIELD_NAMES.filter((name) => name !== "carrier" && (FIELDS[name].default !== null || name in PAPER_COMPOSITION))
    .map((name) => [spell(name, "_"), name]),
);

/** A row with no `weights` has those that are shipped, or needs none. */
function isNamed(row: Datum, column: string): boolean {
  if (column === "fit" && labelOfRun(row) === FITTED_SWEEP) return false;
  return column in row && !isIdle(row, column) && !isIdleIn(row, column) &&
    !(column === "weights" && row.weights === null);
}

function isIdle(row: Datum, column: string): boolean {
  return row[column] === null && column !== row.solved && NEVER_NONE.has(column);
}

/** A row on which a field did not act is drawn where it was asked for, so that a baseline gives a level curve. */
export function askedValue(row: Datum, column: string): unknown {
  if (!isIdle(row, column)) return row[column];
  const name = NEVER_NONE.get(column)!, ignored = JSON.parse(String(row.ignored ?? "{}")) as Record<string, unknown>;
  const usual = scenarioOfRow(row)?.[name] ?? FIELDS[name].default;
  return ignored[name] ?? usual ?? PAPER_COMPOSITION[name as keyof typeof PAPER_COMPOSITION];
}

function extentOf(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  return [finite.reduce((a, b) => Math.min(a, b), Infinity), finite.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** Ticks at the points if they are few, and a log scale if each is a multiple of the last. */
function xScale(points: readonly CurvePoint[]): Plot.ScaleOptions {
  const xs = [...new Set(points.map(({ x }) => x).filter(Number.isFinite))].sort((a, b) => a - b);
  const isGeometric = xs.length > 3 && xs.every((x, i) => x > 0 && (i === 0 || x >= 1.9 * xs[i - 1]!));
  const isFew = xs.length <= 8 && xs.every(Number.isInteger);
  return {
    inset: 10,
    ...isGeometric && { type: "log" },
    ...(isFew || isGeometric) && { ticks: xs, tickFormat: (tick: number) => String(tick).replace("-", "−") },
  };
}

/** Whether a row's estimates lie at sector centres. */
function isBound(row: Datum): boolean {
  const { estimator = row.estimator, slots } = JSON.parse(String(row.scenario ?? "{}")) as Record<string, unknown>;
  const method = methodNamed(String(row.method));
  const hasEstimator = !method || methodPlanOf(toScenario({ method: row.method as MethodName })).keepsPosterior;
  if (!hasEstimator || (slots && !estimator) || !(Number(row.mse_floor) > 0)) return false;
  // A method of one's own may have its own estimator, which shows if it gets below the floor.
  return (estimator ?? method?.composition?.estimator ?? "map") === "map" &&
    (Boolean(method) || Number(row.mse) > 0.7 * Number(row.mse_floor));
}

/** One line for each floor, named with the curves that it binds unless those are all. */
function floorsOf(
  curves: readonly { label: string; members: readonly Datum[] }[],
  x: string,
): { label: string; style: Style; points: { x: number; y: number }[] }[] {
  const bound = curves.filter(({ members }) => members.every(isBound));
  const groups = [
    ...Map.groupBy(bound, ({ members }) => [...new Set(members.map((row) => row.mse_floor))].join()).values(),
  ]
    .filter((group) =>
      group.some(({ members }) => members.some((row) => Number(row.mse) < NEAR_FLOOR * Number(row.mse_floor)))
    );
  return groups.map((group, i) => {
    const rows = group.flatMap(({ members }) => members),
      methods = [...new Set(rows.map(labelOfRun))];
    const { sectors } = JSON.parse(String(rows[0]!.scenario ?? "{}")) as { sectors?: number };
    const isEveryOf = curves.every((curve) =>
      group.includes(curve) || !methods.includes(labelOfRun(curve.members[0]!))
    );
    const whose = groups.length > 1 && sectors
      ? `, M = ${sectors}`
      : group.length === curves.length
      ? ""
      : isEveryOf
      ? ` of ${methods.join(" and ")}`
      : " of sector centres";
    return {
      label: `Quantisation floor${whose}`,
      style: { ...REFERENCE, dash: i % 2 === 0 ? REFERENCE.dash : "1.5 2.5" },
      points: rows.map((row) => ({ x: Number(askedValue(row, x)), y: Number(row.mse_floor) })).sort((a, b) =>
        a.x - b.x
      ),
    };
  });
}

/** The MSE on the left, and its root in degrees on the right. */
function degreeAxes({ domain, ticks, tickFormat }: Plot.ScaleOptions): Plot.Markish {
  const [bottom, top] = domain as [number, number];
  const leading = top / bottom > 1e7
    ? [1]
    : top / bottom > 300
    ? [1, 3]
    : top / bottom > 8
    ? [1, 2, 3, 5]
    : [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
  const losses = steps(-8, 1, 2).flatMap((exponent) => leading.map((digit) => toRadians(digit * 10 ** exponent) ** 2));
  const common = { labelAnchor: "center", labelArrow: "none" } as const;
  const inDegrees = (loss: number): string => `${logTick(Number(toDegrees(Math.sqrt(loss)).toPrecision(2)))}°`;
  return [
    Plot.axisY(ticks as number[], {
      ...common,
      text: tickFormat as (tick: number) => string,
      label: LABELS.loss,
      labelOffset: 58,
    }),
    Plot.axisY(losses.filter((loss) => loss >= bottom && loss <= top), {
      ...common,
      anchor: "right",
      text: inDegrees,
      label: "RMS error",
      labelOffset: 56,
    }),
  ];
}
