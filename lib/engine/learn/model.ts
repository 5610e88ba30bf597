import type { Network } from "../beams/network.ts";
import type { Space, SpaceShape } from "../beams/space.ts";
import type { Fading } from "../channel/fading.ts";

/** What a questioner is trained on: the power gap times K, the ν gap times K, or the unscaled power gap. */
export type Objective = "gap" | "nu-gap" | "plain-gap";

/** The measurement rule that an objective is meant for. */
export function ruleOf(objective: Objective): "full" | "1bit" {
  return objective === "nu-gap" ? "full" : "1bit";
}

/** How a network was trained. With its `TrainedFor`, this determines the weights. */
export interface Recipe {
  readonly architecture: "compact" | "paper" | "end-to-end";
  /** Null for the end-to-end network, which is trained on the angle's squared error. */
  readonly objective: Objective | null;
  /** The size of query that one of the paper's networks is being trained for. A stored model has null. */
  readonly querySize: number | null;
  /** For the paper's networks: the share of training queries that are one to three runs of neighbours. */
  readonly runShare?: number;
  /** The SNRs that the end-to-end network is trained over, in dB; otherwise null. */
  readonly snrRange: readonly [number, number] | null;
  readonly hiddenWidths: readonly number[];
  /** The most steps to take. */
  readonly steps: number;
  readonly batch: number;
  readonly learningRate: number;
  /** `cosine` warms up and then decays to nothing. */
  readonly schedule: "constant" | "cosine";
  /** Steps between validations. */
  readonly stepsPerEpoch: number;
  /** Training stops after this many epochs without a better validation loss. */
  readonly patience: number;
  readonly seed: number;
}

/** The setting that weights are good for. Only the end-to-end network depends on pilots and fading. */
export interface TrainedFor {
  readonly array: string;
  readonly sectors: number;
  readonly subsectors: number;
  readonly range: readonly [number, number];
  readonly onGrid: boolean;
  readonly elevation?: SpaceShape["elevation"];
  readonly pilots?: number;
  readonly fading?: Fading;
}

/** One point of a learning curve. */
export interface Epoch {
  /** The K of the network that was in training, for the paper's architecture. */
  readonly querySize?: number;
  readonly step: number;
  readonly trainingLoss: number;
  readonly validationLoss: number;
  /** Wall time since training began, over all resumed runs. */
  readonly seconds: number;
}

export interface Model {
  readonly trainedFor: TrainedFor;
  readonly recipe: Recipe;
  readonly curve: readonly Epoch[];
  readonly network: Network;
}

export function trainedFor(space: Space, link?: { pilots: number; fading: Fading }): TrainedFor {
  const { sectors, subsectors, range, onGrid, elevation } = space.shape;
  const common = { array: space.array.key, sectors, subsectors, range, onGrid, ...elevation && { elevation } };
  return link ? { ...common, pilots: link.pilots, fading: link.fading } : common;
}

export function parameterCount(network: Network): number {
  return Object.values(network).reduce((count, tensor) => count + tensor.values.length, 0);
}
