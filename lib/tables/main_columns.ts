// What a result table shows unless it is asked for more: the columns that a link engineer reads first.
import type { Row } from "../engine/support/rows.ts";

export interface MainColumns {
  readonly names: readonly string[];
  /** How many of the first tell the rows apart. */
  readonly labels: number;
  /** Those whose cells hold their intervals too. */
  readonly folded: readonly string[];
  /** What all rows share in place of a column, as in "told SNR and α". */
  readonly shared: readonly string[];
}

/** Statistics that only some scenarios have, and that were then asked for. */
const SPECIAL = ["rmse_distance_m", "recovery_slots", "flagged_rate", "sure_rate", "right_if_sure"];

export function isResultTable(columns: readonly string[]): boolean {
  return ["table_version", "trials", "mse"].every((name) => columns.includes(name));
}

/** The first text in a column that has one for the whole table, as `versus`, `solved` and `target` do. */
export function textIn(rows: readonly Readonly<Record<string, unknown>>[], column: string): string | undefined {
  return rows.map((row) => row[column]).find((cell) => typeof cell === "string");
}

/** `filled` has the columns in which some row has a value, without the provenance. */
export function mainColumns(rows: readonly Row[], all: readonly string[], filled: readonly string[]): MainColumns {
  const varies = (name: string): boolean => rows.some((row) => row[name] !== rows[0]![name]);
  const solved = textIn(rows, "solved");
  const statistics = all.slice(all.indexOf("trials"), all.indexOf("table_version"));
  const { snr_db: snr, told } = rows[0]!;
  const sharesSnr = typeof snr === "number" && !varies("snr_db") && solved !== "snr_db";
  const sharesTold = typeof told === "string" && told !== "" && !varies("told");
  // Where `gain` has one value and blanks, `told` says as much.
  const isGainTold = filled.includes("told") && new Set(rows.flatMap((row) => row.gain ?? [])).size === 1;
  const isLabel = (name: string): boolean =>
    name !== solved && !(name === "snr_db" && sharesSnr) && !(name === "gain" && isGainTold) &&
    (name !== "seed" || varies(name));
  const others = filled.filter((name) => !statistics.includes(name) && isLabel(name));
  const labels = others.filter((name) => all.indexOf(name) < all.indexOf("trials"));
  if (statistics.includes("seed") && varies("seed")) labels.push("seed");
  const { shown, folded } = solved ? ofSolving(rows, solved) : ofComparing(rows, filled);
  const names = [
    ...labels,
    ...varies("trials") && !solved ? ["trials"] : [],
    ...shown.filter((name) => filled.includes(name) || name === solved),
    ...!sharesTold && filled.includes("told") ? ["told"] : [],
    ...others,
  ];
  const shared = [
    ...sharesSnr ? [`SNR ${String(snr).replace("-", "−")} dB`] : [],
    ...sharesTold ? [`told ${told.replaceAll(", ", " and ")}`] : [],
  ];
  return { names: [...new Set(names)], labels: labels.length, folded, shared };
}

/** What the rows are compared with, if anything. */
export function baselineIn(rows: readonly Readonly<Record<string, unknown>>[]): string | undefined {
  const names = new Set(rows.map(({ versus }) => versus).filter((name) => typeof name === "string"));
  return names.size > 1 ? "its baseline" : [...names][0];
}

/** A baseline is compared with itself, which leaves no doubt at all. */
export function isBaseline(row: Readonly<Record<string, unknown>>): boolean {
  const column = row.solved ? `${row.solved}_diff` : "gain_loss_db_diff";
  return row.method === row.versus || (row[`${column}_low`] === 0 && row[`${column}_high`] === 0);
}

type Statistics = Record<"shown" | "folded", readonly string[]>;

function ofSolving(rows: readonly Row[], solved: string): Statistics {
  const targeted = textIn(rows, "target")?.match(/[a-z]\w*/g) ?? [];
  const shown = [solved, `${solved}_diff`, ...targeted];
  return { shown, folded: shown };
}

function ofComparing(rows: readonly Row[], filled: readonly string[]): Statistics {
  const anyScenario = (pattern: RegExp): boolean => rows.some(({ scenario }) => pattern.test(String(scenario)));
  const isTimed = filled.includes("time_us");
  const goesByGain = anyScenario(/"pathCount"|"paths":"|"peer[AP]/);
  // The paper's measure is the MSE, and a bound has no other. On a link, degrees say more.
  const goesByMse = !(isTimed || goesByGain) || rows.some((row) => (row.gain_loss_db ?? null) === null);
  if (filled.includes("versus")) {
    const folded = ["gain_loss_db_diff", "lost_rate_diff", "net_rate_diff", ...goesByMse ? ["mse_ratio"] : []];
    return { shown: ["gain_loss_db", ...folded], folded };
  }
  const hasOwnPilots = rows.some((row) => row.mean_pilots !== rows[0]!.mean_pilots) &&
    !rows.every((row) => [row.pilots ?? 0, row.slot_pilots].includes(row.mean_pilots ?? 0));
  const shown = [
    ...hasOwnPilots ? ["mean_pilots"] : [],
    ...!isTimed && anyScenario(/"round(s|Pilots)"/) ? ["mean_rounds"] : [],
    "gain_loss_db",
    "gain_loss_p95_db",
    ...goesByGain && !isTimed ? ["array_gain_db"] : [],
    "lost_rate",
    goesByMse ? "mse" : "rmse_deg",
    ...SPECIAL,
    "time_us",
    filled.includes("net_rate") ? "net_rate" : "rate",
  ];
  return { shown, folded: ["gain_loss_db"] };
}
