// Refuses fields that contradict each other, and sizes past the limits.
import { CDL } from "../channel/cdl_tables.ts";
import { leadingBearing } from "../channel/clusters.ts";
import { sum } from "../math/sequences.ts";
import { toDegrees } from "../math/units.ts";
import { FieldError, quote } from "../support/errors.ts";
import { isDefault } from "./defaults.ts";
import { antennasOf, LIMITS, peerAntennasOf } from "./fields.ts";
import { countsOf, elevationRange, panelOf } from "./geometry.ts";
import { refuseOversize } from "./oversize.ts";
import { profileOf } from "./plan.ts";
import { firstBlockedSlot, hasPeer, listensAgain, methodName, roundsOf, type Scenario } from "./scenario.ts";
import type { Setup } from "./setup.ts";
import { scheduleOf } from "./turns.ts";

type Refuse = (field: keyof Scenario, remedy: string) => never;

const BEYOND_BOUND = ["pathCount", "secondPath", "channel", "paths", "slots", "onGrid", "snrSpread"] as const;

function refusing(scenario: Scenario): Refuse {
  return (field, remedy) => {
    throw new FieldError(field, scenario[field], remedy);
  };
}

export function checkCombination(scenario: Scenario): void {
  const refuse = refusing(scenario);
  const { design, asked, choices, parts, reads } = profileOf(scenario), own = design.composition?.rule;
  if (own && asked.rule !== own) {
    refuse("rule", `${methodName(scenario)} works under the ${own} rule only; leave the rule out, or run it apart`);
  }
  if (choices.rule === "1bit" && reads.has("rule") && !reads.has("search")) {
    const remedy = `it is about a query, and ${methodName(scenario)} asks none; leave this out`;
    if (choices.threshold !== "information") refuse("threshold", remedy);
    if (choices.bitModel !== "marcum") refuse("bitModel", remedy);
  }
  for (const { refuses } of parts) if (refuses) refuse(refuses.setting, refuses.remedy(methodName(scenario)));
  for (const field of design.bound ? BEYOND_BOUND : []) {
    if (isDefault(scenario, field)) continue;
    refuse(
      field,
      "the bound is proved for one path, at a fixed angle anywhere in the range; leave this out, or the bound",
    );
  }
  if (!scenario.snrKnown && reads.has("alpha")) {
    const remedy = reads.has("gain") ? 'leave out gain "known"' : "use the method noncoherent";
    refuse("snrKnown", `${methodName(scenario)} is told α here, and with it the SNR; ${remedy}`);
  }
  checkAngles(scenario, refuse);
  checkClusters(scenario, refuse);
  checkRounds(scenario, refuse);
  checkBothEnds(scenario, refuse);
  const { priorMean, priorSpread, range } = scenario;
  if (priorMean !== null && priorSpread === null) refuse("priorMean", "give the prior's spread too");
  if (priorMean !== null && (priorMean < range[0] || priorMean > range[1])) {
    refuse("priorMean", `give an angle in the range ${range.join(":")}`);
  }
  const { slots, blockage, pathCount } = scenario, longest = slots + 1 - firstBlockedSlot(scenario);
  if (slots > 1 && scenario.onGrid) refuse("onGrid", "a moving target lies between the points; leave this out");
  if (slots > 1 && blockage > longest) {
    refuse("blockage", `${longest} of the ${slots} slots can be blocked; give more slots`);
  }
  if (scenario.fewestPaths !== null && (scenario.fewestPaths > pathCount || pathCount === 1)) {
    refuse("fewestPaths", `the most is ${pathCount}; give a larger path count`);
  }
  if (pathCount > 1 && scenario.secondPath !== null) {
    refuse("secondPath", "the count of paths gives them all; leave this out");
  }
  if (scenario.array !== null && scenario.spacing !== 0.5) {
    refuse("spacing", "a measured array has its own; leave this out");
  }
  if (scenario.array === null && scenario.arrayRows !== null) {
    refuse("arrayRows", "it applies to a measured array; give one, or leave this out");
  }
  if (scenario.paths === null) {
    for (const field of ["link", "boresight", "pathRows", "arrayAt", "port", "carrier", "pathScale"] as const) {
      if (!isDefault(scenario, field)) refuse(field, "it applies to a file of paths; give one, or leave this out");
    }
    return;
  }
  if (priorSpread !== null) refuse("priorSpread", "traced paths lie where they lie; leave this out");
  if (scenario.onGrid) refuse("onGrid", "traced paths lie where they lie; leave this out");
  for (const field of ["secondPath", "pathCount", "drift"] as const) {
    if (!isDefault(scenario, field)) refuse(field, "the file gives all the paths and their motion; leave this out");
  }
}

