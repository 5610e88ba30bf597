/// <reference lib="dom" />
// Keeps the address on the setting that is shown.

/** Safari refuses more than 100 changes in 30 s. After a burst they are spaced out, and the last always lands. */
const BURST = 40, WINDOW_MS = 30_000, SPACING_MS = 600;

let wanted = "", written: number[] = [], timer: ReturnType<typeof setTimeout> | undefined;

export function keepAddress(hash: string): void {
  wanted = hash;
  written = written.filter((time) => performance.now() - time < WINDOW_MS);
  if (written.length < BURST) write("replaceState");
  else timer ??= setTimeout(() => write("replaceState"), SPACING_MS);
}

/** Lets the browser's Back button return to the present setting. */
export function markHistory(): void {
  write("replaceState");
  write("pushState");
}

function write(how: "replaceState" | "pushState"): void {
  clearTimeout(timer);
  timer = undefined;
  if (how === "replaceState" && location.hash === wanted) return;
  written.push(performance.now());
  try {
    history[how](null, "", new URL(wanted, location.href));
  } catch (error) {
    // A browser may refuse, in a sandboxed frame or after too many changes. The page works without it.
    if (!(error instanceof DOMException && error.name === "SecurityError")) throw error;
  }
}
