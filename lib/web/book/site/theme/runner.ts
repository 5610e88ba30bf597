// Runs cells in a worker, one at a time, so that a loop that never ends can be stopped.
// Each run has a new worker, so that nothing that an earlier one changed can alter its result.
import { withBase } from "vitepress";
import type { Output, RunReply, RunRequest } from "../types.ts";

let worker: Worker | undefined, endRun: ((last?: Output) => void) | undefined, engine: string | undefined;

/** Does nothing unless a cell is running. */
export function stop(): void {
  if (!endRun) return;
  worker?.terminate();
  endRun({ kind: "error", content: "Stopped. Your code is kept." });
}

/** Throws a syntax error with its line and column. */
async function toJavaScript(code: string): Promise<string> {
  const { transform } = await import("sucrase");
  return transform(code, { transforms: ["typescript"], disableESTransforms: true }).code;
}

async function requestOf(above: readonly string[], code: string): Promise<RunRequest> {
  const inCellAbove = (error: Error): never => {
    throw new SyntaxError(`A cell above has an error, so mend or reset that one: ${error.message}`);
  };
  const { returningLast } = await import("./last_value.ts");
  return {
    code: returningLast(await toJavaScript(code)),
    above: await Promise.all(above.map(toJavaScript)).catch(inCellAbove),
  };
}

/** The address of a copy in memory, so that only the first run needs the connection. */
async function loadEngine(): Promise<string> {
  const script = await fetch(withBase("/engine.js")).then((reply) => reply.ok ? reply.blob() : null).catch(() => null);
  if (!script) throw new Error("The engine could not be loaded. Check the connection, and run again.");
  return engine = URL.createObjectURL(script);
}

/** Resolves when the cell has ended, or was stopped. What it did not await may show more, until the next run. */
export function run(above: readonly string[], code: string, show: (output: Output) => void): Promise<void> {
  stop();
  worker?.terminate();
  return new Promise((resolve) => {
    const end = endRun = (last?: Output): void => {
      endRun = undefined;
      if (last) show(last);
      resolve();
    };
    Promise.all([requestOf(above, code), engine ?? loadEngine()]).then(([request, address]) => {
      if (endRun !== end) return;
      worker = new Worker(address);
      worker.onmessage = ({ data }: MessageEvent<RunReply>) => data.kind === "done" ? end() : show(data);
      worker.onerror = ({ message }) => {
        show({ kind: "error", content: message ?? "The engine could not be started." });
        stop();
      };
      worker.postMessage(request);
    }).catch((error) => endRun === end && end({ kind: "error", content: String(error) }));
  });
}
