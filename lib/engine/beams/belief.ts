import type { ComplexVector32 } from "../math/complex.ts";
import type { Stretch } from "../math/stretch.ts";
import type { Space } from "./space.ts";

/** What the receiver believes about the direction. */
export interface Belief {
  /** The probability of each sector. */
  readonly mass: Float64Array;
  /** The space of its hypotheses: the subsectors, or whole sectors. */
  readonly space: Space;
  /** The probability of each hypothesis. */
  readonly probabilities: Float32Array | Float64Array;
  /** Outside this stretch, every probability is 0. */
  readonly live?: Stretch;
  /** The probability that other paths are heard too, which may lie unresolved beside this one. */
  echoChance?(): number;
  /** The estimate of α under each hypothesis, when α is unknown. */
  readonly gains?: ComplexVector32;
}
