// The non-uniform FFT, with the window of Barnett, Magland and af Klinteberg (SIAM J. Sci. Comput. 41, 2019).
import { type ComplexVector, type ComplexVector32, copy32 } from "../complex.ts";
import type { Stretch } from "../stretch.ts";
import { Arena } from "./arena.ts";
import { type ComplexFloats, padded } from "./vectors.ts";

/** The window's width in grid steps. On a grid of twice the terms, its error of 10⁻⁷ is that of single precision. */
const WIDTH = 8;
/** The window's β, as its authors chose it for such a grid. */
const SHARPNESS = 2.3 * WIDTH;
/** The window's spectrum is a sum over this many samples in each grid step. */
const SAMPLES_A_STEP = 4;
/** The kernels take the points in blocks of this many. */
const POINTS_A_BLOCK = 8;

/** exp(β·(√(1 − z²) − 1)), where z is an offset in grid steps over half the width. */
function windowAt(offset: number): number {
  const z = 2 * offset / WIDTH;
  return z * z < 1 ? Math.exp(SHARPNESS * (Math.sqrt(1 - z * z) - 1)) : 0;
}

/** ∫ window(x)·cos(2π·frequency·x) dx, for a frequency in cycles a grid step. */
function windowSpectrum(frequency: number): number {
  let total = windowAt(0);
  for (let sample = 1; sample < SAMPLES_A_STEP * WIDTH / 2; sample++) {
    const offset = sample / SAMPLES_A_STEP;
    total += 2 * windowAt(offset) * Math.cos(2 * Math.PI * frequency * offset);
  }
  return total / SAMPLES_A_STEP;
}

/** The FFT's length: the least power of two that is twice the terms, and fills a padded vector. */
function gridLength(terms: number): number {
  return padded(2 ** Math.ceil(Math.log2(2 * terms)));
}

/** output[k] = Σ input[m]·exp(j·2π·m·k/length) */
class Transform {
  /** Zeros after each `run`. */
  readonly input: ComplexFloats;
  readonly output: ComplexFloats;
  readonly run: () => void;

  static floats(length: number): number {
    return 6 * length + padded(length / 2) + padded(length / 4);
  }

  constructor(arena: Arena, length: number) {
    const quarter = length / 4;
    this.input = arena.complex(length);
    this.output = arena.complex(length);
    const roots = arena.floats(2 * quarter);
    for (let k = 0; k < quarter; k++) {
      roots[2 * k] = Math.cos(2 * Math.PI * k / quarter);
      roots[2 * k + 1] = Math.sin(2 * Math.PI * k / quarter);
    }
    const turns = arena.complex(length);
    for (let i = 0; i < length; i++) {
      const angle = 2 * Math.PI * Math.floor(i / quarter) * (i % quarter) / length;
      turns.re[i] = Math.cos(angle);
      turns.im[i] = Math.sin(angle);
    }
    // The bits of k reversed are those of k/2 reversed and halved, under k's lowest bit. A vector has 16 bytes.
    const order = arena.integers(quarter);
    for (let k = 1; k < quarter; k++) order[k] = order[k >> 1]! / 2 + (k & 1) * 8 * quarter;
    const addresses = [this.input.re, this.output.re, roots, turns.re, order].map((vector) => vector.byteOffset);
    this.run = arena.kernels.transform.bind(null, 4 * length, ...addresses);
  }
}

/**
 * The two products with the matrix scale·exp(j·n·xᵢ), for n = 0 … terms − 1 and any points xᵢ, in single precision. Each
 * costs an FFT and about ten terms a point. Points that are neighbours in the list should lie close together.
 */
export class FourierSeries {
  readonly #values: ComplexFloats;
  readonly #transform: Transform;
  /** scale / the window's spectrum, for each term. */
  readonly #factors: Float64Array;
  readonly #kernels: Arena["kernels"];
  readonly #taps: number;
  /** Addresses and lengths in the kernels' memory. */
  readonly #at: Record<
    "bytes" | "values" | "phases" | "firsts" | "windows" | "gridBytes" | "input" | "output" | "halves",
    number
  >;

