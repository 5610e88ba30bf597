import { Memo } from "../io/memo.ts";
import { type ComplexVector, type ComplexVector32, copy, zeros32 } from "../math/complex.ts";
import type { Query } from "../search/query.ts";
import type { Grid } from "./grid.ts";

/** A unit beam. Its maker may reuse the memory for the next one. */
export interface Beam {
  readonly weights: ComplexVector;
  /** wᴴa(θ) at the subsector midpoints, if it came more cheaply than from the steering table. */
  readonly response?: ComplexVector32;
}

/** A copy that stays valid, with its response. */
export function keepBeam(grid: Grid, { weights, response }: Beam): Beam {
  return {
    weights: copy(weights),
    response: response
      ? { re: response.re.slice(), im: response.im.slice() }
      : grid.steering.respond(weights, zeros32(grid.angles.length)),
  };
}

/** What the receiver believes about the angle. */
export interface Belief {
  /** The probability of each sector. */
  readonly mass: Float64Array;
  /** The hypotheses, in radians: the subsector midpoints or the sector centres. */
  readonly angles: Float64Array;
  /** The probability of each hypothesis. */
  readonly probabilities: Float32Array | Float64Array;
  /** The estimate of α under each hypothesis, when α is unknown. */
  readonly gains?: ComplexVector32;
}

/** Turns a query into a beam. `pilot` counts from 0. */
export type Questioner = (query: Query, belief: Belief, pilot: number) => Beam;

/** A questioner that needs the query alone. */
export type QueryQuestioner = (query: Query) => Beam;

/** Beams are kept up to this many responses in all (16 MB). */
const KEPT_RESPONSES = 2 ** 21;

/** Keeps the beams of the smallest queries, which most searches end on and ask many times. */
export function keepingSmallQueries(grid: Grid, largest: 1 | 2, ask: QueryQuestioner): QueryQuestioner {
  const kept = new Memo<number, Beam>(KEPT_RESPONSES / grid.angles.length);
  return (query) => {
    if (query.length > largest) return ask(query);
    const first = query[0]!, last = query[query.length - 1]!;
    return kept.get(Math.min(first, last) * grid.sectors + Math.max(first, last), () => keepBeam(grid, ask(query)));
  };
}
