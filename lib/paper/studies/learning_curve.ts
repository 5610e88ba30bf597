import type { DataFrame } from "nodejs-polars";
import { curveTable } from "../../api/train.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { FieldError } from "../../engine/support/errors.ts";
import { setupOf } from "../../inputs/loader.ts";

/**
 * The learning curve that is stored with the weights that a scenario uses.
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { learningCurve } from "@beam20q/beam20q/paper";
 *
 * const losses = learningCurve({ method: "neural" }).getColumn("validation_loss");
 * ok(losses.min() < losses.get(0));
 * ```
 *
 * @param scenario One whose method is `neural` or `end-to-end`.
 */
export function learningCurve(scenario: Partial<Scenario>): DataFrame {
  const { model } = setupOf(scenario);
  if (!model) {
    throw new FieldError("method", scenario.method, "it has no network; give neural or end-to-end", "unsupported");
  }
  return curveTable(model);
}
