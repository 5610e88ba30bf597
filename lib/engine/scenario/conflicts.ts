// Refuses a plan whose fields contradict each other, or that its method cannot run.
import { CDL } from "../channel/cdl_tables.ts";
import { leadingBearing } from "../channel/clusters.ts";
import { fresnelDistance } from "../channel/near_field.ts";
import { hasOwnLikelihood, needsPhase } from "../filters/spec.ts";
import { sum } from "../math/sequences.ts";
import { toDegrees, wavelengthOf } from "../math/units.ts";
import { FieldError, quote } from "../support/errors.ts";
import { isDefault } from "./defaults.ts";
import { LIMITS } from "./fields.ts";
import { antennasOf, elevationRange, nearFieldOf, panelOf, peerAntennasOf } from "./geometry.ts";
import { checkSizes } from "./limits.ts";
import type { Plan } from "./plan.ts";
import {
  firstBlockedSlot,
  hasPeer,
  isDispersive,
  listensAgain,
  methodName,
  roundsOf,
  type Scenario,
} from "./scenario.ts";

/** The bound is proved without these. */
const BEYOND_BOUND = [
  "pathCount",
  "secondPath",
  "channel",
  "paths",
  "slots",
  "onGrid",
  "snrSpread",
  "bandwidth",
  "speed",
  "distance",
  "rfChains",
] as const;
/** The near field is modelled for drawn paths that keep their places, and for one line. */
const BEYOND_NEAR_FIELD = [
  "panel",
  "array",
  "peerAntennas",
  "peerPanel",
  "paths",
  "channel",
  "slots",
  "onGrid",
] as const;
/** Nearer than this share of the Fresnel distance, a receiver's second-order wavefront would lose over 0.2 dB. */
const NEAREST_SHARE = 0.5;
/** An element's pattern and a path's gain are taken as flat over the band, which may be this share of the carrier. */
const WIDEST_BAND = 0.5;
/** These say how a file of paths is read. */
const OF_TRACES = ["link", "boresight", "pathRows", "arrayAt", "port", "pathScale"] as const;

/** A refusal for one field of a scenario: the value contradicts another, needs another, or is beyond the method. */
function refusals(
  scenario: Scenario,
): Record<"conflict" | "missing" | "unsupported", (field: keyof Scenario, remedy: string) => FieldError> {
  return {
    conflict: (field, remedy) => new FieldError(field, scenario[field], remedy, "conflict"),
    missing: (field, remedy) => new FieldError(field, scenario[field], remedy, "missing-field"),
    unsupported: (field, remedy) => new FieldError(field, scenario[field], remedy, "unsupported"),
  };
}

/** The first of these fields that is not at its default. */
function firstSet(scenario: Scenario, fields: readonly (keyof Scenario)[]): keyof Scenario | undefined {
  return fields.find((field) => !isDefault(scenario, field));
}

export function checkCombination(plan: Plan): void {
  checkFilter(plan);
  checkNearField(plan);
  checkChains(plan);
  checkAngles(plan);
  checkClusters(plan.scenario);
  checkRounds(plan);
  checkBandAndClock(plan.scenario);
  checkBothEnds(plan);
  checkDraws(plan.scenario);
  checkFiles(plan.scenario);
}

function checkFilter(plan: Plan): void {
  const { scenario, policy, filter, composition, onlyRule } = plan;
  const { unsupported, conflict } = refusals(scenario);
  const name = methodName(scenario);
  if (onlyRule && composition.rule !== onlyRule) {
    throw unsupported("rule", `${name} works under the ${onlyRule} rule only; leave the rule out, or run it apart`);
  }
  if (scenario.report !== null && needsPhase(filter)) {
    const remedy = scenario.rule === "full" && !onlyRule ? "leave out the rule" : "use noncoherent or a sweep";
    throw unsupported(
      "report",
      `it holds powers only, and ${name} needs the phase here; ${remedy}, or give --report none`,
    );
  }
  if (filter.kind === "bit" && policy.kind !== "queries") {
    const remedy = `it is about a query, and ${name} asks none; leave this out`;
    if (filter.threshold !== "information") throw unsupported("threshold", remedy);
    if (filter.bitModel !== "marcum") throw unsupported("bitModel", remedy);
  }
  if (filter.kind === "bit" && scenario.gain !== "known") {
    throw unsupported("gain", `one bit holds no phase to estimate α from; use the full rule, or "known" with ${name}`);
  }
  if (hasOwnLikelihood(filter) && composition.search === "matched") {
    const remedy = `the matched search cannot tell what a beam is worth to the likelihood of ${name}; choose another`;
    throw unsupported("search", remedy);
  }
  if (hasOwnLikelihood(filter) && scenario.gain !== "known") {
    throw unsupported("gain", `the likelihood of ${name} replaces the gain model; leave this out`);
  }
  const beyondBound = filter.kind === "bound" && firstSet(scenario, BEYOND_BOUND);
  if (beyondBound) {
    const cause =
      "the bound is proved for one path, at one frequency and at a fixed angle in the far field, and for one beam a pilot";
    throw unsupported(beyondBound, `${cause}; leave this out, or the bound`);
  }
  if (plan.isToldAlpha && !scenario.snrKnown) {
    const remedy = filter.kind === "bit" ? "use the method noncoherent" : 'leave out gain "known"';
    throw conflict("snrKnown", `${name} is told α here, and with it the SNR; ${remedy}`);
  }
}

