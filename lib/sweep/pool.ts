import { breathe } from "../host/interrupt.ts";
import { RESTART_NEEDED } from "../host/restart.ts";
import { InputError } from "../io/errors.ts";
import { isPortable } from "../scenario/scenario.ts";
import type { Setup } from "../scenario/setup.ts";
import { withoutCode } from "../scenario/stored_form.ts";
import { type TrialRunner, trialRunner } from "../simulate/simulator.ts";
import { ENGINE } from "./engine.ts";
import { type Chunk, EMPTY_TALLY, runChunk, type Tally } from "./tally.ts";
import type { WorkReply, WorkRequest } from "./worker.ts";

interface Job {
  readonly setup: Setup;
  readonly chunk: Chunk;
  resolve(tally: Tally): void;
  reject(error: Error): void;
}

interface Hand {
  readonly worker: Worker;
  /** The setup that it holds. */
  setup?: Setup;
  job?: Job;
}

/** Runs chunks on up to `size` workers, which start when first needed. A size of 1 uses this thread. */
export class Pool {
  readonly #hands: Hand[] = [];
  readonly #waiting: Job[] = [];
  #failure?: Error;
  #local?: { setup: Setup; run: TrialRunner };
  #localQueue = Promise.resolve(EMPTY_TALLY);

  constructor(readonly size: number, readonly script: URL = new URL("./worker.ts", import.meta.url)) {}

  run(setup: Setup, chunk: Chunk): Promise<Tally> {
    // A method written in a cell is a closure, which cannot be sent to a worker.
    if (this.size === 1 || !isPortable(setup.scenario)) {
      return this.#localQueue = this.#localQueue.then(() => this.#runHere(setup, chunk));
    }
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#waiting.push({ setup, chunk, resolve, reject });
      this.#dispatch();
    });
  }

  /** Stops the workers, and fails whatever has not finished. */
  close(failure: Error = new Error("The sweep has ended")): void {
    this.#failure ??= failure;
    for (const { worker, job } of this.#hands.splice(0)) {
      worker.terminate();
      job?.reject(this.#failure);
    }
    for (const job of this.#waiting.splice(0)) job.reject(this.#failure);
  }

  async #runHere(setup: Setup, chunk: Chunk): Promise<Tally> {
    await breathe(); // lets progress be drawn, and an interrupt close the pool
    if (this.#failure) throw this.#failure;
    if (this.#local?.setup !== setup) this.#local = { setup, run: await trialRunner(setup) };
    return runChunk(this.#local.run, chunk);
  }

  #dispatch(): void {
    while (this.#waiting.length > 0) {
      const hand = this.#hands.find(({ job }) => !job) ?? (this.#hands.length < this.size ? this.#hire() : undefined);
      if (!hand) return;
      const { setup, chunk } = hand.job = this.#waiting.shift()!;
      hand.worker.postMessage(
        {
          setup: setup === hand.setup ? undefined : { ...setup, scenario: withoutCode(setup.scenario) },
          chunk,
        } satisfies WorkRequest,
      );
      hand.setup = setup;
    }
  }

  #hire(): Hand {
    const hand: Hand = { worker: new Worker(this.script, { type: "module" }) };
    const crash = (cause: string): void =>
      this.close(
        new Error(
          `A worker crashed: ${cause}. Cached chunks are whole; run again, with fewer workers if memory is short.`,
        ),
      );
    hand.worker.onerror = (event) => {
      event.preventDefault();
      crash(event.message.split("\n")[0]!);
    };
    hand.worker.onmessage = ({ data }: MessageEvent<WorkReply>) => {
      if ("failure" in data) return data.isUsers ? this.close(new InputError(data.failure)) : crash(data.failure);
      if (data.engine !== ENGINE) return this.close(new Error(RESTART_NEEDED));
      hand.job!.resolve(data.tally);
      hand.job = undefined;
      this.#dispatch();
    };
    this.#hands.push(hand);
    return hand;
  }
}
