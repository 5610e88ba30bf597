// An example in the docs is a block of `sh`, with its output in a block of `text` right below. Run as a program, this renews the outputs.
import { cpSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { listFolder, projectPath, writeAtomic } from "../host/files.ts";

export const EXAMPLE = /^```sh\n([^`]*)```\n\n```text\n([^]*?)```$/gm;

export function docPaths(): string[] {
  return listFolder(projectPath("docs")).filter((name) => name.endsWith(".md")).map((name) =>
    projectPath("docs", name)
  );
}

/** The paper's networks are large, and no example may rest on them. */
function isShipped(path: string): boolean {
  return !path.startsWith(projectPath("data", "models", "paper"));
}

/** All that a terminal would show, but for the line on which Deno names the task. `python` stands for `python3`. */
export async function outputOf(command: string, python: string): Promise<string> {
  const folder = Deno.makeTempDirSync();
  try {
    for (const name of ["lib", "data", "deno.json", "deno.lock"]) {
      cpSync(projectPath(name), join(folder, name), { recursive: true, filter: isShipped });
    }
    const PATH = [dirname(Deno.execPath()), Deno.env.get("PATH")].join(delimiter);
    const { success, stdout } = await new Deno.Command("sh", {
      args: ["-ec", `exec 2>&1\npython3() { "$0" "$@"; }\n${command}`, python],
      cwd: folder,
      env: { PATH, NO_COLOR: "1", BEAM20Q_CACHE: "off", DENO_NO_UPDATE_CHECK: "1" },
    }).output();
    const text = new TextDecoder().decode(stdout).replace(/^Task .*\n/gm, "").replace(/ +$/gm, "");
    if (!success) throw new Error(`Cannot run the example ${command}${text}`);
    return text;
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

if (import.meta.main) {
  const python = ["python3", "/usr/bin/python3"].find((program) =>
    new Deno.Command("sh", { args: ["-c", `${program} -c "import pandas"`] }).outputSync().success
  );
  if (!python) throw new Error("Cannot run the examples: install Python 3 with pandas");
  for (const path of docPaths()) {
    const text = Deno.readTextFileSync(path), outputs: string[] = [];
    for (const [, command] of text.matchAll(EXAMPLE)) outputs.push(await outputOf(command!, python));
    writeAtomic(
      path,
      text.replace(EXAMPLE, (_, command) => `\`\`\`sh\n${command}\`\`\`\n\n\`\`\`text\n${outputs.shift()}\`\`\``),
    );
  }
}
