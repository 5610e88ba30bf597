// The processor time of a trial on one thread, beside NumPy's.
import process from "node:process";
import { quantile } from "../../engine/math/statistics.ts";
import { summarise } from "../../engine/results/summary.ts";
import { RunningTally } from "../../engine/results/tally.ts";
import { buildExperiment } from "../../engine/scenario/build.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { trialRunner } from "../../engine/simulate/runner.ts";
import type { Row } from "../../engine/support/rows.ts";
import { projectPath } from "../../host/files.ts";
import { setupOf } from "../../inputs/loader.ts";
import { run } from "./programs.ts";

/** The two sides take turns, so that a slow spell of the machine falls on both. Figures are medians over the rounds. */
const ROUNDS = 3;
/** Seconds of processor time: before the first round, for the compiler to settle, and in each round. */
const SECONDS = { warmUp: 0.7, round: 0.5 };

/** Each baseline's script and arguments. The trials take about as long as one round of ours. */
const BASELINES = {
  "lws": ["numpy_baseline.py", "lws", "3000"],
  "weighted": ["numpy_baseline.py", "weighted", "3000"],
  "kalman": ["numpy_baseline.py", "kalman", "2000"],
  "loudest": ["numpy_link.py", "loudest", "20000"],
  "fitted": ["numpy_link.py", "fitted", "20000"],
} as const;

type Baseline = keyof typeof BASELINES;

interface Work {
  readonly name: string;
  readonly scenario: Partial<Scenario>;
  /** NumPy's code for the same job. With none, the work gets a cost in trials of NumPy's `lws`. */
  readonly twin?: Baseline;
}

/** The link of numpy_link.py, with a carrier offset and NR's times, which that script has no need of. */
const LINK = {
  snr: 10,
  snrSpread: 30,
  snrKnown: false,
  fading: "rayleigh",
  pathCount: 4,
  fewestPaths: 2,
  carrierOffset: 20,
  constantModulus: true,
  phaseBits: 2,
  estimator: "peak",
  pilotUs: 8.93,
  delayUs: 500,
  frameUs: 20_000,
} as const;
const SWEEP = { method: "sweep", pilots: 64 } as const;
const THREE_ROUNDS = { pilots: 24, rounds: 3 } as const;
const NEAR_FIELD = { antennas: 256, carrier: 100, distance: [3, 30], gain: "kalman" } as const;

const WORKS: readonly Work[] = [
  { name: "plain sweep", scenario: { ...LINK, ...SWEEP, estimator: null }, twin: "loudest" },
  { name: "fitted sweep, powers", scenario: { ...LINK, ...SWEEP, fit: true, rule: "power" }, twin: "fitted" },
  { name: "noncoherent", scenario: { ...LINK, ...THREE_ROUNDS, method: "noncoherent" } },
  { name: "multipath", scenario: { ...LINK, ...THREE_ROUNDS, method: "multipath" } },
  { name: "fitted sweep, phase", scenario: { ...LINK, ...SWEEP, fit: true } },
  { name: "fitted sweep, CDL-A", scenario: { ...SWEEP, channel: "cdl-a", fit: true } },
  { name: "weighted, 1,024", scenario: { method: "weighted", antennas: 1024, sectors: 1024 } },
  { name: "lws", scenario: {}, twin: "lws" },
  { name: "Kalman", scenario: { fading: "rician", gain: "kalman" }, twin: "kalman" },
  { name: "weighted", scenario: { method: "weighted" }, twin: "weighted" },
  { name: "weighted, 8x8", scenario: { method: "weighted", panel: "8x8" } },
  { name: "weighted, near field", scenario: { ...NEAR_FIELD, ...THREE_ROUNDS, method: "weighted" } },
];

/** What a baseline prints. Only numpy_link.py gives the gain loss and the outage. */
interface Printed {
  readonly trials_per_s: number;
  readonly gain_loss_db?: number;
  readonly lost_rate?: number;
}

function runBaseline(python: string, baseline: Baseline): Printed {
  const [script, ...args] = BASELINES[baseline];
  const { success, out, err } = run(python, projectPath(`lib/dev/${script}`), ...args);
  if (!success) throw new Error(err);
  return JSON.parse(out) as Printed;
}

/** Of all threads, so that the garbage collector's counts too. */
function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Plays trials for at least so long, and returns how many it played a second. */
function rateOver(seconds: number, playNext: () => void): number {
  const start = processorSeconds();
  let trials = 0;
  while (processorSeconds() - start < seconds) {
    // Reading the clock takes microseconds, so the batches grow.
    const batch = 1 + Math.floor(trials / 8);
    for (let i = 0; i < batch; i++) playNext();
    trials += batch;
  }
  return trials / (processorSeconds() - start);
}

async function measure({ name, scenario, twin }: Work, python?: string): Promise<Row> {
  const setup = setupOf(scenario);
  const play = await trialRunner(buildExperiment(setup));
  const tally = new RunningTally();
  const playNext = (): void => tally.add(play(tally.trials));
  playNext(); // builds the tables and designs the beams
  rateOver(SECONDS.warmUp, playNext);
  const ours: number[] = [];
  const theirs: Printed[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(rateOver(SECONDS.round, playNext));
    if (python) theirs.push(runBaseline(python, twin ?? "lws"));
  }
  const ratio = python ? quantile(theirs.map(({ trials_per_s }, round) => ours[round]! / trials_per_s), 0.5) : null;
  const statistics = summarise(tally.total, setup);
  return {
    work: name,
    trial_us: 1e6 / quantile(ours, 0.5),
    times_numpy: twin ? ratio : null,
    cost: ratio && !twin ? 1 / ratio : null,
    trials: tally.trials,
    loss_db: statistics.gain_loss_db!,
    outage: statistics.lost_rate!,
    numpy_loss_db: theirs[0]?.gain_loss_db ?? null,
    numpy_outage: theirs[0]?.lost_rate ?? null,
  };
}

/** A row for each work. The loss and the outage are over all the `trials` that there was time for. */
export async function speedRows(python?: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const work of WORKS) rows.push(await measure(work, python));
  return rows;
}
