// The usual baseline that does not adapt: random beams, and then orthogonal matching pursuit over the grid.
import { type Beam, respond } from "../beams/questioner.ts";
import { offsetsWithin } from "./coherent/offset_bank.ts";
import type { ReceiverConfig } from "./receiver.ts";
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
  normalise,
  polar,
  power,
  times,
  zeros,
  zeros32,
} from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { maxBy, span } from "../math/sequences.ts";
import { solveByCholesky } from "../math/solve.ts";
import { likeliest } from "../search/query.ts";
import type { Method } from "../methods/method.ts";
import { steeringTable } from "../methods/parts/common.ts";
import { type Probe, probeWith, type Strategy } from "../policies/policy.ts";

export const OMP: Method = {
  summary: "random beams, and orthogonal matching pursuit",
  look: { label: "Matching pursuit", colour: "olive", symbol: "triangle" },
  parts: () => [steeringTable("responses"), {
    reads: ["phase", "finalBeam", "assumeSteady", "assumedPaths", "hardwareSeed"],
    bytes: ({ points, pilots }) => 8 * pilots * points,
  }],
  strategy: (receiver) => new MatchingPursuit(receiver),
};

/** It has no filter that could forget what lies between two offsets, so it tries more of them than one that has. */
const MOST_OFFSETS = 255;

interface Atom {
  readonly at: number;
  readonly gain: Complex;
}

class MatchingPursuit implements Strategy {
  readonly #beams: Beam[] = [];
  /** wᴴa(θ) of each beam as the hardware formed it. They are the same in every alignment. */
  readonly #responses: ComplexVector32[] = [];
  readonly #random: Random;
  #heard: Complex[] = [];
  #atoms?: Atom[];

  constructor(readonly receiver: ReceiverConfig) {
    this.#random = new Random(receiver.hardwareSeed, 0, STREAM.queries);
  }

  reset(): void {
    this.#heard = [];
    this.#atoms = undefined;
  }

  predict(): void {
    this.reset();
  }

  isFinished(): boolean {
    return false;
  }

  propose(pilot: number, most: number): Probe[] {
    return span(pilot, pilot + most).map((each) => probeWith(this.#beams[each] ??= this.#draw()));
  }

  #draw(): Beam {
    const weights = zeros(this.receiver.space.array.size);
    for (let n = 0; n < weights.re.length; n++) {
      ({ re: weights.re[n], im: weights.im[n] } = this.#random.complexNormal(1));
    }
    normalise(weights);
    return { weights };
  }

  update({ beam }: Probe, y: Complex): undefined {
    const { space } = this.receiver;
    this.#responses[this.#heard.length] ??= respond(space, beam, zeros32(space.count));
    this.#heard.push({ re: y.re, im: y.im });
    this.#atoms = undefined;
  }

  estimate(): Direction {
    const { space } = this.receiver, atoms = this.#atoms ??= this.#pursue();
    return space.at(atoms.length > 0 ? maxBy(atoms, ({ gain }) => power(gain)).at : space.middle);
  }

  finalBeam(out: ComplexVector): ComplexVector {
    const { space } = this.receiver;
    clear(out);
    for (const { at, gain } of this.#atoms ??= this.#pursue()) addScaled(out, space.vectorAt(at), gain);
    return out;
  }

  /** Under a carrier offset, it keeps the pursuit of the offset that leaves least unexplained. */
  #pursue(): Atom[] {
    const offsets = offsetsWithin(this.receiver.largestOffset, this.#heard.length, MOST_OFFSETS);
    return maxBy(offsets.map((offset) => this.#pursueAt(offset)), ({ unexplained }) => -unexplained).atoms;
  }

  /** Takes the angle whose responses match the residual best, fits all gains by least squares, and repeats. */
  #pursueAt(offset: number): { atoms: Atom[]; unexplained: number } {
    const pilots = this.#heard.length,
      responses = this.#responses.slice(0, pilots),
      count = this.receiver.space.count;
    const vector = (part: (pilot: number) => Complex): ComplexVector => ({
      re: Float64Array.from(responses, (_, pilot) => part(pilot).re),
      im: Float64Array.from(responses, (_, pilot) => part(pilot).im),
    });
    const y = vector((pilot) => times(this.#heard[pilot]!, polar(1, -offset * pilot)));
    const chosen: number[] = [], columns: ComplexVector[] = [];
    let residual = y, atoms: Atom[] = [];
    while (chosen.length < Math.min(this.receiver.paths, pilots)) {
      const match = zeros(count), sizes = new Float64Array(count);
      responses.forEach(({ re, im }, pilot) => {
        const x = residual.re[pilot]!, z = residual.im[pilot]!;
        for (let i = 0; i < count; i++) {
          match.re[i]! += re[i]! * x + im[i]! * z;
          match.im[i]! += re[i]! * z - im[i]! * x;
          sizes[i]! += re[i]! * re[i]! + im[i]! * im[i]!;
        }
      });
      const at = likeliest(sizes.map((size, i) => (match.re[i]! ** 2 + match.im[i]! ** 2) / size || 0));
      chosen.push(at);
      columns.push(vector((pilot) => ({ re: responses[pilot]!.re[at]!, im: responses[pilot]!.im[at]! })));
      const against = (v: ComplexVector): ComplexVector => ({
        re: Float64Array.from(columns, (column) => inner(column, v).re),
        im: Float64Array.from(columns, (column) => inner(column, v).im),
      });
      // Row i of CᴴC is the conjugate of its column i. A slight loading keeps it solvable if two atoms are alike.
      const gram = columns.map(against).map(({ re, im }, i) => ({
        re: re.with(i, re[i]! * (1 + 1e-9) + 1e-30),
        im: im.map((x) => -x),
      }));
      const gains = solveByCholesky(gram, [against(y)])[0]!;
      atoms = chosen.map((at, i) => ({ at, gain: { re: gains.re[i]!, im: gains.im[i]! } }));
      residual = atoms.reduce(
        (rest, { gain }, i) => addScaled(rest, columns[i]!, { re: -gain.re, im: -gain.im }),
        copy(y),
      );
    }
    return { atoms, unexplained: energy(residual) };
  }
}
