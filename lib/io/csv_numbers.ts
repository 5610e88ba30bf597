import { fileError, quote } from "../engine/support/errors.ts";
import type { Csv } from "./csv.ts";

const BLANK = /^(|-|nan|na|n\/a|#n\/a|null|none)$/i;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Nearly every cell is such a number, and needs no tidying. */
const PLAIN = /^-?\d{1,20}(\.\d+)?$/;
/** Digits in threes, as in 1,234 or 1.234.567: the mark may separate thousands. */
const GROUPED = { ".": /^[+-]?[1-9]\d{0,2}(\.\d{3})+$/, ",": /^[+-]?[1-9]\d{0,2}(,\d{3})+$/ };

type Mark = "." | ",";

/** Whether a cell stands for no value. */
export function isBlank(cell: string): boolean {
  return BLANK.test(cell);
}

/** The numbers in the given columns of each row. A blank cell is NaN. */
export function readNumbers(csv: Csv, columns: readonly number[]): Float64Array[] {
  const decimal = decimalMark(csv, columns), grouping = decimal === "." ? "," : ".";
  return csv.rows.map(({ cells, line }) =>
    Float64Array.from(columns, (column) => {
      const cell = cells[column] ?? "";
      if (decimal === "." && PLAIN.test(cell)) return Number(cell);
      if (BLANK.test(cell)) return NaN;
      const [whole = "", ...fraction] = tidy(cell).split(decimal);
      const text = [GROUPED[grouping].test(whole) ? whole.replaceAll(grouping, "") : whole, ...fraction].join(".");
      if (NUMBER.test(text) && !(decimal === "," && whole.includes(".") && !GROUPED["."].test(whole))) {
        if (Number.isFinite(Number(text))) return Number(text);
      }
      throw fileError(
        "bad-cell",
        csv.path,
        `${quote(cell)} in column ${quote(csv.names[column])} is not a number; correct it`,
        line,
      );
    })
  );
}

/** Undoes typographic minus signs, and spaces or apostrophes between thousands. A legacy no-break space arrives as U+FFFD. */
function tidy(cell: string): string {
  return cell.replace(/[−–]/g, "-").replace(/(?<=\d)[\s'’\uFFFD](?=\d{3}(?!\d))/g, "");
}

/** The file's decimal mark, from the cells that can be read in one way only. */
function decimalMark({ path, rows, delimiter }: Csv, columns: readonly number[]): Mark {
  let sure: { mark: Mark; cell: string; line: number } | undefined, unsure: typeof sure;
  for (const { cells, line } of rows) {
    for (const column of columns) {
      const cell = cells[column] ?? "", at = Math.max(cell.lastIndexOf("."), cell.lastIndexOf(","));
      if (at < 0 || !/^[\d\s.,'’\uFFFD+−–e-]+$/i.test(cell)) continue;
      const mark = cell[at] as Mark;
      if (GROUPED[mark].test(tidy(cell))) {
        if (mark === "," || delimiter === ";") unsure ??= { mark, cell, line };
      } else if ((sure ??= { mark, cell, line }).mark !== mark) {
        const clash = `${quote(cell)} has another decimal mark than ${quote(sure.cell)} on line ${sure.line}`;
        throw fileError("ambiguous-number", path, `${clash}; use one throughout`, line);
      }
    }
  }
  if (!sure && unsure) {
    const remedy = "write numbers with no thousands separator, and one of them with other than three decimals";
    throw fileError(
      "ambiguous-number",
      path,
      `${quote(unsure.cell)} may hold a decimal mark or thousands; ${remedy}`,
      unsure.line,
    );
  }
  return sure?.mark ?? ".";
}

/** The unit of angle that a column's name states, if any. */
export function angleUnit(name: string): "degrees" | "radians" | undefined {
  if (/rad(ians?|s)?$|(^|_)rad(ians?|s)?_/.test(name)) return "radians";
  return /deg(rees?|s)?($|_)/.test(name) ? "degrees" : undefined;
}
