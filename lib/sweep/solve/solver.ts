// Finds the first value of a problem's ladder that meets the target. All values meet the same draws, so a statistic
// moves fairly steadily along the ladder. A few trials find the neighbourhood, and only that gets the full number.
import type { Statistic } from "../../engine/results/statistic.ts";
import { summarise } from "../../engine/results/summary.ts";
import { addTallies, chunkEnd, EMPTY_TALLY, type Tally } from "../../engine/results/tally.ts";
import { acts } from "../../engine/scenario/idle_fields.ts";
import { type Setup, trialsToRun } from "../../engine/scenario/plan.ts";
import { methodName } from "../../engine/scenario/scenario.ts";
import { FieldError } from "../../engine/support/errors.ts";
import { type ChunkSource, pieces } from "../chunks.ts";
import type { Point } from "../result_rows.ts";
import type { Goal, Problem } from "./problem.ts";
import { bisect, type Bracket, climb, crossingsOf, gallop, type Test } from "./search.ts";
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

/** A solved problem. */
export interface Solution<Where = Point> {
  /** At the answer; or if the target is not met, at the value that came nearest. */
  readonly point: Where;
  readonly tally: Tally;
  readonly isMet: boolean;
  /** Whether even the interval of that value misses the target. */
  readonly isRuledOut: boolean;
  /** Whether the ladder's first value meets the target, and the field has values before that which were not tried. */
  readonly isAtEdge: boolean;
  /** The first value that the trials do not rule out, and the first that they show to meet the target. Null is open. */
  readonly possible: number | null;
  readonly certain: number | null;
  /** The first and the last value of the ladder. */
  readonly range: readonly [number, number];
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
  #ladder: Problem;

  constructor(problem: Problem, readonly goal: Goal, readonly source: ChunkSource, readonly watch: Watcher) {
    this.#ladder = problem;
  }

  async solve(): Promise<Solution> {
    const stages = stagesOf(this.#ladder);
    const { setupAt, start, isOrdered } = this.#ladder;
    if (!acts(setupAt(start)!, this.goal.field)) return await this.#ofIdleField(stages.length - 1, stages.at(-1)!);
    if (!isOrdered) await this.#order(stages[1] ?? stages[0]!);
    let index = this.#ladder.start;
    for (const [stage, trials] of stages.entries()) {
      this.#begin(stage, trials);
      const stride = stage === 0 ? Math.ceil(FIRST_STRIDE * this.#ladder.values.length) : 1;
      index = await this.#firstOrNearest(index, stride);
      const isRuledOut = (await this.#margin(index)).high < 0;
      if (isRuledOut && stage > 0) break;
    }
    return await this.#withInterval(index);
  }

  /** Turns the ladder round if its first value does better than its last, since more of the field then harms. */
  async #order(trials: number): Promise<void> {
    this.#begin(0, trials);
    const { values, setupAt, start } = this.#ladder;
    const last = values.length - 1;
    const ofFirst = await this.#margin(start);
    const ofLast = await this.#margin([...values.keys()].findLast(setupAt)!);
    this.#whole.clear();
    if (ofFirst.value <= ofLast.value) return;
    const mirrored = (index: number): Setup | undefined => setupAt(last - index);
    this.#ladder = { ...this.#ladder, values: values.toReversed(), start: last - start, setupAt: mirrored };
  }

  /** No value changes anything, so one run tells all. */
  async #ofIdleField(stage: number, trials: number): Promise<Solution> {
    this.#begin(stage, trials);
    const { start, setupAt, values } = this.#ladder;
    const { value, high } = await this.#margin(start);
    const { tally } = this.#tried.get(start)!;
    const verdict = { isMet: value >= 0, isRuledOut: high < 0, isAtEdge: false, possible: null, certain: null };
    return { point: setupAt(start)!, tally, ...verdict, range: [values[0]!, values.at(-1)!] };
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
    const count = this.#ladder.values.length;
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
    const { values, isClosed } = this.#ladder;
    const margin = await this.#margin(index);
    const { tally } = this.#tried.get(index)!;
    const isMet = margin.value >= 0;
    const possible = margin.high >= 0 ? await this.#crossing(index, "high") : undefined;
    const certain = isMet ? await this.#crossing(index, "low") : undefined;
    // With no crossing, the ladder's first value passes already, or else none does.
    const isFirstCertain = this.#tried.has(0) && this.#tried.get(0)!.margin.low >= 0;
    return {
      point: this.#ladder.setupAt(index)!,
      tally,
      isMet,
      isRuledOut: margin.high < 0,
      isAtEdge: isMet && index === 0 && !isClosed,
      possible: possible ? values[possible.fails + 1]! : isClosed ? values[0]! : null,
      certain: certain ? values[certain.passes]! : isFirstCertain ? values[0]! : null,
      range: [values[0]!, values.at(-1)!],
    };
  }

  /**
   * Where that end of the margin's interval crosses 0: the low end above the answer, and the high end below it. An
   * adaptive method's statistics are ragged from one value to the next, so of several crossings the outermost is taken.
   */
  async #crossing(answer: number, end: "low" | "high"): Promise<Bracket | undefined> {
    await this.#measureUntilClear(answer, end);
    const crossings = crossingsOf([...this.#tried.keys()], (index) => this.#tried.get(index)!.margin[end] >= 0);
    const found = end === "low" ? crossings.at(-1) : crossings[0];
    if (!found) return undefined;
    const distance = Math.min(Math.abs(found.fails - answer), Math.abs(found.passes - answer));
    return await bisect(found, this.#testOf(end), Math.max(1, END_TOLERANCE * distance));
  }

  /** Measures ever farther from the answer, up to a value that is clear of all doubt, or one that cannot run. */
  async #measureUntilClear(answer: number, end: "low" | "high"): Promise<void> {
    await gallop(this.#ladder.values.length, answer, 1, async (index) => {
      const margin = await this.#margin(index);
      if (margin === NEVER_MET) return index > answer;
      return margin.value + CLEAR_REACHES * (margin[end] - margin.value) >= 0;
    });
  }

  async #margin(index: number): Promise<Statistic> {
    const known = this.#tried.get(index);
    if (known) return known.margin;
    const setup = this.#ladder.setupAt(index);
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
      this.watch(this.#stage, this.#ladder.values[index]!);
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
