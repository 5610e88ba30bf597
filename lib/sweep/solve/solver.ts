// Finds the first value of a problem's ladder that meets the target. All values meet the same draws, so a statistic moves
// far more steadily along the ladder than its interval would suggest. A few trials find the neighbourhood, and only that gets the full number.
import type { Statistic } from "../../engine/results/statistic.ts";
import { summarise } from "../../engine/results/summary.ts";
import { addTallies, chunkEnd, EMPTY_TALLY, type Tally } from "../../engine/results/tally.ts";
import { acts } from "../../engine/scenario/idle_fields.ts";
import { trialsToRun } from "../../engine/scenario/plan.ts";
import { methodName } from "../../engine/scenario/scenario.ts";
import { FieldError } from "../../engine/support/errors.ts";
import { type ChunkSource, pieces } from "../chunks.ts";
import type { Goal, Problem } from "./problem.ts";
import { bisect, type Bracket, climb, gallop, type Test } from "./search.ts";
import { marginOf } from "./target.ts";

/** The trials of the first stage, and the factor from each later stage to the next. The second is one chunk. */
const STAGES = { first: 100, second: 500, growth: 8 };
/** The first stage's first stride, as a share of the ladder. */
const FIRST_STRIDE = 1 / 64;
/** An end of the interval is found to this share of its distance from the answer. */
const END_TOLERANCE = 1 / 3;
/** A margin is clear of all doubt at this many times its interval's reach. */
const CLEAR_REACHES = 2;
/** Stands for a value that cannot run. */
const NEVER_MET: Statistic = { value: -Infinity, low: -Infinity, high: -Infinity };

export interface Solution {
  /** Of the answer; or if the target is not met, of the value that came nearest. */
  readonly index: number;
  readonly tally: Tally;
  readonly isMet: boolean;
  /** The first value that the trials do not rule out, and the first that they show to meet the target. Null if none. */
  readonly possible: number | null;
  readonly certain: number | null;
}

/** The trials of each stage. */
export function stagesOf({ setupAt, start }: Problem): number[] {
  const all = trialsToRun(setupAt(start)!);
  const stages = [STAGES.first];
  for (let trials = STAGES.second; trials < all; trials *= STAGES.growth) stages.push(trials);
  return [...stages.filter((trials) => trials < all), all];
}

/** Is told of each point that is run, with the number of its stage from 0. */
export type Watcher = (stage: number, value: number) => void;

export class Solver {
  /** For each index, the sums of its whole chunks. */
  readonly #whole = new Map<number, Tally>();
  /** What this stage has measured. */
  #tried = new Map<number, { tally: Tally; margin: Statistic }>();
  #stage = 0;
  #trials = 0;

  constructor(readonly problem: Problem, readonly goal: Goal, readonly source: ChunkSource, readonly watch: Watcher) {}

  async solve(): Promise<Solution> {
    const { problem, goal } = this;
    const stages = stagesOf(problem);
    let index = problem.start;
    if (!acts(problem.setupAt(index)!, goal.field)) return await this.#ofIdleField(stages.length - 1, stages.at(-1)!);
    for (const [stage, trials] of stages.entries()) {
      this.#begin(stage, trials);
      const stride = stage === 0 ? Math.ceil(FIRST_STRIDE * problem.values.length) : 1;
      index = await this.#firstOrNearest(index, stride);
      const isRuledOut = (await this.#margin(index)).high < 0;
      if (isRuledOut && stage > 0) break;
    }
    return await this.#withInterval(index);
  }

  /** No value changes anything, so one run tells all. */
  async #ofIdleField(stage: number, trials: number): Promise<Solution> {
    this.#begin(stage, trials);
    const index = this.problem.start;
    const { value } = await this.#margin(index);
    return { index, tally: this.#tried.get(index)!.tally, isMet: value >= 0, possible: null, certain: null };
  }

  #begin(stage: number, trials: number): void {
    this.#stage = stage;
    this.#trials = trials;
    this.#tried = new Map();
  }

