// A method that runs outside the library. In the one loop it is a puppet, which gives what its owner has put there.
import type { Beam } from "../beams/questioner.ts";
import { readIf } from "../belief/part.ts";
import type { Reading } from "../belief/receiver.ts";
import { type Direction, horizontal } from "../channel/direction.ts";
import { type Complex, type ComplexVector, copy, ONE, ZERO, zeros } from "../math/complex.ts";
import type { Design } from "./method.ts";
import { steeringTable } from "./parts/common.ts";
import { type Probe, probeWith, type Strategy } from "./strategy.ts";

export const JUDGED: Design = {
  oneEndOnly: "stands before a judge, which plays one end only",
  parts: ({ gain }) => [
    { reads: ["phase", "gain", "snrError", ...readIf(gain === "known", "alpha", "alphaPhaseError")] },
    { ...steeringTable("responses"), reads: ["subsectors"] }, // finds where a final beam points
  ],
  strategy: ({ space }) => new Puppet(space.array.size),
};

export class Puppet implements Strategy {
  /** The next one, and after the last pilot the final one. */
  readonly beam: Beam;
  direction: Direction = horizontal(0);
  /** What it was last told, and what it last heard. */
  alpha: Complex = ONE;
  y: Complex = ZERO;

  constructor(antennas: number) {
    this.beam = { weights: zeros(antennas) };
  }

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
    return [probeWith(this.beam)];
  }

  update(_probe: Probe, y: Reading): undefined {
    this.y = y;
  }

  estimate(): Direction {
    return this.direction;
  }

  finalBeam(out: ComplexVector): ComplexVector {
    return copy(this.beam.weights, out);
  }
}
