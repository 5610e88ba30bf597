// What one Jupyter server is told through its environment. The user's own kernels and settings stay as they are.
import { delimiter, join } from "node:path";
import { environment, projectPath, writeAtomic } from "../../host/files.ts";

const LAB_DEFAULTS = {
  "@jupyterlab/docmanager-extension:plugin": { defaultViewers: { markdown: "Markdown Preview" } },
  "@jupyterlab/apputils-extension:notification": { fetchNews: "false" },
  // The explorer and the replays are scripts. They run in a frame that cannot reach Jupyter.
  "@jupyterlab/htmlviewer-extension:plugin": { trustByDefault: true },
};

/** Writes the kernel `deno` and JupyterLab's defaults into `folder`, and returns the variables that point there. */
export function jupyterEnvironment(folder: string): Record<string, string> {
  const relay = ["run", "-A", "--config", projectPath("deno.json"), projectPath("lib/runner/lab/relay_main.ts")];
  const kernel = {
    argv: [Deno.execPath(), ...relay, "{connection_file}"],
    display_name: "Deno",
    language: "typescript",
  };
  writeAtomic(join(folder, "kernels", "deno", "kernel.json"), JSON.stringify(kernel));
  writeAtomic(join(folder, "labconfig", "default_setting_overrides.json"), JSON.stringify(LAB_DEFAULTS));
  const first = (name: string): [string, string] => [name, [folder, environment(name)].filter(Boolean).join(delimiter)];
  return Object.fromEntries(["JUPYTER_PATH", "JUPYTER_CONFIG_PATH"].map(first));
}
