// Beams that owe nothing to the posterior, heard by the receiver of the adaptive methods. So only the beams differ.
import type { Belief } from "../../beams/questioner.ts";
import { type Input, type Part, readIf } from "../../filters/part.ts";
import type { Answer, Choices, Reading, ReceiverConfig } from "../../filters/receiver.ts";
import type { Direction } from "../../channel/direction.ts";
import type { Complex } from "../../math/complex.ts";
import type { Design } from "../method.ts";
import { multipath, multipathParts } from "../multipath.ts";
import type { Probe, Strategy } from "../../policies/policy.ts";
import { BayesianStrategy, beliefParts } from "../../policies/queries.ts";
import { carrying, steeringTable } from "./common.ts";

export const FITTED_CHOICES: Pick<Design, "composition"> = {
  // That of `weighted`, and under the 1-bit rule that of `calibrated`, whose bit needs no query.
  composition: { estimator: "mean", allowsForGrid: true, threshold: "information", bitModel: "marcum" },
};

/** The part of a strategy that chooses the beams. */
export type Prober = Pick<Strategy, "reset" | "predict" | "isFinished" | "propose" | "update">;

export function combinesPaths({ rule, paths }: Choices): boolean {
  return rule === "full" && paths > 1;
}

/** Such beams may have blind spots that no luck is needed for, so no part counts as exact. */
export function fittedParts(choices: Choices, hasStages = false): readonly Part[] {
  const isIdle = (input: Input): boolean => input === "epsilon" && !hasStages; // one round leaves no time to stop
  return receiverParts(choices).map((part) => ({ ...part, reads: part.reads?.filter((input) => !isIdle(input)) }));
}

function receiverParts(choices: Choices): readonly Part[] {
  if (combinesPaths(choices)) return multipathParts(choices);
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
    ...FITTED_CHOICES,
    adjust: ({ fit, rule }) => fit && hasStages && rule === "1bit" ? { rule: "power" } : {},
    parts: (
      choices,
    ) => [...sweep.parts(choices), { reads: ["fit"] }, ...choices.fit ? fittedParts(choices, hasStages) : []],
    async strategy(receiver): Promise<Strategy> {
      const plain = await sweep.strategy!(receiver);
      return receiver.fit ? new Fitted(receiver, plain) : plain;
    },
  };
}

export class Fitted implements Strategy {
  readonly finalBeam?: Strategy["finalBeam"];
  readonly doubt?: Strategy["doubt"];
  readonly #estimator: Strategy;

  constructor(readonly receiver: ReceiverConfig, readonly prober: Prober) {
    const estimator: Strategy = combinesPaths(receiver)
      ? multipath(receiver)
      : new BayesianStrategy(receiver, (_query, _belief, pilot) => prober.propose(pilot, 1)[0]!.beam);
    this.#estimator = estimator;
    this.finalBeam = estimator.finalBeam?.bind(estimator);
    this.doubt = estimator.doubt?.bind(estimator);
  }

  get belief(): Belief | undefined {
    return this.#estimator.belief;
  }

  reset(alpha: Complex): void {
    this.prober.reset(alpha);
    this.#estimator.reset(alpha);
  }

  predict(alpha: Complex, pilots: number): void {
    this.prober.predict(alpha, pilots);
    this.#estimator.predict(alpha, pilots);
  }

  isFinished(): boolean {
    return this.prober.isFinished() || (this.receiver.reads.has("epsilon") && this.#estimator.isFinished());
  }

  propose(pilot: number, most: number): readonly Probe[] {
    return this.prober.propose(pilot, most);
  }

  update(probe: Probe, y: Reading): Answer | undefined {
    this.prober.update(probe, y);
    return this.#estimator.update(probe, y);
  }

  estimate(): Direction {
    return this.#estimator.estimate();
  }
}
