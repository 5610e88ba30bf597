import type { DataFrame } from "nodejs-polars";

export type Data = DataFrame | readonly object[];
export type Datum = Readonly<Record<string, unknown>>;

/** A frame is a proxy whose `in` looks for columns, so it is known by a method. */
export function isFrame(value: unknown): value is DataFrame {
  return typeof (value as DataFrame | null)?.getColumns === "function";
}

export function chartRows(data: Data): readonly Datum[] {
  return isFrame(data) ? data.toRecords() : data as Datum[];
}
