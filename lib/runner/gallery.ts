import { join, relative } from "node:path";
import { listFolder, projectPath } from "../host/files.ts";
import { type ClaimRow, countVerdicts, notebookOf } from "../paper/claims/judge.ts";
import { evidenceMarkdown, HOW_TO_READ, markdownTable, verdictLine } from "../paper/claims/report.ts";
import { readRows } from "../tables/file_formats.ts";
import { notebookId, notebooksIn, readNotebook, sourceOf } from "./ipynb.ts";

const EXPLORER = "To play with the methods yourself, open [the explorer](explorer.html) in a browser.";

/** The claims that the notebooks under `root` have judged. Run times stay out, so that the text is the same after each run. */
export async function storedClaims(root: string): Promise<ClaimRow[]> {
  const timed = notebooksIn(join(root, "notebooks")).flatMap((file) =>
    readNotebook(join(root, "notebooks", file)).metadata.beam20q?.timings ?? []
  );
  const tables = listFolder(join(root, "data")).filter((file) => file.endsWith("_claims.parquet")).map(async (file) => {
    const rows = await readRows(join(root, "data", file)) as unknown as ClaimRow[];
    const measured = "Run times depend on the machine, and stand in that figure's notebook.";
    return timed.includes(file.replace(".parquet", "")) ? rows.map((row) => ({ ...row, measured })) : rows;
  });
  return (await Promise.all(tables)).flat();
}

/** The docs stay in the checkout, wherever the gallery is written. */
function docLink(root: string, page: string): string {
  const path = relative(join(Deno.realPathSync(root), "figures"), Deno.realPathSync(projectPath("docs", page)));
  return encodeURI(path.replaceAll("\\", "/")).replace(/[()#?]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
}

/** `figures/README.md` for the notebooks, tables and figures under `root`. */
export async function galleryMarkdown(root: string): Promise<string> {
  const files = listFolder(join(root, "figures")), claims = await storedClaims(root);
  const sections = notebooksIn(join(root, "notebooks")).map((file) => {
    const heading = sourceOf(readNotebook(join(root, "notebooks", file)).cells[0]!).split("\n")[0]!.replace(
      /^#+ */,
      "",
    );
    const figures = files.filter((name) => name.endsWith(".svg") && notebookId(name) === notebookId(file))
      .map((name) => {
        const caption = /<title>(.*?)<\/title>/.exec(Deno.readTextFileSync(join(root, "figures", name)))?.[1] ?? "";
        return `<img src="${name.replace(/svg$/, "png")}" width="760" alt="${caption}">\n\n${caption} [SVG](${name})`;
      });
    const verdicts = claims.filter((row) => row.is_main && notebookOf(row.figure) === notebookId(file))
      .map((row) => `- ${row.claim}: _${row.says}_ ${verdictLine(row, claims)}`);
    return [`### [${heading}](../notebooks/${file})`, ...figures, verdicts.join("\n")].filter(Boolean).join("\n\n");
  });
  const main = claims.filter((row) => row.is_main),
    ifAny = (...parts: string[]): string[] => claims.length > 0 ? parts : [];
  return [
    "# Gallery",
    "`deno task reproduce` writes this page." + (files.includes("explorer.html") ? ` ${EXPLORER}` : ""),
    ...ifAny(
      "[The figures](#figures) come first, then [a verdict on each claim](#the-papers-claims) of the paper, and then [the evidence](#criteria-and-other-readings).",
    ),
    "## Figures",
    ...sections,
    ...ifAny(
      "## The paper's claims",
      `${countVerdicts(claims)}.`,
      markdownTable(
        ["Claim", "Fig.", "The paper says", "Verdict"],
        main.map((row) => [row.claim, row.figure, row.says, verdictLine(row, claims)]),
      ),
      "## Criteria and other readings",
      `${HOW_TO_READ} See [the method](${docLink(root, "model.md")}#gains-in-db).`,
      evidenceMarkdown(claims),
    ),
  ].join("\n\n") + "\n";
}
