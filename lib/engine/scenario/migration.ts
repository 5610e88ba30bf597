// Scenarios of version 1. In that version the defaults did not follow the link, so what such a scenario left to a
// default is now spelled out.
import { designsBeams, isScan } from "../policies/spec.ts";
import { assumedFadingOf, assumedPathsOf, FEWEST_TO_FOLLOW, hasEchoes } from "./allowances.ts";
import { isDefault } from "./defaults.ts";
import { elevationRange } from "./geometry.ts";
import { acts } from "./idle_fields.ts";
import { methodPlanOf } from "./method_plan.ts";
import { type Plan, planOf } from "./plan.ts";
import { hasMovingPhase, hasPeer, type Scenario, type Sweep } from "./scenario.ts";
import { firstTurnOf } from "./turns.ts";
import { combinations, toScenario } from "./validate.ts";

type Fields = Partial<Scenario>;
type Name = keyof Scenario;

/** The defaults of version 1 that now follow the link. */
const FORMER = { sectors: 64, subsectors: 10, pilots: 10, slotPilotsAnEnd: 3, pathsAmongClusters: 6, nrPilotUs: 8.93 };
/** The fields whose defaults now follow the array's size. */
const FOLLOW_THE_SIZE: readonly Name[] = ["sectors", "subsectors", "pilots", "slotPilots"];
/** The fields that meant the same for every method: the grid, the pilot, what a receiver is told, and how a trace is read. */
const OF_ANY_METHOD: readonly string[] = [
  "sectors",
  "subsectors",
  "gain",
  "assumedFading",
  "assumedSpread",
  "arrayAt",
  "port",
  "pilotUs",
  "pilotGain",
];

/**
 * Sweeps that mean today what this one meant in version 1: one, unless its points need different fields. If the caller
 * `choosesMethods`, each method keeps its own defaults, since what was right for one method would harm another.
 */
export function fromVersion1(sweep: Sweep, choosesMethods = false): Sweep[] {
  const points = combinations(sweep);
  const changes = points.map((point): Fields => {
    const entries = Object.entries(changesFor(point));
    return Object.fromEntries(entries.filter(([name]) => !choosesMethods || OF_ANY_METHOD.includes(name)));
  });
  const isAlike = new Set(changes.map((each) => JSON.stringify(Object.entries(each)))).size === 1;
  const changesList = Object.keys(changes[0]!).some((name) => Array.isArray(sweep[name as Name]));
  if (isAlike && !changesList) return [withChanges(sweep, changes[0]!)];
  return points.map((point, i) => withChanges(point, changes[i]!));
}

/** The fields that mean today what one point's fields meant in version 1. */
export function pointFromVersion1(given: Fields): Fields {
  return withChanges(given, changesFor(given));
}

/** The given fields with the changes made. A change to undefined removes the field. */
function withChanges<Given extends Sweep>(given: Given, changes: Fields): Given {
  const entries = Object.entries({ ...given, ...changes });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Given;
}

/** The fields that would otherwise give this point another meaning. */
function changesFor(given: Fields): Fields {
  const leftOut = Object.entries(formerDefaults(given)).filter(([name]) => (given[name as Name] ?? null) === null);
  const defaults: Fields = Object.fromEntries(leftOut);
  const todaysPlan = planOf(toScenario({ ...given, ...defaults }));
  const former = { ...defaults, ...formerReceiver(todaysPlan) };
  const plan = planOf(toScenario({ ...given, ...former }));
  const whole = plan.scenario;
  // A measured array's size is not known here, so neither is its default grid.
  const mayDiffer = (name: Name): boolean =>
    !isDefault(whole, name) || (whole.array !== null && FOLLOW_THE_SIZE.includes(name));
  const needed = Object.entries(former).filter(([name]) => acts(plan, name as Name) && mayDiffer(name as Name));
  // A row named the default gain model even where it did not act.
  const hasIdleGain = given.gain === "known" && !acts(plan, "gain") && !isDefault(whole, "gain");
  // A shard named the carrier even where there was no trace for it.
  const hasIdleCarrier = given.carrier !== undefined && !acts(plan, "carrier");
  return {
    ...Object.fromEntries(needed),
    ...hasIdleGain && { gain: undefined },
    ...hasIdleCarrier && { carrier: undefined },
  };
}