/** Of the fields for a panel, or for another array that senses both angles. */
function checkAngles(scenario: Scenario, refuse: Refuse): void {
  const { array, elevation, elevationSectors, range } = scenario, panel = panelOf(scenario);
  if (array !== null && scenario.element !== "isotropic") {
    refuse("element", "a measured array has its own; leave this out");
  }
  if (panel && panel.columns * panel.rows > LIMITS.antennas) {
    refuse("panel", `it has ${panel.columns * panel.rows} elements and the limit is ${LIMITS.antennas}; give fewer`);
  }
  if (elevation !== null && array === null && (panel?.rows ?? 1) === 1) {
    refuse("elevation", "a line cannot tell elevations apart; give a panel of two rows or more, as in --panel 8x8");
  }
  if (scenario.sectors === 1 && panel?.columns !== 1) refuse("sectors", "one leaves nothing to ask; give 2 or more");

  if (!elevationRange(scenario)) {
    if (elevationSectors !== null) {
      refuse("elevationSectors", "only the azimuth is searched; give a panel, or leave this out");
    }
    return;
  }
  const { oneAngleOnly } = profileOf(scenario).design;
  if (oneAngleOnly) {
    refuse("method", `it ${oneAngleOnly}, so it cannot search the elevation; choose another, such as weighted`);
  }
  if (scenario.onGrid) refuse("onGrid", "detection is for one angle; leave this out");
  if (panel && (range[0] < -90 || range[1] > 90)) {
    refuse("range", "a panel cannot tell behind from ahead; stay within -90:90");
  }
  if (!panel && scenario.assumeIdeal) {
    refuse("assumeIdeal", "the ideal layout is not known; give it, as in --panel 8x8");
  }
}

function checkClusters(scenario: Scenario, refuse: Refuse): void {
  const { channel } = scenario, elevation = elevationRange(scenario);
  if (channel === null) return;
  for (const field of ["paths", "pathCount", "secondPath", "fading", "onGrid"] as const) {
    if (!isDefault(scenario, field)) {
      refuse(field, `${channel} gives all the rays, and they fade by their phases; leave this out`);
    }
  }

  const lead = 90 - toDegrees(leadingBearing(CDL[channel]).zenith);
  if (elevation && (lead < elevation[0] || lead > elevation[1])) {
    refuse("elevation", `the strongest cluster of ${channel} lies at ${lead.toFixed(1)}°; include that`);
  }
}

function checkRounds(scenario: Scenario, refuse: Refuse): void {
  const { rounds, roundPilots, pilots, pilotUs, delayUs, frameUs } = scenario, { design, reads } = profileOf(scenario);
  if (roundPilots.length > 0 && sum(roundPilots) !== pilots) {
    refuse("pilots", `the rounds have ${sum(roundPilots)}; give that many, or other rounds`);
  }
  if (roundPilots.length > 0 && (rounds ?? roundPilots.length) !== roundPilots.length) {
    refuse("rounds", `the pilots are given for ${roundPilots.length}; leave this out`);
  }
  if ((roundsOf(scenario) ?? pilots) < pilots && design.oneAtATime && !reads.has("rounds")) {
    const remedy = `${methodName(scenario)} ${design.oneAtATime}, so it cannot batch; use weighted or noncoherent`;
    refuse(rounds === null ? "roundPilots" : "rounds", remedy);
  }
  if (pilotUs === null && (delayUs ?? frameUs) !== null) {
    refuse(delayUs === null ? "frameUs" : "delayUs", "give the pilot's duration too, or a timing such as nr");
  }
}

