// The array and the angles that a scenario searches, with the defaults that suit a panel.
import type { SpaceShape } from "../beams/space.ts";
import type { PanelLayout } from "../channel/array.ts";
import { curvatureRange, type NearField } from "../channel/near_field.ts";
import { DEFAULT_CARRIER_GHZ } from "../channel/path_phases.ts";
import { sum } from "../math/sequences.ts";
import { toRadians, wavelengthOf } from "../math/units.ts";
import { DEFAULT_ANTENNAS } from "./fields.ts";
import { hasPeer, type Scenario } from "./scenario.ts";

/** In degrees: the elevations that a panel of several rows searches by default. */
const PANEL_ELEVATION = [-30, 30] as const;
/** The paper's 64 elements, half a wavelength apart, cover its 120° with 64 beams. */
const PAPER = { degrees: 120, spacing: 0.5 };
/** Where both angles are searched, a beam has this many sectors along each axis. */
const SKY_SECTORS_A_BEAM = 2;
/** Where both angles are searched, a sector has this many subsectors along each axis. */
export const SKY_SUBSECTORS = 4;
/** A measured array over both angles is taken for a square one, with at least this many elements a side. */
const LEAST_MEASURED_SIDE = 8;

/** The midpoint rule needs so many subbands for each cycle of squint. Once it has `many`, it needs far fewer more. */
const SUBBANDS = { perCycle: 15, many: 8, perFurtherCycle: 3 };

type Range = readonly [number, number];

export function panelOf({ panel, spacing }: Pick<Scenario, "panel" | "spacing">): PanelLayout | undefined {
  const [columns, rows] = panel?.split("x").map(Number) ?? [];
  return columns && rows ? { columns, rows, spacing } : undefined;
}

/** The size of our array, unless its file says otherwise. */
export function antennasOf(scenario: Scenario): number {
  const panel = panelOf(scenario);
  return panel ? panel.columns * panel.rows : scenario.antennas ?? DEFAULT_ANTENNAS;
}

/** The size of the other end's array, or 1 if it has none. */
export function peerAntennasOf(scenario: Scenario): number {
  if (!hasPeer(scenario)) return 1;
  return antennasOf({ ...scenario, antennas: scenario.peerAntennas, panel: scenario.peerPanel });
}

/** The elevations that are searched, in degrees. Undefined if the azimuth alone is, as by a panel of one row. */
export function elevationRange(scenario: Scenario): Range | undefined {
  if (scenario.elevation) return scenario.elevation;
  const rows = panelOf(scenario)?.rows ?? 1;
  return rows > 1 ? PANEL_ELEVATION : undefined;
}

/** How many pencil beams cover the range along each axis, not rounded. Without an elevation, 1 covers that. */
export function beamsAcross(scenario: Scenario, antennas: number): { azimuth: number; elevation: number } {
  const along = ([low, high]: Range, elements: number): number =>
    (high - low) / PAPER.degrees * elements * scenario.spacing / PAPER.spacing;
  const elevation = elevationRange(scenario);
  if (!elevation) return { azimuth: along(scenario.range, antennas), elevation: 1 };
  const side = Math.max(LEAST_MEASURED_SIDE, Math.sqrt(antennas));
  const { columns, rows } = panelOf(scenario) ?? { columns: side, rows: side };
  return { azimuth: along(scenario.range, columns), elevation: along(elevation, rows) };
}

/** The default sectors along each axis, if both angles are searched. One column cannot tell azimuths apart. */
export function skySectors(scenario: Scenario, antennas: number): { azimuth: number; elevation: number } {
  const { azimuth, elevation } = beamsAcross(scenario, antennas);
  const sectorsFor = (beams: number): number => Math.max(2, Math.round(SKY_SECTORS_A_BEAM * beams));
  return { azimuth: panelOf(scenario)?.columns === 1 ? 1 : sectorsFor(azimuth), elevation: sectorsFor(elevation) };
}

