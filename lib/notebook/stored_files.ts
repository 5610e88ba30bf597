// The committed tables, and the samples by which a run tells whether the code would still give them.
import { join } from "node:path";
import { parseJson } from "../engine/support/json.ts";
import type { Row } from "../engine/support/rows.ts";
import { environment, exists, projectPath, writeAtomic } from "../host/files.ts";
import { readText } from "../host/text_file.ts";
import { rowsDifference } from "../tables/difference.ts";
import { readRows } from "../tables/file_formats.ts";
import { stage } from "./results.ts";

/** Every statistic of a row's first trials, in the order of the columns. */
export type Sample = number[];

/** By a name that digests all that the sample's rows rest on. */
export type Samples = Record<string, Sample>;

/** Whether `reproduce` runs this notebook with the flag. */
export function hasFlag(flag: "--long" | "--retrain" | "--check"): boolean {
  return environment("BEAM20Q_FLAGS")?.includes(flag) ?? false;
}

function dataPath(...parts: string[]): string {
  return join(environment("BEAM20Q_DATA") ?? projectPath("data"), ...parts);
}

export async function committedRows(name: string): Promise<Row[]> {
  return exists(dataPath(`${name}.parquet`)) ? await readRows(dataPath(`${name}.parquet`)) : [];
}

/** `engine` is the digest of the code that gave them. */
export function readSamples(name: string): { engine?: string; recorded: Samples } {
  const path = dataPath("samples", `${name}.json`);
  const { engine, ...recorded } = (exists(path) ? parseJson(path, readText(path, 10)) : {}) as { engine?: string };
  return { engine, recorded };
}

/** Hands them to `reproduce`, one on each line. Elsewhere nothing is written. */
export function writeSamples(name: string, entries: readonly (readonly [string, Sample | string])[]): void {
  if (!stage()) return;
  const lines = entries.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`);
  writeAtomic(join(stage()!, "samples", `${name}.json`), `{\n${lines.join(",\n")}\n}\n`);
}

/** To eight digits, which is more than `isSame` compares. */
export function sampleOfCells(cells: readonly unknown[]): Sample {
  return cells.filter((cell) => cell !== null).map((cell) => Number(Number(cell).toPrecision(8)));
}

export function isSame(recorded: Sample | undefined, fresh: Sample): boolean {
  const asRows = (sample: Sample): Row[] => sample.map((value) => ({ value }));
  return recorded !== undefined && !rowsDifference(asRows(recorded), asRows(fresh));
}
