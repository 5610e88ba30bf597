import type { Query } from "../search/query.ts";
import { Memo } from "../support/memo.ts";
import { type Beam, keepBeam, KEPT_RESPONSES } from "./beam.ts";
import type { Belief } from "./belief.ts";
import type { Space } from "./space.ts";

/** Turns a query into a beam. `pilot` counts from 0. */
export type Questioner = (query: Query, belief: Belief, pilot: number) => Beam;

/** A questioner that needs the query alone. */
export type QueryQuestioner = (query: Query) => Beam;

/** Keeps the beams of the smallest queries, which most searches end on and ask many times. */
export function keepingSmallQueries(space: Space, largest: 1 | 2, ask: QueryQuestioner): QueryQuestioner {
  const kept = new Memo<number, Beam>(KEPT_RESPONSES / space.count);
  return (query) => {
    if (query.length > largest) return ask(query);
    const first = query[0]!;
    const last = query[query.length - 1]!;
    const key = Math.min(first, last) * space.sectors + Math.max(first, last);
    return kept.get(key, () => keepBeam(space, ask(query)));
  };
}

/**
 * Keeps the beams of the first pilots, for a receiver whose queries follow from its bits alone: p pilots then have
 * under 2ᵖ queries between them.
 */
export function keepingFirstQueries(space: Space, ask: QueryQuestioner): Questioner {
  const kept = new Memo<string, Beam>(KEPT_RESPONSES / space.count);
  const keptPilots = Math.log2(kept.capacity) - 1;
  return (query, _belief, pilot) => {
    if (pilot >= keptPilots) return ask(query);
    // A sum's rounding depends on the order of its sectors, so the key does too.
    const key = String.fromCharCode(...query);
    return kept.get(key, () => keepBeam(space, ask(query)));
  };
}
