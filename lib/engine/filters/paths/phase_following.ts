// Several paths under an unknown carrier offset. It goes by powers, which no offset harms, until the strongest path's
// phases give the offset. From then on it combines the paths, and goes back to powers if that fails.
import type { Belief } from "../../beams/belief.ts";
import { PencilSearch } from "../../beams/best_pencil.ts";
import type { Direction } from "../../channel/direction.ts";
import { type ComplexVector, inner, ONE, polar, power, zeros } from "../../math/complex.ts";
import { maxBy } from "../../math/sequences.ts";
import { likeliest } from "../../search/query.ts";
import type { BeliefFilter, Doubt, TurnStart } from "../filter.ts";
import { PowerFilter } from "../power/filter.ts";
import type { Receiver } from "../receiver.ts";
import type { Sample } from "../sample.ts";
import type { PathsSpec } from "../spec.ts";
import { fitOffset, turnedBack } from "./carrier_offset.ts";
import { FEWEST_TO_REFINE, PathsFilter } from "./filter.ts";

/** The phases are read once one sector holds this much probability. */
const LEAST_MASS = 0.4;
/** E‖h‖² is taken as this many times the loudest pilot's power, since no beam hears all paths. */
const WHOLE_POWER = 1.5;
/** The Newton steps that refine a new offset. Each later block of pilots brings one more. */
const FIRST_STEPS = 2;
/** A block of pilots holds this share of those before it. A sweep hears each path at another time, so it needs finer steps. */
const BLOCK_SHARE = { usual: 0.7, inSweep: 0.25 };
/** Each try at finding the offset takes this share of the pilots of the try before. */
const WINDOW_SHARE = 0.7;
/**
 * The log of the Bayes factor from which the phase is followed, and that under which it is called unsteady. A sweep hears
 * the path in few pilots, and no later beam rests on the offset, so if no drift is expected it goes by less.
 */
const EVIDENCE = { steady: 3, steadyInSweep: 1, unsteady: -3 };
/** An offset is followed only if the offsets near it have this much probability. */
const LEAST_CERTAINTY = 0.9;
/** If the paths leave more than this share of the power unexplained, the phase is lost. */
const MOST_UNEXPLAINED = 0.05;
/** If less of the phase between two paths lasts over the frame, the pencil that the powers aim is the better beam. */
const LEAST_LASTING = 0.3;

/** How many of the pilots each try takes, from the most down. Echoes may spoil the phases of the far ones. */
function windowsFor(pilots: number, fresh: number): number[] {
  const counts = [pilots];
  while (counts.length < fresh && counts.at(-1)! > FEWEST_TO_REFINE) {
    counts.push(Math.floor(WINDOW_SHARE * counts.at(-1)!));
  }
  return counts;
}

export class PhaseFollowingFilter implements BeliefFilter {
  /** The filter that hears every sample, and the one that hears them while the phase is followed. */
  readonly powers: PowerFilter;
  readonly paths: PathsFilter;
  readonly #pencils: PencilSearch;
  readonly #pencil: ComplexVector;
  #turn!: TurnStart;
  /** How many of the turn's samples it has taken, and how many of those were in whole rounds. */
  #taken = 0;
  #followed = 0;
  /** In radians a pilot. Undefined while the phase is not followed. */
  #offset?: number;
  /** The rms of ‖h‖ over the usual one, as it seemed when the offset was found. */
  #scale = ONE;
  #state: "searching" | "unsteady" | "lost" = "searching";

  constructor(readonly receiver: Receiver, spec: PathsSpec) {
    const gainPrior = { mean: 0, variance: receiver.channelPower };
    this.powers = new PowerFilter({ ...receiver, gainPrior }, { ...spec, kind: "power", gain: "kalman" });
    this.paths = new PathsFilter({ ...receiver, snrSpan: undefined, snrSpread: 0 }, spec);
    this.#pencils = new PencilSearch(receiver.space, { constantModulus: false, phaseBits: null });
    this.#pencil = zeros(receiver.space.array.size);
  }

  get followsPhase(): boolean {
    return this.#offset !== undefined;
  }

  /** The powers name the strongest path throughout: a sampler with paths to spare may split it between two. */
  get belief(): Belief {
    return this.powers.belief;
  }

  get isCarried(): boolean {
    return this.powers.isCarried;
  }

  reset(turn: TurnStart): void {
    this.powers.reset(turn);
    this.#offset = undefined;
    this.#begin(turn);
  }

