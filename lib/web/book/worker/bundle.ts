import { projectPath } from "../../../host/files.ts";
import { apiEntries } from "../../../notebook/api_entries.ts";
import { bundleForBrowser } from "../../bundle.ts";

/** The modules that need Deno, Jupyter, polars or files. */
const REPLACED = [
  ...["hash", "interrupt", "jupyter", "progress", "restart"].map((name) => `host/${name}`),
  ...["array_file", "method_file", "model_store", "paths_file"].map((name) => `inputs/${name}`),
  "notebook/api_entries",
  "plot/export",
  "tables/frames",
];

/** The script of the worker in which a page's cells run. */
export async function workerScript(): Promise<string> {
  const standIns = projectPath("lib/web/book/worker/stand_ins.ts");
  const replacements = Object.fromEntries(REPLACED.map((name) => [projectPath("lib", `${name}.ts`), standIns]));
  const script = bundleForBrowser(projectPath("lib/web/book/worker/main.ts"), replacements);
  return `${script}\nconst API_ENTRIES = ${JSON.stringify(await apiEntries())};\n`;
}
