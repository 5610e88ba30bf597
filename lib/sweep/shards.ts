// A study split over machines: shard i of n takes every n-th chunk, and `merge` adds them in the unsharded order.
// A search cannot know its chunks beforehand, so with a goal a shard takes every n-th problem.
import { sum } from "../engine/math/sequences.ts";
import { addSpreads, addTallies, EMPTY_TALLY, type Tally } from "../engine/results/tally.ts";
import { trialsToRun } from "../engine/scenario/plan.ts";
import { sha256 } from "../engine/support/digest.ts";
import { FieldError, InputError, quote, type Warn, warnOnConsole } from "../engine/support/errors.ts";
import type { Row } from "../engine/support/rows.ts";
import { startProgress } from "../host/progress.ts";
import { pointKey } from "./cache.ts";
import { ChunkSource, type Piece, pieces } from "./chunks.ts";
import { summaryRows } from "./result_rows.ts";
import type { RunSettings } from "./settings.ts";
import { readShard, restoredPoint, type Shard, shardText, type Share, storedPoint } from "./shard_file.ts";
import { answerRows, solveAll } from "./solve/answers.ts";
import type { Study } from "./study.ts";
import { type Baseline, pairingOf } from "./versus.ts";

export const MOST_SHARDS = 100_000;

export function parseShare(text: string): Share {
  const [index = NaN, count = NaN] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new FieldError("shard", text, `give i/n with 1 ≤ i ≤ n ≤ ${MOST_SHARDS}, as in 3/8`);
}

/** Names the study that a shard belongs to. */
export function studyDigest({ setups, problems, versus, goal }: Study): string {
  const timings = setups.map(({ scenario: { pilotUs, delayUs, frameUs } }) => [pilotUs, delayUs, frameUs]);
  const ladders = problems.map(({ values }) => sha256(values.join()));
  return sha256(JSON.stringify([setups.map(pointKey), setups.map(trialsToRun), timings, versus, goal, ladders]));
}

/** How many shards, up to `most`, the study has work for. */
export function usefulShards({ setups, problems, goal }: Study, most: number): number {
  if (goal) return Math.min(most, problems.length);
  return pieces(setups.map(trialsToRun)).take(most).toArray().length;
}

/** Whether a file is whole, and is this share of the study with this digest. */
export function isShardOf(path: string, digest: string, { index, count }: Share): boolean {
  try {
    const shard = readShard(path);
    return shard.job === digest && shard.index === index && shard.count === count;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Runs one share, and returns the text of its shard file. */
export async function runShard(study: Study, share: Share, settings: RunSettings): Promise<string> {
  if (settings.precision !== null) {
    const remedy = "a shard cannot tell when to stop; give a number of trials";
    throw new FieldError("precision", settings.precision, remedy, "conflict");
  }
  const { setups, problems, versus, goal } = study;
  const isMine = (_: unknown, i: number): boolean => i % share.count === share.index - 1;
  const shard = { ...share, job: studyDigest(study), versus, goal, points: setups.map(storedPoint) };
  if (goal) {
    const solved = await solveAll(problems.filter(isMine), goal, settings);
    const answers = solved.map((answer) => ({ ...answer, point: storedPoint(answer.point) }));
    return shardText({ ...shard, tallies: [], answers });
  }
  const mine = pieces(setups.map(trialsToRun)).filter(isMine).toArray();
  const bar = await startProgress(sum(mine.map(({ start, end }) => end - start)), settings);
  const tallies: Tally[] = [];
  const firstOfPoint = new Map<number, number>();
  let done = 0;
  // A spread is far larger than the other sums, and the order in which it is added does not show.
  const take = ({ point }: Piece, { spread, ...sums }: Tally): void => {
    const first = firstOfPoint.get(point) ?? tallies.length;
    firstOfPoint.set(point, first);
    tallies.push(sums);
    tallies[first] = { ...tallies[first]!, spread: addSpreads(tallies[first]!.spread, spread) };
    done += sums.trials;
    bar.update(done);
  };
  await bar.during(() => ChunkSource.during(settings, (source) => source.each(setups, mine, take)));
  return shardText({ ...shard, tallies });
}

/** The table that the unsharded study gives. `versus` replaces the baseline that the shards were run with, if any. */
export function mergeShards(paths: readonly string[], warn: Warn = warnOnConsole, versus?: Baseline): Row[] {
  const shards = wholeSet(paths);
  const { count, goal, points: stored } = shards[0]!;
  const baseline = versus ?? shards[0]!.versus;
  if (goal) {
    const answers = stored.map((_, i) => shards[i % count]!.answers![Math.floor(i / count)]!);
    return answerRows(
      answers.map((answer) => ({ ...answer, point: restoredPoint(answer.point) })),
      goal,
      warn,
      baseline,
    );
  }
  const points = stored.map(restoredPoint);
  const totals = points.map(() => EMPTY_TALLY);
  pieces(points.map(trialsToRun)).forEach(({ point }, i) => {
    totals[point] = addTallies(totals[point]!, shards[i % count]!.tallies[Math.floor(i / count)]!);
  });
  if (baseline && totals.some(({ spread }) => !spread)) {
    const remedy = "these shards are of an earlier release, and hold nothing to pair their trials by; run them again";
    throw new FieldError("versus", baseline.method?.[0], remedy, "unsupported");
  }
  return summaryRows(points, totals, baseline && pairingOf(points, baseline, warn));
}

/** The shards in their order. Refuses any that are missing, repeated or of another study. */
function wholeSet(paths: readonly string[]): Shard[] {
  if (paths.length === 0) {
    throw new InputError("Cannot merge nothing: give the shard files", { code: "missing-shards" });
  }
  const byIndex = new Map<number, { path: string; shard: Shard }>();
  let first: Shard | undefined;
  for (const path of paths) {
    const shard = readShard(path), twin = byIndex.get(shard.index);
    first ??= shard;
    if (shard.job !== first.job || shard.count !== first.count) {
      const rule = "the same scenario, trials, seed, question, input files, code in lib and number of shards";
      throw new InputError(
        `Cannot merge ${quote(path)} with ${quote(paths[0])}: they do not match; shards need ${rule}`,
        { code: "mismatched-shards", path },
      );
    }
    if (twin) {
      throw new InputError(
        `Cannot merge ${quote(path)}: shard ${shard.index} is repeated from ${quote(twin.path)}; give each once`,
        { code: "repeated-shard", path },
      );
    }
    byIndex.set(shard.index, { path, shard });
  }
  const { count } = first!;
  const missing = Array.from({ length: count }, (_, i) => i + 1).filter((index) => !byIndex.has(index));
  if (missing.length > 0) {
    throw new InputError(
      `Cannot merge: shards ${quote(missing)} of ${count} are missing; run them and give all the files`,
      { code: "missing-shards", value: missing },
    );
  }
  return Array.from({ length: count }, (_, i) => byIndex.get(i + 1)!.shard);
}
