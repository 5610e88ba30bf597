// The other programs that a benchmark starts.

interface Finished {
  readonly success: boolean;
  readonly out: string;
  readonly err: string;
}

export function run(program: string, ...args: string[]): Finished {
  try {
    const { success, stdout, stderr } = new Deno.Command(program, { args }).outputSync();
    return { success, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
  } catch (error) {
    return { success: false, out: "", err: String(error) };
  }
}

/** A Python that has NumPy. Warns if there is none. */
export function findPython(): string | undefined {
  const python = ["python3", "/usr/bin/python3"].find((program) => run(program, "-c", "import numpy").success);
  if (!python) console.error("Warning: no python3 with NumPy was found, so its columns are blank");
  return python;
}
