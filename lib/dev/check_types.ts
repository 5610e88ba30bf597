// Type-checks the source, and lints and type-checks the notebooks' cells and answers, which Deno itself passes over.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { listFolder, projectPath, writeAtomic } from "../host/files.ts";
import { notebookName, notebooksIn, readNotebook, snippetsOf } from "../runner/ipynb.ts";

function sourcesIn(folder: string): string[] {
  return listFolder(folder).map((name) => join(folder, name)).flatMap((path) =>
    Deno.statSync(path).isDirectory ? sourcesIn(path) : /(?<!_test)\.ts$/.test(path) ? [path] : []
  );
}

const folder = Deno.makeTempDirSync(), config = join(folder, "deno.json");
try {
  // As in a reader's own project: strict, and with the published entry points alone.
  const { name, exports, imports } = JSON.parse(Deno.readTextFileSync(projectPath("deno.json"))) as
    & { name: string }
    & Record<"exports" | "imports", Record<string, string>>;
  const entries = Object.entries(exports).map((
    [subpath, file],
  ) => [name + subpath.slice(1), pathToFileURL(projectPath(file)).href]);
  // An exercise declares its function inside a block.
  const lint = { rules: { exclude: ["no-inner-declarations"] } };
  writeAtomic(config, JSON.stringify({ imports: { ...imports, ...Object.fromEntries(entries) }, lint }));
  Deno.copyFileSync(projectPath("deno.lock"), join(folder, "deno.lock"));
  const cells = notebooksIn(projectPath("notebooks")).map((file) => {
    const path = join(folder, `${notebookName(file)}.ts`),
      snippets = snippetsOf(readNotebook(projectPath("notebooks", file)));
    writeAtomic(path, snippets.map(({ cell, code }) => `// cell ${cell + 1}\n${code}\n`).join("\n"));
    return path;
  });
  // The page's code is checked apart, so that its DOM types do not hide a slip in the rest.
  const { page = [], rest = [] } = Object.groupBy(
    sourcesIn(projectPath("lib")).filter((path) => !/book.site/.test(path)), // `book --check` has those packages
    (path) => /web.page/.test(path) ? "page" : "rest",
  );
  const runs = [
    ["lint", "--config", config, ...cells],
    ["check", "-q", "--config", config, ...cells],
    ...[rest, page].filter((files) => files.length).map((files) => ["check", "-q", ...files]),
  ];
  for (const args of runs) {
    if (!(await new Deno.Command(Deno.execPath(), { args, cwd: projectPath() }).spawn().status).success) {
      Deno.exitCode = 1;
    }
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
