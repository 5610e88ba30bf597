import type { Arena } from "./arena.ts";
import { type Floats, padded } from "./vectors.ts";

/** Vectors of one length, evenly spaced in an arena, so that one call of a kernel serves them all. */
export class Batch {
  readonly vectors: readonly Floats[];

  /** The floats that a batch takes from its arena. */
  static floats(count: number, length: number): number {
    return count * padded(roomFor(length));
  }

  constructor(readonly arena: Arena, count: number, length: number) {
    const pitch = roomFor(length);
    const all = arena.floats(count * pitch);
    this.vectors = Array.from({ length: count }, (_, i) => all.subarray(i * pitch, (i + 1) * pitch) as Floats);
  }

  /** Makes the first `count` vectors max(0, sums + bias). */
  rectify(sums: Batch, bias: Floats, count: number): void {
    const { rectify } = this.arena.kernels;
    for (let i = 0; i < count; i++) {
      rectify(bias.byteLength, sums.vectors[i]!.byteOffset, bias.byteOffset, this.vectors[i]!.byteOffset);
    }
  }
}

/**
 * The floats from one vector to the next. A list of a vector's rows is a little longer than the vector, and half a
 * block more spreads the vectors over the cache's sets.
 */
function roomFor(length: number): number {
  return padded(length + 5) + 16;
}
