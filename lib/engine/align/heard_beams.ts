// The responses of a turn's beams in any direction, each direction by one matrix product.
import { GeneralTable } from "../beams/steering_table.ts";
import type { AntennaArray } from "../channel/array.ts";
import type { Direction } from "../channel/direction.ts";
import type { Sample } from "../filters/sample.ts";
import { type ComplexVector, type ComplexVector32, zeros, zeros32 } from "../math/complex.ts";
import { Memo } from "../support/memo.ts";

/** Turns that stop early differ in length. Each of so many lengths keeps its memory. */
const KEPT_LENGTHS = 16;

interface Room {
  readonly table: GeneralTable;
  readonly out: ComplexVector32;
}

export class HeardBeams {
  readonly #steering: ComplexVector;
  readonly #rooms = new Memo<number, Room>(KEPT_LENGTHS);
  #heard: readonly Sample[] = [];
  #room?: Room;

  constructor(readonly array: AntennaArray) {
    this.#steering = zeros(array.size);
  }

  take(heard: readonly Sample[]): void {
    this.#heard = heard;
    this.#room = this.#rooms.get(heard.length, () => ({
      table: new GeneralTable(heard.length, this.array.size, (k) => this.#heard[k]!.beam.weights),
      out: zeros32(heard.length),
    }));
    this.#room.table.forget();
  }

  /** a(θ)ᴴw for each sample's beam w, which is the conjugate of its response. The next call overwrites them. */
  conjugatesAt(direction: Direction): ComplexVector32 {
    this.array.steer(direction, this.#steering);
    const { table, out } = this.#room!;
    return table.respond(this.#steering, out);
  }
}
