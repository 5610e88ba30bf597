// What takes the place of Jupyter, polars and the file system in a browser. `build.ts` lists the modules that it replaces.
import type { DataFrame } from "nodejs-polars";
import { InputError } from "../../../engine/support/errors.ts";
import type { Row } from "../../../engine/support/rows.ts";
import type { Bundle } from "../../../host/jupyter.ts";
import type { ProgressBar } from "../../../host/progress.ts";
import type { ApiEntry } from "../../../notebook/api_entries.ts";
import type { Output, RunReply } from "../site/types.ts";

export { sha256 as nativeSha256 } from "../../../engine/support/digest.ts";

/** A loop that prints for ever would otherwise flood the page, and its Stop button. */
const MOST_OUTPUTS = 200;

let room = 0;

export function post(reply: RunReply): void {
  (globalThis as unknown as { postMessage(reply: RunReply): void }).postMessage(reply);
}

/** Until then nothing is shown, since the cells above are running. */
export function beginOutput(): void {
  room = MOST_OUTPUTS;
}

export function postOutput(output: Output): void {
  if (room > 0) post(--room > 0 ? output : { kind: "error", content: "Further output is not shown." });
}

export function display({ "image/svg+xml": svg, "text/html": html, "text/plain": text = "" }: Bundle): Promise<void> {
  postOutput(
    svg ? { kind: "svg", content: svg } : html ? { kind: "html", content: html } : { kind: "text", content: text },
  );
  return Promise.resolve();
}

/** `build.ts` appends them to the script, since a page cannot run `deno doc`. */
declare const API_ENTRIES: ApiEntry[];

export const apiEntries = (): Promise<ApiEntry[]> => Promise.resolve(API_ENTRIES);
export const inNotebook = (): boolean => true;
export const toPng = (): Promise<Uint8Array> => Promise.resolve(new Uint8Array());

// The page stops a cell by ending its worker, and shows that it is running.
export const breathe = (): Promise<void> => Promise.resolve();
export const interruptSignal = (): undefined => undefined;
export const warnOfEditedLibrary = (): void => {};
export const startProgress = (): Promise<ProgressBar> => Promise.resolve({ update() {}, during: (work) => work() });

function needsInstalling(what: string): () => never {
  return () => {
    throw new InputError(`${what} is not available in this page. Run the notebook with \`deno task lab\`.`, {
      code: "unavailable",
    });
  };
}

const withFiles = needsInstalling("A file, or a trained network,");
export {
  withFiles as checkModel,
  withFiles as differencesOf,
  withFiles as findModel,
  withFiles as loadMethodFile,
  withFiles as modelPitfalls,
  withFiles as needOf,
  withFiles as readArrayFile,
  withFiles as readModel,
  withFiles as readPathsFile,
};

/** A call of something that the page lacks says so. Each function has its public name, by which `help` finds it. */
export function asModule<Known extends object>(owner: string, known: Known): Known {
  return new Proxy(known, {
    get(target, name): unknown {
      if (typeof name !== "string") return undefined;
      const member: unknown = Reflect.get(target, name) ?? needsInstalling(`${owner}.${name}`);
      return typeof member === "function" ? Object.defineProperty(member, "name", { value: name }) : member;
    },
  });
}

/** Gives its rows, and does none of polars' own work. */
export function toFrame(rows: readonly object[]): DataFrame {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const polars = ["filter", "groupBy", "join", "partitionBy", "pivot", "select", "sort", "withColumn", "withColumns"];
  return {
    ...Object.fromEntries(polars.map((name) => [name, needsInstalling(`Polars' ${name}`)])),
    columns,
    height: rows.length,
    getColumns: needsInstalling("Polars' getColumns"),
    head: (count: number) => toFrame(rows.slice(0, count)),
    toRecords: () => rows.map((row) => Object.fromEntries(columns.map((name) => [name, (row as Row)[name] ?? null]))),
  } as unknown as DataFrame;
}

export function toRows(frame: DataFrame): Row[] {
  return frame.toRecords() as Row[];
}
