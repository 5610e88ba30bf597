import type { DataFrame } from "nodejs-polars";
import { curveTable } from "../../api/train.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { FieldError } from "../../engine/support/errors.ts";
import { setupOf } from "../../inputs/loader.ts";

/** The learning curve that is stored with the weights that a scenario uses. */
export function learningCurve(scenario: Partial<Scenario>): DataFrame {
  const { model } = setupOf(scenario);
  if (!model) {
    throw new FieldError("method", scenario.method, "it has no network; give neural or end-to-end", "unsupported");
  }
  return curveTable(model);
}
