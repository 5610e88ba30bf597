// Installs the `beam20q` command. Deno's launcher looks for `deno` on the PATH, which a cluster's node or a MATLAB from
// the desktop may lack, so it is given this Deno's full path.
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { environment, exists, projectPath, writeAtomic } from "../host/files.ts";
import { asShellText } from "../host/shell.ts";

/** A launcher for sh or for cmd.exe that runs `deno`, and the one on the PATH only if that has gone. */
export function pinLauncher(text: string, deno: string): string {
  return text
    .replace(/^exec deno /m, () => `deno=${asShellText(deno)}\n[ -x "$deno" ] || deno=deno\nexec "$deno" `)
    .replace(/^@deno (.*?)(\r?)$/m, (_, rest, end) => {
      const path = `"${deno.replaceAll("%", "%%")}"`;
      return ["@setlocal", "@set deno=deno", `@if exist ${path} set deno=${path}`, `@%deno% ${rest}`].join(`${end}\n`) +
        end;
    });
}

if (import.meta.main) {
  const args = [
    "install",
    "--global",
    "--force",
    "--allow-all",
    "--name",
    "beam20q",
    "--config",
    "deno.json",
    "lib/cli/main.ts",
  ];
  const { code } = await new Deno.Command(Deno.execPath(), { args, cwd: projectPath() }).spawn().status;
  if (code !== 0) Deno.exit(code);
  const root = environment("DENO_INSTALL_ROOT") ?? join(homedir(), ".deno");
  const folders = [join(root, "bin"), ...basename(root) === "bin" ? [root] : []];
  const launchers = folders.flatMap((folder) => ["beam20q", "beam20q.cmd"].map((name) => join(folder, name))).filter(
    exists,
  );
  for (const path of launchers) {
    writeAtomic(path, pinLauncher(Deno.readTextFileSync(path), Deno.execPath()));
    if (Deno.build.os !== "windows") Deno.chmodSync(path, 0o755);
  }
  if (launchers.length === 0) console.error(`Found no launcher under ${root}, so the command needs deno on the PATH.`);
}
