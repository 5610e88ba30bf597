import type { RefusalCode } from "../engine/support/codes.ts";
import { InputError, reason, type Subject } from "../engine/support/errors.ts";
import { breathe, interruptSignal } from "./interrupt.ts";

/** A context comes with a worker's first task, and stays for the next ones. */
export interface WorkRequest<Context, Task> {
  readonly context?: Context;
  readonly task: Task;
}

/** A task that threw. A message between threads keeps no error's class, so its parts are sent. */
interface WorkFailure {
  readonly failure: string;
  /** Whether the user can correct it. */
  readonly isUsers: boolean;
  /** The details of an `InputError`. Any other fault of the user's is one of their own code. */
  readonly details?: Subject & { readonly code: RefusalCode };
}

/** What a worker reports of an error. A value at fault is left out, since it may not be fit to send. */
export function failureOf(error: unknown): WorkFailure {
  if (!(error instanceof InputError)) return { failure: reason(error), isUsers: false };
  const { code, field, path, line } = error;
  return { failure: reason(error), isUsers: true, details: { code, field, path, line } };
}

export type WorkReply<Result> = { readonly result: Result } | WorkFailure;

/** A worker's side of the exchange. */
export interface WorkerScope<Context, Task, Result> {
  onmessage: (event: MessageEvent<WorkRequest<Context, Task>>) => void;
  postMessage(reply: WorkReply<Result>): void;
}

/** One kind of work. */
export interface Work<Context, Task, Result> {
  readonly script: URL;
  runHere(context: Context, task: Task): Result | Promise<Result>;
  /** The context as a worker can be sent it. Undefined if it must stay on this thread. */
  pack(context: Context): Context | undefined;
}

interface Job<Context, Task, Result> {
  readonly context: Context;
  readonly task: Task;
  resolve(result: Result): void;
  reject(error: Error): void;
}

interface Hand<Context, Task, Result> {
  readonly worker: Worker;
  /** The context that it holds. */
  context?: Context;
  job?: Job<Context, Task, Result>;
}

/** Runs tasks on up to `size` workers, which start when first needed. A size of 1 uses this thread. */
export class Pool<Context, Task, Result> {
  readonly #hands: Hand<Context, Task, Result>[] = [];
  readonly #waiting: Job<Context, Task, Result>[] = [];
  #failure?: Error;
  #localQueue: Promise<unknown> = Promise.resolve();

  constructor(readonly size: number, readonly work: Work<Context, Task, Result>) {}

  run(context: Context, task: Task): Promise<Result> {
    if (this.size === 1 || !this.work.pack(context)) {
      const result = this.#localQueue.then(() => this.#runHere(context, task));
      return this.#localQueue = result;
    }
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#waiting.push({ context, task, resolve, reject });
      this.#dispatch();
    });
  }

  /** Stops the workers, and fails whatever has not finished. */
  close(failure: Error = new Error("The run has ended")): void {
    this.#failure ??= failure;
    for (const { worker, job } of this.#hands.splice(0)) {
      worker.terminate();
      job?.reject(this.#failure);
    }
    for (const job of this.#waiting.splice(0)) job.reject(this.#failure);
  }

  /** Runs `body`, and then closes. So does an interrupt. */
  async during<T>(body: () => Promise<T>): Promise<T> {
    const signal = interruptSignal(), interrupt = (): void => this.close(signal.reason as Error);
    signal.addEventListener("abort", interrupt);
    try {
      return await body();
    } finally {
      signal.removeEventListener("abort", interrupt);
      this.close();
    }
  }

  async #runHere(context: Context, task: Task): Promise<Result> {
    await breathe(); // lets progress be drawn, and an interrupt close the pool
    if (this.#failure) throw this.#failure;
    return await this.work.runHere(context, task);
  }

  #dispatch(): void {
    while (this.#waiting.length > 0) {
      const hand = this.#hands.find(({ job }) => !job) ?? (this.#hands.length < this.size ? this.#hire() : undefined);
      if (!hand) return;
      const { context, task } = hand.job = this.#waiting.shift()!;
      hand.worker.postMessage({ context: context === hand.context ? undefined : this.work.pack(context), task });
      hand.context = context;
    }
  }

  #hire(): Hand<Context, Task, Result> {
    const hand: Hand<Context, Task, Result> = { worker: new Worker(this.work.script, { type: "module" }) };
    const remedy = "Cached chunks are whole; run again, with fewer workers if memory is short.";
    const crash = (cause: string): void => this.close(new Error(`A worker crashed: ${cause}. ${remedy}`));
    hand.worker.onerror = (event) => {
      event.preventDefault();
      crash(event.message.split("\n")[0]!);
    };
    hand.worker.onmessage = ({ data }: MessageEvent<WorkReply<Result>>) => {
      if ("failure" in data) {
        const { failure, isUsers, details = { code: "own-code-failed" } } = data;
        return isUsers ? this.close(new InputError(failure, details)) : crash(failure);
      }
      hand.job!.resolve(data.result);
      hand.job = undefined;
      this.#dispatch();
    };
    this.#hands.push(hand);
    return hand;
  }
}
