// What is true of a scenario's link, in the engine's units.
import { spaceOf } from "../beams/spaces.ts";
import type { AnglePrior } from "../channel/angle_prior.ts";
import { type AntennaArray, uniformArray, uniformPanel, withImpairments } from "../channel/array.ts";
import { CDL } from "../channel/cdl_tables.ts";
import { withElement } from "../channel/element.ts";
import { FADING, noiseVariance } from "../channel/fading.ts";
import { type ArrayTable, measuredArray } from "../channel/measured_array.ts";
import { measuredSky } from "../channel/measured_sky.ts";
import { withChirps, withSpheres } from "../channel/near_field.ts";
import { DEFAULT_CARRIER_GHZ } from "../channel/path_phases.ts";
import { fromDb, toRadians } from "../math/units.ts";
import type { Band, Link, LinkSpec } from "../simulate/experiment.ts";
import { REPORTS } from "../simulate/report.ts";
import { elevationRange, nearFieldOf, panelOf, peerAntennasOf, shapeOf, subbandsOf } from "./geometry.ts";
import { dopplerOf } from "./phase_motion.ts";
import { firstBlockedSlot, pilotSnrOf, type Scenario } from "./scenario.ts";

export function linkSpecOf(scenario: Scenario, antennas: number): LinkSpec {
  const { snr, constantModulus, phaseBits, pathCount, secondPath, fading, channel, report } = scenario;
  const allAntennas = antennas * peerAntennasOf(scenario);
  const blockedFrom = firstBlockedSlot(scenario);
  return {
    shifters: { constantModulus, phaseBits },
    snr,
    dataNoise: noiseVariance(snr, allAntennas),
    noiseVariance: noiseVariance(pilotSnrOf(scenario), allAntennas),
    snrSpread: scenario.snrSpread,
    times: { pilotUs: scenario.pilotUs ?? 0, delayUs: scenario.delayUs ?? 0, frameUs: scenario.frameUs ?? 0 },
    band: bandOf(scenario, antennas),
    doppler: dopplerOf(scenario),
    report: typeof report === "number" ? { beams: report } : report === null ? undefined : REPORTS[report],
    near: nearFieldOf(scenario),
    chains: scenario.rfChains,
    prior: anglePriorOf(scenario),
    pathCount,
    fewestPaths: scenario.fewestPaths ?? pathCount,
    echo: secondPath === null ? undefined : Math.sqrt(fromDb(secondPath)),
    clusters: channel === null ? undefined : CDL[channel],
    hasPattern: scenario.element !== "isotropic",
    fading: fading === "none" ? undefined : FADING[fading],
    phaseDrift: toRadians(scenario.phaseDrift),
    carrierOffset: toRadians(scenario.carrierOffset),
    toldPhaseError: toRadians(scenario.alphaPhaseError),
    dynamics: {
      slots: scenario.slots,
      motion: toRadians(scenario.motion),
      drift: toRadians(scenario.drift),
      fadingMemory: scenario.fadingMemory,
      newPhase: scenario.newPhase,
      blocked: { from: blockedFrom, to: blockedFrom + scenario.blockage },
    },
  };
}

function bandOf(scenario: Scenario, antennas: number): Band {
  return {
    carrierMhz: 1000 * (scenario.carrier ?? DEFAULT_CARRIER_GHZ),
    widthMhz: scenario.bandwidth,
    delaySpreadUs: scenario.delaySpread / 1000,
    subbands: subbandsOf(scenario, antennas),
  };
}

function anglePriorOf({ priorMean, priorSpread, range }: Scenario): AnglePrior | undefined {
  if (priorSpread === null) return undefined;
  return { mean: toRadians(priorMean ?? (range[0] + range[1]) / 2), spread: toRadians(priorSpread) };
}

/** The array as it truly is, and the space over the array that the receiver takes it for. */
export function arraysOf(scenario: Scenario, antennas: number, table?: ArrayTable): Pick<Link, "array" | "space"> {
  const array = withImpairments(nominalArray(scenario, antennas, table), scenario);
  const assumed = scenario.assumeIdeal ? idealArray({ ...scenario, spacing: 0.5 }, antennas) : array;
  if (scenario.distance === null) return { array, space: spaceOf(assumed, shapeOf(scenario)) };
  const searched = scenario.assumeFar ? assumed : withChirps(assumed, scenario.assumeIdeal ? 0.5 : scenario.spacing);
  return { array: withSpheres(array, scenario.spacing), space: spaceOf(searched, shapeOf(scenario)) };
}

/** The array before its elements' errors. */
function nominalArray(scenario: Scenario, antennas: number, table?: ArrayTable): AntennaArray {
  const { range, element } = scenario;
  const elevation = elevationRange(scenario);
  if (table) return elevation ? measuredSky(table.cuts!, range, elevation) : measuredArray(table, range);
  const ideal = idealArray(scenario, antennas);
  return element === "3gpp" ? withElement(ideal, range, elevation) : ideal;
}

function idealArray(scenario: Scenario, antennas: number): AntennaArray {
  const panel = panelOf(scenario);
  return panel && panel.rows > 1 ? uniformPanel(panel) : uniformArray(antennas, scenario.spacing);
}
