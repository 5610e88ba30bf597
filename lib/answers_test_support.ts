// Rows as --versus and --solve give them, with made-up statistics on the rows of small runs.
import type { Row } from "./engine/support/rows.ts";
import { rowsOf } from "./test_support.ts";

const SMALL = { antennas: 8, sectors: 8, trials: 20 };

function withStatistics(row: Row, added: Row): Row {
  const entries = Object.entries(row);
  const at = entries.findIndex(([name]) => name === "told");
  return Object.fromEntries(entries.toSpliced(at, 0, ...Object.entries(added)));
}

function estimate(name: string, value: number | null, low: number | null, high: number | null): Row {
  return { [name]: value, [`${name}_low`]: low, [`${name}_high`]: high };
}

/** `weighted` against `lws` at three SNRs. The last ratio has no upper end. */
export async function versusRows(): Promise<Row[]> {
  const rows: Row[] = await rowsOf({ ...SMALL, method: ["lws", "weighted"], snr: [-10, -5, 0] });
  const baseline = { gain: [0, 0, 0], lost: [0, 0, 0], ratio: [1, 1, 1] } as const;
  const others = [
    { gain: [-1.6081, -2.0312, -1.1893], lost: [-0.1172, -0.1634, -0.0711], ratio: [0.2461, 0.2012, 0.3049] },
    { gain: [-0.6493, -0.7811, -0.5204], lost: [-0.1263, -0.1502, -0.1019], ratio: [0.0951, 0.0602, 0.1433] },
    { gain: [-0.0758, -0.1712, 0.0204], lost: [-0.0167, -0.0312, -0.0021], ratio: [0.0132, 0.0041, null] },
  ] as const;
  return rows.map((row, i) => {
    const { gain, lost, ratio } = others[i - 3] ?? baseline;
    return withStatistics(row, {
      versus: "lws",
      ...estimate("gain_loss_db_diff", gain[0], gain[1], gain[2]),
      ...estimate("lost_rate_diff", lost[0], lost[1], lost[2]),
      ...estimate("mse_ratio", ratio[0], ratio[1], ratio[2]),
    });
  });
}

/** The pilots that `lws` and `weighted` need at three SNRs. The first row misses the target, and the second is open above. */
export async function solvedRows(): Promise<Row[]> {
  const found = [[null, null, null], [22, 20, null], [9, 8, 10], [30, 28, 33], [14, 13, 15], [6, 6, 6]] as const;
  const rows: Row[] = await rowsOf(found.map(([pilots], i) => (
    { ...SMALL, method: i < 3 ? "lws" : "weighted", snr: [-10, -5, 0][i % 3], pilots: pilots ?? 40 }
  )));
  return rows.map((row, i) => {
    const [pilots, low, high] = found[i]!;
    const answer = { solved: "pilots", target: "gain_loss_p95_db<=1", target_met: pilots !== null };
    const statistic = pilots ? estimate("gain_loss_p95_db", 0.9312, 0.8127, 1.0871) : {};
    return withStatistics({ ...row, ...statistic, pilots }, { ...answer, pilots_low: low, pilots_high: high });
  });
}

/** The SNR that each of two methods needs, and its difference from that of `lws`. */
export async function solvedSnrRows(): Promise<Row[]> {
  const rows: Row[] = await rowsOf([{ ...SMALL, snr: -1.375 }, { ...SMALL, method: "weighted", snr: -3.8125 }]);
  return rows.map((row, i) =>
    withStatistics(row, {
      solved: "snr_db",
      target: "lost_rate<=0.05",
      target_met: true,
      snr_db_low: Number(row.snr_db) - 0.21,
      snr_db_high: Number(row.snr_db) + 0.26,
      versus: "lws",
      ...i === 0 ? estimate("snr_db_diff", 0, 0, 0) : estimate("snr_db_diff", -2.4375, -2.7412, -2.1298),
    })
  );
}
