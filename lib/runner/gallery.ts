import { join } from "node:path";
import { listFolder } from "../host/files.ts";
import { type ClaimRow, claimsMarkdown, countVerdicts } from "../paper/claims/judge.ts";
import { readRows } from "../tables/file_formats.ts";
import { notebookName, notebooksIn, readNotebook, sourceOf } from "./ipynb.ts";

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

/** `figures/README.md` for the notebooks, tables and figures under `root`. */
export async function galleryMarkdown(root: string): Promise<string> {
  const files = listFolder(join(root, "figures")), claims = await storedClaims(root);
  const sections = notebooksIn(join(root, "notebooks")).map((file) => {
    const heading = sourceOf(readNotebook(join(root, "notebooks", file)).cells[0]!).split("\n")[0]!.replace(
      /^#+ */,
      "",
    );
    const figures = files.filter((name) => name.endsWith(".svg") && name.startsWith(notebookName(file).split("_")[0]!))
      .map((name) => {
        const caption = /<title>(.*?)<\/title>/.exec(Deno.readTextFileSync(join(root, "figures", name)))?.[1] ?? "";
        return `<img src="${name.replace(/svg$/, "png")}" width="760" alt="${caption}">\n\n${caption} [SVG](${name})`;
      });
    return [`### [${heading}](../notebooks/${file})`, ...figures].join("\n\n");
  });
  const verdicts = claims.length === 0 ? [] : [
    "## The paper's claims",
    `${
      countVerdicts(claims)
    }. A claim with several parts is "partly" reproduced if some of them hold. ± is one standard ` +
    "error, brackets are 95% intervals, and a value with neither is exact for the shipped weights. A gain in dB is the " +
    "horizontal distance between two curves at equal loss ([method](../docs/model.md#gains-in-db)).",
    claimsMarkdown(claims),
  ];
  return ["# Gallery", "`deno task reproduce` writes this page.", ...verdicts, "## Figures", ...sections].join("\n\n") +
    "\n";
}
