// A sweep whose method is run by its caller: it deals the trials out in batches, and keeps the score.
import { AlignmentLoop } from "../engine/align/loop.ts";
import type { Place } from "../engine/beams/places.ts";
import type { Space } from "../engine/beams/space.ts";
import type { Direction } from "../engine/channel/direction.ts";
import type { Receiver } from "../engine/filters/receiver.ts";
import type { Reading } from "../engine/filters/sample.ts";
import { type Complex, type ComplexVector, energy, zeros32 } from "../engine/math/complex.ts";
import { span } from "../engine/math/sequences.ts";
import { Puppet } from "../engine/methods/judged.ts";
import { RunningTally, type Tally } from "../engine/results/tally.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { likeliest } from "../engine/search/query.ts";
import { Trial } from "../engine/simulate/trial.ts";
import { FieldError, InputError } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import type { Row } from "../engine/support/rows.ts";
import { type KnownScenario, knownScenario } from "./blind.ts";
import { MOST_WEIGHTS } from "./judge_size.ts";
import { directionOf, eachOf, estimateOf, unitBeam, type Weights } from "./judged_input.ts";
import { type Partners, summaryRows } from "./result_rows.ts";
import { trialRowMaker } from "./trial_rows.ts";

/** Trials that advance together, and all that a method is told of them. */
export interface Batch {
  /** The point of the sweep that they belong to. It holds only what a receiver knows. */
  readonly scenario: KnownScenario;
  readonly trials: number;
  /** Counted from 1. The later turns and slots come next, with the same trials. */
  readonly slot: number;
  /** With an array at each end: the one that listens in this turn. The other sends on its last final beam. */
  readonly end?: "own" | "peer";
  readonly antennas: number;
  /** The most that each trial may spend in this slot, or this turn. A pilot has a beam for each of the scenario's `rfChains`. */
  readonly pilots: number;
  /** The most rounds that it may spend them in. Each call of `measure` or `measureRound` is one. */
  readonly rounds: number;
  /** The σ² to assume. */
  readonly noiseVariance: number;
  /** Each trial's α, if the scenario's `gain` is `known`. */
  readonly alphas: readonly Complex[] | null;
}

/** In degrees. A panel needs both angles. In the near field, an estimate needs its distance in metres. */
export type Angles = number | Place;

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
  /**
   * a(θ) for each direction, as the built-in receivers know the batch's array. Only an ideal array's have unit norm.
   * In the near field `{ azimuth, distance }` focuses it, and an angle alone is a plane wave.
   */
  steer(angles: ArrayLike<Angles>): ComplexVector[];
  /**
   * One pilot: y = wᴴh + z for each trial's unit beam w. A trial that gives null spends none, and hears null.
   * Under a `report`, y is the root of the reported power, and a beam that was left out has the `bound` "at most".
   */
  measure(beams: readonly (Weights | null)[]): (Reading | null)[];
  /**
   * Several beams in one round. `round[k]` is what `measure` would take for the k-th, and the answer has what it would give.
   * With K `rfChains`, a trial's beams go K to a pilot, in their order and without its nulls. The last pilot may have
   * fewer. Beams of one pilot hear the same noise at the antennas, so their noises have the covariance σ²·WᴴW.
   */
  measureRound(round: readonly (readonly (Weights | null)[])[]): (Reading | null)[][];
  finish(answers: Answers): void;
  /** As `sweep` gives it. */
  table(): Table;
  /** A row for each trial, as `sweepTrials` gives it. It needs the option `perTrial`. */
  trialTable(): Table;
}

const OUT_OF_ORDER = { code: "out-of-order" } as const;

export interface JudgeSettings {
  readonly batchSize: number;
  readonly perTrial: boolean;
  /** The baseline's points, which have been run, and the partner of each judged point and then of each of these. */
  readonly baseline?: {
    readonly setups: readonly Setup[];
    readonly tallies: readonly Tally[];
    readonly partners: Partners;
  };
}

