// The worker in which one cell runs, after the cells above it.
import * as Plot from "@observablehq/plot";
import { formatCell } from "../../../engine/support/markup.ts";
import { windowForPlot } from "../../../plot/observable.ts";
import type { RunRequest } from "../site/types.ts";
import { lib, notebook, paper } from "./library.ts";
import { beginOutput, post, postOutput } from "./stand_ins.ts";

type Evaluate = (code: string) => Promise<void>;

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
    await evaluate(code);
  } catch (error) {
    post({ kind: "error", content: place + String(error) });
  }
  post({ kind: "done" });
}

function inWords(value: unknown): string {
  return typeof value === "number" ? String(value) : formatCell(value) || String(value);
}

console.log =
  console.info =
  console.warn =
  console.error =
    (...values: unknown[]) => postOutput({ kind: "text", content: values.map(inWords).join(" ") });
Object.assign(globalThis, {
  window: windowForPlot,
  onmessage: ({ data }: MessageEvent<RunRequest>) => runCell(data),
});
