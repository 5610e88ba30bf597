import process from "node:process";
import { inNotebook, liveDisplay } from "./jupyter.ts";

export interface ProgressBar {
  /** `note` is shown after the count. */
  update(done: number, note?: string): void;
  /** Runs the work, and ends the bar: on `count`, or else the last update, or as stopped if the work throws. */
  during<T>(work: () => Promise<T>, count?: () => number): Promise<T>;
}

const REFRESH_MS = 200;

const NO_PROGRESS: ProgressBar = { update() {}, during: (work) => work() };

export interface ProgressOptions {
  readonly progress?: boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

/** A bar below the cell in a notebook, or on standard error if that is a terminal, unless the options say otherwise. */
export async function startProgress(
  total: number,
  { progress = true, onProgress }: ProgressOptions = {},
  unit = "trials",
): Promise<ProgressBar> {
  if (!progress) return NO_PROGRESS;
  if (onProgress) return { ...NO_PROGRESS, update: (done) => onProgress(done, total) };
  if (inNotebook()) return notebookBar(total, unit, liveDisplay());
  if (!Deno.stderr.isTerminal()) return NO_PROGRESS;
  const { SingleBar } = await import("cli-progress");
  const bar = new SingleBar({
    format: `{bar} {percentage}%  {value}/{total} ${unit}  {eta_formatted} left  {note}`,
    stream: process.stderr,
    clearOnComplete: true,
    linewrap: true,
    barsize: 20,
    barCompleteChar: "█",
    barIncompleteChar: "░",
  });
  bar.start(total, 0, { note: "" });
  return {
    update: (done, note = "") => bar.update(done, { note }),
    during: (work) => work().finally(() => bar.stop()),
  };
}

/** Ends on a line that holds no timing, so that a saved notebook does not change from run to run. */
export function notebookBar(total: number, unit: string, output: ReturnType<typeof liveDisplay>): ProgressBar {
  const digits = (value: number): string => value.toLocaleString("en-US");
  let shownAt = -Infinity, done = 0, isOver = false;
  const state = (): string => {
    const filled = Math.floor(20 * done / total);
    return `${"█".repeat(filled) + "░".repeat(20 - filled)} ${digits(done)} of ${digits(total)} ${unit}`;
  };
  const end = async (text: string): Promise<void> => {
    isOver = true;
    await output.update({ "text/plain": text });
    await output.close();
  };
  return {
    update(now: number, note = ""): void {
      done = now;
      if (isOver || performance.now() - shownAt < REFRESH_MS) return;
      shownAt = performance.now();
      output.update({ "text/plain": `${state()}  ${note}` });
    },
    async during<T>(work: () => Promise<T>, count = () => done): Promise<T> {
      this.update(0);
      const result = await work().catch(async (error) => {
        await end(`${state()}  Stopped, and not finished.`);
        throw error;
      });
      await end(`${digits(count())} ${unit}`);
      return result;
    },
  };
}
