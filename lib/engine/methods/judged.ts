// A method that runs outside the library, before a judge. In the loop it is a puppet: a policy and a filter that give
// whatever its owner has put there.
import { type Direction, horizontal } from "../channel/direction.ts";
import type { Filter, TurnStart } from "../filters/filter.ts";
import { type Probe, probeWith } from "../filters/sample.ts";
import { type Complex, type ComplexVector, copy, ONE } from "../math/complex.ts";
import type { Policy } from "../policies/policy.ts";
import type { MethodDefinition } from "./method.ts";

export const JUDGED: MethodDefinition = {
  pair: ({ gain }) => ({ policy: { kind: "caller" }, filter: { kind: "caller", gain } }),
};

export class Puppet implements Policy, Filter {
  /** The beams of the next round. */
  round: readonly ComplexVector[] = [];
  /** The final beam. Without it, that is steered at the direction. */
  beam?: ComplexVector;
  direction: Direction = horizontal(0);
  /** The α that it was last given. */
  alpha: Complex = ONE;

  reset({ alpha }: TurnStart): void {
    this.alpha = alpha;
  }

  predict(turn: TurnStart): void {
    this.reset(turn);
  }

  next(): Probe[] {
    return this.round.map((weights) => probeWith({ weights }));
  }

  /** Its owner reads the samples from the loop. */
  update(): void {}

  estimate(): Direction {
    return this.direction;
  }

  finalBeam(out: ComplexVector): ComplexVector | undefined {
    return this.beam && copy(this.beam, out);
  }
}
