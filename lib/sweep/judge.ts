// A sweep whose method is run by its caller: it deals the trials out in batches, and keeps the score.
import type { Complex, ComplexVector } from "../engine/math/complex.ts";
import { RunningTally } from "../engine/results/tally.ts";
import { resolve } from "../engine/scenario/resolve.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import type { Setup } from "../engine/scenario/setup.ts";
import type { Experiment } from "../engine/simulate/experiment.ts";
import { Lane } from "../engine/simulate/lanes.ts";
import { FieldError, InputError } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import type { Row } from "../engine/support/rows.ts";
import { directionOf, eachOf, unitBeam, type Weights } from "./judged_input.ts";
import { summaryRows } from "./result_rows.ts";

/** Trials that advance together, and all that a method is told of them. */
export interface Batch {
  /** The point of the sweep that they belong to. It is the truth, also where the built-in receivers are misled. */
  readonly scenario: Omit<Scenario, "method">;
  readonly trials: number;
  /** Counted from 1. The later slots of a track come next, with the same trials. */
  readonly slot: number;
  readonly antennas: number;
  /** The most that each trial may spend in this slot. */
  readonly pilots: number;
  /** The σ² to assume. */
  readonly noiseVariance: number;
  /** Each trial's α, if the scenario's `gain` is `known`. */
  readonly alphas: readonly Complex[] | null;
}

/** In degrees. A panel needs both angles. */
export type Angles = number | { readonly azimuth: number; readonly elevation: number };

/** How a batch ends: one of these for each trial, or both. */
export interface Answers {
  /** Without them, an estimate is the subsector's midpoint at which the final beam points. */
  readonly estimates?: ArrayLike<Angles>;
  /** Unit beams. Without them, the final beam is steered at the estimate. */
  readonly beams?: readonly Weights[];
}

/** Deals a method of your own the draws that the built-in ones meet. A call that is refused changes nothing. */
export interface Judge<Table> {
  /** True once every trial is scored. */
  readonly done: boolean;
  /** It stays the same until `finish`. */
  nextBatch(): Batch;
  /** a(θ) for each direction, as the built-in receivers know the batch's array. Only an ideal array's have unit norm. */
  steer(angles: ArrayLike<Angles>): ComplexVector[];
  /** One pilot: y = wᴴh + z for each trial's unit beam w. A trial that gives null spends none, and hears null. */
  measure(beams: readonly (Weights | null)[]): (Complex | null)[];
  finish(answers: Answers): void;
  /** As `sweep` gives it. */
  table(): Table;
}

export class SweepJudge<Table> implements Judge<Table> {
  readonly #setups: readonly Setup[];
  readonly #batchSize: number;
  readonly #toTable: (rows: Row[]) => Table;
  readonly #tallies: readonly RunningTally[];
  #point = 0;
  #slot = 1;
  #experiment?: Experiment;
  #lanes: Lane[] = [];
  #batch?: Batch;

  constructor(setups: readonly Setup[], batchSize: number, toTable: (rows: Row[]) => Table) {
    this.#setups = setups;
    this.#batchSize = batchSize;
    this.#toTable = toTable;
    this.#tallies = setups.map(() => new RunningTally());
  }

  get done(): boolean {
    return this.#point === this.#setups.length;
  }

  nextBatch(): Batch {
    if (this.done) throw new InputError("Cannot give another batch: every trial is scored; call table()");
    return structuredClone(this.#batch ??= this.#deal());
  }

  #deal(): Batch {
    const setup = this.#setups[this.#point]!, { method: _, ...scenario } = setup.scenario, slot = this.#slot;
    const experiment = this.#experiment ??= resolve(setup), { receiver } = experiment;
    if (slot === 1) {
      const first = this.#tallies[this.#point]!.total.trials;
      const length = Math.min(this.#batchSize, scenario.trials - first);
      this.#lanes = Array.from({ length }, (_, i) => this.#lanes[i] ?? new Lane(experiment));
      this.#lanes.forEach((lane, i) => lane.begin(first + i));
    } else for (const lane of this.#lanes) lane.advance();
    return {
      scenario,
      trials: this.#lanes.length,
      slot,
      antennas: setup.antennas,
      pilots: slot === 1 ? receiver.pilots : receiver.tracking.pilots,
      noiseVariance: receiver.noiseVariance,
      alphas: receiver.reads.has("alpha") ? this.#lanes.map(({ alpha }) => alpha) : null,
    };
  }

  #open(action: string): Batch & Experiment["receiver"] {
    if (!this.#batch) throw new InputError(`Cannot ${action} with no batch: call nextBatch() first`);
    return { ...this.#experiment!.receiver, ...this.#batch };
  }

  steer(angles: ArrayLike<Angles>): ComplexVector[] {
    const { space } = this.#open("steer"), most = Math.floor(MOST_WEIGHTS / space.array.size);
    if (!(angles?.length <= most)) {
      throw new FieldError("angles", angles, `give a list of at most ${most} directions a call`);
    }
    return eachOf("angles", angles, angles.length, (name, item) => directionOf(name, item, space.axes.length === 2))
      .map((direction) => space.array.steer(direction));
  }

  measure(beams: readonly (Weights | null)[]): (Complex | null)[] {
    const { trials, antennas, pilots } = this.#open("measure");
    const units = eachOf("beams", beams, trials, (name, item) => item === null ? null : unitBeam(name, item, antennas));
    const spent = units.findIndex((beam, i) => beam && !this.#lanes[i]!.hasPilots);
    if (spent >= 0) {
      throw new FieldError(`beams[${spent}]`, `as pilot ${pilots + 1}`, `its ${pilots} are spent; call finish()`);
    }
    return units.map((beam, i) => beam && this.#lanes[i]!.measure(beam));
  }

  finish(answers: Answers): void {
    const { trials, antennas, space, scenario } = this.#open("finish");
    const { estimates, beams, ...others } = isRecord(answers) ? answers as Answers : {} as Answers;
    if ((estimates ?? beams) === undefined || Object.keys(others).length > 0) {
      throw new FieldError("answers", answers, "give { estimates }, { beams } or both");
    }
    const directions = estimates === undefined
      ? undefined
      : eachOf("estimates", estimates, trials, (name, item) => directionOf(name, item, space.axes.length === 2));
    const units = beams === undefined
      ? undefined
      : eachOf("beams", beams, trials, (name, item) => unitBeam(name, item, antennas));
    this.#lanes.forEach((lane, i) => lane.score(directions?.[i], units?.[i]));
    this.#batch = undefined;
    if (this.#slot++ < scenario.slots) return;
    this.#slot = 1;
    const tally = this.#tallies[this.#point]!;
    for (const lane of this.#lanes) tally.add(lane.outcome);
    if (tally.total.trials < scenario.trials) return;
    this.#point++;
    this.#experiment = undefined;
    this.#lanes = [];
  }

  table(): Table {
    if (!this.done) throw new InputError("Cannot give the table yet: finish each batch, until the judge is done");
    return this.#toTable(summaryRows(this.#setups, this.#tallies.map(({ total }) => total)));
  }
}

/** The complex weights of one call, which then fit a line of `serve`. */
export const MOST_WEIGHTS = 2 ** 20;
