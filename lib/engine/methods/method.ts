import type { Network } from "../beams/network.ts";
import type { QueryQuestioner } from "../beams/questioner.ts";
import type { Space } from "../beams/space.ts";
import type { Part } from "../filters/part.ts";
import type { Choices, Composition, ReceiverConfig } from "../filters/receiver.ts";
import type { AnglePrior } from "../channel/angle_prior.ts";
import type { AntennaArray } from "../channel/array.ts";
import type { GainLaw } from "../channel/fading.ts";
import type { Strategy } from "../policies/policy.ts";

/** A trained network, with what its use depends on. */
export interface Trained {
  readonly network: Network;
  readonly recipe: { readonly architecture: string; readonly snrRange: readonly [number, number] | null };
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

/** What is true of a link with one path. Only a bound may know it. */
export interface Truth {
  readonly array: AntennaArray;
  readonly space: Space;
  readonly prior?: AnglePrior;
  readonly fading?: GainLaw;
  readonly noiseVariance: number;
}

/** How a method works. It has a `strategy`, a `wholeArray` or a `bound`. */
export interface Design {
  /** Where it differs from the paper's. A scenario may override these, but for the rule. */
  readonly composition?: Partial<Composition>;
  /** What it does in place of a choice that it cannot follow. */
  adjust?(choices: Choices): Partial<Composition>;
  /** Why it is not what it seems in a run of one slot, if so. */
  readonly inOneSlot?: string;
  /** What it does that needs a space of one angle, if so. */
  readonly oneAngleOnly?: string;
  /** The pilots that it needs grow as the antennas to this power. Left out, they grow as their logarithm. */
  readonly pilotsGrowth?: number;
  /** Of a beam sweep: the pilots with which it reaches every one of this many pencil beams. */
  pilotsToCover?(beams: number): number;
  /** If they grow so: how many times the pilots a halving of the range costs under the other end's wide beam. */
  readonly firstTurnCost?: number;
  /** What it does that needs each answer before the next beam, if it has no rounds of its own. */
  readonly oneAtATime?: string;
  /** What it does that rules out an array at the other end, if so. */
  readonly oneEndOnly?: string;
  parts(choices: Choices): readonly Part[];
  /** The kind of trained network that it is given. */
  readonly network?: "questioner" | "end-to-end";
  /** Its beam for a query, if that depends on the query alone. */
  questioner?(receiver: ReceiverConfig, trained?: Trained): QueryQuestioner | Promise<QueryQuestioner>;
  strategy?(receiver: ReceiverConfig, trained?: Trained): Strategy | Promise<Strategy>;
  /** One that needs no beams, since it reads every antenna. */
  wholeArray?(receiver: ReceiverConfig): Strategy;
  /** A loss that is computed, and needs no trials. */
  bound?(truth: Truth, pilots: number): number;
}

/** A built-in method. */
export interface Method extends Design {
  /** For the help. */
  readonly summary: string;
  readonly look: Look;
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
