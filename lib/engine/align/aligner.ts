// An aligner as its user sees it.
import type { Reading } from "../filters/sample.ts";
import type { Complex, ComplexVector } from "../math/complex.ts";
import type { Assessment } from "./assessment.ts";
import type { TraceStep } from "./trace_step.ts";

/** Finds a direction pilot by pilot. It never sees the true angle: the caller supplies each measurement. */
export interface Aligner {
  /** True once the pilots are spent or the stopping rule is met. */
  readonly done: boolean;
  /** With several RF chains, a pilot counts once for all its beams, from the first that is observed. */
  readonly pilotsUsed: number;
  /** A step for each beam so far, if the aligner was asked to record them. */
  readonly trace: readonly TraceStep[];
  /**
   * The unit beam w to listen with, copied into `out` if given. It stays the same until `observe`. With several RF
   * chains, it gives the beams of a pilot one after another; `nextBeams` gives them together.
   */
  nextBeam(out?: ComplexVector): ComplexVector;
  /** Takes y = α·wᴴa(θ) + z for that beam. A method that needs no phase also takes a y with the `bound` "at most". */
  observe(y: Reading): void;
  /** The angle, in degrees. On a panel it is the azimuth. */
  estimate(): number;
  /** Starts again. `alpha` is the fading coefficient, 1 by default. A receiver that estimates it takes it as a guess. */
  reset(alpha?: Complex): void;
}

/** An aligner for measurements of your own. */
export interface RadioAligner extends Aligner {
  /** Takes 10·log₁₀|y|² for the beam, in place of y. For methods that need no phase. */
  observePower(db: number): void;
  /**
   * The beams of the rest of this round, from `nextBeam` on. None of them waits for another's measurement.
   * With K `rfChains`, a round is whole pilots: the first K beams are read at once by chains 1 to K, then the next K.
   * Only its last pilot may have fewer. Give each chain's reading as it is, with its share of the common noise.
   */
  nextBeams(): ComplexVector[];
  /** Takes y for the first of those beams, or for all, in their order. If one is refused, none is taken. */
  observeAll(ys: readonly Reading[]): void;
  /** The same for powers in dB. */
  observePowers(dbs: ArrayLike<number>): void;
  /** Takes "at most this many dB" for the beam, in place of its power: for one under the radio's threshold. */
  observeAtMost(db: number): void;
  /**
   * Takes a report on the beams that `nextBeams` gave and that have no measurement yet. It names some of them, counted
   * from 1, with their powers in dB. Each other beam is taken to be at most as strong as the weakest of those.
   * If it is refused, nothing is taken.
   */
  observeReport(beams: ArrayLike<number>, dbs: ArrayLike<number>): void;
  /**
   * Both angles of the estimate, in degrees. A line's elevation is 0. A receiver that searches the near field gives the
   * distance too, in metres and within the scenario's range.
   */
  direction(): { azimuth: number; elevation: number; distance?: number };
  /** `within` is the tolerance of `confidence`, in degrees; 2. */
  assess(options?: { within?: number }): Assessment;
  /**
   * Tells it that time has passed: one slot, or `slots`. It spreads its posterior by the scenario's `motion`, and has
   * `slotPilots` pilots again. `alpha` is as for `reset`, and stays what it was by default.
   */
  advance(options?: { slots?: number; alpha?: Complex }): void;
  /**
   * The unit beam to communicate with: a pencil, or a combination of the paths that were found. Among echoes it may
   * point at another path than `estimate` names, so use it in place of a beam steered at that angle.
   */
  finalBeam(): ComplexVector;
  /** With an array at the other end too: whether the next pilot is one to send on `nextBeam`, and not to observe. */
  readonly isSending: boolean;
  /** Counts that pilot as sent, or this many of those that `nextBeams` gave. */
  sent(count?: number): void;
}
