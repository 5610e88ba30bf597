import process from "node:process";
import { inNotebook, liveDisplay } from "./jupyter.ts";

export interface ProgressBar {
  /** `note` is shown after the count. */
  update(done: number, note?: string): void;
  finish(done: number): Promise<void>;
}

const REFRESH_MS = 200;

export const NO_PROGRESS: ProgressBar = { update() {}, finish: () => Promise.resolve() };

/** A bar below the cell in a notebook, or on standard error if that is a terminal. */
export async function progressBar(total: number, unit: string): Promise<ProgressBar> {
  if (inNotebook()) return notebookBar(total, unit);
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
    finish: () => Promise.resolve(bar.stop()),
  };
}

/** Ends on a line that holds no timing, so that a saved notebook does not change from run to run. */
function notebookBar(total: number, unit: string): ProgressBar {
  const output = liveDisplay(), count = (value: number): string => value.toLocaleString("en-US");
  let shownAt = -Infinity;
  return {
    update(done: number, note = ""): void {
      if (performance.now() - shownAt < REFRESH_MS) return;
      shownAt = performance.now();
      const filled = Math.round(20 * done / total), bar = "█".repeat(filled) + "░".repeat(20 - filled);
      output.update({ "text/plain": `${bar} ${count(done)} of ${count(total)} ${unit}  ${note}` });
    },
    async finish(done: number): Promise<void> {
      await output.update({ "text/plain": `${count(done)} ${unit}` });
      await output.close();
    },
  };
}
