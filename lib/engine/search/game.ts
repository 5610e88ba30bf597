import { span } from "../math/sequences.ts";
import type { Channel } from "./channels.ts";
import { matchedQuery } from "./matched.ts";
import { Posterior } from "./posterior.ts";
import { likeliest, type Query } from "./query.ts";
import { children, type Node, SEARCHES, type SearchName } from "./searches.ts";

/** The rounds in which the matched search refines its size, by the ratios 2^½, 2^¼, and so on. */
const REFINEMENTS = 4;

/** The questioner's side of twenty questions, with no antennas. Cells count from 0. */
export class Player {
  readonly posterior: Posterior;
  /** What plain bisection has left, having believed every answer. */
  #remaining: Node;

  constructor(readonly cells: number, readonly search: SearchName | "bisection", readonly channel: Channel) {
    this.posterior = new Posterior(cells);
    this.#remaining = { start: 0, end: cells };
  }

  /** The next question, which is empty once plain bisection is down to one cell. */
  ask(): Query {
    const { search, channel, cells, posterior: { mass } } = this;
    if (search === "matched") {
      const heldBy = (query: Query): number => query.reduce((held, cell) => held + mass[cell]!, 0);
      return matchedQuery(mass, (query) => channel.information!(heldBy(query), query.length / cells), REFINEMENTS);
    }
    if (search !== "bisection") return SEARCHES[search](mass);
    const [left] = children(this.#remaining);
    return span(left.start, left.end);
  }

  /** Takes the channel's noisy answer to a query. */
  hear(query: Query, answer: number): void {
    if (query.length === 0) return;
    const logRatio = this.channel.logRatio(answer, query.length / this.cells);
    this.posterior.update(query, logRatio);
    if (this.search !== "bisection") return;
    const [asked, other] = children(this.#remaining);
    this.#remaining = logRatio > 0 ? asked : other;
  }

  guess(): number {
    return this.search === "bisection" ? this.#remaining.start : likeliest(this.posterior.mass);
  }

  /** log₂ M − the posterior's entropy. */
  bitsLearned(): number {
    let bits = Math.log2(this.cells);
    for (const mass of this.posterior.mass) if (mass > 0) bits += mass * Math.log2(mass);
    return bits;
  }
}
