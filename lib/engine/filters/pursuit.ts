// Orthogonal matching pursuit over the grid: the usual way to find a few paths from beams that did not adapt.
import { type Beam, respond } from "../beams/beam.ts";
import { keepWhatLasts } from "../beams/lasting_beam.ts";
import type { Direction } from "../channel/direction.ts";
import {
  addScaled,
  clear,
  type Complex,
  type ComplexVector,
  type ComplexVector32,
  copy,
  energy,
  inner,
  power,
  zeros,
  zeros32,
} from "../math/complex.ts";
import { maxBy } from "../math/sequences.ts";
import { solveByCholesky } from "../math/solve.ts";
import { vectorOf } from "../math/vectors.ts";
import { likeliest } from "../search/query.ts";
import { offsetsWithin } from "./coherent/offset_bank.ts";
import type { Filter, TurnStart } from "./filter.ts";
import { turnedBack } from "./paths/carrier_offset.ts";
import type { Receiver } from "./receiver.ts";
import { durationOf, type Sample } from "./sample.ts";
import type { PursuitSpec } from "./spec.ts";

/** The pursuit cannot forget what lies between two carrier offsets, as a Kalman filter can, so it tries this many. */
const MOST_OFFSETS = 255;
/** The diagonal of the least-squares system is loaded by this share and this amount, in case two atoms are alike. */
const LOADING = { share: 1e-9, least: 1e-30 };

/** A path: its hypothesis, and its α. */
interface Atom {
  readonly at: number;
  readonly gain: Complex;
}

export class PursuitFilter implements Filter {
  #heard: readonly Sample[] = [];
  /** wᴴa(θ) for each of the turn's samples. There may be more, which are room. */
  readonly #responses: ComplexVector32[] = [];
  /** The beam that each of those is of. A fixed one comes back in every alignment, and keeps its response. */
  readonly #beams: Beam[] = [];
  /** Undefined until they are asked for. */
  #atoms?: Atom[];

  constructor(readonly receiver: Receiver, readonly spec: PursuitSpec) {}

  reset({ heard }: TurnStart): void {
    this.#heard = heard;
    this.#atoms = undefined;
  }

  predict(turn: TurnStart): void {
    this.reset(turn);
  }

  update(samples: readonly Sample[]): void {
    const { space } = this.receiver;
    const first = this.#heard.length - samples.length;
    samples.forEach(({ beam }, i) => {
      if (beam.isFixed && beam === this.#beams[first + i]) return;
      this.#beams[first + i] = beam;
      this.#responses[first + i] ??= zeros32(space.count);
      respond(space, beam, this.#responses[first + i]!);
    });
    this.#atoms = undefined;
  }

  estimate(): Direction {
    const { space } = this.receiver;
    const atoms = this.#pursue();
    return space.at(atoms.length > 0 ? maxBy(atoms, ({ gain }) => power(gain)).at : space.middle);
  }

  /** The channel that the atoms make up, as far as their phases will last. */
  finalBeam(out: ComplexVector): ComplexVector | undefined {
    if (this.spec.finalBeam === "estimate") return undefined;
    clear(out);
    const { lastingShare, space } = this.receiver;
    for (const { at, gain } of this.#pursue()) addScaled(out, space.vectorAt(at), gain);
    return lastingShare < 1 ? keepWhatLasts(out, space.array.steer(this.estimate()), lastingShare) : out;
  }

  /** Under a carrier offset, it keeps the pursuit of the offset that leaves least unexplained. */
  #pursue(): Atom[] {
    if (this.#atoms) return this.#atoms;
    const offsets = offsetsWithin(this.receiver.largestOffset, durationOf(this.#heard), MOST_OFFSETS);
    const pursuits = offsets.map((offset) => this.#pursueAt(offset));
    this.#atoms = maxBy(pursuits, ({ unexplained }) => -unexplained).atoms;
    return this.#atoms;
  }

  /** Takes the hypothesis whose responses match the residual best, fits all gains by least squares, and repeats. */
  #pursueAt(offset: number): { atoms: Atom[]; unexplained: number } {
    const responses = this.#responses.slice(0, this.#heard.length);
    const y = vectorOf(this.#heard.map((sample) => turnedBack(sample, offset).reading));
    const chosen: number[] = [];
    const columns: ComplexVector[] = [];
    let residual = y;
    let atoms: Atom[] = [];
    while (chosen.length < Math.min(this.spec.paths, responses.length)) {
      const at = bestMatch(responses, residual);
      chosen.push(at);
      columns.push(vectorOf(responses.map(({ re, im }) => ({ re: re[at]!, im: im[at]! }))));
      const gains = leastSquares(columns, y);
      atoms = chosen.map((at, i) => ({ at, gain: { re: gains.re[i]!, im: gains.im[i]! } }));
      residual = copy(y);
      atoms.forEach(({ gain }, i) => addScaled(residual, columns[i]!, { re: -gain.re, im: -gain.im }));
    }
    return { atoms, unexplained: energy(residual) };
  }
}

/** The hypothesis with the largest |cᴴr|² / ‖c‖², where c holds its responses and r is the residual. */
function bestMatch(responses: readonly ComplexVector32[], residual: ComplexVector): number {
  const count = responses[0]!.re.length;
  const match = zeros(count);
  const sizes = new Float64Array(count);
  responses.forEach(({ re, im }, pilot) => {
    const residualRe = residual.re[pilot]!;
    const residualIm = residual.im[pilot]!;
    for (let i = 0; i < count; i++) {
      match.re[i]! += re[i]! * residualRe + im[i]! * residualIm;
      match.im[i]! += re[i]! * residualIm - im[i]! * residualRe;
      sizes[i]! += re[i]! * re[i]! + im[i]! * im[i]!;
    }
  });
  return likeliest(sizes.map((size, i) => (match.re[i]! ** 2 + match.im[i]! ** 2) / size || 0));
}

/** (CᴴC)⁻¹·Cᴴy */
function leastSquares(columns: readonly ComplexVector[], y: ComplexVector): ComplexVector {
  const gram = columns.map((row) => vectorOf(columns.map((column) => inner(row, column))));
  gram.forEach(({ re }, i) => re[i] = re[i]! * (1 + LOADING.share) + LOADING.least);
  return solveByCholesky(gram, [vectorOf(columns.map((column) => inner(column, y)))])[0]!;
}
