import { motionOver } from "../search/grid_motion.ts";
import { PencilSearch } from "../beams/best_pencil.ts";
import { type Belief, keepBeam, keepingFirstQueries, type Questioner } from "../beams/questioner.ts";
import { fullRule, fullRulePart } from "../filters/coherent/filter.ts";
import { oneBitRule, oneBitRulePart } from "../filters/bit/filter.ts";
import type { Part } from "../filters/part.ts";
import { powerRule, powerRulePart } from "../filters/power/filter.ts";
import type { Answer, Choices, ReceiverConfig, Rule } from "../filters/receiver.ts";
import type { Direction } from "../channel/direction.ts";
import type { Complex, ComplexVector } from "../math/complex.ts";
import { sum } from "../math/sequences.ts";
import { crossingQueries } from "../search/crossing.ts";
import type { MotionModel } from "../search/motion_model.ts";
import { likeliest, type Query, type Search } from "../search/query.ts";
import { type PlainSearchName, searchIn } from "../search/searches.ts";
import { Memo } from "../support/memo.ts";
import type { Design } from "../methods/method.ts";
import type { Probe, Strategy } from "./policy.ts";
import { batching, carrying, POSTERIOR, searching, SECTOR_SUMS, steeringTable } from "../methods/parts/common.ts";
import { MatchedSearch } from "./matching.ts";

const RULES = {
  full: { make: fullRule, part: fullRulePart },
  power: { make: powerRule, part: powerRulePart },
  "1bit": { make: oneBitRule, part: oneBitRulePart },
};

/** A posterior under the chosen rule. */
export function beliefParts(choices: Choices): Part[] {
  return [POSTERIOR, RULES[choices.rule].part(choices)];
}

/** The paper's Algorithm 1 with this questioner, which has these parts of its own. */
export function askingWith(questioner: Required<Design>["questioner"], ...own: Part[]): Design {
  return {
    questioner,
    parts(choices): Part[] {
      const asking = [searching(choices), SECTOR_SUMS, steeringTable("responses")];
      return [...asking, ...beliefParts(choices), carrying(choices), ...batching(choices), ...own];
    },
    async strategy(receiver, trained): Promise<Strategy> {
      const ask = await questioner(receiver, trained), { rule, bitModel, threshold, space } = receiver;
      const goesByBits = rule === "1bit" && bitModel === "flip" && threshold !== "ideal";
      return new BayesianStrategy(receiver, goesByBits ? keepingFirstQueries(space, ask) : ask, {
        round: ({ belief: { mass }, count }) =>
          crossingQueries(mass, count, space.dyadicOrder()).map((query) => ({
            query,
            beam: keepBeam(space, ask(query)),
          })),
      });
    },
  };
}

/** From the belief, and the last query, to a direction. */
export type Estimator = (belief: Belief, query: Query) => Direction;

/** A round that is to be chosen. */
export interface RoundRequest {
  readonly belief: Belief;
  /** Its pilots, those before it in this turn, and those after it. */
  readonly count: number;
  readonly pilot: number;
  readonly left: number;
  /** Whether the belief is still the prior. Those probes are kept, and must own their memory. */
  readonly isOpening: boolean;
}

/** What the questioner is like, and the functions that stand in for those that the receiver names. */
interface Traits {
  readonly search?: Search;
  readonly rule?: Rule;
  readonly estimator?: Estimator;
  readonly round?: (request: RoundRequest) => readonly Probe[];
  /** It may answer the same question differently, so its first beam cannot be kept. */
  readonly mayVary?: boolean;
}

/** The paper's Algorithm 1: search, questioner, measurement rule, estimator. A method that reads no search runs none. */
export class BayesianStrategy implements Strategy {
  readonly belief: Belief;
  readonly #rule: Rule;
  readonly #search?: Search;
  readonly #matched?: MatchedSearch;
  /** Every alignment starts from the same prior, and so with the same question. */
  #opening?: Probe;
  readonly #openings = new Memo<string, readonly Probe[]>(8);
  #lastQuery: Query = [];
  #motionModel?: MotionModel;
  #pencils?: PencilSearch;
  /** Whether the belief was carried over from earlier slots. */
  #isCarried = false;

