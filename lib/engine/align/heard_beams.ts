// The responses of a turn's beams in any direction, each direction by one matrix product.
import { GeneralTable } from "../beams/steering_table.ts";
import type { AntennaArray } from "../channel/array.ts";
import type { Direction } from "../channel/direction.ts";
import type { Sample } from "../filters/sample.ts";
import { type ComplexVector, type ComplexVector32, zeros, zeros32 } from "../math/complex.ts";

/** The memory is kept while the turns are of one length. */
export class HeardBeams {
  readonly #steering: ComplexVector;
  #heard: readonly Sample[] = [];
  #table?: GeneralTable;
  #out = zeros32(0);

  constructor(readonly array: AntennaArray) {
    this.#steering = zeros(array.size);
  }

  take(heard: readonly Sample[]): void {
    this.#heard = heard;
    if (heard.length !== this.#out.re.length) {
      this.#table = new GeneralTable(heard.length, this.array.size, (k) => this.#heard[k]!.beam.weights);
      this.#out = zeros32(heard.length);
    }
    this.#table!.forget();
  }

  /** a(θ)ᴴw for each sample's beam w, which is the conjugate of its response. The next call overwrites them. */
  conjugatesAt(direction: Direction): ComplexVector32 {
    this.array.steer(direction, this.#steering);
    return this.#table!.respond(this.#steering, this.#out);
  }
}
