// The paper's Algorithm 1: a search chooses the sectors to ask about, and a questioner makes their beam.
import { copyBeam } from "../beams/beam.ts";
import type { Questioner } from "../beams/questioner.ts";
import type { BeliefFilter, TurnStart } from "../filters/filter.ts";
import type { Receiver } from "../filters/receiver.ts";
import type { Probe } from "../filters/sample.ts";
import { sum } from "../math/sequences.ts";
import { crossingQueries } from "../search/crossing.ts";
import type { Query, Search } from "../search/query.ts";
import { searchIn, type SearchName } from "../search/searches.ts";
import { unrolledQueries } from "../search/unrolled.ts";
import { AdaptivePolicy } from "./adaptive.ts";
import { MatchedSearch } from "./matching.ts";
import type { RoundRequest } from "./policy.ts";

export interface QueryParts {
  /** A search by its name, or a user's own. */
  readonly search: SearchName | Search;
  readonly questioner: Questioner;
  /** Whether a part may answer the same question differently, as a user's own may. */
  readonly mayVary: boolean;
}

export class QueryPolicy extends AdaptivePolicy {
  readonly #questioner: Questioner;
  readonly #search: Search | MatchedSearch;
  /** The queries of a larger round. */
  readonly #queriesFor: (mass: Float64Array, count: number) => Query[];

  constructor(receiver: Receiver, filter: BeliefFilter, { search, questioner, mayVary }: QueryParts) {
    super(receiver, filter);
    const order = receiver.space.dyadicOrder();
    this.#questioner = questioner;
    // The matched search goes by |α| too, which differs from one alignment to the next.
    this.isRepeatable = !mayVary && search !== "matched";
    if (typeof search === "function") {
      this.#search = search;
      this.#queriesFor = (mass, count) => unrolledQueries(search, mass, count);
    } else {
      this.#search = search === "matched"
        ? new MatchedSearch(receiver, filter, questioner, mayVary)
        : searchIn(search, order);
      this.#queriesFor = (mass, count) => crossingQueries(mass, count, order);
    }
  }

  begin({ alpha }: TurnStart): void {
    if (this.#search instanceof MatchedSearch) this.#search.begin(alpha);
  }

  protected one(pilot: number, request: RoundRequest): Probe {
    const search = this.#search;
    const query = search instanceof MatchedSearch
      ? search.query(pilot, request.heard)
      : search(this.#massToAsk(request));
    return { query, beam: this.#questioner(query, this.filter.belief, pilot) };
  }

  protected several({ pilot, count }: RoundRequest): Probe[] {
    const { belief, isCarried } = this.filter;
    const first = pilot + (isCarried ? this.receiver.pilots : 0);
    return this.#queriesFor(belief.mass, count).map((query, i) => {
      const beam = this.#questioner(query, belief, first + i);
      return { query, beam: beam.isFixed ? beam : copyBeam(this.receiver.space, beam) };
    });
  }

  /**
   * Under a new phase, a beam that is repeated tells only α, and the search would ask for it again and again. So a track
   * leaves out the sector that it last asked about alone.
   */
  #massToAsk({ heard }: RoundRequest): Float64Array {
    const { mass, gains } = this.filter.belief;
    const isBlindToPhase = this.filter.isCarried && gains && this.receiver.tracking.newPhase;
    if (!isBlindToPhase) return mass;
    const lastQuery = heard.at(-1)?.query;
    if (lastQuery?.length !== 1) return mass;
    const others = mass.with(lastQuery[0]!, 0);
    const total = sum(others);
    return total > 0 ? others.map((each) => each / total) : mass;
  }
}
