import type { DataFrame } from "nodejs-polars";
import { Z95 } from "../../engine/math/statistics.ts";
import { toFrame, toRows } from "../../tables/frames.ts";
import { describeGains, gainOver, type LossRow } from "../claims/gain.ts";

/**
 * In words: the least and the most SNR that one curve saves over another at equal MSE, with 95% intervals.
 *
 * ```ts
 * import { match } from "node:assert/strict";
 * import { gainInDb, publishedLoss } from "@beam20q/beam20q/paper";
 *
 * match(gainInDb(publishedLoss("network"), publishedLoss("hiepm")), /dB/);
 * ```
 *
 * @param ours One curve: a table with `snr_db`, and `mse` and `mse_se` in rad².
 * @param theirs The curve to compare it with.
 */
export function gainInDb(ours: DataFrame, theirs: DataFrame): string {
  return describeGains(gainOver(toRows<LossRow>(ours), toRows<LossRow>(theirs)));
}

/**
 * Two curves side by side, with the ratio of their MSEs and its 95% reach. Those are blank at an SNR that `theirs`
 * lacks.
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { against, publishedLoss } from "@beam20q/beam20q/paper";
 *
 * const table = against(publishedLoss("network"), publishedLoss("hiepm"));
 * ok(table.getColumn("ratio").max() < 0.5);
 * ```
 *
 * @param ours One curve: a table with `snr_db`, and `mse` and `mse_se` in rad².
 * @param theirs The curve to compare it with.
 */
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