/** Checks the fields for a panel, or for another array that senses both angles. */
function checkAngles({ scenario, limits }: Plan): void {
  const { conflict, missing, unsupported } = refusals(scenario);
  const { array, elevation, elevationSectors, range } = scenario;
  const panel = panelOf(scenario);
  if (array !== null && scenario.element !== "isotropic") {
    throw conflict("element", "a measured array has its own; leave this out");
  }
  if (panel && antennasOf(scenario) > LIMITS.antennas) {
    const remedy = `it has ${antennasOf(scenario)} elements and the limit is ${LIMITS.antennas}; give fewer`;
    throw new FieldError("panel", scenario.panel, remedy, "too-large");
  }
  if (elevation !== null && array === null && (panel?.rows ?? 1) === 1) {
    throw missing(
      "elevation",
      "a line cannot tell elevations apart; give a panel of two rows or more, as in --panel 8x8",
    );
  }
  if (scenario.sectors === 1 && panel?.columns !== 1) {
    throw new FieldError("sectors", 1, "one leaves nothing to ask; give 2 or more");
  }
  if (!elevationRange(scenario)) {
    if (elevationSectors === null) return;
    throw missing("elevationSectors", "only the azimuth is searched; give a panel, or leave this out");
  }
  if (limits.oneAngleOnly) {
    const cause = `it ${limits.oneAngleOnly}, so it cannot search the elevation`;
    throw unsupported("method", `${cause}; choose another, such as weighted`);
  }
  if (scenario.onGrid) throw conflict("onGrid", "detection is for one angle; leave this out");
  if (panel && (range[0] < -90 || range[1] > 90)) {
    throw conflict("range", "a panel cannot tell behind from ahead; stay within -90:90");
  }
  if (!panel && scenario.assumeIdeal) {
    throw missing("assumeIdeal", "the ideal layout is not known; give it, as in --panel 8x8");
  }
}

function checkNearField({ scenario, limits, network, filter, policy }: Plan): void {
  const { conflict, unsupported } = refusals(scenario);
  const { distance, carrier, range, assumeFar } = scenario;
  if (distance === null) return;
  const beyond = firstSet(scenario, BEYOND_NEAR_FIELD.filter((name) => name !== "peerAntennas" || hasPeer(scenario)));
  if (beyond) {
    throw unsupported(
      beyond,
      "the near field is modelled for one ideal or impaired line, and for drawn paths that keep their places; leave this out, or the distance",
    );
  }
  if (carrier === null) {
    throw conflict("carrier", "the near field needs the wavelength; give it in GHz, as in --carrier 100");
  }
  if (range[0] < -90 || range[1] > 90) {
    throw conflict("range", "a near source lies ahead of the array; stay within -90:90");
  }
  const { aperture } = nearFieldOf(scenario)!;
  const ofModel = assumeFar ? 0 : NEAREST_SHARE * fresnelDistance(aperture, wavelengthOf(carrier));
  const nearest = Math.max(aperture, ofModel);
  if (distance[0] < nearest) {
    const cause = ofModel > aperture
      ? "nearer, a wavefront is no longer a plane wave times a chirp, as the receiver takes it unless you give --assume-far"
      : "nearer, the elements would not hear the same amplitude";
    const least = Math.ceil(100 * nearest) / 100;
    throw unsupported(
      "distance",
      `this array is ${aperture.toFixed(2)} m long at ${carrier} GHz; start from ${least} m, since ${cause}`,
    );
  }
  if (assumeFar) return;
  const hasSubsectorBeams = policy.kind === "sweep" && policy.beams === "subsectors";
  const scansAnglesAlone = filter.kind === "whole array" || policy.kind === "bisection" || hasSubsectorBeams;
  const obstacle = limits.oneAngleOnly ?? (network && "is trained for the far field") ??
    (scansAnglesAlone && "searches angles alone");
  if (obstacle) {
    throw unsupported(
      "method",
      `it ${obstacle}, so it cannot search the distance; choose another, or give --assume-far`,
    );
  }
}

