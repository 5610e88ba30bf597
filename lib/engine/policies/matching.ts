// The matched search within an alignment: it shapes a beam for each size of query, and asks the rule for its acquisition score.
import type { Questioner } from "../beams/questioner.ts";
import type { Answer, ReceiverConfig, Rule } from "../filters/receiver.ts";
import { limitsBeams, realise } from "../channel/phase_shifters.ts";
import { type Complex, power, zeros } from "../math/complex.ts";
import { matchedQuery } from "../search/matched.ts";
import type { Query } from "../search/query.ts";
import { Memo } from "../support/memo.ts";

const KEPT_QUERIES = 4096;

export class MatchedSearch {
  readonly #refinements: number;
  /** As the phase shifters form it. */
  readonly #realBeam: Questioner;
  /** Alignments with the same |α| and the same bits so far have the same posterior, and so the same query. */
  #kept = new Memo<string, Query>(KEPT_QUERIES);
  #alphaPower = NaN;
  /** Undefined once the posterior rests on more than those. */
  #bits?: string;

  /** `mayVary` is whether the questioner may answer the same question differently. */
  constructor(receiver: ReceiverConfig, readonly rule: Rule, questioner: Questioner, readonly mayVary = false) {
    const { shifters, space } = receiver, formed = zeros(space.array.size);
    this.#realBeam = limitsBeams(shifters)
      ? (...question) => ({ weights: realise(questioner(...question).weights, shifters, formed) })
      : questioner;
    // Finer steps pay most where a bit's score is jagged in the size, and least beside a rule as quick as the full one.
    this.#refinements = receiver.rule === "power"
      ? 1
      : receiver.rule === "1bit" && receiver.bitModel === "marcum"
      ? 2
      : 0;
  }

  reset(alpha: Complex): void {
    if (power(alpha) !== this.#alphaPower) this.#kept = new Memo(KEPT_QUERIES);
    this.#alphaPower = power(alpha);
    this.#bits = this.mayVary ? undefined : "";
  }

  /** Call it whenever the posterior changes, with the bit if one was the cause. */
  follow(answer?: Answer): void {
    this.#bits = answer && this.#bits !== undefined ? this.#bits + Number(answer.yes) : undefined;
  }

  query(pilot: number): Query {
    const { rule } = this, { belief } = rule;
    const choose = (): Query =>
      matchedQuery(
        belief.mass,
        (query) => rule.acquisitionScore!(query, this.#realBeam(query, belief, pilot)),
        this.#refinements,
      );
    return this.#bits === undefined ? choose() : this.#kept.get(this.#bits, choose);
  }
}
