import { parse } from "node:path";
import { checkFields, field, FILE, SWITCH } from "../engine/scenario/field.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import { fileError, InputError } from "../engine/support/errors.ts";
import { checkWritable } from "../host/files.ts";
import { chartFormat } from "../plot/chart_format.ts";
import { readRows } from "../tables/file_formats.ts";
import type { Command } from "./command.ts";
import { type Flags, valuesOf } from "./flags.ts";

const COLUMN = { ...FILE, expects: "the name of a column" };
const PLOT_FIELDS = {
  out: field(FILE, null, "the chart's file, as .pdf, .svg or .png"),
  x: field(COLUMN, null, "the column along the x axis; the SNR, or the setting with the most values"),
  y: field(
    COLUMN,
    null,
    "the column along the y axis; mse, gain_loss_db, net_rate, a difference or the solved value, as suits the table",
  ),
  series: field(
    { ...FILE, expects: "columns, as in method,pilots" },
    null,
    "the columns that tell curves apart; all that vary",
  ),
  where: {
    ...FIELDS.arrayRows,
    expects: "column=value, as in snr_db=0",
    help: "draw only these rows, as in snr_db=0,pilots=16 or method=lws,neural",
  },
  title: field({ ...FILE, expects: "some text" }, null, "stands above the chart"),
  settings: field(SWITCH, true, "name the settings that were held fixed, below the chart"),
};

type Request = Record<"out" | "x" | "y" | "series" | "where" | "title", string | null> & { settings: boolean };

export const plot: Command = {
  summary: "Draw result tables, as a chart for a paper or a slide.",
  positionals: "TABLE …",
  groups: { Flags: PLOT_FIELDS },
  notes:
    "A table with a row for each trial gives the distribution of the error, or of --x. With --y too, it gives dots.\n" +
    "A PDF is 3.5 inches wide, or 7.16 for panels side by side, with its fonts embedded at 8 points.",
  examples: [
    "study.parquet --out loss.pdf",
    "study.parquet --x pilots --y lost_rate --series method --where snr_db=0 --out outage.pdf",
    "mine.parquet theirs.parquet --where method=lws,weighted --y gain_loss_p95_db --out both.pdf",
    "trials.parquet --x gain_loss_db --out tail.png",
  ],
  async run(flags: Flags, paths: readonly string[]): Promise<void> {
    const { out, x, y, series, where, title, settings } = checkFields<Request>(
      PLOT_FIELDS,
      valuesOf(flags, PLOT_FIELDS, "single"),
    );
    if (paths.length === 0) {
      throw new InputError("Cannot draw with no table: give one or more, as in plot study.parquet --out loss.pdf", {
        code: "invalid-value",
        value: paths,
      });
    }
    if (out === null) {
      throw new InputError("Cannot draw with no --out: name the chart's file, as in --out loss.pdf", {
        code: "missing-field",
        field: "out",
      });
    }
    chartFormat("out", out);
    checkWritable("out", out);
    const unreadable = paths.find((path) => !/\.(parquet|csv|json)$/i.test(path));
    if (unreadable !== undefined) {
      throw fileError(
        "wrong-format",
        unreadable,
        "give a table as .parquet, .csv or .json; `merge` makes one of shards",
      );
    }
    const { rowsWhere, tableChart } = await import("../plot/table/table_chart.ts");
    const { joinedTables } = await import("../plot/table/joined_tables.ts");
    const names = paths.map((path) => parse(path).name);
    const areDistinct = new Set(names).size === names.length;
    const tables = paths.map(async (path, i) => ({ name: areDistinct ? names[i]! : path, rows: await readRows(path) }));
    const rows = joinedTables(await Promise.all(tables));
    const axes = { x: x ?? undefined, y: y ?? undefined, series: series?.trim().split(/[,\s]+/) };
    const panels = [tableChart(where ? rowsWhere(rows, where) : rows, axes)].flat(2).map((chart, i) => ({
      ...chart,
      ...title && i === 0 && { title },
      ...!settings && { held: [] },
    }));
    await (await import("../plot/export.ts")).saveChart(out, [panels]);
  },
};