  predict(turn: TurnStart): void {
    this.powers.predict(turn);
    if (this.followsPhase) this.paths.predict({ alpha: this.#scale, pilots: turn.pilots });
    this.#begin(turn);
  }

  #begin(turn: TurnStart): void {
    this.#turn = turn;
    this.#taken = 0;
    this.#followed = 0;
    this.#state = "searching";
  }

  update(samples: readonly Sample[]): void {
    this.powers.update(samples);
    this.#taken += samples.length;
  }

  /** No beam waits on the phases within a round, so they are read at its end. */
  endRound(): void {
    const round = this.#turn.heard.slice(this.#followed, this.#taken);
    this.#followed = this.#taken;
    this.powers.endRound();
    const wasFollowing = this.followsPhase;
    if (wasFollowing) this.#follow(round, 1, BLOCK_SHARE.usual);
    if (wasFollowing && !this.followsPhase) this.#state = "lost";
    // An offset that was too rough to bridge a wait can be found anew with a whole round behind that wait.
    const maySeek = round.length > 1 || (!wasFollowing && this.#state !== "lost");
    if (!this.followsPhase && maySeek) this.#seekOffset(round.length);
  }

  #settledDirection(): Direction | undefined {
    const { belief } = this.powers;
    return belief.mass[likeliest(belief.mass)]! < LEAST_MASS ? undefined : this.#pencils.aim(belief);
  }

  /** `fresh` is the number of samples that have come since the last search. */
  #seekOffset(fresh: number): void {
    const { noiseVariance, channelPower, phaseDrift } = this.receiver;
    const swept = this.powers.sweptDirection();
    const direction = swept ?? this.#settledDirection();
    if (!direction) return;
    const enough = swept && phaseDrift === 0 ? EVIDENCE.steadyInSweep : EVIDENCE.steady;
    const heard = this.#turn.heard.slice(0, this.#taken);
    const loudest = maxBy(heard, ({ reading }) => power(reading));
    // The offset shows best around the loudest pilot, and gets finer as the pilots farther from it come in.
    const apart = ({ time }: Sample): number => Math.abs(time - loudest.time);
    heard.sort((a, b) => apart(a) - apart(b));
    const pencil = this.receiver.space.array.steer(direction, this.#pencil);
    const pilots = heard.map(({ beam, reading: y, time }) => ({ response: inner(beam.weights, pencil), y, time }));
    for (const count of windowsFor(heard.length, fresh)) {
      const { offset, evidence, certainty } = fitOffset(pilots.slice(0, count), noiseVariance);
      const isWhole = count === pilots.length;
      if (isWhole) this.#state = evidence < EVIDENCE.unsteady ? "unsteady" : "searching";
      if (evidence < enough || certainty < LEAST_CERTAINTY) continue;
      this.#offset = offset;
      this.#scale = polar(Math.sqrt(power(loudest.reading) * WHOLE_POWER / channelPower), 0);
      this.paths.reset({ alpha: this.#scale, pilots: this.#turn.pilots });
      this.#follow(heard, FIRST_STEPS, swept ? BLOCK_SHARE.inSweep : BLOCK_SHARE.usual);
      // An offset from a part of the pilots was only a guess, so its failure says nothing of the phase.
      if (!this.followsPhase && isWhole) this.#state = "lost";
      return;
    }
  }

  /** Gives the paths these samples in growing blocks, with a Newton step in the offset after each, and `steps` at the end. */
  #follow(samples: readonly Sample[], steps: number, blockShare: number): void {
    const { paths } = this;
    let offset = this.#offset!;
    let given = 0;
    while (given < samples.length) {
      const size = Math.max(FEWEST_TO_REFINE - paths.taken.length, Math.ceil(blockShare * given), 1);
      paths.hearTogether(samples.slice(given, given + size).map((sample) => turnedBack(sample, offset)));
      given += size;
      if (given < samples.length) offset += paths.refineOffset();
    }
    if (this.#taken < FEWEST_TO_REFINE) return;
    for (let step = 0; step < steps; step++) offset += paths.refineOffset();
    this.#offset = paths.unexplained < MOST_UNEXPLAINED ? offset : undefined;
  }

  isSure(): boolean {
    return this.powers.isSure();
  }

  estimate(): Direction {
    return this.powers.estimate();
  }

  finalBeam(out: ComplexVector): ComplexVector | undefined {
    const combines = this.followsPhase && this.receiver.lastingShare >= LEAST_LASTING;
    return (combines ? this.paths : this.powers).finalBeam(out);
  }

  doubt(): Doubt | undefined {
    if (this.followsPhase) return this.paths.doubt() ?? "none";
    return this.#state === "searching" ? undefined : "unsteady phase";
  }
}
