// Finds the candidate with the best net rate, and spends few trials on those that have no hope.
import { maxBy, span, sum } from "../engine/math/sequences.ts";
import { isAdaptive } from "../engine/policies/spec.ts";
import { type Measured, pairedColumns } from "../engine/results/paired.ts";
import { summarise } from "../engine/results/summary.ts";
import { addTallies, EMPTY_TALLY, type Tally } from "../engine/results/tally.ts";
import type { Plan, Setup } from "../engine/scenario/plan.ts";
import { timeCells, timeOf } from "../engine/scenario/timing.ts";
import { startProgress } from "../host/progress.ts";
import { ChunkSource, pieces } from "./chunks.ts";
import { firstTwins } from "./run.ts";
import type { RunSettings } from "./settings.ts";

/** After so many trials, a candidate is dropped if the 95% interval of its difference from the leader lies under 0. */
const CHECKS = [30, 120];
/** The quickest candidates enter first: so many, and then twice as many each time. */
const FIRST_ENTRANTS = 4;

export interface Contest {
  /** They have one link, one seed and one number of trials. */
  readonly candidates: readonly Setup[];
  /** The genie on the same draws, if no candidate's gross rate can pass its own. */
  readonly genie?: Setup;
}

/** The winner's place among each contest's candidates. Of equals, the first wins. */
export async function winnersOf(contests: readonly Contest[], settings: RunSettings): Promise<number[]> {
  const total = sum(contests.flatMap(({ candidates }) => candidates.map(({ scenario }) => scenario.trials)));
  const bar = await startProgress(total, settings);
  let passed = 0;
  const settle = (trials: number): void => bar.update(passed += trials);
  const setups = contests.flatMap(({ candidates, genie }) => genie ? [...candidates, genie] : candidates);
  return await bar.during(() =>
    ChunkSource.during(settings, (source) => {
      const measure = measurer(source, setups);
      return Promise.all(contests.map((contest) => winnerOf(contest, measure, settle)));
    })
  );
}

type Measure = (setup: Setup, trials: number) => Promise<Measured>;

/** Runs a setup's first trials, once for all its twins. */
function measurer(source: ChunkSource, setups: readonly Setup[]): Measure {
  const twins = new Map(firstTwins(setups).map((twin, point) => [setups[point]!, twin]));
  const tallies = new Map<string, Promise<Tally>>();
  const run = async (setup: Setup, trials: number): Promise<Tally> => {
    let total = EMPTY_TALLY;
    await source.each([setup], pieces([trials]), (_, tally) => total = addTallies(total, tally));
    return total;
  };
  return async (setup, trials) => {
    const twin = twins.get(setup)!;
    const key = `${twin} ${trials}`;
    if (!tallies.has(key)) tallies.set(key, run(setups[twin]!, trials));
    const tally = await tallies.get(key)!;
    return { tally, statistics: summarise(tally, setup) };
  };
}

function netRateOf({ statistics }: Measured): number {
  return Number(statistics.net_rate);
}

/** `settle` is told of the trials that have been run or spared. */
async function winnerOf(
  { candidates, genie }: Contest,
  measure: Measure,
  settle: (trials: number) => void,
): Promise<number> {
  const { trials } = candidates[0]!.scenario;
  const twins = firstTwins(candidates);
  const distinct = candidates.filter((_, i) => twins[i] === i);
  const timeNeeded = (plan: Plan): number => timeOf(plan.scenario, ...leastSpent(plan));
  let waiting = distinct.toSorted((a, b) => timeNeeded(a) - timeNeeded(b));
  let leader = waiting[0]!;
  let unsettled = candidates.length;
  for (let count = FIRST_ENTRANTS; waiting.length > 0; count *= 2) {
    const entrants = [leader, ...waiting.splice(0, count)];
    leader = await race(distinct.filter((each) => entrants.includes(each)), trials, measure);
    if (genie && waiting.length > 0) {
      // Beams take long to design, so a candidate is not even set up if it would lose with perfect ones.
      const [led, ideal] = await Promise.all([measure(leader, trials), measure(genie, trials)]);
      const rate = Number(ideal.statistics.rate);
      waiting = waiting.filter((plan) =>
        timeCells(plan.scenario, ...leastSpent(plan), rate).net_rate! >= netRateOf(led)
      );
    }
    settle((unsettled - waiting.length) * trials);
    unsettled = waiting.length;
  }
  return candidates.indexOf(leader);
}

/** The best of the entrants, on more and more trials of those that may still be. */
async function race(entrants: readonly Setup[], trials: number, measure: Measure): Promise<Setup> {
  let left = entrants;
  for (const count of [...CHECKS.filter((each) => each < trials), trials]) {
    if (left.length === 1) break;
    const measured = await Promise.all(left.map((setup) => measure(setup, count)));
    const best = maxBy(span(0, left.length), (i) => netRateOf(measured[i]!));
    const hasHope = (i: number): boolean =>
      count < trials && Number(pairedColumns(measured[i]!, measured[best]).net_rate_diff_high ?? Infinity) >= 0;
    left = left.filter((_, i) => i === best || hasHope(i));
  }
  return left[0]!;
}

/** No alignment spends less. A scan may leave pilots unused, and any method may be told to stop early. */
export function leastSpent({ scenario, schedule, policy }: Plan): [pilots: number, rounds: number] {
  const spendsAll = scenario.epsilon === null && (isAdaptive(policy) || policy.kind === "fixed");
  if (!spendsAll) return [1, 1];
  const rounds = schedule.first.map((turn) => turn.rounds?.length ?? (isAdaptive(policy) ? turn.pilots : 1));
  return [sum(schedule.first.map((turn) => turn.pilots)), sum(rounds)];
}
