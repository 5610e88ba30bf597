// The vectors that the kernels work on. One call's vectors must lie in one memory, so each is made beside another.
import { type ComplexFloats, type Doubles, type Floats, padded } from "./arena.ts";

export { BLOCK, BORDERS, type ComplexFloats, type Doubles, type Floats, padded } from "./arena.ts";

/** Zeros in the arena of `other`, whose maker must have left room for them. The padding holds `padding`. */
export function floatsBeside(other: Floats, length: number = other.length, padding = 0): Floats {
  return other.arena.floats(length, padding);
}

export function complexBeside(other: Floats): ComplexFloats {
  return other.arena.complex(other.length);
}

/** A copy of the values, padded with zeros. It takes the room of two vectors. */
export function doublesBeside(other: Floats, values: Float64Array): Doubles {
  const doubles = other.arena.doubles(padded(values.length));
  doubles.set(values);
  return doubles;
}
