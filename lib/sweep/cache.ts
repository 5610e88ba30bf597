import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { sum } from "../engine/math/sequences.ts";
import type { Tally } from "../engine/results/tally.ts";
import { FIELD_NAMES, FIELDS } from "../engine/scenario/fields.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { isClocked, methodName } from "../engine/scenario/scenario.ts";
import { seal, sha256, unseal } from "../engine/support/digest.ts";
import { InputError, quote, reason, type Warn, warnOnConsole } from "../engine/support/errors.ts";
import { environment, exists, listFolder, writeAtomic } from "../host/files.ts";
import { ENGINE } from "./engine.ts";

/** An entry is one small file, which takes whole blocks of the disk. */
const BLOCK_BYTES = 4096;
const DEFAULT_LIMIT_MB = 1024;
/** Evicting leaves this share of the limit, so that it is rare. */
const KEPT_SHARE = 0.8;

/** Names all that decides a point's trials: code and files by their contents, and not their number, or a timing that turns nothing. */
export function pointKey({ scenario, antennas, inputs }: Setup): string {
  const ofTime = isClocked(scenario) ? [] : FIELD_NAMES.filter((name) => FIELDS[name].isOfTime);
  const decisive = {
    ...scenario,
    method: methodName(scenario),
    antennas,
    ...Object.fromEntries(ofTime.map((name) => [name, null])),
    trials: null,
    array: null,
    paths: null,
    weights: null,
  };
  return sha256(JSON.stringify([ENGINE, decisive, inputs])).slice(0, 32);
}

/** The cache that the environment asks for, unless it is off. */
export function defaultCache(warn: Warn): ChunkCache | undefined {
  const base = ["XDG_CACHE_HOME", "LOCALAPPDATA"].map(environment).find((path) => path && isAbsolute(path));
  const folder = environment("BEAM20Q_CACHE") ?? join(base ?? join(homedir(), ".cache"), "beam20q");
  const limit = environment("BEAM20Q_CACHE_MB"), limitMb = Number(limit ?? DEFAULT_LIMIT_MB);
  if (!(limitMb > 0)) {
    throw new InputError(`Cannot use BEAM20Q_CACHE_MB ${quote(limit)}: give a number of megabytes above 0`, {
      code: "invalid-value",
      field: "BEAM20Q_CACHE_MB",
      value: limit,
    });
  }
  return folder === "off" ? undefined : new ChunkCache(folder, limitMb, warn);
}

interface Entry {
  readonly key: string;
  readonly start: number;
  readonly tally: Tally;
}

/**
 * Finished chunks on disk, a file each, in a folder for each point. Files appear whole, so any number of runs may
 * share the cache. Past its limit, the points that were used longest ago go.
 */
export class ChunkCache {
  #hasFailed = false;

  constructor(readonly folder: string, readonly limitMb: number, readonly warn: Warn = warnOnConsole) {}

  /** The tally of the chunk's first trials, or all of them. A damaged entry counts as none. */
  read(key: string, start: number): Tally | undefined {
    try {
      const entry = unseal<Entry>(Deno.readTextFileSync(this.#path(key, start)));
      if (start === 0) attempt(() => Deno.utimeSync(join(this.folder, key), new Date(), new Date()));
      return entry?.key === key && entry.start === start ? entry.tally : undefined;
    } catch {
      return undefined;
    }
  }

  /** The first failure gets a warning, and nothing more is written: the run does not need the cache. */
  write(key: string, start: number, tally: Tally): void {
    if (this.#hasFailed) return;
    const text = seal({ key, start, tally } satisfies Entry);
    const save = (): void => writeAtomic(this.#path(key, start), text);
    try {
      if (!attempt(save)) save(); // another run may have evicted the folder just then
      this.#count(blocksOf(text.length));
    } catch (error) {
      this.#hasFailed = true;
      this.warn(
        `the results are not cached: ${reason(error)} BEAM20Q_CACHE moves the cache, and --no-cache does without.`,
        { code: "cache-failed", path: this.folder },
      );
    }
  }

  /** The ledger has a byte for each block, so that no run needs to list the cache to know its size. */
  #count(blocks: number): void {
    const ledger = join(this.folder, "entries");
    const capacity = this.limitMb * 2 ** 20 / BLOCK_BYTES;
    const isNew = !exists(ledger);
    Deno.writeFileSync(ledger, new Uint8Array(blocks), { append: true });
    if (isNew || Deno.statSync(ledger).size > capacity) Deno.truncateSync(ledger, this.#evictTo(KEPT_SHARE * capacity));
  }

  /** Returns the blocks that are left. Only what a cache names is removed, since the folder may hold other files. */
  #evictTo(most: number): number {
    const points = listFolder(this.folder).filter((name) => /^[0-9a-f]{32}$/.test(name)).map((name) => {
      const path = join(this.folder, name);
      let usedAt = 0;
      attempt(() => usedAt = Number(Deno.statSync(path).mtime));
      const files = listFolder(path).filter((file) => /^\d+\.json$/.test(file));
      let blocks = 0;
      for (const file of files) attempt(() => blocks += blocksOf(Deno.statSync(join(path, file)).size));
      return { path, usedAt, files, blocks };
    });
    let count = sum(points.map(({ blocks }) => blocks));
    for (const { path, files, blocks } of points.sort((a, b) => a.usedAt - b.usedAt)) {
      if (count <= most) break;
      for (const file of files) attempt(() => Deno.removeSync(join(path, file)));
      attempt(() => Deno.removeSync(path));
      count -= blocks;
    }
    return count;
  }

  #path(key: string, start: number): string {
    return join(this.folder, key, `${start}.json`);
  }
}

function blocksOf(bytes: number): number {
  return Math.max(1, Math.ceil(bytes / BLOCK_BYTES));
}

/** For steps that a run sharing the cache may have made impossible, or needless. */
function attempt(step: () => unknown): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}
