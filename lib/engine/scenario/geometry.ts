// The array and the angles that a scenario searches, with the defaults that suit a panel.
import type { SpaceShape } from "../beams/space.ts";
import type { PanelLayout } from "../channel/array.ts";
import { sum } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import type { Scenario } from "./scenario.ts";

const PANEL_ELEVATION = [-30, 30] as const;
/** Over both angles, a sector is this many degrees for 8 elements half a wavelength apart: about 0.6 of their beam. */
const SECTOR = { degrees: 7.5, aperture: 4, subsectors: 4 };

type Range = readonly [number, number];

export function panelOf({ panel, spacing }: Pick<Scenario, "panel" | "spacing">): PanelLayout | undefined {
  const [columns, rows] = panel?.split("x").map(Number) ?? [];
  return columns && rows ? { columns, rows, spacing } : undefined;
}

/** Undefined if the azimuth alone is searched, as by a panel of one row. */
export function elevationRange(scenario: Scenario): Range | undefined {
  return scenario.elevation ?? ((panelOf(scenario)?.rows ?? 1) > 1 ? PANEL_ELEVATION : undefined);
}

/** A measured array is taken for one of 8 elements a side. One element cannot tell sectors apart. */
function sectorsFor([low, high]: Range, elements = 8, spacing = 0.5): number {
  return elements === 1
    ? 1
    : Math.max(2, Math.round((high - low) / SECTOR.degrees * elements * spacing / SECTOR.aperture));
}

/** The defaults that differ from a line's. */
export function skyDefaults(scenario: Scenario): Partial<Scenario> {
  if (!elevationRange(scenario)) return {};
  return {
    sectors: sectorsFor(scenario.range, panelOf(scenario)?.columns, scenario.spacing),
    subsectors: SECTOR.subsectors,
  };
}

export function shapeOf(scenario: Scenario): SpaceShape {
  const { range, sectors, subsectors, onGrid, spacing } = scenario, up = elevationRange(scenario);
  if (!up) return { range, sectors, subsectors, onGrid };
  const rows = scenario.elevationSectors ?? sectorsFor(up, panelOf(scenario)?.rows, spacing);
  return { range, sectors, subsectors, onGrid, elevation: { range: up, sectors: rows } };
}

/** Over all axes: the sectors, and the hypotheses. */
export function countsOf(scenario: Scenario): { sectors: number; points: number } {
  const { sectors: columns, subsectors, onGrid, elevation } = shapeOf(scenario),
    sectors = columns * (elevation?.sectors ?? 1);
  return { sectors, points: sectors * (onGrid ? 1 : subsectors ** (elevation ? 2 : 1)) };
}

function sidesOf(scenario: Scenario): { width: number; sectors: number }[] {
  const shape = shapeOf(scenario);
  return [shape, ...shape.elevation ? [shape.elevation] : []].map(({ range, sectors }) => ({
    width: toRadians(range[1] - range[0]),
    sectors,
  }));
}

/** In radians. Over both angles, it is the diagonal. */
export function rangeWidth(scenario: Scenario): number {
  return Math.sqrt(sum(sidesOf(scenario).map(({ width }) => width * width)));
}

/** The loss of always naming the centre of the right sector, in rad². */
export function sectorFloor(scenario: Scenario): number {
  return scenario.onGrid ? 0 : sum(sidesOf(scenario).map(({ width, sectors }) => (width / sectors) ** 2 / 12));
}
