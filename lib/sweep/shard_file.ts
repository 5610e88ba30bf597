// The file that holds one share of a study. docs/formats.md describes it.
import type { Tally } from "../engine/results/tally.ts";
import { planOf } from "../engine/scenario/plan.ts";
import { withoutCode } from "../engine/scenario/stored_form.ts";
import { seal, unseal } from "../engine/support/digest.ts";
import { fileError } from "../engine/support/errors.ts";
import { readText } from "../host/text_file.ts";
import { shardPointFromVersion2, type StoredPoint, tallyFromVersion1 } from "./old_shards.ts";
import type { Point } from "./result_rows.ts";
import type { Solution } from "./solve/solver.ts";
import type { Question } from "./study.ts";

const FORMAT = "beam20q-shard";
const VERSION = 3;
const LIMIT_MB = 500;

/** Shard `index` of `count`, from 1. */
export interface Share {
  readonly index: number;
  readonly count: number;
}

export interface Shard extends Share, Question {
  /** Equal for the shards of one study, and for no others. */
  readonly job: string;
  readonly points: readonly StoredPoint[];
  /** Of every n-th chunk. The first of a point's holds the spread of them all. */
  readonly tallies: readonly Tally[];
  /** With a goal, in place of the tallies: of every n-th problem. */
  readonly answers?: readonly Solution<StoredPoint>[];
}

export function shardText(shard: Shard): string {
  return seal({ format: FORMAT, version: VERSION, ...shard });
}

export function storedPoint({ scenario, antennas, overrides, inputs }: Point): StoredPoint {
  return { scenario: withoutCode(scenario), antennas, acted: overrides, inputs };
}

/** The row names the fields that acted in the release that ran it. Version 1 did not record those, and named all. */
export function restoredPoint({ scenario, antennas, acted: overrides = {}, inputs }: StoredPoint): Point {
  return { ...planOf(scenario, antennas), overrides, inputs };
}

export function readShard(path: string): Shard {
  const shard = unseal<Shard & { format: string; version: number }>(readText(path, LIMIT_MB));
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
