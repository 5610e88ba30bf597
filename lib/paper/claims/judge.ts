import type { Row } from "../../sweep/result_rows.ts";
import { BEAM_CLAIMS } from "./beam_claims.ts";
import type { Claim, Finding, Tables, Verdict } from "./claim.ts";
import { LOSS_CLAIMS } from "./loss_claims.ts";
import { atPaperParameters, OtherParameters } from "./settings.ts";

export const CLAIMS: readonly Claim[] = [...BEAM_CLAIMS, ...LOSS_CLAIMS];

/** One reading of one claim. */
export interface ClaimRow {
  readonly claim: string;
  readonly figure: string;
  readonly says: string;
  readonly criterion: string;
  readonly reading: string;
  /** Whether this is the reading that gives the claim's verdict. */
  readonly is_main: boolean;
  readonly verdict: Verdict;
  readonly measured: string;
}

/** Judges the claims about one of the paper's figures, under each reading. */
export function judgeFigure(figureNumber: number, tables: Tables): ClaimRow[] {
  return CLAIMS.filter(({ figure }) => parseInt(figure) === figureNumber).flatMap((
    { id, figure, says, criterion, readings },
  ) =>
    Object.entries(readings).map(([reading, judge], i) => ({
      claim: id,
      figure,
      says,
      criterion,
      reading,
      is_main: i === 0,
      ...findingOf(judge, tables),
    }))
  );
}

/** A verdict is given only on tables that were made at the paper's parameters. */
function findingOf(judge: (tables: Tables) => Finding, tables: Tables): Finding {
  try {
    return judge(<Shape>(name: string) => atPaperParameters(name, tables<Row>(name)) as Shape[]);
  } catch (error) {
    if (!(error instanceof OtherParameters)) throw error;
    return { verdict: "no verdict", measured: `These are not the paper's parameters: ${error.message}.` };
  }
}

/** The claims as Markdown: a table of verdicts, then a table of the other readings. */
export function claimsMarkdown(rows: readonly ClaimRow[]): string {
  const table = (header: string[], lines: string[][]): string =>
    [header, header.map(() => ":--"), ...lines].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
  const others = rows.filter((row) => !row.is_main);
  const rescue = ({ claim, verdict }: ClaimRow, all: readonly ClaimRow[]): string => {
    const tried = all.filter((row) => row.claim === claim),
      rescuers = tried.filter((row) => row.verdict === "reproduced");
    if (verdict === "reproduced" || verdict === "no verdict" || tried.length === 0) return "";
    return rescuers.length > 0
      ? `. It holds under: ${rescuers.map((row) => row.reading).join("; ")}`
      : `. It holds in full under none of the ${tried.length + 1} readings tried`;
  };
  const verdicts = table(
    ["Claim", "The paper says", "Criterion", "Measured", "Verdict"],
    rows.filter((row) => row.is_main).map((row) => [
      `${row.claim}, Fig. ${row.figure}`,
      row.says,
      row.criterion,
      `${row.measured} _(Reading: ${row.reading})_`,
      `**${row.verdict}**${rescue(row, others)}`,
    ]),
  );
  if (others.length === 0) return verdicts;
  const readings = table(
    ["Claim", "Other reading", "Measured", "Verdict"],
    others.map((row) => [row.claim, row.reading, row.measured, row.verdict]),
  );
  return `${verdicts}\n\n${readings}`;
}

/** As in "10 reproduced, 6 partly, 2 not reproduced". */
export function countVerdicts(rows: readonly ClaimRow[]): string {
  const verdicts: Verdict[] = ["reproduced", "partly", "not reproduced"];
  return verdicts.map((verdict) => `${rows.filter((row) => row.is_main && row.verdict === verdict).length} ${verdict}`)
    .join(", ");
}
