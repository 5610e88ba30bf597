// The default grid of hypotheses. It is the paper's, and finer where the array's beam is narrower than the paper's.
import { keepsSectors } from "../filters/spec.ts";
import { excessOf } from "./cost.ts";
import { FIELDS, LIMITS } from "./fields.ts";
import { beamsAcross, elevationRange, searchesDistance, SKY_SUBSECTORS, skySectors } from "./geometry.ts";
import { type MethodPlan, methodPlanOf } from "./method_plan.ts";
import type { Scenario } from "./scenario.ts";

/** With fewer hypotheses than this for each beam, a pencil on the nearest would lose over 0.1 dB. */
const FEWEST_A_BEAM = 3;
/** Where memory is short, these shares of the usual sectors and subsectors are tried in turn. */
const SECTOR_SHARES = [1, 1 / 2, 1 / 4];
const SUBSECTOR_SHARES = [1, 0.6, 0.4, 0];

/** One sector for each beam. A filter that tells subsectors apart takes fewer sectors if that many would not fit. */
export function usualSectors(scenario: Scenario, antennas: number): number {
  if (elevationRange(scenario)) return skySectors(scenario, antennas).azimuth;
  const beams = Math.round(beamsAcross(scenario, antennas).azimuth);
  if (beams <= FIELDS.sectors.default) return FIELDS.sectors.default;
  if (searchesDistance(scenario)) return Math.min(beams, LIMITS.sectors);
  const wanted = Math.min(beams, LIMITS.sectors);
  const method = methodPlanOf(scenario);
  if (keepsSectors(method.filter)) return wanted;
  const counts = SECTOR_SHARES.map((share) => Math.ceil(share * wanted));
  const fitsWith = (sectors: number): boolean =>
    fits({ ...scenario, sectors, subsectors: fewestSubsectors(beams, sectors) }, method, antennas);
  return counts.find(fitsWith) ?? wanted;
}

/** The paper's ten; more if the sectors are far wider than the beam, and fewer if ten would not fit. */
export function usualSubsectors(scenario: Scenario, antennas: number): number {
  if (elevationRange(scenario)) return SKY_SUBSECTORS;
  const beams = Math.round(beamsAcross(scenario, antennas).azimuth);
  if (searchesDistance(scenario)) return Math.max(FEWEST_A_BEAM, fewestSubsectors(beams, scenario.sectors));
  if (beams <= FIELDS.sectors.default) return FIELDS.subsectors.default;
  const method = methodPlanOf(scenario);
  const fewest = fewestSubsectors(beams, scenario.sectors);
  const counts = SUBSECTOR_SHARES.map((share) => Math.max(fewest, share * FIELDS.subsectors.default));
  return counts.find((subsectors) => fits({ ...scenario, subsectors }, method, antennas)) ?? fewest;
}

function fewestSubsectors(beams: number, sectors: number): number {
  return Math.min(LIMITS.subsectors, Math.ceil(FEWEST_A_BEAM * beams / sectors));
}

function fits(scenario: Scenario, method: MethodPlan, antennas: number): boolean {
  const entries = antennas * scenario.sectors * scenario.subsectors;
  return entries <= LIMITS.table && !excessOf(scenario, method, antennas);
}
