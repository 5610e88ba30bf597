// The worker in which one cell runs, after the cells above it.
import * as Plot from "@observablehq/plot";
import { windowForPlot } from "../../../plot/observable.ts";
import type { RunRequest } from "../site/types.ts";
import { cellConsole, log } from "./console.ts";
import { lib, notebook, paper } from "./library.ts";
import { beginOutput, post, postOutput } from "./stand_ins.ts";

type Evaluate = (code: string) => Promise<unknown>;

const AsyncFunction = async function (): Promise<void> {}.constructor as FunctionConstructor;
const NAMES = { Plot, lib, paper, ...notebook };

/** A direct `eval` sees the names that the cells above have declared. */
async function prepare(above: string): Promise<Evaluate> {
  const body = `{${above}\n;return (code$) => eval("(async () => {" + code$ + "\\n})()");}`;
  return await new AsyncFunction(...Object.keys(NAMES), `"use strict";${body}`)(...Object.values(NAMES));
}

async function runCell({ above, code }: RunRequest): Promise<void> {
  let place = "In a cell above: ";
  try {
    const evaluate = await prepare(above.join("\n;\n"));
    place = "";
    beginOutput();
    const last = await evaluate(code);
    if (typeof last === "object") await notebook.show(last);
    else if (last !== undefined) log(last);
  } catch (error) {
    post({ kind: "error", content: place + String(error) });
  }
  post({ kind: "done" });
}

Object.assign(console, cellConsole);
Object.assign(globalThis, {
  window: windowForPlot,
  onmessage: ({ data }: MessageEvent<RunRequest>) => runCell(data),
  onunhandledrejection(event: PromiseRejectionEvent): void {
    event.preventDefault();
    postOutput({ kind: "error", content: `In a call with no await: ${event.reason}` });
  },
});
