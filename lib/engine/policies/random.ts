// The usual beams of compressed sensing: independent normal weights, drawn once and sent in every alignment.
import { type Probe, probeWith } from "../filters/sample.ts";
import { normalise } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { span } from "../math/sequences.ts";
import { vectorOf } from "../math/vectors.ts";
import type { Policy, RoundRequest } from "./policy.ts";

export class RandomPolicy implements Policy {
  readonly #random: Random;
  readonly #probes: Probe[] = [];

  constructor(readonly antennas: number, seed: number) {
    this.#random = new Random(seed, 0, STREAM.queries);
  }

  next({ pilot, left }: RoundRequest): Probe[] {
    while (this.#probes.length < pilot + left) this.#probes.push(this.#draw());
    return this.#probes.slice(pilot, pilot + left);
  }

  #draw(): Probe {
    const weights = vectorOf(span(0, this.antennas).map(() => this.#random.complexNormal(1)));
    normalise(weights);
    return probeWith({ weights, isFixed: true });
  }
}
