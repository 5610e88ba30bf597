// The console of a cell, which prints below it.
import { formatCell } from "../../../engine/support/markup.ts";
import { displayOf, toHtml } from "../../../tables/display.ts";
import { postOutput } from "./stand_ins.ts";

function inWords(value: unknown): string {
  return typeof value === "number" || value instanceof Error ? String(value) : formatCell(value) || String(value);
}

export function log(...values: unknown[]): void {
  postOutput({ kind: "text", content: values.map(inWords).join(" ") });
}

function table(data: unknown): void {
  const rows = Object.entries(typeof data === "object" ? data ?? {} : {}).map(([index, value]) => ({
    "(index)": index,
    ...typeof value === "object" ? value : { value },
  }));
  if (rows.length === 0) return log(data);
  postOutput({ kind: "html", content: toHtml(displayOf(rows, "all")) });
}

export const cellConsole = { log, info: log, warn: log, error: log, debug: log, dir: log, table };
