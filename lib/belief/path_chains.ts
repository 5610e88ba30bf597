// The joint posterior of L paths, by Gibbs sampling. The gains α ~ CN(0, s) integrate out. Given the other paths, with
// K = I + Σ s·c·cᴴ over those and all in units of the noise, one path's log-likelihood is
// |cᴴK⁻¹y|² / (1/s + q) − log(1 + s·q), where c holds its responses to the beams so far and q = cᴴK⁻¹c.
import { type Beam, respond } from "../beams/questioner.ts";
import type { Space } from "../beams/space.ts";
import {
  addScaled,
  clear,
  type Complex,
  type ComplexVector,
  type ComplexVector32,
  copy,
  copy32,
  inner,
  likeness,
  power,
  scale,
  times,
  ZERO,
  zeros,
  zeros32,
} from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { sum } from "../math/sequences.ts";
import { type ComplexFloats, type Floats, padded } from "../math/simd/arena.ts";
import { scorePath, weighGains } from "../math/simd/gains.ts";
import { Matrix } from "../math/simd/matrix.ts";
import { subtractDistance } from "../math/simd/posterior.ts";
import type { AnglePrior } from "../radio/angle_prior.ts";
import type { FinePosterior } from "../search/fine_posterior.ts";
import { span } from "../search/query.ts";
import { posteriorOver } from "./prior.ts";

/** A hypothesis whose term is under this share of a path's rms gain is left out of its mean channel. */
const NEGLIGIBLE = 1e-4;

/** One path of one chain: its posterior over the grid, given where the chain has put the others. */
export interface PathBelief {
  /** The hypothesis that the chain has drawn. */
  at: number;
  readonly probabilities: Float32Array;
  /** The probability of each angle, times E[α] there, and times E|α|² there. */
  readonly gains: ComplexVector32;
  readonly powers: Float32Array;
  /** E|α|² */
  power: number;
  /** E[α·a(θ)] */
  readonly channel: ComplexVector;
  /** The variance s of α before these pilots, and the log of the angle's prior. */
  priorPower: number;
  readonly priorLogs: Float32Array;
}

export class PathChains {
  readonly chains: readonly (readonly PathBelief[])[];
  readonly #posterior: FinePosterior;
  /** Two rows for each pilot: the real and the imaginary parts of wᴴa(θ) over the noise's σ. */
  readonly #table: Matrix;
  readonly #responses: ComplexVector32[] = [];
  /** Σ |wᴴa(θ)|² over the pilots, likewise. */
  readonly #energies: Float32Array;
  readonly #q: Floats;
  readonly #scratch: Floats;
  readonly #y: ComplexVector;
  /** Room for vectors over the pilots, which are 0 past the last: one for each path, and one more. */
  readonly #vectors: ComplexVector[];
  readonly #priorLogs: Float32Array;
  /** The share of a pilot's power that counts as noise, since the paths lie between the hypotheses. */
  readonly #gridShare: number;
  #pilots = 0;
  #loudest = 0;
  #random!: Random;

