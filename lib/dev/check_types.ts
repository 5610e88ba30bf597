// Type-checks the source, and lints and type-checks the notebooks' cells and answers, which Deno itself passes over.
import { join } from "node:path";
import { listFolder, projectPath, writeAtomic } from "../host/files.ts";
import { notebookName, notebooksIn, readNotebook, snippetsOf } from "../runner/ipynb.ts";

function sourcesIn(folder: string): string[] {
  return listFolder(folder).map((name) => join(folder, name)).flatMap((path) =>
    Deno.statSync(path).isDirectory ? sourcesIn(path) : /(?<!_test)\.ts$/.test(path) ? [path] : []
  );
}

// One level below the root, as the notebooks are, so that their imports resolve.
const folder = projectPath(".cells");
try {
  const cells = notebooksIn(projectPath("notebooks")).map((file) => {
    const path = join(folder, `${notebookName(file)}.ts`),
      snippets = snippetsOf(readNotebook(projectPath("notebooks", file)));
    writeAtomic(path, snippets.map(({ cell, code }) => `// cell ${cell + 1}\n${code}\n`).join("\n"));
    return path;
  });
  for (const args of [["lint", ...cells], ["check", "--quiet", ...sourcesIn(projectPath("lib")), ...cells]]) {
    if (!(await new Deno.Command(Deno.execPath(), { args, cwd: projectPath() }).spawn().status).success) {
      Deno.exitCode = 1;
    }
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