/** Undefined in the far field. */
export function nearFieldOf(scenario: Scenario): NearField | undefined {
  const { distance, spacing, carrier } = scenario;
  if (distance === null) return undefined;
  return { range: distance, aperture: antennasOf(scenario) * spacing * wavelengthOf(carrier ?? DEFAULT_CARRIER_GHZ) };
}

export function searchesDistance({ distance, assumeFar }: Scenario): boolean {
  return distance !== null && !assumeFar;
}

/** A sector spans as much of the curvature as of the angle, or less. Both then cost a beam about as much. */
function nearShapeOf(scenario: Scenario): SpaceShape["near"] {
  const { range, sectors } = scenario;
  const field = nearFieldOf(scenario)!;
  const [low, high] = curvatureRange(field, range);
  const sectorWidth = toRadians(range[1] - range[0]) / sectors;
  return { ...field, sectors: Math.max(1, Math.ceil((high - low) / sectorWidth)) };
}

export function shapeOf(scenario: Scenario): SpaceShape {
  const { range, sectors, subsectors, onGrid } = scenario;
  const up = elevationRange(scenario);
  if (searchesDistance(scenario)) return { range, sectors, subsectors, onGrid, near: nearShapeOf(scenario) };
  if (!up) return { range, sectors, subsectors, onGrid };
  const rows = scenario.elevationSectors ?? skySectors(scenario, scenario.antennas ?? 0).elevation;
  return { range, sectors, subsectors, onGrid, elevation: { range: up, sectors: rows } };
}

/** The sectors and the hypotheses, over all axes. */
export function countsOf(scenario: Scenario): { sectors: number; points: number } {
  const { sectors: columns, subsectors, onGrid, elevation, near } = shapeOf(scenario);
  const sectors = columns * ((elevation ?? near)?.sectors ?? 1);
  if (onGrid) return { sectors, points: sectors };
  const axes = elevation || near ? 2 : 1;
  return { sectors, points: sectors * subsectors ** axes };
}

/** Each searched angle, with its width in radians. */
function sidesOf(scenario: Scenario): { width: number; sectors: number }[] {
  const shape = shapeOf(scenario);
  const axes = shape.elevation ? [shape, shape.elevation] : [shape];
  return axes.map(({ range, sectors }) => ({
    width: toRadians(range[1] - range[0]),
    sectors,
  }));
}

/** The width of the searched range, in radians. Over both angles, the width is the diagonal. */
export function rangeWidth(scenario: Scenario): number {
  return Math.sqrt(sum(sidesOf(scenario).map(({ width }) => width * width)));
}

/** The loss of always naming the centre of the right sector, in rad²: Σ Δ²/12 over the axes, for sectors of width Δ. */
export function sectorFloor(scenario: Scenario): number {
  return scenario.onGrid ? 0 : sum(sidesOf(scenario).map(({ width, sectors }) => (width / sectors) ** 2 / 12));
}

/** The cycles by which the band's two edges differ across the arrays, for a path along their axes. Squint matters from about ½. */
export function squintOf(scenario: Scenario, antennas: number): number {
  const { bandwidth, carrier, spacing, peerPanel } = scenario;
  if (bandwidth === 0 || carrier === null) return 0;
  const lengthOf = (panel: string | null, size: number): number => {
    const { columns, rows } = panelOf({ panel, spacing }) ?? { columns: size, rows: 1 };
    return spacing * Math.hypot(columns - 1, rows - 1);
  };
  const wavelengths = lengthOf(scenario.panel, antennas) + lengthOf(peerPanel, peerAntennasOf(scenario));
  return wavelengths * bandwidth / (1000 * carrier);
}

/** The subbands that give a pencil's loss to squint to about 0.01 dB. */
export function subbandsOf(scenario: Scenario, antennas: number): number {
  const squint = squintOf(scenario, antennas);
  const wanted = Math.min(SUBBANDS.perCycle * squint, SUBBANDS.many + SUBBANDS.perFurtherCycle * squint);
  return Math.max(1, Math.ceil(wanted));
}
