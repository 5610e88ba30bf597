import { type Beam, type Belief, keepBeam, keepingFirstQueries, type Questioner } from "../../beams/questioner.ts";
import { fullRule, fullRulePart } from "../../belief/full_rule.ts";
import { oneBitRule, oneBitRulePart } from "../../belief/one_bit_rule.ts";
import type { Part } from "../../belief/part.ts";
import { powerRule, powerRulePart } from "../../belief/power_rule.ts";
import type { Answer, Choices, ReceiverConfig, Rule } from "../../belief/receiver.ts";
import type { Direction } from "../../channel/direction.ts";
import type { Complex } from "../../math/complex.ts";
import type { MotionModel } from "../../search/motion_model.ts";
import { likeliest, type Query, type Search } from "../../search/query.ts";
import { type PlainSearchName, searchIn } from "../../search/searches.ts";
import type { Design } from "../method.ts";
import type { Strategy } from "../strategy.ts";
import { carrying, POSTERIOR, searching, SECTOR_SUMS, steeringTable } from "./common.ts";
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
    parts: (
      choices,
    ) => [
      searching(choices),
      SECTOR_SUMS,
      steeringTable("responses"),
      ...beliefParts(choices),
      carrying(choices),
      ...own,
    ],
    async strategy(receiver, trained): Promise<Strategy> {
      const ask = await questioner(receiver, trained), { rule, bitModel, threshold, space } = receiver;
      const goesByBits = rule === "1bit" && bitModel === "flip" && threshold !== "ideal";
      return new BayesianStrategy(receiver, goesByBits ? keepingFirstQueries(space, ask) : ask);
    },
  };
}

/** From the belief, and the last query, to a direction. */
export type Estimator = (belief: Belief, query: Query) => Direction;

/** What the questioner is like, and the functions that stand in for those that the receiver names. */
interface Traits {
  readonly search?: Search;
  readonly rule?: Rule;
  readonly estimator?: Estimator;
  /** It may answer the same question differently, so its first beam cannot be kept. */
  readonly mayVary?: boolean;
}

/** The paper's Algorithm 1: search, questioner, measurement rule, estimator. A method that reads no search runs none. */
export class BayesianStrategy implements Strategy {
  query: Query = [];
  readonly belief: Belief;
  readonly #rule: Rule;
  readonly #search?: Search;
  readonly #matched?: MatchedSearch;
  /** Every alignment starts from the same prior, and so with the same question. */
  #opening?: { query: Query; beam: Beam };
  #motionModel?: MotionModel;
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

  advance(alpha: Complex): void {
    if (!this.receiver.isTracking) return this.reset(alpha);
    const { space, probabilities } = this.belief, { motion, drift } = this.receiver.tracking;
    this.#motionModel ??= space.motionModel(motion, drift);
    this.#rule.predict(this.#motionModel.predict(probabilities), alpha);
    this.#matched?.follow();
    this.#isCarried = true;
  }

  isFinished(): boolean {
    return isSure(this.receiver, this);
  }

  nextBeam(inSlot: number): Beam {
    const pilot = inSlot + (this.#isCarried ? this.receiver.pilots : 0);
    if (this.#matched) return this.questioner(this.query = this.#matched.query(pilot), this.belief, pilot);
    if (pilot === 0 && this.#opening) {
      this.query = this.#opening.query;
      return this.#opening.beam;
    }
    if (this.#search) this.query = this.#search(this.belief.mass);
    const beam = this.questioner(this.query, this.belief, pilot);
    if (pilot > 0 || this.traits.mayVary) return beam;
    return (this.#opening = { query: this.query, beam: keepBeam(this.receiver.space, beam) }).beam;
  }

  update(beam: Beam, y: Complex): Answer | undefined {
    const answer = this.#rule.update(this.query, beam, y);
    this.#matched?.follow(answer);
    return answer;
  }

  estimate(): Direction {
    if (this.traits.estimator) return this.traits.estimator(this.belief, this.query);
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
