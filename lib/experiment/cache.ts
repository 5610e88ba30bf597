import { homedir } from "node:os";
import { join } from "node:path";
import { seal, sha256, unseal } from "../io/digest.ts";
import { reason } from "../io/errors.ts";
import { writeAtomic } from "../io/files.ts";
import type { Setup } from "./setup.ts";
import type { Tally } from "./tally.ts";

/** Raise it with any change that alters a tally. cache_test.ts notices one. */
export const ENGINE_VERSION = 1;

/** Names all that decides a point's trials: files by their contents, and not how many trials there are. */
export function pointKey({ scenario, antennas, inputs }: Setup): string {
  const decisive = { ...scenario, antennas, trials: null, array: null, paths: null, weights: null };
  return sha256(JSON.stringify([ENGINE_VERSION, decisive, inputs])).slice(0, 32);
}

export function defaultCacheFolder(): string {
  const base = Deno.env.get("XDG_CACHE_HOME") ?? Deno.env.get("LOCALAPPDATA") ?? join(homedir(), ".cache");
  return Deno.env.get("BEAM20Q_CACHE") ?? join(base, "beam20q");
}

interface Entry {
  readonly key: string;
  readonly start: number;
  readonly tally: Tally;
}

/** Finished chunks on disk, a file each. Files appear whole, so any number of runs may share the folder. */
export class ChunkCache {
  constructor(readonly folder: string) {}

  /** The tally of the chunk's first trials, or all of them. A damaged entry counts as none. */
  read(key: string, start: number): Tally | undefined {
    try {
      const entry = unseal<Entry>(Deno.readTextFileSync(this.#path(key, start)));
      return entry?.key === key && entry.start === start ? entry.tally : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, start: number, tally: Tally): void {
    try {
      writeAtomic(this.#path(key, start), seal({ key, start, tally } satisfies Entry));
    } catch (error) {
      throw new Error(`${reason(error)} BEAM20Q_CACHE moves the cache, and --no-cache does without.`, { cause: error });
    }
  }

  #path(key: string, start: number): string {
    return join(this.folder, key, `${start}.json`);
  }
}
