import type { DataFrame } from "nodejs-polars";
import { Z95 } from "../../math/statistics.ts";
import { toFrame, toRows } from "../../tables/frames.ts";
import { where } from "../claims/claim.ts";
import type { LossRow } from "../claims/gain.ts";

/** The loss in the first row that has all the wanted values. */
export function lossAt(table: DataFrame, wanted: Readonly<Record<string, unknown>>): number {
  return where(toRows<LossRow>(table), wanted)[0]!.mse;
}

/** Two curves side by side, with the ratio of their losses and its 95% reach. A published loss counts as exact. */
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
