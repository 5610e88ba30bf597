// Runs a replay's methods over its test rows, in legs, on the workers.
import { span, sum } from "../engine/math/sequences.ts";
import type { Calibration } from "../engine/select/calibration.ts";
import { rowsAt, type Survey } from "../engine/select/readings.ts";
import { followsRows, type Leg, type Played, playLeg, type Replay, usesFixedOrder } from "../engine/select/replay.ts";
import { openingLength, openingProbes } from "../engine/select/selector.ts";
import { Pool } from "../host/pool.ts";
import { startProgress } from "../host/progress.ts";
import { inSharedMemory } from "./replay_memory.ts";
import type { RunSettings } from "./settings.ts";

const LEG_ROWS = 250;
/** Fewer test rows than this are done before a worker has started. */
const FEWEST_SHARED = 500;

/** A method, with the counts of probes that one pass over the rows can score. */
export type Pass = Pick<Leg, "method" | "pilots" | "rounds">;

/** For each pass and each of its counts, the beam that is named at each row. No figure depends on the workers. */
export async function replayAll(
  calibration: Calibration,
  test: Survey,
  passes: readonly Pass[],
  { workers, progress, onProgress }: RunSettings,
): Promise<number[][][]> {
  const count = test.beams.length,
    isLong = count >= FEWEST_SHARED,
    most = Math.max(...passes.flatMap(({ pilots }) => pilots));
  const needsOrder = passes.some(({ method, rounds }) => usesFixedOrder(method) || rounds);
  const opening = openingLength(calibration), length = needsOrder ? Math.min(most, calibration.probes) : 0;
  const order = openingProbes(calibration, "fixed", Math.max(opening, length));
  const replay: Replay = {
    calibration,
    openings: { adaptive: order.slice(0, opening), fixed: needsOrder ? order.slice(0, length) : undefined },
  };
  const legs = span(0, count / LEG_ROWS).map((leg) =>
    rowsAt(test, span(leg * LEG_ROWS, Math.min(count, (leg + 1) * LEG_ROWS)))
  );
  const total = count * sum(passes.map(({ method, pilots }) => followsRows(method) ? pilots.length : 1));
  const bar = await startProgress(total, { progress: progress && isLong, onProgress }, "rows");
  const script = new URL("./replay_worker.ts", import.meta.url);
  let shared: Replay | undefined;
  const pool = new Pool<Replay, Leg, Played>(isLong ? workers : 1, {
    script,
    runHere: playLeg,
    pack: (whole) => shared ??= { ...whole, calibration: inSharedMemory(calibration) },
  });
  let done = 0;
  const play = async (leg: Leg): Promise<Played> => {
    const played = await pool.run(replay, leg);
    bar.update(done += leg.rows.beams.length, leg.method);
    return played;
  };
  const inOrder = async (pass: Pass, pilots: number): Promise<number[]> => {
    const played: Played[] = [];
    for (const rows of legs) played.push(await play({ ...pass, pilots: [pilots], rows, state: played.at(-1)?.state }));
    return played.flatMap(({ named }) => named[0]!);
  };
  const atOnce = async (pass: Pass): Promise<number[][]> => {
    const played = await Promise.all(legs.map((rows) => play({ ...pass, rows })));
    return pass.pilots.map((_, i) => played.flatMap(({ named }) => named[i]!));
  };
  return await bar.during(() =>
    pool.during(() =>
      Promise.all(
        passes.map((pass) =>
          followsRows(pass.method) ? Promise.all(pass.pilots.map((each) => inOrder(pass, each))) : atOnce(pass)
        ),
      )
    )
  );
}
