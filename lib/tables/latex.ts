// A table for a paper, in LaTeX with booktabs.
import { sum } from "../engine/math/sequences.ts";
import { formatCell } from "../engine/support/markup.ts";
import type { Row } from "../engine/support/rows.ts";
import {
  type ColumnChoice,
  displayOf,
  intervalKey,
  isUnmet,
  NOT_MET,
  notesOf,
  questionKey,
  unitOf,
} from "./display.ts";
import { headingOf, inWords } from "./headings.ts";
import { escapeLatex } from "./latex_text.ts";
import { textIn } from "./main_columns.ts";
import { hasInterval, OPEN_END, type Rounded, roundedOf, withEnds } from "./rounding.ts";

export interface LatexOptions {
  readonly columns?: ColumnChoice;
  /** Opens the caption, as plain text. */
  readonly caption?: string;
  /** The reader's name of a row's method. */
  readonly methodOf?: (row: Row) => string;
}

/** In characters at \footnotesize, with the gaps: about what a journal's column of 3.5 inches holds. */
const ONE_COLUMN = 62;
/** In characters: a heading is broken into lines of this length, or of its widest cell's. */
const HEADING_WIDTH = 10;
/** The main table of `select`, which has no scenario to choose its columns by. */
const OF_SELECTION = /^(method|pilots|rounds|(top1|gain_loss_db)(_low|_high)?|gain_loss_p90_db|lost_rate)$/;

/** A column of the tabular. An interval has its own, so that the values line up. */
interface Column {
  readonly align: string;
  readonly cells: readonly string[];
}

/** A statistic that is listed with both of its ends shares a heading with them. */
export function latexTable(
  table: readonly Row[],
  { columns = "main", caption = "", methodOf }: LatexOptions = {},
): string {
  const display = displayOf(table, columns);
  const { rows } = display;
  const isSelection = columns === "main" && display.names.includes("top1");
  const listed = display.names.filter((name) => !isSelection || OF_SELECTION.test(name));
  const folded = [...display.folded, ...listed.filter((name) => hasInterval(listed, name))];
  const names = listed.filter((name) => !folded.some((stem) => name === `${stem}_low` || name === `${stem}_high`));
  const textOf = (row: Row, name: string): string =>
    name === "method" && methodOf && row.method ? methodOf(row) : formatCell(row[name]);

  const parts = names.map((name) => {
    const isText = rows.some((row) => typeof (row[name] ?? 0) !== "number");
    const rounded = rows.map((row): Rounded => {
      if (isUnmet(row, name)) return { value: NOT_MET };
      if (isText) return { value: textOf(row, name) };
      const { value, ends } = roundedOf(row, name);
      return folded.includes(name) ? { value, ends } : { value };
    });
    const plain = rounded.map(withEnds);
    const width = plain.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    const heading = headingLines(name, width);
    const values = rounded.map(({ value }) => isText ? escapeLatex(value) : number(value));
    const intervals = rounded.map(({ ends }) => ends ? `$[${ends.map(maths).join(", ")}]$` : "");
    const tabular: Column[] = [{ align: isText ? "l" : "r", cells: values }];
    if (intervals.some(Boolean)) tabular.push({ align: "@{~}l", cells: intervals });
    return { plain, heading, tabular, width: Math.max(width, ...heading.map(({ length }) => length)) };
  });

  const depth = Math.max(0, ...parts.map(({ heading }) => heading.length));
  const header = Array.from({ length: depth }, (_, line) =>
    parts.map(({ heading, tabular }) => {
      const text = escapeLatex(heading[line - depth + heading.length] ?? "");
      return tabular.length > 1 ? `\\multicolumn{2}{c}{${text}}` : text;
    }));
  const tabular = parts.flatMap((part) => part.tabular);
  const body = rows.map((_, i) => tabular.map(({ cells }) => cells[i]!));
  const word = (name: string): string => {
    if (name !== textIn(rows, "versus")) return inWords(name);
    const baseline = rows.find(({ method }) => method === name);
    return textOf(baseline ?? { method: name }, "method");
  };
  const hasIntervals = tabular.length > parts.length;
  const key = [
    ...questionKey(rows, names, word),
    ...hasIntervals ? [intervalKey(parts.map(({ plain }) => plain))] : [],
  ];
  const notes = notesOf({ shared: display.shared, key }, caption).join(" ");
  const float = sum(parts.map(({ width }) => width + 2)) > ONE_COLUMN ? "table*" : "table";
  const line = (cells: readonly string[]): string => `    ${cells.join(" & ")} \\\\`;
  return [
    "% Needs \\usepackage{booktabs}.",
    `\\begin{${float}}`,
    "  \\centering",
    ...notes ? [`  \\caption{${escapeLatex(notes)}}`, "  \\smallskip"] : [],
    "  \\footnotesize",
    "  \\setlength{\\tabcolsep}{4pt}",
    `  \\begin{tabular}{${tabular.map(({ align }) => align).join("") || "l"}}`,
    "    \\toprule",
    ...header.map(line),
    "    \\midrule",
    ...body.map(line),
    "    \\bottomrule",
    "  \\end{tabular}",
    `\\end{${float}}`,
    "",
  ].join("\n");
}

/** The words of the heading, in lines, and then its unit. */
function headingLines(column: string, cellWidth: number): string[] {
  const lines: string[] = [];
  for (const word of headingOf(column).split(" ")) {
    const fits = lines.length > 0 && lines.at(-1)!.length + 1 + word.length <= Math.max(cellWidth, HEADING_WIDTH);
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  const unit = unitOf(column);
  return unit ? [...lines, `(${unit})`] : lines;
}

function maths(written: string): string {
  if (written === OPEN_END) return "\\ldots";
  return written.replace("Infinity", "\\infty").replace(/e\+?(-?\d+)$/, " \\cdot 10^{$1}");
}

/** A missing number is a dash. */
function number(written: string): string {
  if (written === "") return "--";
  return /^-?(\d|Infinity)/.test(written) ? `$${maths(written)}$` : escapeLatex(written);
}
