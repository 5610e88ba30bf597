// Between rows and polars.
import pl, { type DataFrame } from "nodejs-polars";
import { fieldOfColumn } from "../engine/scenario/fields.ts";
import type { Cell, Row } from "../engine/support/rows.ts";

/** Beside the fields', these columns hold whole numbers. Every other number is a float, whatever its values. */
const COUNTS = new Set(["trial", "large_errors", "pilots_used", "test_rows", "calibration_rows", "table_version"]);

/** A frame with the columns of all the rows. A missing cell is null. */
export function toFrame(rows: readonly object[]): DataFrame {
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  return pl.DataFrame(Array.from(names, (name) => {
    const values = rows.map((row) => (row as Row)[name] ?? null);
    // A field of words is a column of text even where it is blank throughout, so that two tables can be joined.
    const blank = ["choice", "text"].includes(fieldOfColumn(name)?.kind ?? "") ? "" : undefined;
    const kind = typeof (values.find((value) => value !== null) ?? blank);
    const type = kind === "string" ? pl.Utf8 : kind === "boolean" ? pl.Bool : pl.Float64;
    const series = pl.Series(name, values, type);
    const isWhole = COUNTS.has(name) || fieldOfColumn(name)?.isWhole;
    return isWhole && type === pl.Float64 ? series.cast(pl.Int64) : series;
  }));
}

/** `Shape` is the caller's knowledge of the columns, and is not checked. */
export function toRows<Shape = Row>(frame: DataFrame): Shape[] {
  const names = frame.columns;
  const columns = frame.getColumns().map((series) =>
    (series.toArray() as (Cell | bigint)[]).map((cell) => typeof cell === "bigint" ? Number(cell) : cell)
  );
  const blank: Row = Object.fromEntries(names.map((name) => [name, null]));
  return Array.from({ length: frame.height }, (_, place) => {
    // Copies of one object share its layout, and are filled far sooner than new ones.
    const row = { ...blank };
    for (let column = 0; column < names.length; column++) row[names[column]!] = columns[column]![place] ?? null;
    return row as Shape;
  });
}