export class SweepJudge<Table> implements Judge<Table> {
  readonly #setups: readonly Setup[];
  readonly #settings: JudgeSettings;
  readonly #toTable: (rows: Row[]) => Table;
  readonly #tallies: readonly RunningTally[];
  readonly #kept?: { rows: Row[]; rowOf: ReturnType<typeof trialRowMaker> };
  #point = 0;
  /** The trials of a batch, and whether they have turns left. */
  #lanes: Trial[] = [];
  #isUnderWay = false;
  #batch?: Batch;

  constructor(setups: readonly Setup[], settings: JudgeSettings, toTable: (rows: Row[]) => Table) {
    this.#setups = setups;
    this.#settings = settings;
    if (settings.perTrial) this.#kept = { rows: [], rowOf: trialRowMaker(setups) };
    this.#toTable = toTable;
    this.#tallies = setups.map(() => new RunningTally());
  }

  get done(): boolean {
    return this.#point === this.#setups.length;
  }

  nextBatch(): Batch {
    if (this.done) throw new InputError("Cannot give another batch: every trial is scored; call table()", OUT_OF_ORDER);
    return structuredClone(this.#batch ??= this.#deal());
  }

  #deal(): Batch {
    const setup = this.#setups[this.#point]!, { scenario } = setup;
    if (!this.#isUnderWay) {
      const experiment = this.#lanes[0]?.experiment ?? buildExperiment(setup),
        first = this.#tallies[this.#point]!.trials;
      const ends = [experiment, ...experiment.peer ? [experiment.peer] : []];
      this.#lanes = span(0, Math.min(this.#settings.batchSize, scenario.trials - first)).map((i) =>
        this.#lanes[i] ?? new Trial(experiment, ends.map(({ receiver }) => puppetLoop(receiver)))
      );
      this.#lanes.forEach((lane, i) => lane.begin(first + i));
    }
    const { slot, turn, ends, experiment, listener: { receiver } } = this.#lanes[0]!;
    return {
      scenario: knownScenario(scenario, experiment),
      ...{ trials: this.#lanes.length, slot },
      ...ends.length > 1 && { end: turn.listener === 0 ? "own" : "peer" },
      antennas: receiver.space.array.size,
      pilots: turn.pilots,
      rounds: turn.rounds?.length ?? turn.pilots,
      noiseVariance: receiver.noiseVariance,
      alphas: receiver.isToldAlpha ? this.#lanes.map((lane) => puppetOf(lane).alpha) : null,
    };
  }

