import type { DataFrame } from "nodejs-polars";
import { Z95 } from "../../engine/math/statistics.ts";
import { toFrame, toRows } from "../../tables/frames.ts";
import { describeGains, gainOver, type LossRow } from "../claims/gain.ts";

/** In words: the least and the most SNR that one curve saves over another at equal MSE, with 95% intervals. */
export function gainInDb(ours: DataFrame, theirs: DataFrame): string {
  return describeGains(gainOver(toRows<LossRow>(ours), toRows<LossRow>(theirs)));
}

/** Two curves side by side, with the ratio of their MSEs and its 95% reach. Those are blank at an SNR that `theirs` lacks. */
export function against(ours: DataFrame, theirs: DataFrame): DataFrame {
  const others = toRows<LossRow>(theirs);
  return toFrame(
    toRows<LossRow>(ours).map(({ snr_db, mse, mse_se }) => {
      const other = others.find((row) => row.snr_db === snr_db);
      if (!other) return { snr_db, ours: mse, theirs: null, ratio: null, ratio_plus_minus: null };
      const ratio = mse / other.mse;
      const reach = Z95 * ratio * Math.hypot((mse_se ?? 0) / mse, (other.mse_se ?? 0) / other.mse);
      return { snr_db, ours: mse, theirs: other.mse, ratio, ratio_plus_minus: reach };
    }),
  );
}