function checkChains({ scenario, antennas, limits, hasBeams }: Plan): void {
  const { conflict, unsupported } = refusals(scenario);
  if (scenario.rfChains === 1 || !hasBeams) return;
  if (scenario.rfChains > antennas) throw conflict("rfChains", `there are ${antennas} antennas; give no more`);
  if (hasPeer(scenario)) {
    throw unsupported("rfChains", "they are modelled with an array at one end only; leave this out");
  }
  if (limits.oneAtATime) {
    throw unsupported(
      "rfChains",
      `${methodName(scenario)} ${limits.oneAtATime}; leave this out, or use weighted or noncoherent`,
    );
  }
}

function checkClusters(scenario: Scenario): void {
  const { channel } = scenario;
  if (channel === null) return;
  const { conflict } = refusals(scenario);
  const rival = firstSet(scenario, ["paths", "pathCount", "secondPath", "fading", "onGrid"]);
  if (rival) throw conflict(rival, `${channel} gives all the rays, and they fade by their phases; leave this out`);
  const elevation = elevationRange(scenario);
  const lead = 90 - toDegrees(leadingBearing(CDL[channel]).zenith);
  if (elevation && (lead < elevation[0] || lead > elevation[1])) {
    throw conflict("elevation", `the strongest cluster of ${channel} lies at ${lead.toFixed(1)}°; include that`);
  }
}

function checkRounds({ scenario, limits }: Plan): void {
  const { conflict, missing, unsupported } = refusals(scenario);
  const { rounds, roundPilots, pilots, pilotUs, delayUs, frameUs } = scenario;
  if (roundPilots.length > 0 && sum(roundPilots) !== pilots) {
    throw conflict("pilots", `the rounds have ${sum(roundPilots)}; give that many, or other rounds`);
  }
  if (roundPilots.length > 0 && rounds !== null && rounds !== roundPilots.length) {
    throw conflict("rounds", `the pilots are given for ${roundPilots.length}; leave this out`);
  }
  if (limits.oneAtATime && (roundsOf(scenario) ?? pilots) < pilots) {
    const remedy = `${methodName(scenario)} ${limits.oneAtATime}, so it cannot batch; use weighted or noncoherent`;
    throw unsupported(rounds === null ? "roundPilots" : "rounds", remedy);
  }
  if (pilotUs === null && (delayUs !== null || frameUs !== null)) {
    throw missing(delayUs === null ? "frameUs" : "delayUs", "give the pilot's duration too, or a timing such as nr");
  }
}

function checkBandAndClock(scenario: Scenario): void {
  const { conflict, missing } = refusals(scenario);
  const { carrier, bandwidth, speed, pilotUs, frameUs } = scenario;
  if (carrier === null && isDispersive(scenario)) {
    throw conflict("carrier", "a band and a speed need the wavelength; give it in GHz, as in --carrier 28");
  }
  if (carrier !== null && bandwidth > WIDEST_BAND * 1000 * carrier) {
    throw conflict(
      "bandwidth",
      `it is in MHz, and may be ${WIDEST_BAND * 1000 * carrier} at most at ${carrier} GHz; give less, or the carrier`,
    );
  }
  if (speed > 0 && !(pilotUs && frameUs)) {
    throw missing("speed", "it acts through time; give a timing such as nr, or the pilot's duration and the frame");
  }
}

function checkBothEnds(plan: Plan): void {
  const { scenario, limits, hasBeams, filter } = plan;
  const { conflict, missing, unsupported } = refusals(scenario);
  const { peerAntennas, peerPanel, turns } = scenario;
  if (peerPanel !== null && peerAntennas !== null && peerAntennas !== peerAntennasOf(scenario)) {
    throw conflict("peerAntennas", `${quote(peerPanel)} has ${peerAntennasOf(scenario)} elements; leave this out`);
  }
  if (!hasPeer(scenario)) {
    if (turns.length === 0) return;
    throw missing("turns", "only one end aligns; give the other an array, as in --peer-antennas 32");
  }
  const obstacle = hasBeams || filter.kind === "genie" ? limits.oneEndOnly : "has no beams to take turns with";
  if (obstacle) throw unsupported(peerField(scenario), `${methodName(scenario)} ${obstacle}; leave this out`);
  if (scenario.slots > 1 && listensAgain(scenario)) throw conflict("turns", "a track has two in each slot; give two");
  if (scenario.onGrid) throw conflict("onGrid", "detection is for one end; leave this out");
  if (scenario.epsilon !== null) {
    throw conflict("epsilon", "an end cannot tell the other that it has stopped; leave this out");
  }
  checkTurns(plan);
}

