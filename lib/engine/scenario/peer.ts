// The other end of the link, as a scenario of its own.
import { CDL } from "../channel/cdl_tables.ts";
import { leadingBearing } from "../channel/clusters.ts";
import { fromPeer, type View } from "../channel/paths.ts";
import { toDegrees } from "../math/units.ts";
import { isDefault } from "./defaults.ts";
import { FIELDS, peerAntennasOf } from "./fields.ts";
import { elevationRange } from "./geometry.ts";
import { usualSectors, usualSubsectors } from "./grid.ts";
import { roundsOf, type Scenario } from "./scenario.ts";
import type { Setup } from "./setup.ts";

/** These describe our own array, or where it looks. */
const OURS_ALONE = [
  "array",
  "arrayRows",
  "deadElements",
  "priorMean",
  "priorSpread",
  "weights",
  "roundPilots",
] as const;
const GRID = ["sectors", "subsectors", "elevation", "elevationSectors"] as const;
/** A panel's elevations are widened in steps of this many degrees. */
const WIDENING = 15;

/** The link as the other end sees it. It has our method, range and kind of hardware, and our grid if that was set and fits. */
export function peerSetupOf({ scenario, antennas, view, peerModel, inputs }: Setup): Setup {
  const defaults = Object.fromEntries([...OURS_ALONE, ...GRID].map((name) => [name, FIELDS[name].default]));
  const plain: Scenario = {
    ...{ ...scenario, ...defaults, antennas: scenario.peerAntennas, panel: scenario.peerPanel },
    ...{
      peerAntennas: antennas,
      peerPanel: null,
      rounds: roundsOf(scenario),
      hardwareSeed: (scenario.hardwareSeed + 1) % 2 ** 32,
    },
  };
  const isAlike = !elevationRange(plain) === !elevationRange(scenario);
  const given = GRID.filter((name) => isAlike && !isDefault(scenario, name)).map((name) => [name, scenario[name]]);
  const shared: Partial<Scenario> = Object.fromEntries(given);
  const size = peerAntennasOf(scenario);
  const sectors = shared.sectors ?? usualSectors({ ...plain, ...shared }, size);
  const subsectors = shared.subsectors ?? usualSubsectors({ ...plain, ...shared, sectors }, size);
  const theirs = { ...plain, ...shared, sectors, subsectors };
  return {
    scenario: { ...theirs, elevation: elevationsFor(theirs, view) },
    antennas: size,
    view: view && scenario.slots > 1 ? fromPeer(view, elevationRange(theirs) !== undefined) : view,
    model: peerModel,
    inputs,
  };
}

/** No field sets the other panel's elevations apart from ours, so they widen to hold the channel's strongest path. */
function elevationsFor(theirs: Scenario, view?: View): Scenario["elevation"] {
  const usual = elevationRange(theirs);
  const leads = theirs.channel ? [leadingBearing(CDL[theirs.channel])] : view?.snapshots.map(([lead]) => lead!) ?? [];
  if (!usual) return null;
  let [low, high] = usual;
  for (const { peer } of leads) {
    const elevation = 90 - toDegrees(peer!.zenith);
    if (elevation < low) low = Math.max(-90, WIDENING * Math.floor(elevation / WIDENING));
    if (elevation > high) high = Math.min(90, WIDENING * Math.ceil(elevation / WIDENING));
  }
  return low === usual[0] && high === usual[1] ? theirs.elevation : [low, high];
}
