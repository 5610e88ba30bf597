/// <reference lib="dom" />
// Long computations, between the browser's frames.

/** In milliseconds: the longest that the page is kept from answering, and the time between drawings. */
const SLICE = 12, REDRAW = 300;

interface Job {
  readonly isDone: boolean;
  work(): Promise<void>;
}

/** Draws at once, now and then, and at the end. It stops early when the job is no longer wanted. */
export async function workOn(job: Job, isWanted: () => boolean, draw: () => void): Promise<void> {
  for (let drawn = -Infinity; isWanted();) {
    if (job.isDone || performance.now() - drawn > REDRAW) {
      draw();
      drawn = performance.now();
    }
    if (job.isDone) return;
    await new Promise((resume) => setTimeout(resume));
    for (const end = performance.now() + SLICE; performance.now() < end && !job.isDone;) await job.work();
  }
}