/** Whether a file of paths may hold arrays. Only such a file has other defaults for its end and its port today. */
function mayHoldArrays(paths: string | null): boolean {
  return paths !== null && !/\.(json|[ct]sv)$/i.test(paths);
}

/** The values that version 1 gave to the fields that a point left out. */
function formerDefaults(given: Fields): Fields {
  const scenario = toScenario(given);
  const { turns, roundPilots, snrKnown } = scenario;
  const steadyRule = methodPlanOf({ ...scenario, assumeSteady: true }).composition.rule;
  const todaysRule = methodPlanOf(scenario).composition.rule;
  const listsPilots = turns.length + roundPilots.length > 0;
  const assumesOnePathAmongClusters = scenario.channel !== null && snrKnown && assumedPathsOf(scenario) === 1;
  const ends = hasPeer(scenario) ? 2 : 1;
  return {
    ...!elevationRange(scenario) && { sectors: FORMER.sectors, subsectors: FORMER.subsectors },
    ...!listsPilots && { pilots: FORMER.pilots },
    pilotGain: 0,
    ...scenario.timing === "nr" && { pilotUs: FORMER.nrPilotUs },
    slotPilots: ends * FORMER.slotPilotsAnEnd,
    ...mayHoldArrays(scenario.paths) && { arrayAt: "rx", port: "0:0" },
    // Without the SNR, a receiver that was told α was refused, so that has no meaning to keep.
    ...snrKnown && { gain: "known" },
    ...assumesOnePathAmongClusters && { assumedPaths: FORMER.pathsAmongClusters },
    ...todaysRule !== steadyRule && { rule: steadyRule },
  };
}

/** The settings that give the receiver of version 1, where today's differs. */
function formerReceiver(plan: Plan): Fields {
  const { scenario, composition, rule, findsPaths, isToldAlpha, tracker } = plan;
  const { fading, snrKnown, snrSpread, carrierOffset } = scenario;
  const choseItsBeam = findsPaths || (rule === "power" && !isToldAlpha && !tracker);
  const priorWithoutFading = rule === "full" ? "rician" : "rayleigh";
  const prior = fading === "none" ? priorWithoutFading : fading;
  const soughtOffset = snrKnown ? carrierOffset > 0 : firstTurnOf(plan.schedule) >= FEWEST_TO_FOLLOW;
  const followedPhase = plan.filter.kind === "paths" && soughtOffset;
  const wouldExpectEchoes = rule === "full" ? hasEchoes(scenario) : snrKnown;
  const estimator = plan.keepsPosterior && formerEstimator(plan);
  return {
    ...!choseItsBeam && composition.finalBeam !== "estimate" && { finalBeam: "estimate" },
    ...prior !== assumedFadingOf(scenario) && { assumedFading: prior },
    ...snrSpread > 0 && { assumedSpread: 0 },
    ...wouldExpectEchoes && { expectEchoes: false },
    ...hasMovingPhase(scenario) && !followedPhase && { assumeSteady: true },
    ...estimator && { estimator },
    ...plan.policy.kind === "flat tops" && plan.policy.combinesPaths && { combinePaths: false },
  };
}

/** Fitted receivers named their peak if there was a peer. Otherwise, beams that were designed for a mean served the MSE. */
function formerEstimator({ scenario, policy, filter, composition }: Plan): Scenario["estimator"] {
  if (scenario.estimator !== null) return null;
  const isFitted = isScan(policy) || policy.kind === "fixed";
  if (hasPeer(scenario)) return isFitted ? "peak" : null;
  const designsForOnePath = designsBeams(policy) && !(filter.kind === "paths" && filter.paths > 1);
  return designsForOnePath && composition.estimator === "mean" ? "mean" : null;
}
