// What the filters of one path share: carrying the posterior through time, and the decisions that are taken from it.
// Each of them adds its likelihood.
import type { Beam } from "../beams/beam.ts";
import type { Belief } from "../beams/belief.ts";
import { PencilSearch } from "../beams/best_pencil.ts";
import type { Direction } from "../channel/direction.ts";
import type { Complex, ComplexVector } from "../math/complex.ts";
import { motionOver } from "../search/grid_motion.ts";
import type { MotionModel } from "../search/motion_model.ts";
import { likeliest, type Query } from "../search/query.ts";
import type { BeliefFilter, TurnStart } from "./filter.ts";
import type { Receiver } from "./receiver.ts";
import type { Sample } from "./sample.ts";
import type { PosteriorSettings } from "./spec.ts";

/** From the belief, and the last query, to a direction. */
export type Estimator = (belief: Belief, query: Query) => Direction;

export abstract class PosteriorFilter<Spec extends PosteriorSettings = PosteriorSettings> implements BeliefFilter {
  abstract readonly belief: Belief;
  isCarried = false;
  /** If it is set, it stands in for the estimator that the spec names. */
  estimator?: Estimator;
  /** This turn's samples. */
  protected heard: readonly Sample[] = [];
  #motionModel?: MotionModel;
  #pencils?: PencilSearch;

  constructor(readonly receiver: Receiver, readonly spec: Spec) {}

  /** Starts the posterior from the prior, or from the probabilities that were `carried` over from the last turn. */
  protected abstract start(alpha: Complex, carried?: Float64Array): void;

  abstract update(samples: readonly Sample[]): void;

  /** How much the reading of this beam would tell, in a unit of the filter's own. It leaves the belief as it is. */
  acquisitionScore?(query: Query, beam: Beam): number;

  reset({ alpha, heard }: TurnStart): void {
    this.heard = heard;
    this.isCarried = false;
    this.#motionModel?.reset();
    this.start(alpha);
  }

  predict(turn: TurnStart): void {
    if (!this.spec.isTracking) return this.reset(turn);
    const { space, probabilities } = this.belief;
    const { motion, drift } = this.receiver.tracking;
    this.#motionModel ??= motionOver(space, motion, drift);
    this.heard = turn.heard;
    this.isCarried = true;
    this.start(turn.alpha, this.#motionModel.predict(probabilities));
  }

  isSure(): boolean {
    return meetsStoppingRule(this.spec, this);
  }

  estimate(): Direction {
    if (this.estimator) return this.estimator(this.belief, this.heard.at(-1)?.query ?? []);
    const plain = estimateFrom(this.spec, this.belief);
    if (this.spec.estimator === "mean") return this.refine(plain);
    const { space, probabilities, live } = this.belief;
    if (!space.shape.near) return plain;
    // The flattest sector spans most of the distances, so its centre would say little of them.
    const { curvature } = this.refine(space.mean(probabilities, live));
    return { ...plain, curvature };
  }

  aim(): Direction {
    return this.spec.finalBeam === "estimate" ? this.estimate() : this.refine(this.bestPencil());
  }

  finalBeam(out: ComplexVector): ComplexVector | undefined {
    return this.spec.finalBeam === "best" ? this.receiver.space.array.steer(this.aim(), out) : undefined;
  }

  /** Where the pencil with the most expected gain points. */
  protected bestPencil(): Direction {
    this.#pencils ??= new PencilSearch(this.receiver.space, this.receiver.shifters);
    return this.#pencils.aim(this.belief);
  }

  /** A filter whose likelihood can place a direction between the hypotheses does so here. */
  protected refine(direction: Direction): Direction {
    return direction;
  }
}

/** Whether one sector holds more than 1 − epsilon. Without an epsilon the belief is not read, since that may be dear. */
export function meetsStoppingRule({ epsilon }: PosteriorSettings, filter: { readonly belief: Belief }): boolean {
  if (epsilon === null) return false;
  const { mass } = filter.belief;
  return mass[likeliest(mass)]! > 1 - epsilon;
}

export function estimateFrom({ estimator }: PosteriorSettings, belief: Belief): Direction {
  const { space, mass, probabilities, live } = belief;
  if (estimator === "map") return space.centre(likeliest(mass));
  if (estimator === "peak") return space.at(likeliest(probabilities));
  return space.mean(probabilities, live);
}
