// The other end of the link, as a scenario of its own.
import { CDL } from "../channel/cdl_tables.ts";
import { leadingBearing } from "../channel/clusters.ts";
import { fromPeer, type View } from "../channel/paths.ts";
import { toDegrees } from "../math/units.ts";
import { isDefault } from "./defaults.ts";
import { FIELDS } from "./fields.ts";
import { elevationRange, peerAntennasOf } from "./geometry.ts";
import { usualSectors, usualSubsectors } from "./grid.ts";
import { planOf, type Setup } from "./plan.ts";
import { roundsOf, type Scenario } from "./scenario.ts";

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
  const size = peerAntennasOf(scenario);
  const gridded = withGrid(mirrored(scenario, antennas), scenario, size);
  const theirs = { ...gridded, elevation: elevationsFor(gridded, view) };
  const walks = view !== undefined && scenario.slots > 1;
  return {
    ...planOf(theirs, size),
    view: walks ? fromPeer(view, elevationRange(gridded) !== undefined) : view,
    model: peerModel,
    inputs,
  };
}

/** The scenario with its two arrays exchanged. The other end is another device, so it has the next hardware seed. */
function mirrored(ours: Scenario, antennas: number): Scenario {
  return {
    ...ours,
    ...Object.fromEntries([...OURS_ALONE, ...GRID].map((name) => [name, FIELDS[name].default])),
    antennas: ours.peerAntennas,
    panel: ours.peerPanel,
    peerAntennas: antennas,
    peerPanel: null,
    rounds: roundsOf(ours),
    hardwareSeed: (ours.hardwareSeed + 1) % 2 ** 32,
  };
}

/** A grid that was set for our end serves theirs too, if both search the same angles. */
function withGrid(theirs: Scenario, ours: Scenario, antennas: number): Scenario {
  const isAlike = Boolean(elevationRange(theirs)) === Boolean(elevationRange(ours));
  const names = isAlike ? GRID.filter((name) => !isDefault(ours, name)) : [];
  const shared: Partial<Scenario> = Object.fromEntries(names.map((name) => [name, ours[name]]));
  const sectors = shared.sectors ?? usualSectors({ ...theirs, ...shared }, antennas);
  const subsectors = shared.subsectors ?? usualSubsectors({ ...theirs, ...shared, sectors }, antennas);
  return { ...theirs, ...shared, sectors, subsectors };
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
