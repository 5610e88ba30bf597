// Columns and their values, in the words that a reader knows.
import { formatCell } from "../engine/support/markup.ts";
import { LABELS } from "./theme.ts";

const AXES: Readonly<Record<string, string>> = {
  snr_db: LABELS.snr,
  mse: LABELS.loss,
  miss_rate: "Miss rate (share in the wrong sector)",
  gain_loss_db: "Beamforming gain loss (dB)",
  gain_loss_p50_db: "Median gain loss (dB)",
  gain_loss_p90_db: "90th percentile of the gain loss (dB)",
  gain_loss_p95_db: "95th percentile of the gain loss (dB)",
  gain_ratio: "Gain, as a share of the best",
  phase_bits: "Phase bits",
  array_gain_db: "Array gain (dB)",
  accuracy: "Share of correct answers",
  mean_pilots: "Pilots used",
  pilots: "Pilots n",
  top1: "Top-1 accuracy",
  rmse_deg: "Root mean square error (°)",
  angle_deg: "True angle (°)",
  estimate_deg: "Estimate (°)",
  rmse_distance_m: "Root mean square error of the distance (m)",
  distance_m: "True distance (m)",
  estimate_distance_m: "Estimated distance (m)",
  distance: "Distances (m)",
  assume_far: "whether the far field is assumed",
  rf_chains: "RF chains",
  size: "Sectors in the query, K",
  rounds: "Rounds",
  mean_rounds: "Rounds used",
  delay_us: "Feedback delay (µs)",
  time_us: "Time to align (µs)",
  rate: "Rate (bit/s/Hz)",
  net_rate: "Net rate (bit/s/Hz)",
  antennas: "Antennas N",
  peer_antennas: "Antennas at the other end",
  sectors: "Sectors M",
  gain: "whether α is known",
  spacing: "Element spacing (wavelengths)",
  snr_error: "Assumed SNR − true SNR (dB)",
  alpha_phase_error: "Error in the phase of α (°)",
  carrier_offset: "Largest carrier offset (° a pilot)",
  phase_drift: "Phase drift between pilots (° rms)",
  motion: "Motion (° rms a slot)",
  drift: "Drift (° a slot)",
  assumed_motion: "Assumed motion (° rms a slot)",
  slot_pilots: "Pilots a slot",
  lost_rate: "Outage probability",
  path_count: "Paths L",
  second_path: "Second path's relative power (dB)",
  gain_error: "Element gain error (dB)",
  phase_error: "Element phase error (°)",
  boresight: "Boresight azimuth (°)",
  prior_spread: "Spread of the prior (°)",
};

export function axisLabel(column: string): string {
  return AXES[column] ?? column.replaceAll("_", " ");
}

/** Shorter names, which leave room for the baseline's. */
const COMPARED: Readonly<Record<string, string>> = {
  gain_loss_db: "Gain loss (dB)",
  lost_rate: "Outage",
  snr_db: "SNR needed (dB)",
  pilots: "Pilots needed",
};

/** The axis of a `_diff` column or of `mse_ratio`, as in "Gain loss less that of LWS (dB)". */
export function comparisonLabel(column: string, baseline: string): string {
  if (column === "mse_ratio") return `MSE over that of ${baseline}`;
  const stem = column.replace(/_diff$/, "");
  const [, name, unit = ""] = /^(.*?)( \([^()]*\))?$/s.exec(COMPARED[stem] ?? axisLabel(stem))!;
  return `${name} less that of ${baseline}${unit}`;
}

