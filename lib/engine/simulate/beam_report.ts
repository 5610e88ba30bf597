// One beam, and how well it asks its question.
import type { QueryQuestioner } from "../beams/questioner.ts";
import type { Space } from "../beams/space.ts";
import { nuGap, powerPattern, separation } from "../beams/spectrum.ts";
import type { AntennaArray } from "../channel/array.ts";
import type { ComplexVector } from "../math/complex.ts";
import { toDegrees } from "../math/units.ts";
import { isQuery } from "../search/query.ts";
import { FieldError } from "../support/errors.ts";

/** A query's beam, and how well it separates the query from the rest. */
export interface BeamReport {
  readonly method: string;
  /** The queried sectors, counted from 1. */
  readonly query: readonly number[];
  readonly weights: ComplexVector;
  /** The largest power outside the query − the least inside. Below zero, no noise-free answer is wrong. */
  readonly gap: number;
  /** The least power inside the query − the mean power outside. */
  readonly margin: number;
  /** The least power inside the query. */
  readonly threshold: number;
  /** The least ν at a queried sector's centre − the largest at any other. Above zero separates. */
  readonly nuGap: number;
  /** The scenario that the beam was made for, as a table's `scenario` column holds it. */
  readonly scenario?: string;
  /** The noise-free power at each subsector midpoint, with its angle (on a panel, both) in degrees and its sector from 1. */
  readonly spectrum: readonly { angle: number; elevation?: number; sector: number; power: number; queried: boolean }[];
}

/** A questioner, with its hardware's limits. Each beam is a fresh copy. */
export interface BeamSource extends Pick<BeamReport, "method" | "scenario"> {
  /** The true array, with any errors that the questioner does not know of. */
  readonly array: AntennaArray;
  readonly space: Space;
  readonly ask: QueryQuestioner;
}

export function reportBeam({ method, scenario, array, space, ask }: BeamSource, query: readonly number[]): BeamReport {
  const { sectors } = space;
  if (!isQuery(query, sectors)) {
    throw new FieldError("query", query, `give sectors from 1 to ${sectors}, each at most once`);
  }
  const cells = query.map((sector) => sector - 1);
  const { weights } = ask(cells);
  const powers = powerPattern(space, weights, array);
  const queried = new Set(query);
  const spectrum = powers.map((value, i) => {
    const sector = Math.floor(i / space.subsectors) + 1;
    return {
      angle: toDegrees(space.azimuths[i]!),
      ...space.elevations && { elevation: toDegrees(space.elevations[i]!) },
      sector,
      power: value,
      queried: queried.has(sector),
    };
  });
  return {
    method,
    scenario,
    query,
    weights,
    ...separation(space, powers, cells),
    nuGap: nuGap(space, weights, cells),
    spectrum,
  };
}
