// Warnings for a plan that runs, but hardly asks what its author meant.
import { hasOwnLikelihood } from "../filters/spec.ts";
import { quote, type Warning } from "../support/errors.ts";
import { elevationRange, panelOf } from "./geometry.ts";
import type { Plan } from "./plan.ts";
import { hasPeer, listensAgain, methodName, roundsOf, type Scenario } from "./scenario.ts";

/** From this rms step on, in degrees, a beam that asks by its phase is no longer understood. */
const RANDOM_PHASE = 90;
/** With an array at each end, a slot needs this many pilots for each end to learn its phase and then its angle. */
const FEWEST_FOR_TWO_ENDS = 4;

/** The field to change, and the warning. */
type Pitfall = readonly [field: keyof Scenario, message: string];

/** Only the first is given, since the later ones often follow from it. */
export function pitfallOf(plan: Plan): Warning | undefined {
  const pitfall = ofTurns(plan) ?? ofRule(plan) ?? ofRounds(plan) ?? ofPhase(plan) ?? ofScoring(plan.scenario);
  if (!pitfall) return undefined;
  const [field, message] = pitfall;
  const value = field === "method" ? methodName(plan.scenario) : plan.scenario[field];
  return { code: "pitfall", field, value, message };
}

function ofTurns({ scenario, tracker, keepsPosterior }: Plan): Pitfall | undefined {
  const name = methodName(scenario);
  if (tracker && scenario.slots === 1 && !listensAgain(scenario)) {
    const [field, remedy] = hasPeer(scenario) ? ["turns", "three turns or more"] as const : ["slots", "slots"] as const;
    return [field, `${name} acts from the second slot on, so this is its first slot's method alone; give ${remedy}`];
  }
  if (listensAgain(scenario) && !keepsPosterior) {
    return [
      "turns",
      `${name} keeps nothing from turn to turn, so each end's last turn alone counts; give it two turns`,
    ];
  }
}

function ofRule({ scenario, rule, composition, readsPhase, filter }: Plan): Pitfall | undefined {
  const asked = composition.rule;
  if (scenario.report !== null && hasOwnLikelihood(filter)) {
    return [
      "report",
      `a report holds no phase, so the likelihood of ${methodName(scenario)} must go by |y|, and by y.bound`,
    ];
  }
  if (rule === asked && (!readsPhase || asked === "full")) return undefined;
  const cause = `it reads ${readsPhase ? "phases" : "whole powers"}, and its rows are not labelled with that rule`;
  return ["rule", `${methodName(scenario)} does not keep to the rule ${quote(asked)}: ${cause}`];
}

function ofRounds({ scenario, runsInRounds, policy }: Plan): Pitfall | undefined {
  if (!runsInRounds) return undefined;
  const { rounds, pilots, search } = scenario;
  const turns = Math.max(2, scenario.turns.filter(Boolean).length);
  const whereToLook = "mean_rounds has those that were run";
  if (rounds !== null && hasPeer(scenario) && rounds < turns) {
    return [
      "rounds",
      `rounds counts both ends, and each turn needs one, so ${rounds} becomes ${turns}; ${whereToLook}`,
    ];
  }
  if (rounds !== null && rounds > pilots) {
    return ["rounds", `a round needs a pilot, so there are no more rounds than pilots; ${whereToLook}`];
  }
  if (policy.kind === "queries" && search !== null && (roundsOf(scenario) ?? pilots) < pilots) {
    return [
      "search",
      "the search chooses the query only in a round of one pilot; larger rounds ask the bits of a Gray code",
    ];
  }
}

function ofPhase(plan: Plan): Pitfall | undefined {
  const { scenario, readsPhase, carriesPosterior, estimatesAlpha, tracker, filter, onlyRule } = plan;
  const { slots, slotPilots, newPhase, paths, phaseDrift } = scenario;
  const learnsPhase = slots > 1 && ((readsPhase && carriesPosterior && estimatesAlpha) || tracker === "monopulse");
  if (learnsPhase && (newPhase || paths !== null) && slotPilots === 1) {
    const cause = "with a new phase in each slot, the one pilot goes to learning it, and a moving target is soon lost";
    return ["slotPilots", `${cause}; give two pilots a slot, or use the method noncoherent`];
  }
  if (learnsPhase && hasPeer(scenario) && slotPilots < FEWEST_FOR_TWO_ENDS) {
    const cause = "each turn begins with a new phase, and an end's one pilot goes to learning it";
    return ["slotPilots", `${cause}; give four pilots a slot or more`];
  }
  if (filter.kind === "coherent" && onlyRule && phaseDrift >= RANDOM_PHASE && scenario.rfChains === 1) {
    const cause = `${methodName(scenario)} needs the phase, and a drift of ${phaseDrift}° a pilot leaves little of it`;
    return ["phaseDrift", `${cause}; use the method noncoherent`];
  }
}

/** Finds a loss that would mislead. */
function ofScoring(scenario: Scenario): Pitfall | undefined {
  const { channel, range, pathCount, fading } = scenario;
  const excludesBroadside = range[0] * range[1] > 0;
  if (channel !== null && !elevationRange(scenario) && excludesBroadside) {
    const cause = "a line sees a cluster below the horizon nearer to broadside than its azimuth";
    return ["range", `${cause}, so some truths lie outside this range; include 0°, or give a panel`];
  }
  if (panelOf(scenario)?.columns === 1) {
    return ["panel", "one column senses only the elevation, yet the loss counts the azimuth too; go by the gain"];
  }
  if (pathCount > 1 && fading === "none") {
    const cause = "with no fading the paths are equally strong, and the loss is scored against the first";
    return ["fading", `${cause}; go by the gain`];
  }
}
