import { InputError } from "../io/errors.ts";
import { formatCell } from "../io/markup.ts";
import { addRule, type Chart } from "./chart.ts";
import { chartRows, type Data, type Datum } from "./data.ts";
import { lineChart } from "./line_chart.ts";
import { LABELS, REFERENCE } from "./theme.ts";

export interface LossChartOptions {
  readonly title?: string;
  /** The column along the x axis. By default the SNR, or the first number that varies if the SNR does not. */
  readonly x?: string;
  /** The loss by default. */
  readonly y?: "mse" | "miss_rate" | "gain_loss_db" | "accuracy" | "mean_pilots";
  /** Names a row's curve. By default its method and the other fields that vary do. */
  readonly label?: (row: Readonly<Record<string, unknown>>) => string;
}

const AXIS_LABELS: Readonly<Record<string, string>> = {
  snr_db: LABELS.snr,
  mse: LABELS.loss,
  miss_rate: "Miss rate (share in the wrong sector)",
  gain_loss_db: "Beamforming gain lost (dB)",
  accuracy: "Share of correct answers",
  mean_pilots: "Pilots used",
  pilots: "Pilots n",
  antennas: "Antennas N",
  sectors: "Sectors M",
  spacing: "Element spacing (wavelengths)",
  snr_error: "Assumed SNR − true SNR (dB)",
  alpha_phase_error: "Error in the phase of α (°)",
  second_path: "Second path's relative power (dB)",
  gain_error: "Element gain error (dB)",
  phase_error: "Element phase error (°)",
  boresight: "Boresight azimuth (°)",
};

/** A sweep's table as curves with 95% bands. The loss comes with the floor of sector-centre estimates. */
export function lossChart(table: Data, options: LossChartOptions = {}): Chart {
  const rows = chartRows(table), names = Object.keys(rows[0] ?? {});
  if (!names.includes("mse")) {
    throw new InputError('Cannot draw a table with no "mse" column: give one that sweep returned');
  }
  // A sweep's own fields stand between "method" and "snr_db".
  const varied = ["snr_db", ...names.slice(1, names.indexOf("snr_db"))].filter((name) =>
    new Set(rows.map((row) => row[name])).size > 1
  );
  const { x = varied.find((name) => rows.every((row) => typeof row[name] === "number")) ?? "snr_db", y = "mse" } =
    options;
  const describe = (row: Datum): string =>
    [
      row.method,
      ...varied.filter((name) => name !== x).map((name) =>
        `${name.replaceAll("_", " ")} ${formatCell(row[name]) || "none"}`
      ),
    ].join(", ");
  const floors = y === "mse" ? [...new Set(rows.map((row) => Number(row.mse_floor)))].filter((floor) => floor > 0) : [];
  const chart = lineChart(rows, {
    title: options.title,
    x,
    y,
    band: y === "mse" ? ["mse_low", "mse_high"] : `${y}_se`,
    xLabel: AXIS_LABELS[x] ?? x.replaceAll("_", " "),
    yLabel: AXIS_LABELS[y],
    yLog: y === "mse" || y === "miss_rate",
    label: options.label ?? describe,
    include: floors,
    height: 360,
  });
  return floors.length > 0
    ? addRule(chart, "y", floors, `quantisation floor${floors.length > 1 ? "s" : ""}`, REFERENCE)
    : chart;
}
