// A method is a policy, which chooses beams, and a filter, which learns from their readings.
//
// A `MethodDefinition` has its usual `Composition`. A scenario overrides that and adds its settings, which gives the
// `Choices`. From those the definition makes a `PairSpec`, which is plain data, and assemble.ts makes the running pair.
import type { AlphaModel, BitSpec, FilterSpec, FinalBeam, PosteriorSettings } from "../filters/spec.ts";
import type { Designing, PolicySpec, QueriesSpec } from "../policies/spec.ts";

export interface PairSpec {
  readonly policy: PolicySpec;
  readonly filter: FilterSpec;
  /** If given, it takes over from both after the first turn. */
  readonly tracker?: "neighbours" | "monopulse";
}

/** The choices in which a method may differ from the paper's. "own" stands for a user's function. */
export interface Composition {
  readonly search: QueriesSpec["search"];
  /** What is kept of y: all of it, its power, or one bit. */
  readonly rule: "full" | "power" | "1bit";
  readonly estimator: PosteriorSettings["estimator"];
  readonly finalBeam: FinalBeam;
  readonly threshold: BitSpec["threshold"];
  readonly bitModel: BitSpec["bitModel"];
  readonly fallback: boolean;
  readonly allowsForGrid: boolean;
}

export const PAPER_COMPOSITION: Composition = {
  search: "sortpm",
  rule: "full",
  estimator: "map",
  finalBeam: "best",
  threshold: "least",
  bitModel: "flip",
  fallback: true,
  allowsForGrid: false,
};

/** All that a scenario says about its method. Each method takes from this what its policy and its filter use. */
export interface Choices extends Composition, Designing {
  readonly gain: AlphaModel;
  readonly likelihood: "subsector" | "midpoint";
  readonly flip: number;
  readonly epsilon: number | null;
  readonly expectEchoes: boolean | null;
  readonly isTracking: boolean;
  /** Whether a sweep estimates from all its pilots, in place of keeping the loudest. */
  readonly fit: boolean;
  /** Whether a receiver of powers tries beams with two lobes in its last round. */
  readonly combinesPaths: boolean;
  /** The paths to look for. */
  readonly paths: number;
}

/** What a method cannot do. Each text follows the method's name in a message, and gives the reason. */
export interface Limits {
  /** It cannot search the elevation. */
  readonly oneAngleOnly?: string;
  /** It cannot run in rounds. */
  readonly oneAtATime?: string;
  /** It cannot run with an array at the other end. */
  readonly oneEndOnly?: string;
}

/** How a method works. */
export interface MethodDefinition {
  /** Where it differs from the paper's. A scenario may override these, but for the rule. */
  readonly composition?: Partial<Composition>;
  readonly limits?: Limits;
  pair(choices: Choices): PairSpec;
}

/** A method has the same label and look in every figure. The colours are named as in plot/theme.ts. */
// deno-fmt-ignore
export interface Look {
  readonly label: string;
  /** The label where a scenario gives `weights`, which need not be those of our own network. */
  readonly labelWithWeights?: string;
  readonly colour:
    | "blue" | "vermilion" | "green" | "orange" | "purple" | "sky" | "indigo" | "wine" | "olive" | "teal" | "brown"
    | "grey" | "ink";
  readonly symbol: "circle" | "triangle" | "square" | "diamond" | "star" | "cross" | "wye";
}

/** A built-in method. */
export interface Method extends MethodDefinition {
  /** Its line in the help. */
  readonly summary: string;
  readonly look: Look;
}
