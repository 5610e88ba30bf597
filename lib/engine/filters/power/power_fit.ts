// The least-squares fit of one path to the powers that were heard. Loud readings rule it, so echoes hardly move it.
// With gₖ = |wₖᴴa(θ)|² and the excess pₖ = |yₖ|² − σ², a path at θ has the level Σ gₖ·pₖ / Σ gₖ², and explains
// (Σ gₖ·pₖ)² / Σ gₖ². For a round of fixed beams, that is one product with a matrix which all trials share.
import { type Beam, KEPT_RESPONSES, respond } from "../../beams/beam.ts";
import type { Space } from "../../beams/space.ts";
import { type ComplexVector32, energy, likeness, power, zeros, zeros32 } from "../../math/complex.ts";
import { Matrix } from "../../math/simd/matrix.ts";
import { isUnheard, type Sample } from "../sample.ts";

/** A path with its |α|². `cover` is Σ gₖ² at its hypothesis, in units of a pencil's: how well narrow beams vouch for it. */
export interface FittedPath {
  readonly hypothesis: number;
  readonly level: number;
  readonly cover: number;
}

/** Least squares needs a value for each beam. One that a report left out is mostly far under its bound, and gets this share of it. */
const UNHEARD_SHARE = 0.1;
/** Two steering vectors that share this much of their energy are one path. */
const SAME_PATH = 0.5;

/** The gains gₖ of as many beams as fit in memory, a row each. A fixed beam keeps its row. */
class GainRows {
  readonly matrix: Matrix;
  /** The same values, row after row. */
  readonly gains: Float32Array;
  readonly #beams: (Beam | undefined)[] = [];
  readonly #response: ComplexVector32;

  constructor(readonly space: Space, readonly rows: number) {
    this.matrix = new Matrix(rows, space.count);
    this.gains = new Float32Array(rows * space.count);
    this.#response = zeros32(space.count);
  }

  load(row: number, beam: Beam): void {
    if (beam.isFixed && this.#beams[row] === beam) return;
    const { space, matrix, gains } = this;
    const { re, im } = respond(space, beam, this.#response);
    for (let i = 0, at = row * space.count; i < space.count; i++, at++) {
      gains[at] = re[i]! * re[i]! + im[i]! * im[i]!;
      matrix.set(row, i, gains[at]!);
    }
    this.#beams[row] = beam;
  }
}

export class PowerFit {
  /** The least `cover` of any hypothesis, after `take`. */
  leastCover = 0;
  readonly #matches: Float32Array;
  /** Σ gₖ² at each hypothesis, and the inverse of its root. */
  readonly #covers: Float32Array;
  readonly #units: Float32Array;
  /** ‖a(θ)‖⁴, which is the Σ gₖ² of a pencil. */
  readonly #pencilCovers: Float32Array;
  #table?: GainRows;
  #heard: readonly Sample[] = [];
  #noiseVariance = 0;

  static of(space: Space): PowerFit {
    return space.derive("power fit", () => new PowerFit(space));
  }

  private constructor(readonly space: Space) {
    const { count, array } = space;
    const vector = zeros(array.size);
    this.#matches = new Float32Array(count);
    this.#covers = new Float32Array(count);
    this.#units = new Float32Array(count);
    this.#pencilCovers = Float32Array.from({ length: count }, (_, i) => energy(space.vectorAt(i, vector)) ** 2);
  }

  /** Takes the samples to fit. Returns false if they cannot be, since a ceiling cut a reading off. */
  take(heard: readonly Sample[], noiseVariance: number): boolean {
    if (heard.length === 0 || heard.some(({ reading }) => reading.bound === "at least")) return false;
    const rows = Math.min(heard.length, Math.ceil(KEPT_RESPONSES / this.space.count));
    if (!this.#table || this.#table.rows < rows) this.#table = new GainRows(this.space, rows);
    const table = this.#table;
    const before = this.#heard;
    const isNew = heard.length !== before.length ||
      heard.some(({ beam }, i) => !beam.isFixed || beam !== before[i]!.beam);
    this.#heard = heard.slice();
    this.#noiseVariance = noiseVariance;
    if (isNew && heard.length <= table.rows) heard.forEach(({ beam }, row) => table.load(row, beam));
    if (isNew) this.#findCovers();
    return true;
  }

  /** Calls `use` with the first sample and the count of each block, while the table holds that block's gains. */
  #eachBlock(use: (first: number, count: number) => void): void {
    const table = this.#table!;
    const heard = this.#heard;
    if (heard.length <= table.rows) return use(0, heard.length);
    for (let first = 0; first < heard.length; first += table.rows) {
      const count = Math.min(table.rows, heard.length - first);
      for (let row = 0; row < count; row++) table.load(row, heard[first + row]!.beam);
      use(first, count);
    }
  }

  #findCovers(): void {
    const { gains } = this.#table!;
    const covers = this.#covers.fill(0);
    this.#eachBlock((_, count) => {
      for (let at = 0; at < count * covers.length; at += covers.length) {
        for (let i = 0; i < covers.length; i++) covers[i]! += gains[at + i]! * gains[at + i]!;
      }
    });
    let least = Infinity;
    for (let i = 0; i < covers.length; i++) {
      this.#units[i] = covers[i]! > 0 ? 1 / Math.sqrt(covers[i]!) : 0;
      least = Math.min(least, covers[i]! / this.#pencilCovers[i]! || 0);
    }
    this.leastCover = least;
  }

  /** The path that explains most of what the `known` ones leave. */
  strongest(known: readonly FittedPath[] = []): FittedPath {
    const { matrix, gains } = this.#table!;
    const matches = this.#matches;
    const noise = this.#noiseVariance;
    this.#eachBlock((first, count) => {
      // The excesses are in units of σ², which keeps them within single precision.
      const excesses = matrix.input.re.fill(0);
      for (let row = 0; row < count; row++) {
        const sample = this.#heard[first + row]!;
        let excess = power(sample.reading) - noise;
        if (isUnheard(sample)) excess *= UNHEARD_SHARE;
        else for (const { hypothesis, level } of known) excess -= level * gains[row * matches.length + hypothesis]!;
        excesses[row] = excess / noise;
      }
      const sums = matrix.combine();
      if (first === 0) matches.set(sums);
      else for (let i = 0; i < matches.length; i++) matches[i]! += sums[i]!;
    });
    const hypothesis = this.#bestApartFrom(known);
    const squares = this.#covers[hypothesis]!;
    return {
      hypothesis,
      level: noise * matches[hypothesis]! / squares,
      cover: squares / this.#pencilCovers[hypothesis]!,
    };
  }

  /** The hypothesis that explains the most and is none of the known paths. It strikes out the matches of those. */
  #bestApartFrom(known: readonly FittedPath[]): number {
    const { space } = this;
    const vectors = known.map(({ hypothesis }) => space.vectorAt(hypothesis));
    while (true) {
      const best = this.#best();
      const isKnown = vectors.some((vector) => likeness(vector, space.vectorAt(best)) > SAME_PATH);
      if (!isKnown || this.#matches[best] === -Infinity) return best;
      this.#matches[best] = -Infinity;
    }
  }

  #best(): number {
    const matches = this.#matches;
    const units = this.#units;
    let best = 0;
    let most = -Infinity;
    for (let i = 0; i < matches.length; i++) {
      const score = matches[i]! * units[i]!;
      if (!(score > most)) continue;
      best = i;
      most = score;
    }
    return best;
  }
}
