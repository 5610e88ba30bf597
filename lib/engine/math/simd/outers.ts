import type { ComplexVector } from "../complex.ts";
import { span } from "../sequences.ts";
import { Arena } from "./arena.ts";
import { type ComplexFloats, type Floats, padded } from "./vectors.ts";

/** A matrix Σ factor·v·vᴴ. */
export class Outers {
  readonly #rows: readonly ComplexFloats[];
  readonly #factors: Floats;
  readonly #x: ComplexFloats;
  readonly #sum: ComplexFloats;
  #count = 0;

  constructor(most: number, size: number) {
    const arena = new Arena(2 * (most + 2) * padded(size) + padded(most));
    this.#rows = span(0, most).map(() => arena.complex(size));
    this.#factors = arena.floats(most);
    this.#x = arena.complex(size);
    this.#sum = arena.complex(size);
  }

  clear(): this {
    this.#count = 0;
    return this;
  }

  add(v: ComplexVector, factor: number): void {
    convert(v, this.#rows[this.#count]!);
    this.#factors[this.#count] = factor;
    this.#count++;
  }

  /** x becomes matrix·x + offset. */
  apply(x: ComplexVector, offset: ComplexVector): ComplexVector {
    const factors = this.#factors;
    const from = convert(x, this.#x).re;
    const to = convert(offset, this.#sum).re.byteOffset;
    const rows = this.#rows[0]!.re.byteOffset;
    const { addOuters } = factors.arena.kernels;
    addOuters(4 * padded(from.length), rows, factors.byteOffset, this.#count, from.byteOffset, to);
    return convert(this.#sum, x);
  }
}

/** A copy in the other precision. */
function convert<To extends ComplexVector | ComplexFloats>(from: ComplexVector | ComplexFloats, to: To): To {
  to.re.set(from.re);
  to.im.set(from.im);
  return to;
}