  #open(action: string): Batch & { space: Space } {
    if (!this.#batch) throw new InputError(`Cannot ${action} with no batch: call nextBatch() first`, OUT_OF_ORDER);
    return { space: this.#lanes[0]!.listener.receiver.space, ...this.#batch };
  }

  steer(angles: ArrayLike<Angles>): ComplexVector[] {
    const { space } = this.#open("steer"), most = Math.floor(MOST_WEIGHTS / space.array.size);
    if (!(angles?.length <= most)) {
      throw new FieldError("angles", angles, `give a list of at most ${most} directions a call`, "too-large");
    }
    return eachOf(
      "angles",
      angles,
      angles.length,
      (name, item) => directionOf(name, item, space),
    )
      .map((direction) => space.array.steer(direction));
  }

  measure(beams: readonly (Weights | null)[]): (Reading | null)[] {
    return this.#play([beams], () => "beams")[0]!;
  }

  measureRound(round: readonly (readonly (Weights | null)[])[]): (Reading | null)[][] {
    if (!Array.isArray(round) || round.length === 0) {
      throw new FieldError("round", round, "give a list with the beams of each pilot");
    }
    return this.#play(round, (pilot) => `round[${pilot}]`);
  }

  #play(round: readonly (readonly (Weights | null)[])[], nameOf: (pilot: number) => string): (Reading | null)[][] {
    const { trials, antennas, pilots, rounds, scenario } = this.#open("measure");
    const units = Array.from(
      round,
      (beams, pilot) =>
        eachOf(nameOf(pilot), beams, trials, (name, item) => item === null ? null : unitBeam(name, item, antennas)),
    );
    const sent = this.#lanes.map(({ listener: { pilotsUsed, roundsUsed }, turn, slot }, i) => {
      const beams = units.flatMap((each) => each[i] ?? []), name = `${nameOf(units.length - 1)}[${i}]`;
      const size = scenario.roundPilots.length > 0 && slot === 1 ? turn.rounds![roundsUsed] ?? 0 : pilots;
      const needed = Math.ceil(beams.length / scenario.rfChains);
      const overspent = (pilot: string, remedy: string): InputError =>
        new InputError(`Cannot use ${name} ${pilot}: ${remedy}`, { code: "too-large", field: name });
      if (pilotsUsed + needed > pilots) {
        throw overspent(`as pilot ${pilotsUsed + needed}`, `its ${pilots} are spent; call finish()`);
      }
      if (beams.length > 0 && roundsUsed === rounds) {
        throw overspent(`in round ${rounds + 1}`, `its ${rounds} are spent; give more beams to each measureRound()`);
      }
      if (needed > size) {
        throw overspent(`as pilot ${needed} of a round`, `roundPilots gives this one ${size}`);
      }
      return beams;
    });
    const heard = this.#lanes.map((lane, i) => {
      if (sent[i]!.length === 0) return [].values();
      puppetOf(lane).round = sent[i]!;
      lane.playRound();
      return lane.listener.heard.values();
    });
    return units.map((beams) => beams.map((beam, i) => beam && heard[i]!.next().value!.reading));
  }

  finish(answers: Answers): void {
    const { trials, antennas, space } = this.#open("finish");
    const { estimates, beams, ...others } = isRecord(answers) ? answers as Answers : {} as Answers;
    if ((estimates ?? beams) === undefined || Object.keys(others).length > 0) {
      throw new FieldError("answers", answers, "give { estimates }, { beams } or both");
    }
    const directions = estimates === undefined
      ? undefined
      : eachOf("estimates", estimates, trials, (name, item) => estimateOf(name, item, space));
    const units = beams === undefined
      ? undefined
      : eachOf("beams", beams, trials, (name, item) => unitBeam(name, item, antennas));
    this.#lanes.forEach((lane, i) => {
      Object.assign(puppetOf(lane), { beam: units?.[i], direction: directions?.[i] ?? peakOf(space, units![i]!) });
      this.#isUnderWay = lane.endTurn();
    });
    this.#batch = undefined;
    if (this.#isUnderWay) return;
    const tally = this.#tallies[this.#point]!;
    const first = tally.trials;
    this.#lanes.forEach(({ outcome }, i) => {
      this.#kept?.rows.push(this.#kept.rowOf(this.#point, first + i, outcome));
      tally.add(outcome);
    });
    if (tally.trials < this.#setups[this.#point]!.scenario.trials) return;
    this.#point++;
    this.#lanes = [];
  }

  table(): Table {
    this.#checkDone();
    const { setups = [], tallies = [], partners } = this.#settings.baseline ?? {};
    const judged = this.#tallies.map(({ total }) => total);
    return this.#toTable(summaryRows([...this.#setups, ...setups], [...judged, ...tallies], partners));
  }

  trialTable(): Table {
    if (!this.#kept) {
      throw new FieldError(
        "perTrial",
        false,
        "no trial was kept; create the judge with this option on",
        "missing-field",
      );
    }
    this.#checkDone();
    return this.#toTable(this.#kept.rows);
  }

  /** A table holds the seed and the truth. */
  #checkDone(): void {
    if (!this.done) {
      throw new InputError("Cannot give the table yet: finish each batch, until the judge is done", OUT_OF_ORDER);
    }
  }
}

function puppetOf({ listener }: Trial): Puppet {
  return listener.filter as Puppet;
}

/** A batch has hundreds of loops, and the judge's caller keeps her own history. */
function puppetLoop(receiver: Receiver): AlignmentLoop {
  const puppet = new Puppet();
  return new AlignmentLoop(receiver, { policy: puppet, filter: puppet }, { forgets: true });
}

/** The hypothesis whose steering vector is most like the beam. */
function peakOf(space: Space, beam: ComplexVector): Direction {
  const energies = space.derive("energies", () => space.azimuths.map((_, i) => energy(space.vectorAt(i))));
  const { re, im } = space.steering.respond(beam, zeros32(space.count));
  return space.at(likeliest(energies.map((size, i) => (re[i]! ** 2 + im[i]! ** 2) / size || 0)));
}
