// The matched search within an alignment: it shapes a beam for each size of query, and asks the filter what that is worth.
import type { Questioner } from "../beams/questioner.ts";
import { limitsBeams, realise } from "../channel/phase_shifters.ts";
import { BitFilter } from "../filters/bit/filter.ts";
import type { Answer, BeliefFilter } from "../filters/filter.ts";
import { PosteriorFilter } from "../filters/posterior_filter.ts";
import { PowerFilter } from "../filters/power/filter.ts";
import type { Receiver } from "../filters/receiver.ts";
import type { Sample } from "../filters/sample.ts";
import { type Complex, power, zeros } from "../math/complex.ts";
import { type AcquisitionScore, matchedQuery } from "../search/matched.ts";
import type { Query } from "../search/query.ts";
import { Memo } from "../support/memo.ts";

const KEPT_QUERIES = 4096;
/** A double holds a leading 1 and so many bits exactly. */
const MOST_BITS = 52;

export class MatchedSearch {
  readonly #refinements: number;
  readonly #scoreAt: (pilot: number) => AcquisitionScore;
  /** Alignments with the same |α| and the same bits so far have the same posterior, and so the same query. */
  #kept = new Memo<number, Query>(KEPT_QUERIES);
  #alphaPower = NaN;

  /** `mayVary` is whether the questioner may answer the same question differently. */
  constructor(receiver: Receiver, readonly filter: BeliefFilter, questioner: Questioner, readonly mayVary: boolean) {
    if (!(filter instanceof PosteriorFilter && filter.acquisitionScore)) {
      throw new TypeError("The matched search needs a filter that can score a beam");
    }
    const { shifters, space } = receiver;
    const formed = zeros(space.array.size);
    this.#scoreAt = (pilot) => (query) => {
      const wanted = questioner(query, filter.belief, pilot);
      const beam = limitsBeams(shifters) ? { weights: realise(wanted.weights, shifters, formed) } : wanted;
      return filter.acquisitionScore!(query, beam);
    };
    this.#refinements = refinementsFor(filter);
  }

  begin(alpha: Complex): void {
    if (this.filter.isCarried || power(alpha) === this.#alphaPower) return;
    this.#kept = new Memo(KEPT_QUERIES);
    this.#alphaPower = power(alpha);
  }

  query(pilot: number, heard: readonly Sample[]): Query {
    const { belief, answers = [], isCarried } = this.filter;
    const choose = (): Query => matchedQuery(belief.mass, this.#scoreAt(pilot), this.#refinements);
    const restsOnBits = !this.mayVary && !isCarried && answers.length === heard.length;
    return restsOnBits && answers.length <= MOST_BITS ? this.#kept.get(asNumber(answers), choose) : choose();
  }
}

/** The bits as the digits of a binary number, after a leading 1. */
function asNumber(answers: readonly Answer[]): number {
  let digits = 1;
  for (let i = 0; i < answers.length; i++) digits = 2 * digits + Number(answers[i]!.yes);
  return digits;
}

/** Finer steps in the size pay most where a bit's score is jagged, and least beside a filter as quick as the coherent one. */
function refinementsFor(filter: BeliefFilter): number {
  if (filter instanceof BitFilter) return filter.spec.bitModel === "marcum" ? 2 : 0;
  return filter instanceof PowerFilter ? 1 : 0;
}
