import type { Row } from "../../engine/support/rows.ts";
import { BEAM_CLAIMS } from "./beam_claims.ts";
import type { Claim, Finding, Tables, Verdict } from "./claim.ts";
import { LATENCY_CLAIM } from "./latency_claim.ts";
import { LOSS_CLAIMS } from "./loss_claims.ts";
import { atPaperParameters, OtherParameters } from "./settings.ts";

export const CLAIMS: readonly Claim[] = [...BEAM_CLAIMS, ...LOSS_CLAIMS, LATENCY_CLAIM];

/** The start of the name of the notebook that judges the claims about a figure, or about latency. */
export function notebookOf(figure: number | string): string {
  return figure === "latency" ? "ours9" : `fig${String(parseInt(String(figure))).padStart(2, "0")}`;
}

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
export function judgeFigure(about: number | "latency", tables: Tables): ClaimRow[] {
  return CLAIMS.filter(({ figure }) => notebookOf(figure) === notebookOf(about)).flatMap((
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

/** As in "10 reproduced, 6 partly, 2 not reproduced". */
export function countVerdicts(rows: readonly ClaimRow[]): string {
  const verdicts: Verdict[] = ["reproduced", "partly", "not reproduced"];
  return verdicts.map((verdict) => `${rows.filter((row) => row.is_main && row.verdict === verdict).length} ${verdict}`)
    .join(", ");
}
