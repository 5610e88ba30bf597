// The tests that a scenario's receiver puts its pilots to.
import type { Checks } from "../align/assessment.ts";
import type { ReceiverConfig } from "../filters/receiver.ts";
import { profileOf } from "./plan.ts";
import type { Scenario } from "./scenario.ts";

/** A fade this many times the usual |α| is taken for a wrong scale. */
const HEADROOM = { told: 3, estimated: 8 };

/** What one path must explain, unless the likelihood is the user's own. */
export function readingOf({ method }: Scenario, { reads }: ReceiverConfig): Checks["reads"] {
  if (typeof method === "object" && method.logLikelihood !== undefined) return undefined;
  return reads.has("phase") ? "phase" : "power";
}

/** A scan needs no scale, so without a noise floor it may have none. A receiver of several paths tests its own fit, and its powers if it goes by those. */
export function checksOf(scenario: Scenario, receiver: ReceiverConfig, hasFloor: boolean): Checks {
  const { keepsPosterior, findsPaths } = profileOf(scenario);
  const isUntested = (!keepsPosterior && !hasFloor) || (findsPaths && receiver.paths > 1);
  return {
    reads: keepsPosterior && findsPaths && receiver.followsPhase
      ? "power"
      : isUntested
      ? undefined
      : readingOf(scenario, receiver),
    headroom: !keepsPosterior ? Infinity : receiver.reads.has("alpha") ? HEADROOM.told : HEADROOM.estimated,
  };
}
