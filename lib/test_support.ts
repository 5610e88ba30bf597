import { cpSync } from "node:fs";
import { delimiter, join } from "node:path";
import { inspect, isDeepStrictEqual } from "node:util";
import * as fc from "fast-check";
import { sweep } from "./api/sweep.ts";
import type { AlignmentLoop } from "./engine/align/loop.ts";
import type { Filter } from "./engine/filters/filter.ts";
import { probeWith, type Reading, type Sample, sampleOf } from "./engine/filters/sample.ts";
import { type Complex, type ComplexVector, copy } from "./engine/math/complex.ts";
import { METHOD_NAMES, type MethodName } from "./engine/methods/table.ts";
import { buildExperiment } from "./engine/scenario/build.ts";
import { type MethodPlan, methodPlanOf } from "./engine/scenario/method_plan.ts";
import type { Scenario, Sweep } from "./engine/scenario/scenario.ts";
import { toScenario } from "./engine/scenario/validate.ts";
import type { Experiment } from "./engine/simulate/experiment.ts";
import type { Warning } from "./engine/support/errors.ts";
import type { Row } from "./engine/support/rows.ts";
import { exists, projectPath } from "./host/files.ts";
import { setupOf } from "./inputs/loader.ts";
import { warningLog } from "./inputs/test_support.ts";
import { toRows } from "./tables/frames.ts";
import { assert } from "./testing.ts";

// Defined there because the readers' own support files may not import from above their layer.
export { codesOf, saidAs, warningLog, warningsOf } from "./inputs/test_support.ts";

/** A seeded, quick property test. */
export function holds<Inputs>(property: fc.Property<Inputs>, numRuns = 60): void {
  fc.assert(property, { seed: 20, numRuns });
}

/** For tests that need a shell, `ps`, file modes, inodes, or a signal that can be caught. */
export const IS_POSIX = Deno.build.os !== "windows";

