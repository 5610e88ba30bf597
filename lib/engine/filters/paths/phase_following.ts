// Several paths under an unknown carrier offset. It searches by powers, which no offset harms, until the strongest path's
// phases give the offset. From then on it combines the paths, and goes back to powers if that fails.
import { PencilSearch } from "../../beams/best_pencil.ts";
import type { Beam, Belief } from "../../beams/questioner.ts";
import { fitOffset } from "./carrier_offset.ts";
import type { Reading, ReceiverConfig } from "../receiver.ts";
import type { Direction } from "../../channel/direction.ts";
import { type Complex, type ComplexVector, copy, inner, ONE, polar, power, times, zeros } from "../../math/complex.ts";
import { likeliest } from "../../search/query.ts";
import { type Probe, probeWith, type Strategy } from "../../policies/policy.ts";
import { FEWEST_TO_REFINE, SeveralPaths } from "./filter.ts";

/** The phases are read once a sector holds this much. */
const LEAST_MASS = 0.4;
/** E‖h‖² is taken as this many times the loudest pilot. */
const WHOLE_POWER = 1.5;
/** The Newton steps that refine a new offset. Each later pilot brings one more. */
const FIRST_STEPS = 3;
/** The log of the Bayes factor from which the phase is followed, and that under which it is called unsteady. */
const EVIDENCE = { steady: 3, unsteady: -3 };
const LEAST_CERTAINTY = 0.9;
/** If the paths leave more than this share of the power unexplained, the phase is lost. */
const MOST_UNEXPLAINED = 0.05;

export class PhaseFollowing implements Strategy {
  readonly #paths: SeveralPaths;
  readonly #pencils: PencilSearch;
  readonly #pencil: ComplexVector;
  /** This slot's. */
  #heard: { beam: Beam; y: Complex }[] = [];
  #pilots = 0;
  /** In radians a pilot. Undefined while the phase is not followed. */
  #offset?: number;
  #scale = ONE;
  #state: "searching" | "unsteady" | "lost" = "searching";

  /** `powers` is a strategy that reads no phase. */
  constructor(readonly receiver: ReceiverConfig, readonly powers: Strategy) {
    this.#paths = new SeveralPaths({ ...receiver, snrSpan: undefined, snrSpread: 0 });
    this.#pencils = new PencilSearch(receiver.space, { constantModulus: false, phaseBits: null });
    this.#pencil = zeros(receiver.space.array.size);
  }

  get #leader(): Strategy {
    return this.#offset === undefined ? this.powers : this.#paths;
  }

  /** The powers name the strongest path throughout: a sampler with paths to spare may split it between two. */
  get belief(): Belief | undefined {
    return this.powers.belief;
  }

  reset(alpha: Complex): void {
    this.powers.reset(alpha);
    this.#offset = undefined;
    this.#begin(this.receiver.pilots);
  }

  predict(alpha: Complex, pilots: number): void {
    this.powers.predict(alpha, pilots);
    if (this.#offset !== undefined) this.#paths.predict(this.#scale, pilots);
    this.#begin(pilots);
  }

  #begin(pilots: number): void {
    this.#heard = [];
    this.#pilots = pilots;
    this.#state = "searching";
  }

  isFinished(): boolean {
    return this.powers.isFinished();
  }

  propose(pilot: number, most: number): readonly Probe[] {
    return this.#leader.propose(pilot, most);
  }

  proposeRound(pilot: number, count: number, left: number): readonly Probe[] {
    return this.#leader.proposeRound!(pilot, count, left);
  }

  update(probe: Probe, y: Reading): undefined {
    this.powers.update(probe, y);
    this.#heard.push({ beam: { weights: copy(probe.beam.weights) }, y });
    if (this.#offset !== undefined) this.#follow(this.#heard.length - 1);
    else if (this.#state !== "lost") this.#seek();
  }

  #seek(): void {
    const { noiseVariance, channelPower } = this.receiver, heard = this.#heard, belief = this.powers.belief!;
    if (belief.mass[likeliest(belief.mass)]! < LEAST_MASS) return;
    const pencil = belief.space.array.steer(this.#pencils.aim(belief), this.#pencil);
    const { offset, evidence, certainty } = fitOffset(
      heard.map(({ beam, y }) => ({ response: inner(beam.weights, pencil), y })),
      noiseVariance,
    );
    this.#state = evidence < EVIDENCE.unsteady ? "unsteady" : "searching";
    if (evidence < EVIDENCE.steady || certainty < LEAST_CERTAINTY) return;
    this.#offset = offset;
    this.#scale = polar(Math.sqrt(Math.max(...heard.map(({ y }) => power(y))) * WHOLE_POWER / channelPower), 0);
    this.#paths.reset(this.#scale, this.#pilots);
    this.#follow(0);
  }

  /** Gives the paths the pilots from this one on. */
  #follow(from: number): void {
    for (let t = from; t < this.#heard.length; t++) {
      const { beam, y } = this.#heard[t]!;
      this.#paths.update(probeWith(beam), times(y, polar(1, -this.#offset! * t)));
    }
    if (this.#heard.length < FEWEST_TO_REFINE) return;
    for (let i = 0; i < (from === 0 ? FIRST_STEPS : 1); i++) this.#offset! += this.#paths.refineOffset();
    if (this.#paths.unexplained < MOST_UNEXPLAINED) return;
    this.#offset = undefined;
    this.#state = "lost";
  }

  estimate(): Direction {
    return this.powers.estimate();
  }

  finalBeam(out: ComplexVector): ComplexVector | undefined {
    return this.#leader.finalBeam!(out);
  }

  doubt(): ReturnType<Required<Strategy>["doubt"]> {
    if (this.#offset !== undefined) return this.#paths.doubt() ?? "none";
    return this.#state === "searching" ? undefined : "unsteady phase";
  }
}
