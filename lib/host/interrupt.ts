// Interrupting a cell kills Deno's kernel and its variables, unless something listens for the signal.
import { inNotebook } from "./jupyter.ts";

/** Work that holds the thread lets signals and output through this often. */
const BREATH_MS = 100;

let controller = new AbortController(), breathedAt = 0;

if (inNotebook()) {
  Deno.addSignalListener("SIGINT", () => {
    const interrupted = controller;
    controller = new AbortController();
    interrupted.abort(
      new Error(
        "Interrupted. Your variables are kept, and a cached sweep or a checkpointed training resumes when run again.",
      ),
    );
  });
}

/** Aborts at the next interrupt of a notebook's cell. Elsewhere Ctrl-C ends the program, and this never aborts. */
export function interruptSignal(): AbortSignal {
  return controller.signal;
}

/** Await it inside a long loop. It throws once the signal has aborted. */
export async function breathe(signal?: AbortSignal): Promise<void> {
  if (performance.now() - breathedAt > BREATH_MS) {
    await new Promise((resolve) => setTimeout(resolve));
    breathedAt = performance.now();
  }
  signal?.throwIfAborted();
}