function checkTurns({ scenario, schedule, runsInRounds }: Plan): void {
  const { conflict } = refusals(scenario);
  const { turns, pilots, slots, slotPilots, roundPilots } = scenario;
  if (turns.length > 0 && (turns.slice(1).includes(0) || turns.filter(Boolean).length < 2)) {
    const remedy = "give each end a turn, and each turn a pilot; only a first 0 lets the larger array begin";
    throw new FieldError("turns", turns, remedy);
  }
  if (turns.length > 0 && sum(turns) !== pilots) {
    throw conflict("pilots", `the turns have ${sum(turns)}; give that many, or other turns`);
  }
  const tooFew = "they count both ends, and each must listen; give 2 or more";
  if (pilots < 2) throw conflict("pilots", tooFew);
  if (slots > 1 && slotPilots < 2) throw conflict("slotPilots", tooFew);
  if (runsInRounds && roundPilots.length > 0 && !schedule.first[0]!.rounds) {
    const lengths = schedule.first.map((turn) => turn.pilots).join(" and ");
    const cause = `the turns have ${lengths} pilots, and no round can span two`;
    throw conflict("roundPilots", `${cause}; give turns or rounds to match`);
  }
}

/** Checks how the paths are drawn, and how they move. */
function checkDraws(scenario: Scenario): void {
  const { conflict, missing } = refusals(scenario);
  const { priorMean, priorSpread, range, slots, blockage, pathCount, fewestPaths } = scenario;
  if (priorMean !== null && priorSpread === null) throw missing("priorMean", "give the prior's spread too");
  if (priorMean !== null && (priorMean < range[0] || priorMean > range[1])) {
    throw conflict("priorMean", `give an angle in the range ${range.join(":")}`);
  }
  if (slots > 1 && scenario.onGrid) throw conflict("onGrid", "a moving target lies between the points; leave this out");
  const longest = slots + 1 - firstBlockedSlot(scenario);
  if (slots > 1 && blockage > longest) {
    throw conflict("blockage", `${longest} of the ${slots} slots can be blocked; give more slots`);
  }
  if (fewestPaths !== null && (fewestPaths > pathCount || pathCount === 1)) {
    throw conflict("fewestPaths", `the most is ${pathCount}; give a larger path count`);
  }
  if (pathCount > 1 && scenario.secondPath !== null) {
    throw conflict("secondPath", "the count of paths gives them all; leave this out");
  }
}

/** Checks the fields that need a file of an array or of paths, and those that such a file replaces. */
function checkFiles(scenario: Scenario): void {
  const { conflict, missing } = refusals(scenario);
  const { array, paths } = scenario;
  if (array !== null && scenario.spacing !== 0.5) {
    throw conflict("spacing", "a measured array has its own; leave this out");
  }
  if (array === null && scenario.arrayRows !== null) {
    throw missing("arrayRows", "it applies to a measured array; give one, or leave this out");
  }
  if (paths === null) {
    const stray = firstSet(scenario, OF_TRACES);
    if (!stray) return;
    throw missing(stray, "it applies to a file of paths; give one, or leave this out");
  }
  const ofAngles = firstSet(scenario, ["priorSpread", "onGrid"]);
  if (ofAngles) throw conflict(ofAngles, "traced paths lie where they lie; leave this out");
  const ofPaths = firstSet(scenario, ["secondPath", "pathCount", "drift"]);
  if (ofPaths) throw conflict(ofPaths, "the file gives all the paths and their motion; leave this out");
}

function peerField({ peerPanel }: Scenario): keyof Scenario {
  return peerPanel === null ? "peerAntennas" : "peerPanel";
}

/** Holds the other end's array to the same limits as ours. A refusal names the field that gave that array. */
export function checkPeer(ours: Scenario, peer: Plan): void {
  try {
    checkAngles(peer);
    checkSizes(peer);
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const isOfArray = error.field === "panel" || error.field === "antennas";
    const cause = isOfArray ? "" : `with ${error.field} ${quote(error.value)}, `;
    const field = peerField(ours);
    throw new FieldError(field, ours[field], cause + error.remedy, error.code);
  }
}
