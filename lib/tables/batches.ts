// Tables that come a batch of rows at a time, and are never held whole.
import { Buffer } from "node:buffer";
import { join } from "node:path";
import type { DataFrame } from "nodejs-polars";
import { FieldError } from "../engine/support/errors.ts";
import type { Batches } from "../engine/support/rows.ts";
import { replaceAtomic } from "../host/files.ts";
import { withScratchFolder } from "../host/scratch.ts";
import { tableFormat, toCsv, toJson, withoutArrowHint } from "./file_formats.ts";

/** Polars holds a few of Parquet's row groups at once, so they are kept small. */
const GROUP_ROWS = 20_000;

/** Joins the whole texts of batches into that of one table. */
export class TextJoiner {
  #isFirst = true;

  constructor(readonly format: "csv" | "json") {}

  /** The part of a batch's text, which ends in a line break, that follows the earlier ones. */
  next(whole: string): string {
    const isFirst = this.#isFirst;
    this.#isFirst = false;
    const text = whole.slice(0, -1);
    // The first line of CSV is its header, and the first and last of JSON are its brackets.
    const body = this.format === "csv" ? text : text.slice(0, text.lastIndexOf("\n"));
    if (isFirst) return body;
    return (this.format === "csv" ? "" : ",") + body.slice(body.indexOf("\n"));
  }

  get end(): string {
    return this.format === "csv" ? "\n" : "\n]\n";
  }
}

async function eachFrame({ example, each }: Batches, take: (frame: DataFrame) => void): Promise<void> {
  const { toFrame } = await import("./frames.ts"); // polars loads only when it is needed
  await each((rows) => take(toFrame([{ ...rows[0], ...example }, ...rows]).slice(1, rows.length)));
}

/** A frame holds its cells in far less memory than rows do. */
export async function frameOf(batches: Batches): Promise<DataFrame> {
  const { default: pl } = await import("nodejs-polars");
  const frames: DataFrame[] = [];
  await eachFrame(batches, (frame) => frames.push(frame));
  return pl.concat(frames, { how: "vertical", rechunk: false });
}

/** The file appears whole or not at all. */
export async function writeBatches(path: string, batches: Batches): Promise<void> {
  const format = tableFormat(path);
  if (format === "parquet") return await withScratchFolder((folder) => writeParquet(path, batches, folder));
  if (format === "csv" || format === "json") {
    return await withScratchFolder((folder) => writeText(path, batches, format, folder));
  }
  throw new FieldError(
    "out",
    path,
    "a row for each trial is too much to typeset; end the name in .parquet, .csv or .json",
  );
}

async function writeText(path: string, batches: Batches, format: "csv" | "json", folder: string): Promise<void> {
  const scratch = join(folder, "table");
  const joiner = new TextJoiner(format);
  const append = (text: string): void => Deno.writeTextFileSync(scratch, text, { append: true });
  await batches.each((rows) => append(joiner.next(format === "csv" ? toCsv(rows) : toJson(rows))));
  append(joiner.end);
  replaceAtomic(path, (draft) => Deno.copyFileSync(scratch, draft));
}

/** Each batch becomes a file, and polars streams those into one. */
async function writeParquet(path: string, batches: Batches, folder: string): Promise<void> {
  const { default: pl } = await import("nodejs-polars");
  let count = 0;
  await eachFrame(batches, (frame) => {
    count++;
    frame.writeParquet(join(folder, `part${String(count).padStart(6, "0")}.parquet`), { compression: "lz4" });
  });
  const whole = join(folder, "table.parquet");
  await pl.scanParquet(join(folder, "part*.parquet")).sinkParquet(whole, { rowGroupSize: GROUP_ROWS }).collect({
    streaming: true,
  });
  mendFooter(whole);
  replaceAtomic(path, (draft) => Deno.copyFileSync(whole, draft));
}

/** A Parquet file ends with its footer, the footer's length in four bytes, and four bytes of magic. */
function mendFooter(path: string): void {
  using file = Deno.openSync(path, { read: true, write: true });
  const lastBytes = (count: number): Buffer => {
    const bytes = Buffer.alloc(count);
    file.seekSync(-count, Deno.SeekMode.End);
    file.readSync(bytes);
    return bytes;
  };
  const tail = lastBytes(8 + lastBytes(8).readUInt32LE(0));
  file.seekSync(-tail.length, Deno.SeekMode.End);
  file.writeSync(withoutArrowHint(tail));
}
