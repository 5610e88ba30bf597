// The race in time between adaptive searches and beams that are chosen in advance, computed a little at a time.
import { summarise } from "../engine/results/summary.ts";
import { EMPTY_TALLY, runChunk, type Tally } from "../engine/results/tally.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import { planOf, type Setup } from "../engine/scenario/plan.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { TIMINGS } from "../engine/scenario/timing.ts";
import { toScenario } from "../engine/scenario/validate.ts";
import { type TrialRunner, trialRunner } from "../engine/simulate/runner.ts";

/** The link of every scheme. A pilot has NR's duration and gain, and the frame is short, so that time is dear. */
export const LINK = {
  antennas: 64,
  fading: "rayleigh",
  pilotUs: TIMINGS.nr.pilotUs,
  pilotGain: TIMINGS.nr.pilotGain,
  frameUs: 2000,
} as const satisfies Partial<Scenario>;

export interface Scheme {
  readonly label: string;
  /** Its name in a sentence. */
  readonly phrase: string;
  readonly colour: string;
  readonly scenario: Partial<Scenario>;
  /** Whether a later beam depends on an earlier reading. */
  readonly adapts: boolean;
  /** Whether it designs beams before its first trial, which takes about 0.1 s for each count of pilots. */
  readonly designs: boolean;
}

export const SCHEMES: readonly Scheme[] = [
  {
    label: "sortPM",
    phrase: "sortPM",
    colour: "var(--first)",
    scenario: { method: "lws" },
    adapts: true,
    designs: false,
  },
  {
    label: "Three rounds",
    phrase: "three rounds",
    colour: "var(--second)",
    scenario: { method: "weighted", rounds: 3 },
    adapts: true,
    designs: true,
  },
  {
    label: "Fixed beams",
    phrase: "fixed beams",
    colour: "var(--fourth)",
    scenario: { method: "fixed" },
    adapts: false,
    designs: true,
  },
  {
    label: "Beam sweep",
    phrase: "the sweep",
    colour: "var(--third)",
    scenario: { method: "sweep", fit: true },
    adapts: false,
    designs: false,
  },
];

/** The floor under every scheme's loss: the genie is told the channel, and so needs no pilot and no wait. */
export const GENIE = { method: "genie" } as const satisfies Partial<Scenario>;

export const PILOT_COUNTS: readonly number[] = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
const TRIALS = 2000;
const TRIALS_AT_ONCE = 25;

/** What one scheme achieves with one count of pilots. */
export interface Run {
  readonly label: string;
  readonly pilots: number;
  readonly rounds: number;
  /** In bit/s/Hz, while data is sent. */
  readonly rate: number;
  /** The share of trials whose final beam is over 10 dB weaker than a pencil on the path. */
  readonly outage: number;
}

/** A race at one moment, as plain data that a worker can post. The delay changes no trial, so it serves every delay. */
export interface Results {
  readonly snr: number;
  /** Every run has had the same trials, so comparisons are paired. */
  readonly trials: number;
  readonly isDone: boolean;
  /** In bit/s/Hz. Undefined before the first trials. */
  readonly genieRate?: number;
  /** A scheme that is still designing its beams has none. */
  readonly runs: readonly Run[];
}

export function noResults(snr: number): Results {
  return { snr, trials: 0, isDone: false, runs: [] };
}

interface Entry {
  /** Undefined for the genie. */
  readonly scheme?: Scheme;
  readonly setup: Setup;
  tally: Tally;
  runner?: TrialRunner;
}

function entryOf(scenario: Partial<Scenario>, scheme?: Scheme): Entry {
  const plan = planOf(toScenario({ ...LINK, ...scenario }));
  return { scheme, setup: { ...plan, inputs: "" }, tally: EMPTY_TALLY };
}

function runOf({ scheme, setup, tally }: Entry): Run {
  const row = summarise(tally, setup);
  return {
    label: scheme!.label,
    pilots: setup.scenario.pilots,
    rounds: Number(row.mean_rounds),
    rate: Number(row.rate),
    outage: Number(row.lost_rate),
  };
}

export class Race {
  results: Results;
  /** The genie comes first, and the schemes that design their beams come last. */
  readonly #entries: Entry[];
  #turn = 0;

  constructor(readonly snr: number) {
    this.results = noResults(snr);
    const quickFirst = SCHEMES.toSorted((a, b) => Number(a.designs) - Number(b.designs));
    const entries = quickFirst.flatMap((scheme) => {
      const counts = PILOT_COUNTS.filter((pilots) => pilots >= (scheme.scenario.rounds ?? 1));
      return counts.map((pilots) => entryOf({ ...scheme.scenario, pilots, snr }, scheme));
    });
    this.#entries = [entryOf({ ...GENIE, snr }), ...entries];
  }

  get isDone(): boolean {
    return this.results.isDone;
  }

  /** Runs a few trials of the next entry. On the first lap, each scheme joins the results as soon as it has run. */
  async work(): Promise<void> {
    const entry = this.#entries[this.#turn]!;
    const isFirstLap = entry.tally.trials === 0;
    const end = entry.tally.trials + TRIALS_AT_ONCE;
    entry.runner ??= await trialRunner(buildExperiment(entry.setup));
    entry.tally = runChunk(entry.runner, { start: 0, end, done: entry.tally });
    this.#turn = (this.#turn + 1) % this.#entries.length;
    const endsScheme = this.#entries[this.#turn]!.scheme !== entry.scheme;
    if (this.#turn === 0 || (isFirstLap && endsScheme)) this.results = this.#resultsAfter(end);
  }

  #resultsAfter(trials: number): Results {
    const [genie, ...others] = this.#entries.filter(({ tally }) => tally.trials === trials);
    const genieRate = Number(summarise(genie!.tally, genie!.setup).rate);
    return { snr: this.snr, trials, isDone: trials >= TRIALS, genieRate, runs: others.map(runOf) };
  }
}
