// A method that runs outside the library. In the one loop it is a puppet, which gives what its owner has put there.
import { readIf } from "../filters/part.ts";
import type { Reading } from "../filters/receiver.ts";
import { type Direction, horizontal } from "../channel/direction.ts";
import { type Complex, type ComplexVector, copy, ONE, ZERO } from "../math/complex.ts";
import type { Design } from "./method.ts";
import { steeringTable } from "./parts/common.ts";
import { type Probe, probeWith, type Strategy } from "../policies/policy.ts";

export const JUDGED: Design = {
  parts: ({ gain }) => [
    { reads: ["phase", "rounds", "roundPilots"] },
    // These settings decide what a batch tells of its scenario.
    { reads: ["gain", "snrError", "assumedSpread", "priorKnown", "assumedMotion", "assumedDrift"] },
    { reads: readIf(gain === "known", "alpha", "alphaPhaseError") },
    { ...steeringTable("responses"), reads: ["subsectors"] }, // finds where a final beam points
  ],
  strategy: () => new Puppet(),
};

export class Puppet implements Strategy {
  /** Those of the next round. */
  round: readonly ComplexVector[] = [];
  /** The final one. Without it, that is steered at the direction. */
  beam?: ComplexVector;
  direction: Direction = horizontal(0);
  /** What it was last told, and what it last heard. */
  alpha: Complex = ONE;
  y: Complex = ZERO;

  reset(alpha: Complex): void {
    this.alpha = alpha;
  }

  predict(alpha: Complex): void {
    this.alpha = alpha;
  }

  isFinished(): boolean {
    return false;
  }

  propose(): Probe[] {
    return this.round.map((weights) => probeWith({ weights }));
  }

  update(_probe: Probe, y: Reading): undefined {
    this.y = y;
  }

  estimate(): Direction {
    return this.direction;
  }

  finalBeam(out: ComplexVector): ComplexVector | undefined {
    return this.beam && copy(this.beam, out);
  }
}