  #testOf(end: keyof Statistic): Test {
    return async (index) => (await this.#margin(index))[end] >= 0;
  }

  /** The first index that meets the target, or if none does, the one that comes nearest. */
  async #firstOrNearest(start: number, stride: number): Promise<number> {
    const count = this.problem.values.length;
    const meets = this.#testOf("value");
    const found = await gallop(count, start, stride, meets);
    if (found.passes < count) return (await bisect(found, meets)).passes;
    // The strides may have passed over a peak, or have begun beyond it.
    const tried = [0, ...this.#tried.keys()];
    const best = await climb(tried, async (index) => (await this.#margin(index)).value, 0);
    if (!await meets(best)) return best;
    return (await bisect(await gallop(count, best, 1, meets), meets)).passes;
  }

  async #withInterval(index: number): Promise<Solution> {
    const { values } = this.problem;
    const margin = await this.#margin(index);
    const { tally } = this.#tried.get(index)!;
    const isMet = margin.value >= 0;
    const possible = margin.high >= 0 ? await this.#endOf(index, "high") : undefined;
    const certain = isMet ? await this.#endOf(index, "low") : undefined;
    return {
      index,
      tally,
      isMet,
      possible: possible ? values[possible.fails + 1]! : null,
      certain: certain ? values[certain.passes] ?? null : null,
    };
  }

  /**
   * Where that end of the margin's interval crosses 0: the low end above the answer, and the high end below it. An
   * adaptive method's statistics are ragged from one value to the next, so the crossing farthest out is taken, of those
   * up to a value that is clear of all doubt.
   */
  async #endOf(answer: number, end: "low" | "high"): Promise<Bracket> {
    const count = this.problem.values.length;
    await gallop(count, answer, 1, async (index) => {
      const margin = await this.#margin(index);
      return margin === NEVER_MET ? index > answer : margin.value + CLEAR_REACHES * (margin[end] - margin.value) >= 0;
    });
    const test = this.#testOf(end);
    const indices = [-1, ...this.#tried.keys(), count].sort((a, b) => a - b);
    const passes = (index: number): boolean =>
      index === count || (index >= 0 && this.#tried.get(index)!.margin[end] >= 0);
    const crossings = indices.slice(1)
      .map((index, i) => ({ fails: indices[i]!, passes: index }))
      .filter((pair) => !passes(pair.fails) && passes(pair.passes));
    // The ladder's end is a crossing only for want of another, since its last values may not run, or lie past a peak.
    const inside = crossings.filter((pair) => pair.passes < count);
    const found = (end === "low" ? inside.at(-1) : inside[0]) ?? crossings[0]!;
    if (found.passes === count) return found;
    const distance = Math.min(Math.abs(found.fails - answer), Math.abs(found.passes - answer));
    return await bisect(found, test, Math.max(1, END_TOLERANCE * distance));
  }

  async #margin(index: number): Promise<Statistic> {
    const known = this.#tried.get(index);
    if (known) return known.margin;
    const setup = this.problem.setupAt(index);
    if (!setup) {
      this.#tried.set(index, { tally: EMPTY_TALLY, margin: NEVER_MET });
      return NEVER_MET;
    }
    const before = this.#whole.get(index) ?? EMPTY_TALLY;
    let tally = before;
    const wanted = pieces([this.#trials]).filter(({ start }) => start >= before.trials);
    await this.source.each([setup], wanted, ({ start, end }, chunk) => {
      tally = addTallies(tally, chunk);
      if (end === chunkEnd(start, Infinity)) this.#whole.set(index, tally);
      this.watch(this.#stage, this.problem.values[index]!);
    });
    const { target } = this.goal;
    const margin = marginOf(summarise(tally, setup), target);
    if (!margin) {
      const remedy = /^(net_)?rate$/.test(target.column) ? "give a timing such as nr" : "name another column";
      const cause = `the rows of ${methodName(setup.scenario)} have no ${target.column}`;
      throw new FieldError("target", target.text, `${cause}; ${remedy}`, "missing-column");
    }
    this.#tried.set(index, { tally, margin });
    return margin;
  }
}
