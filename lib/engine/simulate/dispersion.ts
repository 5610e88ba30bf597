// Each path's delay and Doppler shift in one trial. Times are in µs, and frequencies in MHz.
import { Random, STREAM } from "../math/random.ts";
import type { Link } from "./experiment.ts";
import type { DrawnPath } from "./propagation.ts";

export interface Spread {
  readonly delay: number;
  readonly doppler: number;
}

const MICROSECONDS_A_SECOND = 1e6;

export class Dispersion {
  #random!: Random;
  /** The azimuth towards which the other end moves. */
  #heading = 0;
  /** By a path's index, so that it keeps them from slot to slot. */
  #drawn: Spread[] = [];

  constructor(readonly link: Link, readonly seed: number) {}

  begin(trial: number): void {
    this.#random = new Random(this.seed, trial, STREAM.dispersion);
    this.#heading = this.#random.between(0, 2 * Math.PI);
    this.#drawn = [];
  }

  /** A ray keeps its own delay, and its bearing at the other end gives its shift. What a path lacks is drawn. */
  of({ index, delay, peer }: DrawnPath): Spread {
    while (this.#drawn.length <= index) this.#drawn.push(this.#draw());
    const drawn = this.#drawn[index]!;
    const alongHeading = peer && Math.sin(peer.zenith) * Math.cos(peer.azimuth - this.#heading);
    return {
      delay: delay === undefined ? drawn.delay : delay * MICROSECONDS_A_SECOND,
      doppler: alongHeading === undefined ? drawn.doppler : this.link.doppler * alongHeading,
    };
  }

  /** An exponential delay, whose standard deviation is its mean, and the shift ν·cos ψ with ψ uniform. */
  #draw(): Spread {
    const { band, doppler } = this.link;
    const delay = -band.delaySpreadUs * Math.log(this.#random.uniform());
    const angle = this.#random.between(0, 2 * Math.PI);
    return { delay, doppler: doppler * Math.cos(angle) };
  }
}
