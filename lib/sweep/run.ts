// Schedules chunks: reads the cache, keeps the pool fed, and hands back the results in a fixed order.
import { availableParallelism } from "node:os";
import { sum } from "../engine/math/sequences.ts";
import { isPrecise, lossInterval } from "../engine/results/intervals.ts";
import { addTallies, chunkEnd, EMPTY_TALLY, type Tally } from "../engine/results/tally.ts";
import { between, checkFields, checkValue, field, SWITCH, whole } from "../engine/scenario/field.ts";
import { type Setup, trialsToRun } from "../engine/scenario/plan.ts";
import { isPortable, methodName } from "../engine/scenario/scenario.ts";
import { effectiveScenario } from "../engine/scenario/stored_form.ts";
import { type Warn, warnOnConsole } from "../engine/support/errors.ts";
import { formatNumber } from "../engine/support/markup.ts";
import type { Row } from "../engine/support/rows.ts";
import { environment } from "../host/files.ts";
import { Pool } from "../host/pool.ts";
import { startProgress } from "../host/progress.ts";
import { RESTART_NEEDED } from "../host/restart.ts";
import { sceneAdvice } from "./advice.ts";
import { type ChunkCache, defaultCache, pointKey } from "./cache.ts";
import { ENGINE, refuseEditedEngine } from "./engine.ts";
import { summaryRows } from "./result_rows.ts";
import { trialWork } from "./trial_work.ts";

/** How to run. Only `precision` changes the result. */
export interface RunOptions {
  /** The threads to use. All cores by default. */
  readonly workers?: number;
  /** Whether to keep finished chunks on disk and reuse them. On by default. */
  readonly cache?: boolean;
  /** Stop a point once its 95% interval is within this share of its loss (0.05 or "5%"). `trials` is then the cap. */
  readonly precision?: number | `${number}%`;
  /** Whether to show a progress bar. On by default. */
  readonly progress?: boolean;
  /** Is told how many trials are done, in place of that bar. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Receives each warning in place of the console: its message, and an object with its `code`. */
  readonly onWarning?: Warn;
}

export const RUN_FIELDS = {
  workers: field(whole(1, 256), null, "threads to use; all cores"),
  cache: field(SWITCH, true, "keep or reuse finished chunks"),
  precision: field(
    { ...between(0, 1), expects: "a share, as in 0.05 or 5%", takesPercent: true },
    null,
    "run each point until its interval is this tight, as in 5%",
  ),
  progress: field(SWITCH, true, "show a progress bar"),
};

export interface RunSettings {
  readonly workers: number;
  readonly cache?: ChunkCache;
  readonly precision: number | null;
  readonly progress: boolean;
  readonly onProgress?: RunOptions["onProgress"];
  readonly warn: Warn;
}

export function runSettings({ onWarning, onProgress, ...options }: RunOptions = {}): RunSettings {
  type Checked = { workers: number | null; cache: boolean; precision: number | null; progress: boolean };
  const { workers, cache, precision, progress } = checkFields<Checked>(RUN_FIELDS, options),
    usual = Number(environment("BEAM20Q_WORKERS") ?? availableParallelism());
  checkValue("BEAM20Q_WORKERS", RUN_FIELDS.workers, Math.min(usual, 256));

  return {
    workers: workers ?? usual,
    cache: cache ? defaultCache(onWarning ?? warnOnConsole) : undefined,
    precision,
    progress,
    onProgress,
    warn: onWarning ?? warnOnConsole,
  };
}

/** A chunk of one point: its trials start … end − 1. */
export interface Piece {
  readonly point: number;
  readonly start: number;
  readonly end: number;
}

/** All pieces of all points, in order. It moves on from a point once `isFinished` says so. */
export function* pieces(trials: readonly number[], isFinished?: (point: number) => boolean): Generator<Piece> {
  for (const [point, count] of trials.entries()) {
    for (let start = 0; start < count && !isFinished?.(point); start = chunkEnd(start, count)) {
      yield { point, start, end: chunkEnd(start, count) };
    }
  }
}

/** Chunks that may be under way at once, for each worker. It bounds memory, and what `precision` wastes. */
const LOOK_AHEAD = 4;

