// How a run is carried out.
import { availableParallelism } from "node:os";
import { between, checkFields, checkValue, field, SWITCH, whole } from "../engine/scenario/field.ts";
import { type Warn, warnOnConsole } from "../engine/support/errors.ts";
import { environment } from "../host/files.ts";
import { type ChunkCache, defaultCache } from "./cache.ts";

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
