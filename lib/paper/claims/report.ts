// The verdicts as Markdown: in plain words first, and the evidence apart.
import { keep, keptTable } from "../../notebook/results.ts";
import { showMarkdown } from "../../notebook/show.ts";
import { toFrame, toRows } from "../../tables/frames.ts";
import { COMPACT, type Verdict } from "./claim.ts";
import { type ClaimRow, judgeFigure, notebookOf } from "./judge.ts";

const WORDS: Readonly<Record<Verdict, string>> = {
  reproduced: "Reproduced",
  partly: "Partly reproduced",
  "not reproduced": "Not reproduced",
  "no verdict": "No verdict",
};

export const HOW_TO_READ =
  'A claim with several parts is "partly" reproduced if some of them hold. ± is one standard ' +
  "error, and brackets are 95% intervals. A gain in dB is the horizontal distance between two curves at equal MSE.";

export function markdownTable(header: readonly string[], lines: readonly (readonly string[])[]): string {
  return [header, header.map(() => ":--"), ...lines].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** A claim's verdict, and how it fared under the other readings of the paper. */
export function verdictLine({ claim, verdict }: ClaimRow, all: readonly ClaimRow[]): string {
  const tried = all.filter((row) => row.claim === claim && !row.reading.startsWith(COMPACT)),
    holding = tried.filter((row) => row.verdict === "reproduced").length;
  const isSettled = tried.length === 1 || verdict === "no verdict";
  const how = ` We tried ${tried.length} readings of the paper, and ${support(holding, tried.length)}.`;
  return `**${WORDS[verdict]}.**${isSettled ? "" : how}`;
}

function support(holding: number, tried: number): string {
  if (holding === tried) return `${tried === 2 ? "both" : "all"} support the claim`;
  if (holding === 0) return `${tried === 2 ? "neither" : "none"} supports the whole claim`;
  return `${holding} of them ${holding === 1 ? "supports" : "support"} the whole claim`;
}

/** The figures of more than a few claims would bury the verdicts, and stand only in the folded evidence. */
function verdictsMarkdown(rows: readonly ClaimRow[]): string {
  const isBrief = rows.filter((row) => row.is_main).length <= 3;
  return rows.filter((row) => row.is_main).map((row) =>
    `- ${row.claim}: _${row.says}_ ${
      isBrief ? `${verdictLine(row, rows)} ${row.measured}` : `**${WORDS[row.verdict]}.**`
    }`
  ).join("\n");
}

/** Each claim's criterion, and what it gives under each reading. The first reading is the one that counts. */
export function evidenceMarkdown(rows: readonly ClaimRow[]): string {
  return [...Map.groupBy(rows, (row) => row.claim)].map(([claim, readings]) =>
    `**${claim}.** ${readings[0]!.criterion}\n\n` + markdownTable(
      ["Reading", "Measured", "Verdict"],
      readings.map((row) => [row.reading + (row.is_main ? " (main)" : ""), row.measured, row.verdict]),
    )
  ).join("\n\n");
}

/**
 * Judges the claims about one of the paper's figures, or about its latency, from the tables kept so far, and shows the
 * verdicts.
 *
 * ```ts ignore
 * import { claims } from "@beam20q/beam20q/paper";
 *
 * await claims(15); // in the last cell of that figure's notebook
 * ```
 *
 * @param about The number of a figure in the paper, or "latency".
 */
export async function claims(about: number | "latency"): Promise<void> {
  const rows = judgeFigure(about, <Shape>(name: string) => toRows<Shape>(keptTable(name)));
  await keep(`${notebookOf(about)}_claims`, toFrame(rows));
  const folded = {
    summary: "Click to show the figures, the criteria, and other readings of the paper",
    text: `${HOW_TO_READ}\n\n${evidenceMarkdown(rows)}`,
  };
  await showMarkdown(verdictsMarkdown(rows), folded);
}
