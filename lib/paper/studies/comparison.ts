import type { DataFrame } from "nodejs-polars";
import { Z95 } from "../../engine/math/statistics.ts";
import { toFrame, toRows } from "../../tables/frames.ts";
import { where } from "../claims/claim.ts";
import { describeGains, gainOver, type LossRow } from "../claims/gain.ts";

/** In words: the least and the most SNR that one curve saves over another at equal loss, with 95% intervals. */
export function gainInDb(ours: DataFrame, theirs: DataFrame): string {
  return describeGains(gainOver(toRows<LossRow>(ours), toRows<LossRow>(theirs)));
}

/** Two curves side by side, with the ratio of their losses and its 95% reach. */
export function against(ours: DataFrame, theirs: DataFrame): DataFrame {
  const others = toRows<LossRow>(theirs);
  return toFrame(
    toRows<LossRow>(ours).map(({ snr_db, mse, mse_se }) => {
      const other = where(others, { snr_db })[0]!, ratio = mse / other.mse;
      const reach = Z95 * ratio * Math.hypot((mse_se ?? 0) / mse, (other.mse_se ?? 0) / other.mse);
      return { snr_db, ours: mse, theirs: other.mse, ratio, ratio_plus_minus: reach };
    }),
  );
}
