// What a scenario asks of one worker, so that one too large can be refused before it starts. The estimate is cautious: it
// counts what any method of its kind may hold.
import { SQUINT_POINTS } from "../beams/squint.ts";
import { chainsFor } from "../filters/paths/filter.ts";
import { designsBeams } from "../policies/spec.ts";
import { SCORED_POINTS } from "../simulate/dispersive_channel.ts";
import { squintsFar, wandersFar } from "./allowances.ts";
import {
  beamsAcross,
  countsOf,
  elevationRange,
  panelOf,
  peerAntennasOf,
  searchesDistance,
  subbandsOf,
} from "./geometry.ts";
import type { MethodPlan } from "./method_plan.ts";
import { isBatched, isDispersive, isImpaired, type Scenario } from "./scenario.ts";

/** Work is counted in the bytes that a trial goes through, or their like in time. This much takes a core about 100 s. */
export const BUDGET = { megabytes: 450, work: 2e12 };
export type Cost = typeof BUDGET;

/** The bytes that are held for each hypothesis, and for each weight of a beam. */
const BYTES = {
  /** The grid itself. */
  grid: 16,
  /** One posterior with its gains, its scratch and its share of what a track carries. */
  posterior: 64,
  /** One beam's response. */
  response: 8,
  /** One beam's weight, as it is wanted and as it is formed. */
  weight: 32,
};
/** A filter of one path holds as much as so many posteriors, and one of powers, with its levels, so many. */
const POSTERIORS = { onePath: 6, powers: 16 };
/** A track that learns a drift holds this many more for each posterior that it carries. */
const POSTERIORS_FOR_DRIFT = 4;
/** The grid that reaches as far as the beams squint is at most this many times as large. */
const WIDER_GRID = 1.5;
/** A questioner tabulates each sector's response, up to this many complex numbers in all. */
const TABLE_LIMIT = 2 ** 23;
/** Designing a beam takes as much as so many responses. */
const RESPONSES_TO_DESIGN = 8;
/**
 * A line has up to so many flat tops for each beamwidth of its range, whose main lobes together take as much as so many
 * whole responses. A panel keeps as much as so many beams.
 */
const FLAT_TOPS = { aBeamwidth: 10, narrowResponses: 128, ofPanel: 512 };

/** The work of a pilot for each antenna, hypothesis and weight of a path, and of a slot for each weight of a ray and each hypothesis. */
const WORK = { antenna: 120, hypothesis: 300, pathWeight: 30, rayWeight: 450, carried: 600 };
/** The drifts that a track tells apart, and the most rays of a clustered channel. */
const DRIFTS = 16;
const CLUSTERED_RAYS = 500;

export function costOf(scenario: Scenario, method: MethodPlan, antennas: number): Cost {
  const table = tableBytes(scenario, antennas);
  return {
    megabytes: bytesOf(scenario, method, antennas, table) / 2 ** 20,
    work: workOf(scenario, method, antennas, table),
  };
}

/** The first part of the budget that a scenario exceeds. */
export function excessOf(scenario: Scenario, method: MethodPlan, antennas: number): keyof Cost | undefined {
  const cost = costOf(scenario, method, antennas);
  return (["megabytes", "work"] as const).find((part) => cost[part] > BUDGET[part]);
}

/** bytes = layouts · table + hypotheses · (the grid + posteriors + responses) + antennas · beams + the paths' weights */
function bytesOf(scenario: Scenario, method: MethodPlan, antennas: number, table: number): number {
  const { points } = countsOf(scenario);
  const { layouts, posteriors, responses, beams } = holdingsOf(scenario, method, antennas);
  // A receiver that allows for squint has a wider grid too, and for each hypothesis its place there at each frequency.
  const forSquint = method.usesHypotheses && squintsFar(scenario, antennas);
  const ofSquint = forSquint ? WIDER_GRID * table + (BYTES.posterior + 4 * SQUINT_POINTS) * points : 0;
  const perHypothesis = BYTES.grid + BYTES.posterior * posteriors + BYTES.response * responses;
  return layouts * table + ofSquint + perHypothesis * points +
    BYTES.weight * (antennas * beams + pathWeights(scenario, antennas));
}

/** The weights that a channel with a band or a speed holds: each ray's in each subband, and the channels that are scored. */
function pathWeights(scenario: Scenario, antennas: number): number {
  if (!isDispersive(scenario)) return 0;
  const subbands = subbandsOf(scenario, antennas);
  return (raysOf(scenario) * subbands + subbands + SCORED_POINTS) * (antennas + peerAntennasOf(scenario));
}

function raysOf({ channel, pathCount }: Scenario): number {
  return channel ? CLUSTERED_RAYS : pathCount;
}

/** How many of each thing a method may hold. */
type Holdings = Record<"layouts" | "posteriors" | "responses" | "beams", number>;