  constructor(readonly space: Space, readonly paths: number, chains: number, mostPilots: number, prior?: AnglePrior) {
    const { array, count } = space;
    const posterior = this.#posterior = posteriorOver(
      space,
      prior,
      Matrix.floats(2 * mostPilots, count) + 2 * padded(count),
    );
    this.#priorLogs = posterior.logs.slice();
    this.#table = new Matrix(2 * mostPilots, count, posterior.arena);
    this.#energies = new Float32Array(count);
    this.#q = posterior.arena.floats(count);
    this.#scratch = posterior.arena.floats(count);
    this.#y = zeros(mostPilots);
    this.#vectors = span(0, paths + 1).map(() => zeros(mostPilots));
    const at = space.middle, here = space.vectorAt(at);
    const before = space.neighboursOf(at).filter((other) => other < at).map((other) => space.vectorAt(other));
    this.#gridShare = space.shape.onGrid ? 0 : sum(before.map((other) => 1 - (likeness(other, here) || 1))) / 12;
    this.chains = span(0, chains).map(() =>
      span(0, paths).map(() => ({
        at: 0,
        probabilities: new Float32Array(count),
        gains: zeros32(count),
        powers: new Float32Array(count),
        power: 0,
        channel: zeros(array.size),
        priorPower: 0,
        priorLogs: new Float32Array(count),
      }))
    );
  }

  /** `totalPower` is E‖h‖². The chains' draws are the same in every alignment, so results repeat. */
  reset(totalPower: number): void {
    this.#random = new Random(0, 0, STREAM.chains);
    this.#loudest = 0;
    this.expect(totalPower);
    for (const path of this.chains.flat()) path.priorLogs.set(this.#priorLogs);
    this.forgetPilots();
  }

  /** Changes E‖h‖² for the next sweeps. */
  expect(totalPower: number): void {
    for (const path of this.chains.flat()) path.priorPower = totalPower / this.paths;
  }

  /** Goes back to each path's prior. */
  forgetPilots(): void {
    this.#pilots = 0;
    this.#energies.fill(0);
    clear(this.#y);
    this.#sweep();
  }

  observe(beam: Beam, y: Complex, noiseVariance: number): void {
    const { space } = this, pilot = this.#pilots++, table = this.#table, energies = this.#energies;
    // In a beam's null, the grid's error goes with the paths' power and not with this pilot's.
    this.#loudest = Math.max(this.#loudest, power(y));
    const scale = 1 /
      Math.sqrt(Math.max(noiseVariance, this.#gridShare * this.#loudest / 10) + this.#gridShare * power(y));
    const { re, im } = respond(space, beam, this.#responses[pilot] ??= zeros32(space.count));
    for (let i = 0; i < re.length; i++) {
      table.set(2 * pilot, i, re[i]! *= scale);
      table.set(2 * pilot + 1, i, im[i]! *= scale);
      energies[i]! += re[i]! * re[i]! + im[i]! * im[i]!;
    }
    this.#y.re[pilot] = scale * y.re;
    this.#y.im[pilot] = scale * y.im;
    this.#sweep();
  }

  #sweep(): void {
    for (const chain of this.chains) for (const path of chain) this.#redraw(path, chain);
  }

  /** cᴴv at every hypothesis, into the table's output. */
  #project({ re, im }: ComplexVector): ComplexFloats {
    const { input } = this.#table;
    for (let pilot = 0; pilot < re.length; pilot++) {
      input.re[2 * pilot] = re[pilot]!;
      input.im[2 * pilot] = input.re[2 * pilot + 1] = im[pilot]!;
      input.im[2 * pilot + 1] = -re[pilot]!;
    }
    return this.#table.combineComplex();
  }

  /** Finds the path's posterior given the chain's other paths, and draws its place from that. */
  #redraw(path: PathBelief, chain: readonly PathBelief[]): void {
    const posterior = this.#posterior, { arena, logs, probabilities, live } = posterior;
    const { b, q } = this.#givenOthers(path, chain);
    logs.set(path.priorLogs);
    const laws = scorePath(arena, logs, b, q, path.priorPower, this.#scratch);
    posterior.refresh();
    const { gains, powers, power } = weighGains(arena, probabilities, laws);
    path.probabilities.set(probabilities);
    path.powers.set(powers);
    path.power = power;
    this.space.steering.combine(copy32(gains, path.gains), path.channel, NEGLIGIBLE * Math.sqrt(power), live);
    path.at = this.#draw();
  }

  /** b = cᴴK⁻¹y and q = cᴴK⁻¹c at every hypothesis. K⁻¹ = I − Σ u·uᴴ, with one u for each other path (Sherman and Morrison). */
  #givenOthers(path: PathBelief, chain: readonly PathBelief[]): { b: ComplexFloats; q: Floats } {
    const { arena, awake } = this.#posterior, q = this.#q, us = this.#vectors, c = clear(us[this.paths]!);
    let known = 0;
    const solve = (v: ComplexVector): ComplexVector => {
      const solved = copy(v, us[known]);
      for (let i = 0; i < known; i++) addScaled(solved, us[i]!, times(inner(us[i]!, v), { re: -1, im: 0 }));
      return solved;
    };
    q.set(this.#energies);
    for (const other of chain) {
      if (other === path) continue;
      for (let pilot = 0; pilot < this.#pilots; pilot++) {
        c.re[pilot] = this.#responses[pilot]!.re[other.at]!;
        c.im[pilot] = this.#responses[pilot]!.im[other.at]!;
      }
      const u = solve(c);
      scale(u, { re: 1 / Math.sqrt(1 / other.priorPower + Math.max(0, inner(c, u).re)), im: 0 });
      subtractDistance(arena, awake, q, this.#project(u), ZERO, 1); // q −= |cᴴu|²
      known++;
    }
    return { b: this.#project(solve(this.#y)), q };
  }

  #draw(): number {
    const { mass, probabilities, perCell } = this.#posterior;
    let left = this.#random.uniform(), cell = 0;
    while (cell < mass.length - 1 && left > mass[cell]!) left -= mass[cell++]!;
    let at = cell * perCell;
    while (at < (cell + 1) * perCell - 1 && left > probabilities[at]!) left -= probabilities[at++]!;
    return at;
  }
}
