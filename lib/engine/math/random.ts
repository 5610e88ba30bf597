import type { Complex } from "./complex.ts";
import { phasorOfTurns } from "./phasors.ts";

/** One stream for each use, so that drawing more from one never shifts another. */
export const STREAM = {
  angle: 1,
  fading: 2,
  noise: 3,
  secondPath: 4,
  hardware: 5,
  queries: 6,
  training: 7,
  validation: 8,
  initialWeights: 9,
  resampling: 10,
  snapshots: 11,
  mixture: 12,
  phaseDrift: 13,
  motion: 14,
  laterFading: 15,
  chains: 16,
  peer: 17,
  link: 18,
  carrierOffset: 19,
  dispersion: 20,
  distance: 21,
} as const;

/** A bijection of 32-bit words in which each input bit moves about half of the output bits. */
export function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** The first draws are thrown away, so that keys which are alike give streams which are not. */
const WARM_UP_DRAWS = 12;

/** Random numbers keyed by seed, trial and stream: Doty-Humphrey's small fast counting generator. */
export class Random {
  #a: number;
  #b: number;
  #c: number;
  #counter = 1;

  constructor(seed: number, trial: number, stream: number) {
    this.#a = scramble(seed);
    this.#b = scramble(trial);
    this.#c = scramble(stream);
    for (let round = 0; round < WARM_UP_DRAWS; round++) this.uniform();
  }

  /** Uniform on (0, 1). */
  uniform(): number {
    const b = this.#b;
    const c = this.#c;
    const word = (this.#a + b + this.#counter) | 0;
    this.#counter++;
    this.#a = b ^ (b >>> 9);
    this.#b = (c + (c << 3)) | 0;
    this.#c = (((c << 21) | (c >>> 11)) + word) | 0;
    return ((word >>> 0) + 0.5) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** Uniform on 0 … count − 1. */
  index(count: number): number {
    return Math.floor(count * this.uniform());
  }

  /** CN(0, variance): each real dimension has half the variance. */
  complexNormal(variance: number): Complex {
    // Box and Muller: the power is exponential, and the phase uniform.
    const magnitude = Math.sqrt(-variance * Math.log(this.uniform()));
    return phasorOfTurns(magnitude, this.uniform());
  }

  /** N(0, 1). */
  normal(): number {
    return this.complexNormal(2).re;
  }

  /** `size` different values of 0 … count − 1, in rising order. */
  subset(count: number, size: number): number[] {
    const chosen: number[] = [];
    for (let i = 0; i < count && chosen.length < size; i++) {
      // Each value is taken with the chance (values still wanted) / (values still to come).
      if (this.uniform() * (count - i) < size - chosen.length) chosen.push(i);
    }
    return chosen;
  }
}
