import { toFrame } from "../../tables/frames.ts";
import { assertAlmostEquals, assertEquals } from "../../testing.ts";
import { against } from "./comparison.ts";

Deno.test("a ratio has the reach of both curves' errors, and is blank where the other curve has no point", () => {
  const ours = toFrame([{ snr_db: 0, mse: 1, mse_se: 0.03 }, { snr_db: 1, mse: 0.5, mse_se: 0.01 }]);
  const [shared, lone] = against(ours, toFrame([{ snr_db: 0, mse: 2, mse_se: 0.08 }])).toRecords();
  assertAlmostEquals(shared.ratio_plus_minus, 1.96 * 0.5 * 0.05, 1e-4); // 3% and 4% add to 5%
  assertEquals([shared.ratio, lone.ours, lone.ratio], [0.5, 0.5, null]);
});
