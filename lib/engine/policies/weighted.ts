// The beam whose reading covaries most with the angle. A larger round adds beams that are drawn from the posterior.
import { DrawnBeams } from "../beams/drawn.ts";
import type { Questioner } from "../beams/questioner.ts";
import { weightedQuestioner } from "../beams/weighted.ts";
import type { BeliefFilter } from "../filters/filter.ts";
import type { Receiver } from "../filters/receiver.ts";
import { type Probe, probeWith } from "../filters/sample.ts";
import type { FilterSpec } from "../filters/spec.ts";
import { AdaptivePolicy } from "./adaptive.ts";
import { designedProbes } from "./designed.ts";
import type { RoundRequest } from "./policy.ts";
import type { Designing } from "./spec.ts";

export class WeightedPolicy extends AdaptivePolicy {
  readonly #questioner: Questioner;
  readonly #drawn: DrawnBeams;
  readonly #powers: Float32Array;

  constructor(receiver: Receiver, filter: BeliefFilter, readonly filterSpec: FilterSpec, readonly settings: Designing) {
    super(receiver, filter);
    const { space } = filter.belief;
    this.#questioner = weightedQuestioner(space);
    this.#drawn = new DrawnBeams(space, settings.seed);
    this.#powers = new Float32Array(space.count);
  }

  protected one(pilot: number): Probe {
    const { belief } = this.filter;
    // The first beam is kept for all trials, so it must not take on the phase of the α that the first of them is told.
    const isCommonGain = pilot === 0 && this.receiver.isToldAlpha;
    return probeWith(this.#questioner([], isCommonGain ? { ...belief, gains: undefined } : belief, pilot));
  }

  protected several(request: RoundRequest): Probe[] {
    const { pilot, count } = request;
    if (this.isOpening(request)) return designedProbes(this.receiver, this.filterSpec, this.settings, count);
    const lead = this.one(pilot).beam.weights;
    return this.#drawn.round(this.#expectedPowers(pilot), pilot, count, lead).map((weights) => probeWith({ weights }));
  }

  /** ρᵢ·|α̂ᵢ|²: where the power is expected to lie. Before a turn's first pilot, α̂ may be 0 everywhere, and is left out. */
  #expectedPowers(pilot: number): Float32Array {
    const { probabilities, gains } = this.filter.belief;
    const powers = this.#powers;
    powers.set(probabilities);
    if (!gains || pilot === 0) return powers;
    for (let i = 0; i < powers.length; i++) powers[i]! *= gains.re[i]! * gains.re[i]! + gains.im[i]! * gains.im[i]!;
    return powers;
  }
}