  constructor(
    readonly receiver: ReceiverConfig,
    readonly questioner: Questioner,
    readonly traits: Traits = {},
  ) {
    this.#rule = traits.rule ?? RULES[receiver.rule].make(receiver);
    if (receiver.search === "matched" && receiver.reads.has("search")) {
      this.#matched = new MatchedSearch(receiver, this.#rule, questioner, traits.mayVary);
    } else if (receiver.reads.has("search")) {
      this.#search = traits.search ?? searchIn(receiver.search as PlainSearchName, receiver.space.dyadicOrder());
    }
    this.belief = this.#rule.belief;
  }

  reset(alpha: Complex): void {
    this.#rule.reset(alpha);
    this.#matched?.reset(alpha);
    this.#motionModel?.reset();
    this.#isCarried = false;
  }

  predict(alpha: Complex): void {
    if (!this.receiver.isTracking) return this.reset(alpha);
    const { space, probabilities } = this.belief, { motion, drift } = this.receiver.tracking;
    this.#motionModel ??= motionOver(space, motion, drift);
    this.#rule.predict(this.#motionModel.predict(probabilities), alpha);
    this.#matched?.follow();
    this.#isCarried = true;
  }

  isFinished(): boolean {
    return isSure(this.receiver, this);
  }

  /** One at a time, since each question rests on the last answer. */
  propose(inSlot: number): Probe[] {
    const pilot = inSlot + (this.#isCarried ? this.receiver.pilots : 0), { belief } = this;
    const opening = pilot === 0 ? this.#opening : undefined;
    const query = this.#lastQuery = opening?.query ?? this.#matched?.query(pilot) ??
      this.#search?.(this.#massToAsk(inSlot)) ?? [];
    const beam = opening?.beam ?? this.questioner(query, belief, pilot);
    if (opening || pilot > 0 || this.#matched || this.traits.mayVary) return [{ beam, query }];
    return [this.#opening = { beam: keepBeam(this.receiver.space, beam), query }];
  }

  /**
   * Under a new phase, a beam that is repeated tells only α, and the search would ask for it again and again. So a track
   * leaves out the sector that it last asked about alone.
   */
  #massToAsk(inSlot: number): Float64Array {
    const { mass, gains } = this.belief;
    const isBlindToPhase = this.#isCarried && gains && this.receiver.tracking.newPhase;
    if (!isBlindToPhase || inSlot === 0 || this.#lastQuery.length !== 1) return mass;
    const others = mass.with(this.#lastQuery[0]!, 0);
    const total = sum(others);
    return total > 0 ? others.map((each) => each / total) : mass;
  }

  proposeRound(pilot: number, count: number, left: number): readonly Probe[] {
    const isOpening = pilot === 0 && !this.#isCarried;
    const choose = (): readonly Probe[] => this.traits.round!({ belief: this.belief, count, pilot, left, isOpening });
    return isOpening ? this.#openings.get(`${count} ${left}`, choose) : choose();
  }

  update({ query, beam }: Probe, y: Complex): Answer | undefined {
    const answer = this.#rule.update(query, beam, y);
    this.#matched?.follow(answer);
    return answer;
  }

  aim(): Direction {
    const { space, shifters, finalBeam } = this.receiver;
    if (finalBeam === "estimate") return this.estimate();
    this.#pencils ??= new PencilSearch(space, shifters);
    const direction = this.#rule.aim?.() ?? this.#pencils.aim(this.belief);
    return this.#rule.refineOffGrid?.(direction) ?? direction;
  }

  finalBeam(out: ComplexVector): ComplexVector {
    return this.receiver.space.array.steer(this.aim(), out);
  }

  estimate(): Direction {
    if (this.traits.estimator) return this.traits.estimator(this.belief, this.#lastQuery);
    const plain = estimateFrom(this.receiver, this.belief);
    return this.receiver.estimator === "mean" ? this.#rule.refineOffGrid?.(plain) ?? plain : plain;
  }
}

/** The stopping rule. */
export function isSure({ epsilon }: ReceiverConfig, holder: { readonly belief: Belief }): boolean {
  if (epsilon === null) return false;
  const { mass } = holder.belief;
  return mass[likeliest(mass)]! > 1 - epsilon;
}

export function estimateFrom({ estimator }: ReceiverConfig, { space, mass, probabilities, live }: Belief): Direction {
  if (estimator === "map") return space.centre(likeliest(mass));
  return estimator === "peak" ? space.at(likeliest(probabilities)) : space.mean(probabilities, live);
}
