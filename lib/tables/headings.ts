// The headings of columns in a paper, without their units.
import { unitOf } from "./display.ts";

const HEADINGS: Readonly<Record<string, string>> = {
  snr_db: "SNR",
  mse: "MSE",
  mse_floor: "MSE floor",
  mse_ratio: "MSE ratio",
  rmse_deg: "RMS error",
  rmse_distance_m: "RMS distance error",
  gain_loss_db: "Gain loss",
  gain_loss_p50_db: "Median loss",
  gain_loss_p90_db: "90th pct. loss",
  gain_loss_p95_db: "95th pct. loss",
  lost_rate: "Outage",
  mean_pilots: "Pilots used",
  mean_rounds: "Rounds used",
  top1: "Top-1 accuracy",
  rf_chains: "RF chains",
  gain: "Path gain",
  loss: "Squared error",
};
const ENDINGS: Readonly<Record<string, string>> = { diff: " difference", se: ", s.e.", low: ", low", high: ", high" };

export function headingOf(column: string): string {
  if (Object.hasOwn(HEADINGS, column)) return HEADINGS[column]!;
  const [, stem, ending] = /^(.+)_(diff|se|low|high)$/s.exec(column) ?? [];
  if (stem) return headingOf(stem) + ENDINGS[ending!];
  const words = column.replace(/(?<=.)_(db|deg|us)$|(?<=distance)_m$/, "").replaceAll("_", " ");
  return words.replace(/\bsnr\b/, "SNR").replace(/^[a-z]/, (letter) => letter.toUpperCase());
}

/** A column, or a target such as `gain_loss_db<=1`, within a sentence: "gain loss ≤ 1 dB". */
export function inWords(text: string): string {
  const [, column = text, sign, bound] = /^(\w+)\s*([<>]=?)\s*([-+.\de]+)$/.exec(text) ?? [];
  if (!/^\w+$/.test(column)) return text;
  const name = headingOf(column).replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
  if (!sign) return name;
  return [name, sign.replace("<=", "≤").replace(">=", "≥"), bound!.replace(/^-/, "−"), unitOf(column)].join(" ").trim();
}
