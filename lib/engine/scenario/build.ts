// From a setup, which is data, to the experiment that runs: its arrays, its spaces and what its receivers know.
import type { Checks } from "../align/assessment.ts";
import type { Schedule, Side } from "../align/schedule.ts";
import type { Receiver } from "../filters/receiver.ts";
import { hasOwnLikelihood } from "../filters/spec.ts";
import { fromDb } from "../math/units.ts";
import type { End, Experiment, Run } from "../simulate/experiment.ts";
import { rangeWidth } from "./geometry.ts";
import { arraysOf } from "./link.ts";
import type { MethodPlan } from "./method_plan.ts";
import { peerSetupOf } from "./peer.ts";
import type { Plan, Setup } from "./plan.ts";
import { receiverOf } from "./receiver.ts";
import { hasPeer, methodName, pilotSnrOf } from "./scenario.ts";
import { effectiveScenario } from "./stored_form.ts";

/** An error past this share of the range is large. */
const LARGE_ERROR = 0.05;
/** A fade of this many times the usual |α| is taken for a wrong scale. */
const HEADROOM = { told: 3, estimated: 8 };

/**
 * A receiver is made from the scenario as its row states it, with each idle field at its default, so that none can act
 * unreported. A radio's driver reads fields that its method does not, and asks for them `asGiven`.
 */
export function buildExperiment(setup: Setup, { asGiven = false } = {}): Experiment {
  const { scenario, schedule } = setup;
  const ours = buildEnd(setup, schedule, 0, asGiven);
  return {
    ...ours,
    run: runOf(setup),
    schedule,
    checks: scenario.assess && setup.keepsPosterior ? checksOf(setup, ours.receiver, true) : undefined,
    peer: hasPeer(scenario) ? buildEnd(peerSetupOf(setup), schedule, 1, asGiven) : undefined,
  };
}

function buildEnd(setup: Setup, schedule: Schedule, side: Side, asGiven: boolean): End {
  const { policy, filter, tracker, readsPhase, model, antennas, arrayTable, view } = setup;
  const { method } = setup.scenario;
  const scenario = asGiven ? setup.scenario : effectiveScenario(setup);
  const link = { ...setup.link, ...arraysOf(setup.scenario, antennas, arrayTable), view };
  const own = typeof method === "string" ? undefined : method;
  return {
    link,
    receiver: receiverOf(setup, scenario, link.space, schedule, side),
    scale: scenario.snrKnown ? 1 : Math.sqrt(fromDb(pilotSnrOf(scenario) + scenario.snrError)),
    method: { name: methodName(scenario), policy, filter, tracker, readsPhase, trained: model, own },
  };
}

function runOf({ scenario, varianceReductions }: Plan): Run {
  const { seed, sampling, pilots } = scenario;
  return {
    seed,
    isRare: sampling === "rare",
    varianceReductions,
    pilots,
    largeError: LARGE_ERROR * rangeWidth(scenario),
  };
}

/** The tests that a receiver puts its samples to. `hasFloor` is whether it knows the noise in the units of y. */
export function checksOf(plan: MethodPlan, receiver: Receiver, hasFloor: boolean): Checks {
  const headroom = plan.isToldAlpha ? HEADROOM.told : HEADROOM.estimated;
  return { reads: testedReading(plan, receiver, hasFloor), headroom: plan.keepsPosterior ? headroom : Infinity };
}

/** What one path must explain, if anything. */
function testedReading(plan: MethodPlan, receiver: Receiver, hasFloor: boolean): Checks["reads"] {
  const { filter } = plan;
  // A filter of several paths tests its own fit, and its powers where it goes by those.
  if (filter.kind === "paths" && receiver.phaseWanders) return "power";
  if ("paths" in filter && filter.paths > 1) return undefined;
  // A scan needs no scale, so without a noise floor it may have none.
  if (!plan.keepsPosterior && !hasFloor) return undefined;
  if (hasOwnLikelihood(filter)) return undefined;
  // A turn or a drift that the receiver allows for is no fault, and leaves only the powers to test.
  const expectsSteady = receiver.largestOffset === 0 && receiver.phaseDrift === 0;
  return plan.readsPhase && expectsSteady ? "phase" : "power";
}
