// Builds the book with VitePress, in a folder of its own, so that the checkout gets no node_modules.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { projectPath, writeAtomic } from "../../host/files.ts";
import { apiEntries } from "../../notebook/api_entries.ts";
import { bundleForBrowser } from "../bundle.ts";
import { brokenLinks } from "./link_check.ts";
import { siteSources } from "./pages.ts";
import { checkFolder, publish } from "./publish.ts";

/** The modules that need Deno, Jupyter, polars or files. In a page, `worker/stand_ins.ts` takes their place. */
const REPLACED = [
  ...["hash", "interrupt", "jupyter", "progress", "restart"].map((name) => `host/${name}`),
  ...["array_file", "method_file", "model_store", "paths_file"].map((name) => `inputs/${name}`),
  "notebook/api_entries",
  "plot/export",
  "tables/frames",
];

/** The script of the worker in which a page's cells run. */
async function workerScript(): Promise<string> {
  const standIns = projectPath("lib/web/book/worker/stand_ins.ts");
  const replacements = Object.fromEntries(REPLACED.map((name) => [projectPath("lib", `${name}.ts`), standIns]));
  const script = bundleForBrowser(projectPath("lib/web/book/worker/main.ts"), replacements);
  return `${script}\nconst API_ENTRIES = ${JSON.stringify(await apiEntries())};\n`;
}

export interface BookOptions {
  readonly out: string;
  /** The site's path on its server, between slashes. */
  readonly base: string;
  /** Whether to check the types of the site's own code, which needs the generator's packages. */
  readonly check: boolean;
}

async function deno(cwd: string, ...args: string[]): Promise<void> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd }).output();
  if (!success) {
    throw new Error(
      `Cannot build the book:\n${[stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("")}`,
    );
  }
}

export async function buildBook({ out, base, check }: BookOptions): Promise<void> {
  checkFolder(out);
  const work = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "beam20q-book-" })),
    built = join(work, ".vitepress", "dist");
  try {
    cpSync(projectPath("lib/web/book/site"), join(work, ".vitepress"), { recursive: true });
    for (const name of ["deno.json", "deno.lock"]) Deno.renameSync(join(work, ".vitepress", name), join(work, name));
    const files = (await siteSources(base)).set("public/engine.js", await workerScript()).set(
      "package.json",
      '{ "type": "module" }',
    )
      .set("public/book.css", Deno.readFileSync(projectPath("lib/web/book/book.css")));
    for (const [path, content] of files) writeAtomic(join(work, path), content);
    await deno(work, "install", "--frozen");
    if (check) await deno(work, "check", ".vitepress/config.ts", ".vitepress/theme/index.ts");
    await deno(work, "run", "-A", "vitepress", "build");
    const broken = brokenLinks(built, base);
    if (broken.length > 0) {
      throw new Error(`Cannot build the book, since these links lead nowhere:\n${broken.join("\n")}`);
    }
    publish(built, out, base);
  } finally {
    Deno.removeSync(work, { recursive: true });
  }
}