function checkBothEnds(scenario: Scenario, refuse: Refuse): void {
  const { peerAntennas, peerPanel, turns, pilots } = scenario, { design, hasBeams } = profileOf(scenario);
  if (peerPanel !== null && (peerAntennas ?? peerAntennasOf(scenario)) !== peerAntennasOf(scenario)) {
    refuse("peerAntennas", `${quote(peerPanel)} has ${peerAntennasOf(scenario)} elements; leave this out`);
  }
  if (!hasPeer(scenario)) {
    if (turns.length > 0) refuse("turns", "only one end aligns; give the other an array, as in --peer-antennas 32");
    return;
  }
  const obstacle = hasBeams ? design.oneEndOnly : "has no beams to take turns with";
  if (obstacle) refuse(peerField(scenario), `${methodName(scenario)} ${obstacle}; leave this out`);

  if (scenario.slots > 1 && listensAgain(scenario)) refuse("turns", "a track has two in each slot; give two");
  if (scenario.onGrid) refuse("onGrid", "detection is for one end; leave this out");
  if (scenario.epsilon !== null) refuse("epsilon", "an end cannot tell the other that it has stopped; leave this out");
  if (turns.slice(1).includes(0) || (turns.length > 0 && turns.filter(Boolean).length < 2)) {
    refuse("turns", "give each end a turn, and each turn a pilot; only a first 0 lets the larger array begin");
  }
  if (turns.length > 0 && sum(turns) !== pilots) {
    refuse("pilots", `the turns have ${sum(turns)}; give that many, or other turns`);
  }
  for (const field of scenario.slots > 1 ? ["pilots", "slotPilots"] as const : ["pilots"] as const) {
    if (scenario[field] < 2) refuse(field, "they count both ends, and each must listen; give 2 or more");
  }
}

function peerField({ peerPanel }: Scenario): keyof Scenario {
  return peerPanel === null ? "peerAntennas" : "peerPanel";
}

/** Holds the other end's array to the same limits as ours. */
export function checkPeer(ours: Scenario, { scenario, antennas }: Setup): void {
  try {
    checkAngles(scenario, refusing(scenario));
    checkSizes(scenario, antennas);
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const cause = ["panel", "antennas"].includes(error.field) ? "" : `with ${error.field} ${quote(error.value)}, `;
    refusing(ours)(peerField(ours), cause + error.remedy);
  }
}

export function checkSizes(scenario: Scenario, antennas: number): void {
  const { deadElements, array } = scenario;
  if (antennas < 2 || antennas > LIMITS.antennas) {
    throw new FieldError("array", array, `it has ${antennas} elements; give 2 to ${LIMITS.antennas}`);
  }
  if (scenario.panel !== null && antennasOf(scenario) !== antennas) {
    throw new FieldError(
      "panel",
      scenario.panel,
      `${quote(array)} has ${antennas} elements; give its own layout, or none`,
    );
  }
  if ((scenario.antennas ?? antennas) !== antennas) {
    throw new FieldError(
      "antennas",
      scenario.antennas,
      `${quote(array ?? scenario.panel)} has ${antennas} elements; leave this out`,
    );
  }
  const { points } = countsOf(scenario);
  if (antennas * points > LIMITS.table) {
    const excess = `antennas × sectors × subsectors is ${antennas * points} and the limit is ${LIMITS.table}`;
    const size = scenario.panel !== null ? "panel" : scenario.antennas !== null ? "antennas" : "sectors";
    const field = isDefault(scenario, "sectors") ? size : "sectors";
    throw new FieldError(field, scenario[field], `${excess}; lower one of them`);
  }
  for (const field of ["pilots", "slotPilots"] as const) {
    if (scenario[field] <= LIMITS.pilots) continue;
    const remedy = `a beam sweep needs that many to cover its range, and the limit is ${LIMITS.pilots}`;
    throw new FieldError(field, scenario[field], `${remedy}; narrow the range, use two-stage, or give fewer`);
  }
  refuseOversize(scenario, antennas);
  if (scenario.roundPilots.length > 0) scheduleOf(scenario, antennas); // refuses rounds that span turns
  if (deadElements.some((element) => element > antennas) || new Set(deadElements).size === antennas) {
    throw new FieldError("deadElements", deadElements, `give some, not all, of the elements 1 to ${antennas}`);
  }
}