/** Computes the pieces, and passes each tally to `take` in the pieces' own order. */
export async function computePieces(
  setups: readonly Setup[],
  wanted: Iterable<Piece>,
  { workers, cache }: RunSettings,
  take: (piece: Piece, tally: Tally) => void,
): Promise<void> {
  refuseEditedEngine();
  const pool = new Pool(workers, trialWork()), keys = setups.map(pointKey);
  const compute = async ({ point, start, end }: Piece): Promise<Tally> => {
    const setup = setups[point]!, store = isPortable(setup.scenario) ? cache : undefined;
    const cached = store?.read(keys[point]!, start) ?? EMPTY_TALLY;
    if (cached.trials === end - start) return cached;
    const extendsCache = cached.trials < end - start;
    const { tally, engine } = await pool.run(setup, { start, end, done: extendsCache ? cached : EMPTY_TALLY });
    if (engine !== ENGINE) throw new Error(RESTART_NEEDED);
    if (extendsCache) store?.write(keys[point]!, start, tally);
    return tally;
  };
  const underWay: { piece: Piece; tally: Promise<Tally> }[] = [];
  const takeFirst = async (): Promise<void> => {
    const { piece, tally } = underWay.shift()!;
    take(piece, await tally);
  };
  await pool.during(async () => {
    for (const piece of wanted) {
      const tally = compute(piece);
      tally.catch(() => {}); // reported when its turn comes
      if (underWay.push({ piece, tally }) >= LOOK_AHEAD * workers) await takeFirst();
    }
    while (underWay.length > 0) await takeFirst();
  });
}

/** Runs every point to its number of trials, or until it is precise enough. Returns a row for each. */
export async function runPoints(setups: readonly Setup[], settings: RunSettings): Promise<Row[]> {
  const { precision, warn } = settings, twins = firstTwins(setups);
  const trials = setups.map((setup, point) => twins[point] === point ? trialsToRun(setup) : 0);
  const tallies = setups.map(() => EMPTY_TALLY), finished = new Set<number>();
  const label = (point: number): string =>
    `${methodName(setups[point]!.scenario)} at ${setups[point]!.scenario.snr} dB`;
  const bar = await startProgress(sum(trials), settings);
  let passed = 0;
  await bar.during(
    () =>
      computePieces(setups, pieces(trials, (point) => finished.has(point)), settings, ({ point, end }, tally) => {
        if (finished.has(point)) return;
        const total = tallies[point] = addTallies(tallies[point]!, tally);
        passed += tally.trials;
        if (precision !== null && isPrecise(lossInterval(total, setups[point]!), precision)) {
          finished.add(point);
          passed += trials[point]! - end;
        }
        bar.update(passed, `${label(point)}: ${formatNumber((total.loss[0] + total.loss[2]) / total.trials)} rad²`);
      }),
    () => sum(tallies.map((tally) => tally.trials)),
  );
  if (precision !== null) {
    for (const [point, cap] of trials.entries()) {
      if (cap > 0 && !finished.has(point)) {
        warn(`${label(point)} reached its cap of ${cap} trials short of the precision; raise the trials`, {
          code: "precision-not-reached",
          field: "trials",
          value: cap,
        });
      }
    }
  }
  const rows = summaryRows(setups, twins.map((point) => tallies[point]!));
  for (const advice of sceneAdvice(setups, rows)) warn(advice, { code: "fails-on-scene" });
  return rows;
}

/**
 * For each point, the first that differs from it only in fields that do not act, or in its name for Kalman's filter.
 * Such twins must give the same trials, so only the first is run.
 */
export function firstTwins(setups: readonly Setup[]): number[] {
  const firsts = new Map<string, number>();
  return setups.map((setup, point) => {
    if (!isPortable(setup.scenario)) return point; // two closures may share a name
    const effective = effectiveScenario(setup);
    const gain = effective.gain === "mmse-predictive" ? "kalman" : effective.gain;
    const key = `${pointKey({ ...setup, scenario: { ...effective, gain } })} ${effective.trials}`;
    if (!firsts.has(key)) firsts.set(key, point);
    return firsts.get(key)!;
  });
}
