// The one clock of a trial, which runs through the pilots, the waits and the frames. It turns the phase of the sender's
// carrier against the receiver's.
import { type Complex, ONE, polar, times } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import type { Link } from "./experiment.ts";

export class Clock {
  /** In µs since the trial began. It stands still on a link with no timing. */
  now = 0;
  /** exp(jφ), for what the carrier's phase has turned by since then. */
  phasor: Complex = ONE;
  #frameStart = 0;
  /** This trial's steady offset, in radians a pilot. */
  #offset = 0;
  /** What one pilot turns the carrier by, without any drift. */
  #steadyStep = ONE;
  #random?: Random;

  constructor(readonly link: Link, readonly seed: number) {}

  /** When this frame ends, which is now if the alignment has overrun it. */
  get frameEnd(): number {
    return Math.max(this.now, this.#frameStart + this.link.times.frameUs);
  }

  begin(trial: number): void {
    const { phaseDrift, carrierOffset, dynamics: { newPhase } } = this.link;
    this.now = 0;
    this.#frameStart = 0;
    this.phasor = ONE;
    this.#random = phaseDrift > 0 || newPhase ? new Random(this.seed, trial, STREAM.phaseDrift) : undefined;
    if (carrierOffset === 0) return;
    this.#offset = new Random(this.seed, trial, STREAM.carrierOffset).between(-carrierOffset, carrierOffset);
    this.#steadyStep = polar(1, this.#offset);
  }

  /** The duration of a pilot passes: the phase turns by the offset, and by a normal step. */
  passPilot(): void {
    const { phaseDrift, times: { pilotUs } } = this.link;
    this.now += pilotUs;
    if (phaseDrift === 0 && this.#offset === 0) return;
    const step = phaseDrift > 0 ? polar(1, this.#offset + phaseDrift * this.#random!.normal()) : this.#steadyStep;
    this.phasor = times(this.phasor, step);
  }

  /** The feedback on a round is awaited. */
  passWait(): void {
    this.#pass(this.link.times.delayUs);
  }

  /** The rest of the frame passes, and the next begins. */
  passFrame(): void {
    this.#pass(this.frameEnd - this.now);
    this.#frameStart = this.now;
  }

  /** The offset is given for a pilot's duration, so pilots that take no time leave it undefined between them. */
  #pass(duration: number): void {
    const { pilotUs } = this.link.times;
    this.now += duration;
    if (this.#offset === 0 || duration === 0 || pilotUs === 0) return;
    this.phasor = times(this.phasor, polar(1, this.#offset * duration / pilotUs));
  }

  /** A slot's own phase, in radians, on a link that has a new one in each. */
  drawPhase(): number {
    return this.#random!.between(0, 2 * Math.PI);
  }
}
