// A sweep split over machines: shard i of n takes every n-th chunk, and `merge` adds them in the unsharded order.
import { sum } from "../engine/math/sequences.ts";
import { addTallies, EMPTY_TALLY, type Tally } from "../engine/results/tally.ts";
import { planOf, type Setup, trialsToRun } from "../engine/scenario/plan.ts";
import { withoutCode } from "../engine/scenario/stored_form.ts";
import { seal, sha256, unseal } from "../engine/support/digest.ts";
import { FieldError, fileError, InputError, quote } from "../engine/support/errors.ts";
import type { Row } from "../engine/support/rows.ts";
import { startProgress } from "../host/progress.ts";
import { readText } from "../host/text_file.ts";
import { pointKey } from "./cache.ts";
import { shardPointFromVersion2, type StoredPoint, tallyFromVersion1 } from "./old_shards.ts";
import { type Point, summaryRows } from "./result_rows.ts";
import { computePieces, type Piece, pieces, type RunSettings } from "./run.ts";

const FORMAT = "beam20q-shard";
const VERSION = 3;
const LIMIT_MB = 500;
export const MOST_SHARDS = 100_000;

/** Shard `index` of `count`, from 1. */
export interface Share {
  readonly index: number;
  readonly count: number;
}

interface Shard extends Share {
  readonly format: string;
  readonly version: number;
  /** Equal for the shards of one sweep, and for no others. */
  readonly job: string;
  readonly points: readonly StoredPoint[];
  readonly tallies: readonly Tally[];
}

export function parseShare(text: string): Share {
  const [index = NaN, count = NaN] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new FieldError("shard", text, `give i/n with 1 ≤ i ≤ n ≤ ${MOST_SHARDS}, as in 3/8`);
}

function trialsOf(points: readonly Point[]): number[] {
  return points.map(trialsToRun);
}

/** Names the sweep that a shard belongs to. */
export function sweepDigest(setups: readonly Setup[]): string {
  const timings = setups.map(({ scenario: { pilotUs, delayUs, frameUs } }) => [pilotUs, delayUs, frameUs]);
  return sha256(JSON.stringify([setups.map(pointKey), trialsOf(setups), timings]));
}

/** Whether a file is whole, and is this share of the sweep with this digest. */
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
export async function runShard(setups: readonly Setup[], share: Share, settings: RunSettings): Promise<string> {
  if (settings.precision !== null) {
    throw new FieldError(
      "precision",
      settings.precision,
      "a shard cannot tell when to stop; give a number of trials",
      "conflict",
    );
  }
  const mine = (): IteratorObject<Piece> =>
    pieces(trialsOf(setups)).filter((_, i) => i % share.count === share.index - 1);
  const bar = await startProgress(sum(mine().map(({ start, end }) => end - start).toArray()), settings);
  const tallies: Tally[] = [];
  let done = 0;
  await bar.during(() =>
    computePieces(setups, mine(), settings, (_, tally) => {
      tallies.push(tally);
      bar.update(done += tally.trials);
    })
  );
  const points = setups.map(({ scenario, antennas, overrides, inputs }) => ({
    scenario: withoutCode(scenario),
    antennas,
    acted: overrides,
    inputs,
  }));
  const job = sweepDigest(setups);
  return seal({ format: FORMAT, version: VERSION, ...share, job, points, tallies } satisfies Shard);
}

/** The table that the unsharded sweep gives. Refuses shards that are missing, repeated or of another sweep. */
export function mergeShards(paths: readonly string[]): Row[] {
  if (paths.length === 0) {
    throw new InputError("Cannot merge nothing: give the shard files", { code: "missing-shards" });
  }
  const byIndex = new Map<number, { path: string; shard: Shard }>();
  let first: Shard | undefined;
  for (const path of paths) {
    const shard = readShard(path), twin = byIndex.get(shard.index);
    first ??= shard;
    if (shard.job !== first.job || shard.count !== first.count) {
      const rule = "the same scenario, trials, seed, input files, code in lib and number of shards";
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
  const shard = (byIndex.get(1)?.shard ?? first)!;
  const { count } = shard;
  const points = shard.points.map(restored);
  const missing = Array.from({ length: count }, (_, i) => i + 1).filter((index) => !byIndex.has(index));
  if (missing.length > 0) {
    throw new InputError(
      `Cannot merge: shards ${quote(missing)} of ${count} are missing; run them and give all the files`,
      { code: "missing-shards", value: missing },
    );
  }
  const totals = points.map(() => EMPTY_TALLY);
  pieces(trialsOf(points)).forEach(({ point }, i) => {
    totals[point] = addTallies(totals[point]!, byIndex.get(i % count + 1)!.shard.tallies[Math.floor(i / count)]!);
  });
  return summaryRows(points, totals);
}

/** The row names the fields that acted in the release that ran it. Version 1 did not record those, and named all. */
function restored({ scenario, antennas, acted: overrides = {}, inputs }: StoredPoint): Point {
  return { ...planOf(scenario, antennas), overrides, inputs };
}

function readShard(path: string): Shard {
  const shard = unseal<Shard>(readText(path, LIMIT_MB));
  if (shard?.format !== FORMAT) {
    throw fileError("damaged-file", path, "it is damaged, or is no shard; run that shard again");
  }
  if (shard.version === 1) {
    return {
      ...shard,
      points: shard.points.map(shardPointFromVersion2),
      tallies: shard.tallies.map(tallyFromVersion1),
    };
  }
  if (shard.version === 2) return { ...shard, points: shard.points.map(shardPointFromVersion2) };
  if (shard.version !== VERSION) {
    throw fileError(
      "unknown-version",
      path,
      `it has shard version ${shard.version} and this release reads ${VERSION}; upgrade`,
    );
  }
  return shard;
}
