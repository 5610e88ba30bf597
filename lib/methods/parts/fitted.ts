// Beams that owe nothing to the posterior, heard by the receiver of the adaptive methods. So only the beams differ.
import type { Beam, Belief } from "../../beams/questioner.ts";
import { DiffusePart } from "../../belief/diffuse_part.ts";
import { hypothesisSpace } from "../../belief/full_rule.ts";
import { type Part, readIf } from "../../belief/part.ts";
import type { Answer, Choices, Composition, Reading, Receiver } from "../../belief/receiver.ts";
import type { Complex, ComplexVector } from "../../math/complex.ts";
import type { Direction } from "../../radio/direction.ts";
import type { Query } from "../../search/query.ts";
import type { Design } from "../method.ts";
import { MULTIPATH, Multipath } from "../multipath.ts";
import type { Strategy } from "../strategy.ts";
import { BayesianStrategy, beliefParts } from "./bayesian.ts";
import { carrying, steeringTable } from "./common.ts";

/** That of `weighted`, and under the 1-bit rule that of `calibrated`, whose bit needs no query. */
export const FITTED_COMPOSITION: Partial<Composition> = {
  estimator: "mean",
  allowsForGrid: true,
  threshold: "information",
  bitModel: "marcum",
};

/** The part of a strategy that chooses the beams. */
export type Prober = Pick<Strategy, "reset" | "advance" | "isFinished" | "nextBeam" | "update">;

export function combinesPaths({ rule, paths }: Choices): boolean {
  return rule === "full" && paths > 1;
}

/** Such beams may have blind spots that no luck is needed for, so no part counts as exact. */
export function fittedParts(choices: Choices): readonly Part[] {
  if (combinesPaths(choices)) return MULTIPATH.parts(choices);
  return [
    ...beliefParts(choices).map((part) => ({ ...part, isExact: false })),
    steeringTable("responses"),
    carrying(choices),
    { reads: readIf(choices.rule === "full", "assumedPaths") },
  ];
}

/** A sweep that `--fit` can give that receiver. One in `stages` compares whole powers, which one bit cannot. */
export function fittable(sweep: Design, { hasStages }: { hasStages: boolean }): Design {
  return {
    ...sweep,
    composition: FITTED_COMPOSITION,
    adjust: ({ fit, rule }) => fit && hasStages && rule === "1bit" ? { rule: "power" } : {},
    parts: (choices) => [...sweep.parts(choices), { reads: ["fit"] }, ...choices.fit ? fittedParts(choices) : []],
    async strategy(receiver): Promise<Strategy> {
      const plain = await sweep.strategy!(receiver);
      return receiver.fit ? new Fitted(receiver, plain) : plain;
    },
  };
}

export class Fitted implements Strategy {
  readonly query: Query = [];
  readonly finalBeam?: (out: ComplexVector) => ComplexVector;
  readonly #estimator: Strategy;
  readonly #diffuse?: DiffusePart;

  constructor(receiver: Receiver, readonly prober: Prober) {
    const { noiseVariance, paths, hasClusters, peer } = receiver;
    if (!combinesPaths(receiver)) {
      this.#estimator = new BayesianStrategy(receiver, (_query, _belief, pilot) => prober.nextBeam(pilot));
      return;
    }
    const multipath = this.#estimator = new Multipath(receiver);
    // Under the other end's wide beam the paths' phases are not yet those that they will have.
    if (hasClusters && peer?.firstBeam !== "wide") {
      this.#diffuse = new DiffusePart(hypothesisSpace(receiver), noiseVariance, paths);
    }
    this.finalBeam = (out) => {
      multipath.finalBeam(out);
      return this.#diffuse?.addTo(out) ?? out;
    };
  }

  get belief(): Belief | undefined {
    return this.#estimator.belief;
  }

  reset(alpha: Complex): void {
    this.prober.reset(alpha);
    this.#estimator.reset(alpha);
    this.#diffuse?.reset();
  }

  advance(alpha: Complex, pilots: number): void {
    this.prober.advance(alpha, pilots);
    this.#estimator.advance(alpha, pilots);
    this.#diffuse?.reset();
  }

  isFinished(): boolean {
    return this.prober.isFinished() || this.#estimator.isFinished();
  }

  nextBeam(pilot: number): Beam {
    return this.prober.nextBeam(pilot);
  }

  update(beam: Beam, y: Reading): Answer | undefined {
    this.prober.update(beam, y);
    this.#diffuse?.observe(beam, y);
    return this.#estimator.update(beam, y);
  }

  estimate(): Direction {
    return this.#estimator.estimate();
  }
}