/** For each column: a phrase for each of its values, or one in which # stands for the value. */
const VALUES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  snr_db: { "#": "# dB" },
  antennas: { "#": "N = #" },
  peer_antennas: { "#": "# at the other end", null: "one antenna at the other end" },
  table: { "#": "#" },
  turns: { "#": "turns #", "": "default turns" },
  sectors: { "#": "M = #" },
  subsectors: { "#": "k = #" },
  pilots: { "#": "# pilots" },
  rounds: { "#": "# rounds", 1: "1 round", null: "a round for each pilot" },
  slot_pilots: { "#": "# pilots a slot", 1: "1 pilot a slot" },
  motion: { "#": "#° a slot" },
  tracking: { true: "tracking", false: "starting afresh" },
  path_count: { "#": "# paths", 1: "1 path" },
  assumed_paths: { "#": "assumes # paths", 1: "assumes 1 path", null: "knows how many paths" },
  rule: { full: "full rule", power: "power rule", "1bit": "1-bit rule" },
  search: { sortpm: "sortPM", dyapm: "dyaPM", hiepm: "hiePM", matched: "matched", own: "own search" },
  estimator: { map: "sector centre", mean: "posterior mean", peak: "likeliest subsector", own: "own estimator" },
  threshold: { least: "least threshold", ideal: "ideal threshold", information: "informative threshold" },
  bit_model: { flip: "flip model", marcum: "Marcum model" },
  final_beam: { best: "best final beam", estimate: "final beam at the estimate" },
  assumed_fading: { rician: "assumes Rician fading", rayleigh: "assumes Rayleigh fading" },
  assume_steady: { true: "assumes phase coherence", false: "allows for a moving phase" },
  likelihood: { "#": "# likelihood" },
  fading: { none: "no fading", rician: "Rician fading", rayleigh: "Rayleigh fading" },
  gain: { known: "α known", kalman: "Kalman", mmse: "MMSE, plugged in", "mmse-predictive": "MMSE, predictive" },
  phase_bits: { "#": "#-bit phases", null: "exact phases" },
  constant_modulus: { true: "phase shifters only", false: "any weights" },
  assume_ideal: { true: "assumes an ideal array", false: "knows its array" },
  distance: { "#": "# m away", null: "far field" },
  assume_far: { true: "assumes the far field", false: "searches the distance" },
  rf_chains: { "#": "# RF chains", 1: "1 RF chain" },
  assess: { true: "assessed", false: "not assessed" },
  fit: { true: "fitted", false: "not fitted" },
  snr_known: { true: "SNR known", false: "SNR not known" },
  snr_spread: { "#": "SNR spread over # dB" },
  fewest_paths: { "#": "at least # paths" },
  carrier_offset: { "#": "carrier offset up to #° a pilot" },
  new_phase: { true: "a new phase in each slot", false: "phase coherence" },
  slots: { "#": "# slots" },
  drift: { "#": "a drift of #° a slot" },
  blockage: { "#": "blocked for # slots" },
  timing: {
    "nr": "5G NR timing",
    "nr-fast": "5G NR timing, fast handset",
    "nr-slow": "5G NR timing, slow handset",
    "802.11ad-brp": "802.11ad beam refinement",
    "#": "# timing",
  },
  pilot_gain: { "#": "pilot gain # dB" },
  report: {
    "nr": "NR's report",
    "802.11ad": "802.11ad's report",
    "#": "# strongest powers reported",
    "1": "strongest power reported",
    "null": "every reading",
  },
  combine_paths: { true: "combines paths", false: "ends on a pencil" },
  carrier: { "#": "# GHz" },
  bandwidth: { "#": "# MHz wide", 0: "one frequency" },
  delay_spread: { "#": "delay spread # ns" },
  speed: { "#": "# km/h" },
  pilot_us: { "#": "pilot # µs" },
  delay_us: { "#": "delay # µs" },
  frame_us: { "#": "frame # µs" },
  cells: { "#": "# cells" },
  calibration_rows: { "#": "# calibration rows" },
  test_rows: { "#": "# test rows" },
  prior_mean: { "#": "prior mean #°" },
  prior_spread: { "#": "prior spread #°" },
  prior_known: { true: "knows the prior", false: "ignores the prior" },
};

export function valueLabel(column: string, value: unknown): string {
  const phrases = VALUES[column] ?? {};
  // A scenario holds a range as a list, and a table as "3:30".
  const text = column === "distance" ? String(value).replace(/[:,]/, " to ") : formatCell(value) || "none";
  return phrases[String(value)] ?? phrases["#"]?.replace("#", () => text) ?? `${column.replaceAll("_", " ")} ${text}`;
}
