import { checkFields, field, SWITCH, whole } from "../engine/scenario/field.ts";
import { projectPath } from "../host/files.ts";
import type { Command } from "./command.ts";
import { type Flags, valuesOf } from "./flags.ts";

const LAB_FIELDS = {
  browser: field(SWITCH, true, "open a browser"),
  port: field(whole(1, 65_535), null, "the port to serve on; Jupyter's choice"),
};

const FRONT_ENDS = [["jupyter", "lab"], ["jupyter", "notebook"], ["python3", "-m", "jupyterlab"], [
  "python3",
  "-m",
  "notebook",
]];

const HOW_TO_INSTALL = `The Deno kernel is registered, but no Jupyter was found. Install one, and run this again:
  pipx install --include-deps jupyterlab    any system with Python
  sudo apt install jupyter-notebook         Debian and Ubuntu
  brew install jupyterlab                   macOS
Or open notebooks/ in VS Code with its Jupyter extension, and choose the kernel "Deno".`;

export const lab: Command = {
  summary: "Register the Deno kernel, and open the notebooks in Jupyter.",
  groups: { Flags: LAB_FIELDS },
  examples: ["", "--no-browser --port 8890"],
  async run(flags: Flags): Promise<number> {
    const { browser, port } = checkFields<{ browser: boolean; port: number | null }>(
      LAB_FIELDS,
      valuesOf(flags, LAB_FIELDS, "single"),
    );
    const install = await new Deno.Command(Deno.execPath(), { args: ["jupyter", "--install", "--force"] }).spawn()
      .status;
    if (!install.success) throw new Error("Cannot register the Deno kernel: see the message above");
    const [program, ...words] = FRONT_ENDS.find(isInstalled) ?? [];
    if (!program) throw new Error(HOW_TO_INSTALL);
    // Served from the project's root, so that links to figures and docs work.
    const page = words.at(-1)!.endsWith("lab")
      ? "--LabApp.default_url=/lab/tree/notebooks"
      : "--NotebookApp.default_url=/tree/notebooks";
    const options = [
      browser ? [] : "--no-browser",
      port === null ? [] : `--port=${port}`,
      Deno.uid() === 0 ? "--allow-root" : [],
    ].flat();
    return await serve(program, [...words, page, ...options]);
  },
};

/** Jupyter answers one Ctrl-C with a question. So we stop it outright, and wait until its kernels have gone too. */
async function serve(program: string, args: string[]): Promise<number> {
  // Detached, it does not get the terminal's Ctrl-C as well as our signal, which would break into its shutdown.
  const detached = Deno.build.os !== "windows";
  const server = new Deno.Command(program, { args, cwd: projectPath(), stdin: "null", detached }).spawn();
  const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];
  let isStopping = false;
  const stop = (): void => {
    if (!isStopping) server.kill("SIGTERM");
    isStopping = true;
  };
  for (const signal of signals) Deno.addSignalListener(signal, stop);
  const { code } = await server.status;
  for (const signal of signals) Deno.removeSignalListener(signal, stop);
  return isStopping ? 0 : code;
}

function isInstalled([program, ...words]: string[]): boolean {
  try {
    return new Deno.Command(program!, { args: [...words, "--version"] }).outputSync().success;
  } catch {
    return false; // not on the PATH
  }
}
