import { checkFields, field, SWITCH, whole } from "../engine/scenario/field.ts";
import { projectPath } from "../host/files.ts";
import { makeOwnCopy, OWN_FOLDER } from "../runner/lab/own_copy.ts";
import { jupyterEnvironment } from "../runner/lab/settings.ts";
import type { Command } from "./command.ts";
import { type Flags, valuesOf } from "./flags.ts";

const LAB_FIELDS = {
  browser: field(SWITCH, true, "open a browser"),
  port: field(whole(1, 65_535), null, "the port to serve on; Jupyter's choice"),
  inPlace: field(SWITCH, false, "open the project's own notebooks, which Jupyter then saves over"),
};

const FRONT_ENDS = [["jupyter", "lab"], ["jupyter", "notebook"], ["python3", "-m", "jupyterlab"], [
  "python3",
  "-m",
  "notebook",
]];

const HOW_TO_INSTALL = `No Jupyter was found. Install one, and run this again:
  pipx install --include-deps jupyterlab    any system with Python
  sudo apt install jupyter-notebook         Debian and Ubuntu
  brew install jupyterlab                   macOS
Or run "deno jupyter --install", open notebooks/ in VS Code with its Jupyter extension, and choose the kernel "Deno".`;

export const lab: Command = {
  summary: "Open your own copy of the notebooks in Jupyter.",
  groups: { Flags: LAB_FIELDS },
  examples: ["", "--no-browser --port 8890"],
  async run(flags: Flags): Promise<number> {
    const { browser, port, inPlace } = checkFields<{ browser: boolean; port: number | null; inPlace: boolean }>(
      LAB_FIELDS,
      valuesOf(flags, LAB_FIELDS, "single"),
    );
    const [program, ...words] = FRONT_ENDS.find(isInstalled) ?? [];
    if (!program) throw new Error(HOW_TO_INSTALL);
    const page = words.at(-1)!.endsWith("lab")
      ? "--LabApp.default_url=/lab/tree/notebooks/README.md"
      : "--NotebookApp.default_url=/tree/notebooks";
    const options = [
      browser ? [] : "--no-browser",
      port === null ? [] : `--port=${port}`,
      Deno.uid() === 0 ? "--allow-root" : [],
    ].flat();
    const cwd = inPlace ? projectPath() : ownFolder(), settings = Deno.makeTempDirSync({ prefix: "beam20q-lab-" });
    try {
      return await serve(program, { args: [...words, page, ...options], cwd, env: jupyterEnvironment(settings) });
    } finally {
      Deno.removeSync(settings, { recursive: true });
    }
  },
};

/** It lies in the project, so that the notebooks' imports resolve. */
function ownFolder(): string {
  const folder = projectPath(OWN_FOLDER), outdated = makeOwnCopy(projectPath(), folder);
  console.error(`You work on your own copy, in ${folder}. To start a notebook afresh, delete it there.`);
  if (outdated.length > 0) {
    console.error(`The project has newer versions of these, and yours were kept: ${outdated.join(", ")}`);
  }
  return folder;
}

/** Jupyter answers one Ctrl-C with a question. So we stop it outright, and wait until its kernels have gone too. */
async function serve(program: string, options: Deno.CommandOptions): Promise<number> {
  const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];
  let server: Deno.ChildProcess | undefined, isStopping = false;
  const stop = (): void => {
    if (!isStopping) server?.kill("SIGTERM");
    isStopping = true;
  };
  // These come first, or a signal could end us and leave the server running.
  for (const signal of signals) Deno.addSignalListener(signal, stop);
  try {
    // Detached, it does not get the terminal's Ctrl-C as well as our signal, which would break into its shutdown.
    const detached = Deno.build.os !== "windows";
    server = new Deno.Command(program, { ...options, stdin: "null", detached }).spawn();
    const { code } = await server.status;
    return isStopping ? 0 : code;
  } finally {
    for (const signal of signals) Deno.removeSignalListener(signal, stop);
  }
}

function isInstalled([program, ...words]: string[]): boolean {
  try {
    return new Deno.Command(program!, { args: [...words, "--version"] }).outputSync().success;
  } catch {
    return false; // not on the PATH
  }
}