function holdingsOf(scenario: Scenario, method: MethodPlan, antennas: number): Holdings {
  const { policy, filter } = method;
  const { sectors, points } = countsOf(scenario);
  const pilots = scenario.rfChains * Math.max(scenario.pilots, scenario.slots > 1 ? scenario.slotPilots : 0);
  if (filter.kind === "genie") return { layouts: 1, posteriors: 1, responses: 0, beams: 0 };
  if (policy.kind === "sweep" && filter.kind === "loudest") {
    return { layouts: 0, posteriors: 0, responses: 0, beams: pilots };
  }

  const mayGoByPowers = filter.kind === "paths" && (!scenario.snrKnown || wandersFar(scenario, policy));
  const hasLevels = mayGoByPowers || (filter.kind === "power" && method.estimatesAlpha);
  const carried = filter.kind === "paths" ? filter.paths * chainsFor(filter.paths) : 1;
  const forTrack = learnsDrift(scenario) ? POSTERIORS_FOR_DRIFT * carried : 0;
  const keepsEachResponse = method.findsPaths || (method.runsInRounds && isBatched(scenario));
  const responsesAPilot = designsBeams(policy) ? RESPONSES_TO_DESIGN : Number(keepsEachResponse);
  const usesFlatTops = policy.kind === "flat tops" || (policy.kind === "paths" && mayGoByPowers);
  const codebook = usesFlatTops && !searchesDistance(scenario)
    ? codebookOf(scenario, antennas)
    : { beams: 0, responses: 0 };
  const questioner = policy.kind === "queries" ? policy.questioner : undefined;
  const solves = policy.kind === "bisection" || questioner === "least squares";
  // A built-in questioner sums a vector for each sector. It never needs the table's second layout, which is for sums.
  const sumsSectors = solves || (questioner !== undefined && questioner !== "own");
  const tabulated = sumsSectors ? Math.min(sectors, TABLE_LIMIT / points) : 0;
  return {
    layouts: sumsSectors ? 1 : 2,
    posteriors: (hasLevels ? POSTERIORS.powers : POSTERIORS.onePath) + carried + forTrack,
    responses: responsesAPilot * pilots + codebook.responses + tabulated,
    beams: pilots + codebook.beams + (sumsSectors ? sectors : 0) + (solves ? sectors + antennas : 0),
  };
}

/** A flat top keeps its response only where that is not small, which is everywhere if it has side lobes. */
function codebookOf(scenario: Scenario, antennas: number): Pick<Holdings, "beams" | "responses"> {
  const { constantModulus, phaseBits, spacing } = scenario;
  const { sectors, points } = countsOf(scenario);
  // A panel's flat tops are products of two short codebooks, and are made as they are needed.
  if (isIdealPanel(scenario)) return { beams: FLAT_TOPS.ofPanel, responses: 0 };
  // An array that was measured over both angles has about four tiles for each sector, with half of each response kept.
  if (elevationRange(scenario)) return { beams: 2 * sectors, responses: 2 * sectors };
  const count = FLAT_TOPS.aBeamwidth * Math.min(beamsAcross(scenario, antennas).azimuth, points / 2);
  const hasSideLobes = constantModulus || phaseBits !== null || spacing > 0.5;
  // A flat top is formed already, so its weights are held once.
  return { beams: count / 2, responses: hasSideLobes ? count : FLAT_TOPS.narrowResponses };
}

function workOf(scenario: Scenario, method: MethodPlan, antennas: number, table: number): number {
  const { slots, slotPilots } = scenario;
  const { filter, usesHypotheses } = method;
  const { points } = countsOf(scenario);
  const posteriors = "paths" in filter ? chainsFor(2) * filter.paths : Number(usesHypotheses);
  const rings = searchesDistance(scenario) ? points / (scenario.sectors * scenario.subsectors) : 1;
  const ofPaths = WORK.pathWeight * pathWeights(scenario, antennas);
  const perPilot = ofPaths + WORK.antenna * antennas + posteriors * (rings * table + WORK.hypothesis * points);
  const rayWeights = raysOf(scenario) * (antennas + peerAntennasOf(scenario));
  const drifts = learnsDrift(scenario) ? DRIFTS : Number(slots > 1);
  const perSlot = WORK.rayWeight * rayWeights + WORK.carried * posteriors * drifts * points;
  return scenario.rfChains * (scenario.pilots + (slots - 1) * slotPilots) * perPilot + slots * perSlot;
}

function learnsDrift({ slots, assumedDrift, drift }: Scenario): boolean {
  return slots > 1 && (assumedDrift ?? drift) > 0;
}

/** Whether the receiver searches both angles with a panel whose layout it knows. */
function isIdealPanel(scenario: Scenario): boolean {
  const knowsLayout = panelOf(scenario) !== undefined && (scenario.array === null || scenario.assumeIdeal);
  return knowsLayout && elevationRange(scenario) !== undefined;
}

/** The bytes of one layout of the steering table. The near field has one for all its rings. */
function tableBytes(scenario: Scenario, antennas: number): number {
  const { range, assumeIdeal } = scenario;
  const points = searchesDistance(scenario) ? scenario.sectors * scenario.subsectors : countsOf(scenario).points;
  // A panel keeps a few numbers for each hypothesis, and no steering vectors.
  if (isIdealPanel(scenario)) return 60 * points;
  // Any other array keeps two floats for each weight. A uniform line needs half, and half again if its range is even.
  const isUniform = assumeIdeal || !isImpaired({ ...scenario, spacing: 0.5, phaseBits: null });
  if (!isUniform) return 8 * antennas * points;
  return (range[0] === -range[1] ? 2 : 4) * antennas * points;
}
