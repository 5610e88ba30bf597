// The time of one step of a radio's aligner: done, nextBeam and observe.
import { createAligner } from "../api/aligner.ts";
import { steeringVector } from "../api/signals.ts";
import { inner } from "../engine/math/complex.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { projectPath } from "../host/files.ts";

const ALIGNMENTS = 200;

/** In milliseconds, with the diagnosis at each alignment's end. */
export async function stepInDeno(scenario: Partial<Scenario>): Promise<number> {
  const aligner = await createAligner(scenario, { onWarning() {} }), signal = steeringVector(20, 64);
  const timeRound = (): number => {
    const start = performance.now();
    for (let alignment = 0; alignment < ALIGNMENTS; alignment++) {
      aligner.reset();
      while (!aligner.done) aligner.observe(inner(aligner.nextBeam(), signal));
    }
    return (performance.now() - start) / (ALIGNMENTS * aligner.pilotsUsed);
  };
  timeRound(); // warms up
  return timeRound();
}

/** The same for `weighted`, through the client and `serve`. */
export function stepInPython(python: string): number {
  const server = [Deno.execPath(), "run", "-A", projectPath("lib/cli/main.ts")];
  const env = { PYTHONPATH: projectPath("lib/serve/clients"), PYTHONDONTWRITEBYTECODE: "1" };
  const args = [projectPath("lib/dev/python_steps.py"), ...server];
  return parseFloat(
    new TextDecoder().decode(new Deno.Command(python, { args, env, stderr: "inherit" }).outputSync().stdout),
  );
}
