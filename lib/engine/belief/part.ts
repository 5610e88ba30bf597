// How a piece of a method declares itself. All that the rest of the library knows of a method follows from these.
import type { PhaseShifters } from "../channel/phase_shifters.ts";

/** A field of a scenario that reaches the receiver only if one of its parts reads it. */
// deno-fmt-ignore
export type Setting =
  | "rule" | "search" | "estimator" | "epsilon" | "subsectors" | "likelihood" | "threshold" | "bitModel" | "flip"
  | "gain" | "snrError" | "alphaPhaseError" | "priorKnown" | "assumedPaths" | "hardwareSeed" | "fit"
  | "tracking" | "assumedMotion" | "assumedDrift" | "fadingMemory" | "weights" | "objective" | "fallback";

/**
 * A setting; the phase of y; in later slots, that of one pilot against the next; α as it is told; or the space's
 * hypotheses, which must then be as fine as the beam.
 */
export type Input = Setting | "phase" | "phase between pilots" | "alpha" | "hypotheses";

export interface Part {
  readonly reads?: readonly Input[];
  /** Its likelihood is the true one, where the link is as the receiver assumes. Narrower intervals are then trusted. */
  readonly isExact?: boolean;
  /** A setting that it cannot work with as it is, and the remedy for the method of this name. */
  readonly refuses?: { readonly setting: Setting; remedy(method: string): string };
  cost?(sizes: Sizes): Work;
}

/** The inputs, if the condition holds. */
export function readIf(condition: boolean, ...inputs: Input[]): Input[] {
  return condition ? inputs : [];
}

/** What the cost of a part goes by. */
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
  /** The widths of a pencil beam in the range. */
  readonly beamwidths: number;
  /** The same along the elevation of a panel; otherwise 0. */
  readonly upWidths: number;
  /** Whether both angles are searched with an array that was measured. */
  readonly isMeasuredSky: boolean;
  /** Whether the receiver's array is an ideal line, and whether it may have grating lobes. */
  readonly isUniform: boolean;
  readonly isSparse: boolean;
  readonly shifters: PhaseShifters;
  /** The bytes of one layout of the steering table. */
  readonly table: number;
  /** The nanoseconds of one product with that table, and of computing all its steering vectors. */
  readonly product: number;
  readonly steering: number;
}

/** In bytes and nanoseconds, from runs near the limits on a core of about 2 GHz. */
export type Work = Partial<Record<"bytes" | "once" | "eachSlot" | "eachPilot", number>>;
