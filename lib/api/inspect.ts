// One beam or one alignment, for looking at.
import { constrain } from "../engine/channel/phase_shifters.ts";
import { querySizesOf } from "../engine/learn/paper_model.ts";
import { type ComplexVector, copy } from "../engine/math/complex.ts";
import { questionerOf } from "../engine/methods/assemble.ts";
import { methodNamed } from "../engine/methods/table.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import { checkValue, field, whole } from "../engine/scenario/field.ts";
import { methodPlanOf } from "../engine/scenario/method_plan.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { methodName, type Scenario } from "../engine/scenario/scenario.ts";
import { scenarioJson } from "../engine/scenario/stored_form.ts";
import { toScenario } from "../engine/scenario/validate.ts";
import type { Query } from "../engine/search/query.ts";
import { type BeamReport, type BeamSource, reportBeam } from "../engine/simulate/beam_report.ts";
import { recordTrial, type Trace } from "../engine/simulate/trace.ts";
import { FieldError, warnOnConsole } from "../engine/support/errors.ts";
import { listSizes } from "../engine/support/markup.ts";
import { warnOfUnknownKeys } from "../engine/support/suggest.ts";
import { breathe, interruptSignal } from "../host/interrupt.ts";
import { Loader } from "../inputs/loader.ts";

/**
 * Records one trial of a sweep, pilot by pilot. Other methods meet the same angle and noise in that trial.
 *
 * ```ts
 * import { ok } from "node:assert";
 * import { traceTrial } from "@beam20q/beam20q";
 *
 * const { steps, angle, estimate } = await traceTrial({ method: "weighted", snr: 10 }, { trial: 3 });
 * ok(steps.length === 10 && Math.abs(estimate - angle) < 0.5);
 * ```
 *
 * @param scenario The fields that differ from the paper's setting.
 * @param options `trial` is the trial's number, counted from 1.
 */
export async function traceTrial(
  scenario: Partial<Scenario> = {},
  options: { trial?: number } = {},
): Promise<Trace> {
  const { trial = 1 } = options;
  warnOfUnknownKeys("traceTrial", options, ["trial"]);
  await breathe(interruptSignal());
  checkValue("trial", field(whole(1, 1e9), 1, ""), trial);
  const setup = await loadOne(scenario);
  return { ...await recordTrial(buildExperiment(setup), trial), scenario: scenarioJson(setup.scenario) };
}

/**
 * The beam that a method's questioner makes for a query of sectors, counted from 1. A network answers every
 * size here, unless `fallback` is set, and is the 1-bit rule's unless `rule` says otherwise. The paper's networks
 * refuse a size that they were not trained for.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { designBeam } from "@beam20q/beam20q";
 *
 * const comb = Array.from({ length: 20 }, (_, i) => 2 + 3 * i);
 * equal((await designBeam(comb, { method: "lws" })).gap.toFixed(4), "0.0433");
 * ```
 *
 * @param query The sectors to ask about, counted from 1.
 * @param scenario The method, the array and the grid.
 */
export async function designBeam(query: readonly number[], scenario: Partial<Scenario> = {}): Promise<BeamReport> {
  return reportBeam(await beamDesigner(scenario), query);
}

/** A method's questioner. `answers` tells whether it has a beam of its own for queries of a size. */
export async function beamDesigner(
  given: Partial<Scenario>,
): Promise<Required<BeamSource> & { setup: Setup; answers(size: number): boolean }> {
  const asked = toScenario(given);
  const { policy, onlyRule } = methodPlanOf(asked);
  if (policy.kind !== "queries" || !methodNamed(methodName(asked))) {
    const remedy = "its beam does not follow from a query alone; give lws, neural, centred or hiepm";
    throw new FieldError("method", methodName(asked), remedy, "unsupported");
  }
  const rule = asked.rule ?? (onlyRule ? null : "1bit");
  const scenario: Scenario = { ...asked, rule, gain: "known", fallback: asked.fallback ?? false };
  const setup = new Loader().load(scenario);
  const { array, space } = buildExperiment(setup).link;
  const wanted = await questionerOf(space, { ...policy, fallback: scenario.fallback! }, setup.model);
  if (asked.weights !== null && !setup.model) {
    warnOnConsole(`weights is not used by ${methodName(asked)}; for their beam, give the method neural`, {
      code: "idle-field",
      field: "weights",
      value: asked.weights,
    });
  }
  const sizes = setup.model && querySizesOf(setup.model);
  const answers = (size: number): boolean => !sizes || sizes.includes(size) || scenario.fallback === true;
  const ask = (query: Query): { weights: ComplexVector } => {
    if (!answers(query.length)) {
      const remedy = `train one with --query-size ${query.length}, or give --fallback for the beam of LWS`;
      const fault = `it has networks for ${listSizes(sizes!)}, and none for K = ${query.length}`;
      throw new FieldError("weights", asked.weights, `${fault}; ${remedy}`, "wrong-weights");
    }
    return { weights: constrain(copy(wanted(query).weights), asked) };
  };
  return { method: methodName(asked), scenario: scenarioJson(asked), setup, array, space, ask, answers };
}

async function loadOne(scenario: Partial<Scenario>): Promise<Setup> {
  return await new Loader().loadOne(toScenario(scenario));
}
