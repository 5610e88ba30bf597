// Runs cells in a worker, one at a time, so that a loop that never ends can be stopped.
import { withBase } from "vitepress";
import type { Output, RunReply, RunRequest } from "../types.ts";

let worker: Worker | undefined, endRun: ((last?: Output) => void) | undefined;

/** Does nothing unless a cell is running. */
export function stop(): void {
  if (!endRun) return;
  worker?.terminate();
  worker = undefined;
  endRun({ kind: "error", content: "Stopped. Your code is kept." });
}

/** Throws a syntax error with its line and column. */
async function toJavaScript(code: string): Promise<string> {
  const { transform } = await import("sucrase");
  return transform(code, { transforms: ["typescript"], disableESTransforms: true }).code;
}

/** Resolves when the cell has ended, or was stopped. */
export async function run(above: readonly string[], code: string, show: (output: Output) => void): Promise<void> {
  const inCellAbove = (error: Error): never => {
    throw new SyntaxError(`A cell above has an error, so mend or reset that one: ${error.message}`);
  };
  let request: RunRequest;
  try {
    request = { code: await toJavaScript(code), above: await Promise.all(above.map(toJavaScript)).catch(inCellAbove) };
  } catch (error) {
    return show({ kind: "error", content: String(error) });
  }
  stop();
  await new Promise<void>((resolve) => {
    endRun = (last) => {
      endRun = undefined;
      if (last) show(last);
      resolve();
    };
    worker ??= new Worker(withBase("/engine.js"));
    worker.onmessage = ({ data }: MessageEvent<RunReply>) => data.kind === "done" ? endRun?.() : show(data);
    worker.onerror = ({ message }) => {
      show({
        kind: "error",
        content: message ?? "The engine could not be loaded. Check the connection, and run again.",
      });
      stop();
    };
    worker.postMessage(request);
  });
}
