// Schedules chunks: reads the cache, keeps the pool fed, and hands back the results in a fixed order.
import { type Chunk, chunkEnd, EMPTY_TALLY, type Tally } from "../engine/results/tally.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { isPortable } from "../engine/scenario/scenario.ts";
import { Pool } from "../host/pool.ts";
import { RESTART_NEEDED } from "../host/restart.ts";
import { pointKey } from "./cache.ts";
import { ENGINE, refuseEditedEngine } from "./engine.ts";
import type { RunSettings } from "./settings.ts";
import { type Computed, trialWork } from "./trial_work.ts";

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

/** The workers and the cache of one run. */
export class ChunkSource {
  readonly #pool: Pool<Setup, Chunk, Computed>;
  readonly #keys = new WeakMap<Setup, string>();

  private constructor(readonly settings: RunSettings) {
    this.#pool = new Pool(settings.workers, trialWork());
  }

  /** Runs `body`, and then stops the workers. */
  static async during<T>(settings: RunSettings, body: (source: ChunkSource) => Promise<T>): Promise<T> {
    refuseEditedEngine();
    const source = new ChunkSource(settings);
    return await source.#pool.during(() => body(source));
  }

  /** Computes the pieces, and passes each tally to `take` in the pieces' own order. */
  async each(
    setups: readonly Setup[],
    wanted: Iterable<Piece>,
    take: (piece: Piece, tally: Tally) => void,
  ): Promise<void> {
    const underWay: { piece: Piece; tally: Promise<Tally> }[] = [];
    const takeFirst = async (): Promise<void> => {
      const { piece, tally } = underWay.shift()!;
      take(piece, await tally);
    };
    for (const piece of wanted) {
      const tally = this.#compute(setups[piece.point]!, piece);
      tally.catch(() => {}); // reported when its turn comes
      underWay.push({ piece, tally });
      if (underWay.length >= LOOK_AHEAD * this.settings.workers) await takeFirst();
    }
    while (underWay.length > 0) await takeFirst();
  }

  async #compute(setup: Setup, { start, end }: Piece): Promise<Tally> {
    const store = isPortable(setup.scenario) ? this.settings.cache : undefined;
    const key = this.#keys.get(setup) ?? pointKey(setup);
    this.#keys.set(setup, key);
    const cached = store?.read(key, start) ?? EMPTY_TALLY;
    if (cached.trials === end - start) return cached;
    const extendsCache = cached.trials < end - start;
    const { tally, engine } = await this.#pool.run(setup, { start, end, done: extendsCache ? cached : EMPTY_TALLY });
    if (engine !== ENGINE) throw new Error(RESTART_NEEDED);
    if (extendsCache) store?.write(key, start, tally);
    return tally;
  }
}