  constructor(terms: number, points: Float64Array, scale: number) {
    const length = gridLength(terms);
    const count = padded(points.length);
    // The terms are counted from the middle one, whose phase each point then gets back.
    const middle = terms >> 1;
    const places = points.map((point) => point * length / (2 * Math.PI));
    const { starts, span } = spansOf(places);
    // Taps past the grid's length would come round to the same values.
    const taps = Math.min(span, length);
    const arena = new Arena(Transform.floats(length) + 4 * length + (5 + taps) * count);
    const phases = arena.complex(count);
    const firsts = arena.integers(count / POINTS_A_BLOCK);
    const windows = arena.floats(taps * count);
    firsts.set(starts);
    places.forEach((place, i) => {
      const lane = i % POINTS_A_BLOCK;
      const offset = place - starts[(i - lane) / POINTS_A_BLOCK]!;
      const end = Math.min(span, offset + WIDTH / 2);
      for (let tap = Math.max(0, Math.floor(offset - WIDTH / 2) + 1); tap < end; tap++) {
        windows[(i - lane) * taps + tap % length * POINTS_A_BLOCK + lane] = windowAt(offset - tap);
      }
      phases.re[i] = Math.cos(middle * points[i]!);
      phases.im[i] = Math.sin(middle * points[i]!);
    });
    this.#values = arena.complex(points.length);
    this.#transform = new Transform(arena, length);
    this.#factors = Float64Array.from({ length: terms }, (_, n) => scale / windowSpectrum((n - middle) / length));
    this.#kernels = arena.kernels;
    this.#taps = taps;
    this.#at = {
      bytes: 4 * count,
      values: this.#values.re.byteOffset,
      phases: phases.re.byteOffset,
      firsts: firsts.byteOffset,
      windows: windows.byteOffset,
      gridBytes: 4 * length,
      input: this.#transform.input.re.byteOffset,
      output: this.#transform.output.re.byteOffset,
      halves: arena.floats(4 * length).byteOffset,
    };
  }

  /** scale · Σₙ conj(wₙ)·exp(j·n·xᵢ) at each point, within a stretch or whole. It lasts until the next product. */
  evaluate({ re, im }: ComplexVector, stretch?: Stretch): ComplexVector32 {
    const { bytes, values, phases, firsts, windows, gridBytes, output } = this.#at;
    const { re: gridRe, im: gridIm } = this.#transform.input;
    const factors = this.#factors;
    const middle = factors.length >> 1;
    const mask = gridRe.length - 1;
    for (let n = 0; n < factors.length; n++) {
      const at = (n - middle) & mask;
      gridRe[at] = factors[n]! * re[n]!;
      gridIm[at] = -factors[n]! * im[n]!;
    }
    this.#transform.run();
    const from = 4 * (stretch?.from ?? 0);
    const to = stretch ? Math.min(4 * stretch.to, bytes) : bytes;
    this.#kernels.interpolate(from, to, bytes, values, phases, firsts, windows, this.#taps, gridBytes, output);
    return this.#values;
  }

  /** out[n] = scale · Σᵢ cᵢ·exp(j·n·xᵢ), over a stretch or whole. Terms of about `cutoff` and less may be left out. */
  sum(coefficients: ComplexVector32, out: ComplexVector, cutoff: number, stretch?: Stretch): ComplexVector {
    const { bytes, values, phases, firsts, windows, gridBytes, input, halves } = this.#at;
    const from = 4 * (stretch?.from ?? 0);
    const to = stretch ? Math.min(4 * stretch.to, bytes) : bytes;
    copy32(coefficients, this.#values);
    this.#kernels.spread(
      from,
      to,
      bytes,
      values,
      phases,
      firsts,
      windows,
      this.#taps,
      gridBytes,
      input,
      halves,
      cutoff,
    );
    this.#transform.run();
    const { re: gridRe, im: gridIm } = this.#transform.output;
    const { re, im } = out;
    const factors = this.#factors;
    const middle = factors.length >> 1;
    const mask = gridRe.length - 1;
    for (let n = 0; n < factors.length; n++) {
      const at = (n - middle) & mask;
      re[n] = factors[n]! * gridRe[at]!;
      im[n] = factors[n]! * gridIm[at]!;
    }
    return out;
  }
}

/** The first grid index within each block's windows, and the most indices that a block's windows hold. */
function spansOf(places: Float64Array): { starts: number[]; span: number } {
  const starts: number[] = [];
  let span = 0;
  for (let i = 0; i < places.length; i += POINTS_A_BLOCK) {
    const block = places.subarray(i, i + POINTS_A_BLOCK);
    const start = Math.floor(Math.min(...block) - WIDTH / 2) + 1;
    const end = Math.ceil(Math.max(...block) + WIDTH / 2);
    starts.push(start);
    span = Math.max(span, end - start);
  }
  return { starts, span };
}
