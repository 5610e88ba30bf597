// How a piece of a method declares itself. All that the rest of the library knows of a method follows from these.
import type { Scenario, Settings } from "../scenario/scenario.ts";

/**
 * A setting; the phase of y; in later slots, that of one pilot against the next; α as it is told; or the space's
 * hypotheses, which must then be as fine as the beam.
 */
export type Input = keyof Scenario | "phase" | "phase between pilots" | "alpha" | "hypotheses";

export interface Part {
  readonly reads?: readonly Input[];
  /** Its likelihood is the true one, where the link is as the receiver assumes. Narrower intervals are then trusted. */
  readonly isExact?: boolean;
  /** A setting that it cannot work with as it is, and the remedy for the method of this name. */
  readonly refuses?: { readonly setting: keyof Settings; remedy(method: string): string };
  /** The memory that it holds. */
  bytes?(sizes: Sizes): number;
}

/** The inputs, if the condition holds. */
export function readIf(condition: boolean, ...inputs: Input[]): Input[] {
  return condition ? inputs : [];
}

/** What the memory of a part goes by. */
export interface Sizes {
  readonly antennas: number;
  readonly sectors: number;
  /** Hypotheses. */
  readonly points: number;
  /** The most in a slot. */
  readonly pilots: number;
  /** That the receiver looks for. */
  readonly paths: number;
  /** The drifts that a track tells apart; 0 if there is one slot. */
  readonly drifts: number;
  /** The widths of a pencil beam along the azimuth, and along a panel's elevation; otherwise that is 0. */
  readonly beamwidths: number;
  readonly upWidths: number;
  /** Whether both angles are searched with an array that was measured. */
  readonly isMeasuredSky: boolean;
  /** Whether its beams hear much outside their main lobes, through their phase shifters or a wide spacing. */
  readonly hasSideLobes: boolean;
  /** The bytes of one layout of the steering table. */
  readonly table: number;
}