/** A test with a folder of its own. */
export function testInFolder(name: string, body: (folder: string) => unknown, { ignore = false } = {}): void {
  Deno.test(name, { ignore }, async () => {
    const folder = Deno.makeTempDirSync();
    try {
      await body(folder);
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
}

/** A sweep's rows, computed afresh on this thread. */
export async function rowsOf(scenarios: Sweep | Sweep[], options: Parameters<typeof sweep>[1] = {}): Promise<Row[]> {
  return toRows(await sweep(scenarios, { cache: false, workers: 1, progress: false, onWarning() {}, ...options }));
}

/** The warnings that a sweep gives. */
export async function sweepWarnings(scenarios: Sweep | Sweep[]): Promise<Warning[]> {
  const { warnings, warn } = warningLog();
  await rowsOf(scenarios, { onWarning: warn });
  return warnings;
}

/** The details that a warning must have, and a pattern for its message. Details that are left out may be anything. */
type ExpectedWarning = Omit<Warning, "message"> & { readonly message?: RegExp };

function fits(warning: Warning, { message, ...details }: ExpectedWarning): boolean {
  return isDeepStrictEqual({ ...warning, ...details }, warning) && (!message || message.test(warning.message));
}

/** Asserts that one of the warnings is as expected. */
export function assertWarned(warnings: readonly Warning[], expected: ExpectedWarning): void {
  assert(warnings.some((warning) => fits(warning, expected)), `No ${inspect(expected)} among ${inspect(warnings)}`);
}

/** Asserts that the warnings are those expected and no others, in that order. */
export function assertWarnings(warnings: readonly Warning[], expected: readonly ExpectedWarning[]): void {
  const allFit = warnings.length === expected.length && warnings.every((warning, i) => fits(warning, expected[i]!));
  assert(allFit, `Expected ${inspect(expected)}, and got ${inspect(warnings)}`);
}

export function experimentOf(scenario: Partial<Scenario>): Experiment {
  return buildExperiment(setupOf(scenario));
}

/** The built-in methods whose plans meet a condition. */
export function methodsWhere(holds: (plan: MethodPlan) => unknown): MethodName[] {
  return METHOD_NAMES.filter((method) => holds(methodPlanOf(toScenario({ method }))));
}

/** Gives a loop the reading of its next beam, and returns that beam. */
export function playPilot(loop: AlignmentLoop, hear: (beam: ComplexVector) => Reading): ComplexVector {
  const [probe] = loop.nextRound();
  const beam = copy(probe!.beam.weights);
  loop.observe([sampleOf(probe!, hear(beam), loop.time)]);
  return beam;
}

/** Feeds a filter with beams of the test's own, and keeps its history as the loop would. */
export class Feeder {
  #heard: Sample[] = [];

  constructor(readonly filter: Filter, readonly pilots = 1024) {
    this.begin("reset");
  }

  begin(how: "reset" | "predict", alpha: Complex = { re: 1, im: 0 }): void {
    this.#heard = [];
    this.filter[how]({ alpha, pilots: this.pilots, heard: this.#heard });
  }

  /** The pilots are one round. */
  feed(...pilots: (readonly [beam: ComplexVector, reading: Reading])[]): void {
    this.feedPart(...pilots);
    this.filter.endRound?.();
  }

  feedPart(...pilots: (readonly [beam: ComplexVector, reading: Reading])[]): void {
    const samples = pilots.map(([weights, y], i) => sampleOf(probeWith({ weights }), y, this.#heard.length + i));
    this.#heard.push(...samples);
    this.filter.update(samples);
  }
}

export const CLI = [Deno.execPath(), "run", "-A", "--config", projectPath("deno.json"), projectPath("lib/cli/main.ts")];

interface Place {
  readonly env?: Record<string, string>;
  readonly cwd?: string;
}

/** Starts a program, with no cache unless `env` names one. */
export function start([program, ...args]: string[], { env = {}, cwd = projectPath() }: Place = {}): Deno.ChildProcess {
  const all = { NO_COLOR: "1", BEAM20Q_CACHE: "off", ...env };
  return new Deno.Command(program!, { args, cwd, env: all, stdin: "null", stdout: "piped", stderr: "piped" }).spawn();
}

export async function finish(child: Deno.ChildProcess): Promise<{ code: number; out: string; err: string }> {
  const { code, stdout, stderr } = await child.output();
  return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}

/** Runs the command line. `words` is a list, or a string to split at spaces. */
export function cli(words: string | string[], place: Place = {}): ReturnType<typeof finish> {
  return finish(start([...CLI, ...(Array.isArray(words) ? words : words.split(" "))], place));
}

export async function waitFor(isMet: () => boolean | Promise<boolean>): Promise<void> {
  for (const deadline = Date.now() + 120_000; !await isMet(); await new Promise((resolve) => setTimeout(resolve, 20))) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${isMet}`);
  }
}

/** The first of the programs that is on the PATH. Under .ci/run a missing one is a failure, not a skipped test. */
export function findProgram(...names: string[]): string | undefined {
  const folders = Deno.env.get("PATH")?.split(delimiter) ?? [];
  const found = folders.flatMap((folder) => names.map((name) => join(folder, IS_POSIX ? name : `${name}.exe`))).find(
    exists,
  );
  if (!found && Deno.env.get("BEAM20Q_REQUIRE_TOOLS")) throw new Error(`${names[0]} is not installed`);
  return found;
}

/** A Python that has these modules. As with a program, a missing one is a failure under .ci/run. */
export function findPython(...modules: string[]): string | undefined {
  const found = [findProgram("python3"), "/usr/bin/python3"].find((python) =>
    python && exists(python) && new Deno.Command(python, { args: ["-c", `import ${modules}`] }).outputSync().success
  );
  if (!found && Deno.env.get("BEAM20Q_REQUIRE_TOOLS")) throw new Error(`No Python has ${modules.join(" and ")}`);
  return found;
}

/** Runs `code` with NumPy, SciPy and h5py in a new folder, and then the test. Skipped without them. */
export function testOnPythonFiles(name: string, code: string, body: (folder: string) => unknown): void {
  const python = findPython("scipy", "h5py");
  if (!python) return;
  testInFolder(name, async (folder) => {
    const script = `import os, numpy as np, h5py\nfrom scipy.io import savemat\n${code}`;
    const { code: status, err } = await finish(start([python, "-c", script], { cwd: folder }));
    if (status !== 0) throw new Error(err);
    await body(folder);
  });
}

/** A copy of `lib` to edit. `edit` returns the function that undoes it. */
export function copyOfLibrary(folder: string): {
  main: string[];
  edit(file: string, from: string | RegExp, to: string): () => void;
} {
  for (const name of ["lib", "deno.json", "deno.lock"]) {
    cpSync(projectPath(name), `${folder}/${name}`, { recursive: true });
  }
  return {
    main: [Deno.execPath(), "run", "-A", `${folder}/lib/cli/main.ts`],
    edit(file, from, to): () => void {
      const path = `${folder}/lib/${file}`, before = Deno.readTextFileSync(path), after = before.replace(from, to);
      if (after === before) throw new Error(`${file} has no ${from}`);
      Deno.writeTextFileSync(path, after);
      return () => Deno.writeTextFileSync(path, before);
    },
  };
}
