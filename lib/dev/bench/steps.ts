// The time of one step of a radio's aligner: done, nextBeam and observe.
import { createAligner } from "../../api/aligner.ts";
import { randomSource, steeringVector } from "../../api/signals.ts";
import { type Complex, type ComplexVector, inner, plus } from "../../engine/math/complex.ts";
import { quantile } from "../../engine/math/statistics.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import type { Row } from "../../engine/support/rows.ts";
import { projectPath } from "../../host/files.ts";

const ALIGNMENTS = 200;
/** A step's time is the median of so many runs. */
const ROUNDS = 5;

export async function stepRows(python?: string): Promise<Row[]> {
  const steps: Row[] = [];
  for (const method of ["weighted", "noncoherent", "multipath"] as const) {
    const scenario = method === "multipath" ? { method, assumedPaths: 3 } : { method };
    const here: number[] = [];
    const there: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      here.push(await stepInDeno(scenario));
      if (python && method === "weighted") there.push(stepInPython(python));
    }
    const { decide, whole } = await roundInDeno(scenario);
    steps.push({
      step_of: method,
      deno_ms: quantile(here, 0.5),
      python_ms: there.length ? quantile(there, 0.5) : null,
      round_of_8_ms: decide,
      with_update_ms: whole,
    });
  }
  return steps;
}

/** In milliseconds, with the diagnosis at each alignment's end. */
async function stepInDeno(scenario: Partial<Scenario>): Promise<number> {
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

/** In milliseconds: `nextBeams` for a second round of 8, alone and with the `observeAll` of the first 8. */
async function roundInDeno(scenario: Partial<Scenario>): Promise<{ decide: number; whole: number }> {
  const aligner = await createAligner({ ...scenario, roundPilots: [8, 8] }, { onWarning() {} });
  const signal = steeringVector(20, 64), random = randomSource(1);
  const hear = (beams: ComplexVector[]): Complex[] =>
    beams.map((beam) => plus(inner(beam, signal), random.complexNormal(1 / 64)));
  let decide = 0, whole = 0;
  for (let alignment = -ALIGNMENTS; alignment < ALIGNMENTS; alignment++) { // the first half warms up
    aligner.reset();
    const heard = hear(aligner.nextBeams()), start = performance.now();
    aligner.observeAll(heard);
    const updated = performance.now();
    aligner.nextBeams();
    if (alignment < 0) continue;
    decide += (performance.now() - updated) / ALIGNMENTS;
    whole += (performance.now() - start) / ALIGNMENTS;
  }
  return { decide, whole };
}

/** The same for `weighted`, through the client and `serve`. */
function stepInPython(python: string): number {
  const server = [Deno.execPath(), "run", "-A", projectPath("lib/cli/main.ts")];
  const env = { PYTHONPATH: projectPath("lib/serve/clients"), PYTHONDONTWRITEBYTECODE: "1" };
  const args = [projectPath("lib/dev/python_steps.py"), ...server];
  return parseFloat(
    new TextDecoder().decode(new Deno.Command(python, { args, env, stderr: "inherit" }).outputSync().stdout),
  );
}
