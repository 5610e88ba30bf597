// Speed beside NumPy, scaling over workers, and time and memory at larger sizes. docs/measurements.md has the method.
import { sweep } from "../api/sweep.ts";
import { formatRows } from "../cli/output.ts";
import { Random } from "../engine/math/random.ts";
import { span } from "../engine/math/sequences.ts";
import { quantile } from "../engine/math/statistics.ts";
import type { Sweep } from "../engine/scenario/scenario.ts";
import type { Row } from "../engine/support/rows.ts";
import { projectPath } from "../host/files.ts";
import { roundInDeno, stepInDeno, stepInPython } from "./step_times.ts";

const ROUNDS = 5;

async function trialsPerSecond(scenario: Sweep & { trials: number }, workers = 1): Promise<number> {
  const start = performance.now();
  await sweep(scenario, { workers, cache: false, progress: false });
  return scenario.trials / (performance.now() - start) * 1000;
}

function run(program: string, ...args: string[]): { success: boolean; out: string; err: string } {
  try {
    const { success, stdout, stderr } = new Deno.Command(program, { args }).outputSync();
    return { success, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
  } catch (error) {
    return { success: false, out: "", err: String(error) };
  }
}

const python = ["python3", "/usr/bin/python3"].find((program) => run(program, "-c", "import numpy").success);

function numpyTrialsPerSecond(method: string): number {
  if (!python) return NaN;
  const { out } = run(python, projectPath("lib/dev/numpy_baseline.py"), method, "3000");
  return (JSON.parse(out) as { trials_per_s: number }).trials_per_s;
}

/** The two take turns, so that a slow spell of the machine falls on both. Reports medians. */
async function compare(
  name: string,
  ours: () => Promise<number>,
  baseline: () => number | Promise<number>,
): Promise<Row> {
  const rounds: [number, number][] = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push([await ours(), await baseline()]);
  const median = (pick: (round: [number, number]) => number): number => quantile(rounds.map(pick), 0.5);
  const [trials_per_s, baseline_per_s] = [Math.round(median(([a]) => a)), Math.round(median(([, b]) => b))];
  return { comparison: name, trials_per_s, baseline_per_s, ratio: median(([a, b]) => a / b) };
}

/** A whole command. Its last line on standard error is its peak memory. */
function measured(...words: string[]): Row {
  const start = performance.now();
  const { success, err } = run(Deno.execPath(), "run", "-A", projectPath("lib/dev/measured_main.ts"), ...words);
  if (!success) throw new Error(err);
  const kilobytes = Number(err.trim().split("\n").at(-1));
  return { seconds: (performance.now() - start) / 1000, peak_mb: Math.round(kilobytes / 1024) };
}

function measure(flags: string): Row {
  return { simulate: flags, ...measured("simulate", "--no-cache", ...flags.split(" ")) };
}

/** All methods at 1 to 8 probes. Split by order, the two that follow the route run too. */
function measureSelect(): Row[] {
  const path = Deno.makeTempFileSync({ suffix: ".csv" });
  try {
    Deno.writeTextFileSync(path, codebookCsv(50, 40, 2000));
    return ["--calibration 50%", "--calibration 50% --split order"].map((flags) => ({
      select_2000_beams_2000_rows: flags,
      ...measured("select", "--measurements", path, ...flags.split(" ")),
    }));
  } finally {
    Deno.removeSync(path);
  }
}

if (Deno.args.includes("--select")) {
  console.log(formatRows(measureSelect(), "table"));
  Deno.exit();
}
if (!python) console.error("Warning: no python3 with NumPy was found, so its columns are NaN");
const steps: Row[] = [];
for (const method of ["weighted", "noncoherent", "multipath"] as const) {
  const scenario = method === "multipath" ? { method, assumedPaths: 3 } : { method }, here = [], there = [];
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
console.log(`${formatRows(steps, "table")}\n`);
if (Deno.args.includes("--steps")) Deno.exit();

const NEAR_FIELD = { antennas: 256, carrier: 100, distance: [3, 30] } as const;
const RIVALS: readonly { name: string; baseline: string; scenario: Sweep & { trials: number } }[] = [
  { name: "lws", baseline: "lws", scenario: { trials: 40_000 } },
  { name: "weighted", baseline: "weighted", scenario: { method: "weighted", trials: 15_000 } },
  { name: "kalman", baseline: "kalman", scenario: { fading: "rician", gain: "kalman", trials: 25_000 } },
  { name: "noncoherent", baseline: "lws", scenario: { method: "noncoherent", trials: 3000 } },
  { name: "weighted on 8x8", baseline: "lws", scenario: { method: "weighted", panel: "8x8", trials: 3000 } },
  {
    name: "multipath",
    baseline: "lws",
    scenario: { method: "multipath", pathCount: 3, fading: "rayleigh", trials: 500 },
  },
  {
    name: "weighted in the near field",
    baseline: "lws",
    scenario: { method: "weighted", ...NEAR_FIELD, gain: "kalman", pilots: 24, rounds: 3, trials: 400 },
  },
];
const speeds: Row[] = [];
for (const { name, baseline, scenario } of RIVALS) {
  await trialsPerSecond({ ...scenario, trials: scenario.trials / 4 }); // warms up
  const label = `${name} against NumPy${name === baseline ? "" : `'s ${baseline}`}`;
  speeds.push(await compare(label, () => trialsPerSecond(scenario), () => numpyTrialsPerSecond(baseline)));
}
if (Deno.args.includes("--speeds")) {
  console.log(formatRows(speeds, "table"));
  Deno.exit();
}
const long = { trials: 300_000 };
speeds.push(await compare("lws, two workers against one", () => trialsPerSecond(long, 2), () => trialsPerSecond(long)));
console.log(`${formatRows(speeds, "table")}\n`);

const sizes = [
  "--trials 1000",
  "--trials 10000",
  "--trials 100000",
  "--trials 1000000",
  "--trials 10000 --antennas 640",
  "--trials 1000 --panel 32x32 --method weighted --workers 1",
];
console.log(`${formatRows(sizes.map(measure), "table")}\n`);
console.log(formatRows(measureSelect(), "table"));

/**
 * A synthetic codebook of real size for `select`: the CSV of a route past a plane of beams, in dBm. Each row is a lobe
 * over a floor 35 dB down, with errors of 1.5 dB.
 */
function codebookCsv(columns: number, rows: number, positions: number): string {
  const random = new Random(1, 0, 0);
  const beams = span(0, columns * rows);
  const lines = span(0, positions).map((step) => {
    const x = columns * (0.5 + 0.5 * Math.sin(step / 37));
    const y = rows * (0.5 + 0.5 * Math.sin(step / 53));
    return beams.map((beam) => {
      const apart = Math.hypot(beam % columns - x, Math.floor(beam / columns) - y);
      return (-60 - Math.min(35, 0.3 * apart ** 2) + 1.5 * random.normal()).toFixed(1);
    }).join();
  });
  return [beams.map((beam) => `beam_${beam}_dbm`).join(), ...lines].join("\n");
}
