// Several paths under an unknown carrier offset. It goes by powers, which no offset harms, until the strongest path's
// phases give the offset. From then on it combines the paths, and goes back to powers if that fails.
import type { Belief } from "../../beams/belief.ts";
import { PencilSearch } from "../../beams/best_pencil.ts";
import type { Direction } from "../../channel/direction.ts";
import { type ComplexVector, inner, ONE, polar, power, zeros } from "../../math/complex.ts";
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
/** The Newton steps that refine a new offset. Each later pilot brings one more. */
const FIRST_STEPS = 3;
/** The log of the Bayes factor from which the phase is followed, and that under which it is called unsteady. */
const EVIDENCE = { steady: 3, unsteady: -3 };
/** An offset is followed only if the offsets near it have this much probability. */
const LEAST_CERTAINTY = 0.9;
/** If the paths leave more than this share of the power unexplained, the phase is lost. */
const MOST_UNEXPLAINED = 0.05;
/** If less of the phase between two paths lasts over the frame, the pencil that the powers aim is the better beam. */
const LEAST_LASTING = 0.3;

export class PhaseFollowingFilter implements BeliefFilter {
  /** The filter that hears every sample, and the one that hears them while the phase is followed. */
  readonly powers: PowerFilter;
  readonly paths: PathsFilter;
  readonly #pencils: PencilSearch;
  readonly #pencil: ComplexVector;
  #turn!: TurnStart;
  /** How many of the turn's samples it has taken. */
  #taken = 0;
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
    this.#state = "searching";
  }

  /** Any sample may be the one that gives the offset away, so they are taken in turn. */
  update(samples: readonly Sample[]): void {
    for (const sample of samples) {
      this.powers.update([sample]);
      this.#taken++;
      if (this.followsPhase) this.#follow([sample], 1);
      else if (this.#state !== "lost") this.#seekOffset();
    }
  }

  #seekOffset(): void {
    const { noiseVariance, channelPower } = this.receiver;
    const { belief } = this.powers;
    if (belief.mass[likeliest(belief.mass)]! < LEAST_MASS) return;
    const heard = this.#turn.heard.slice(0, this.#taken);
    const pencil = belief.space.array.steer(this.#pencils.aim(belief), this.#pencil);
    const pilots = heard.map(({ beam, reading, time }) => ({
      response: inner(beam.weights, pencil),
      y: reading,
      time,
    }));
    const { offset, evidence, certainty } = fitOffset(pilots, noiseVariance);
    this.#state = evidence < EVIDENCE.unsteady ? "unsteady" : "searching";
    if (evidence < EVIDENCE.steady || certainty < LEAST_CERTAINTY) return;
    const loudest = Math.max(...heard.map(({ reading }) => power(reading)));
    this.#offset = offset;
    this.#scale = polar(Math.sqrt(loudest * WHOLE_POWER / channelPower), 0);
    this.paths.reset({ alpha: this.#scale, pilots: this.#turn.pilots });
    this.#follow(heard, FIRST_STEPS);
  }

  /** Gives the paths these samples, and refines the offset by so many Newton steps. */
  #follow(samples: readonly Sample[], steps: number): void {
    let offset = this.#offset!;
    this.paths.update(samples.map((sample) => turnedBack(sample, offset)));
    if (this.#taken < FEWEST_TO_REFINE) return;
    for (let step = 0; step < steps; step++) offset += this.paths.refineOffset();
    const holds = this.paths.unexplained < MOST_UNEXPLAINED;
    this.#offset = holds ? offset : undefined;
    if (!holds) this.#state = "lost";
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
