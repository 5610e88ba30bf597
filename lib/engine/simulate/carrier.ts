// The phase of the sender's carrier against the receiver's, through one trial.
import { type Complex, ONE, polar, times } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import type { Link } from "./experiment.ts";

export class Carrier {
  /** exp(jφ), for what the phase has turned by since the trial began. */
  phasor: Complex = ONE;
  /** This trial's steady offset, in radians a pilot. */
  #offset = 0;
  #random?: Random;

  constructor(readonly link: Link, readonly seed: number) {}

  begin(trial: number): void {
    const { phaseDrift, carrierOffset, dynamics: { newPhase } } = this.link;
    this.phasor = ONE;
    this.#random = phaseDrift > 0 || newPhase ? new Random(this.seed, trial, STREAM.phaseDrift) : undefined;
    if (carrierOffset === 0) return;
    this.#offset = new Random(this.seed, trial, STREAM.carrierOffset).between(-carrierOffset, carrierOffset);
  }

  /** The duration of a pilot passes: the phase turns by the offset, and by a normal step. */
  passPilot(): void {
    const { phaseDrift } = this.link;
    if (phaseDrift === 0 && this.#offset === 0) return;
    const step = phaseDrift > 0 ? phaseDrift * this.#random!.normal() : 0;
    this.phasor = times(this.phasor, polar(1, this.#offset + step));
  }

  /** A slot's own phase, in radians, on a link that has a new one in each. */
  drawPhase(): number {
    return this.#random!.between(0, 2 * Math.PI);
  }
}
