// The race in time between adaptive searches and a sweep, computed a little at a time.
import { maxBy, span } from "../engine/math/sequences.ts";
import { summarise } from "../engine/results/summary.ts";
import { EMPTY_TALLY, runChunk, type Tally } from "../engine/results/tally.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import { planOf, type Setup } from "../engine/scenario/plan.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { timeCells, TIMINGS } from "../engine/scenario/timing.ts";
import { toScenario } from "../engine/scenario/validate.ts";
import { type TrialRunner, trialRunner } from "../engine/simulate/runner.ts";
import { BOUNDS } from "./setting.ts";

/** All schemes share it, so only their beams differ. The pilot is NR's, and the frame is short, so that time is dear. */
export const LINK = {
  antennas: 64,
  fading: "rayleigh",
  pilotUs: TIMINGS.nr.pilotUs,
  frameUs: 2000,
} as const satisfies Partial<Scenario>;

export interface Scheme {
  readonly label: string;
  /** Its name in a sentence. */
  readonly phrase: string;
  readonly colour: string;
  readonly scenario: Partial<Scenario>;
}

export const SWEEP: Scheme = {
  label: "Beam sweep",
  phrase: "the sweep",
  colour: "var(--third)",
  scenario: { method: "sweep", fit: true },
};

/** `weighted` does better in three rounds, but designing its first round takes seconds at each SNR. */
export const SCHEMES: readonly Scheme[] = [
  { label: "sortPM", phrase: "sortPM", colour: "var(--first)", scenario: { method: "lws" } },
  {
    label: "Three rounds",
    phrase: "the search in three rounds",
    colour: "var(--second)",
    scenario: { method: "lws", rounds: 3 },
  },
  SWEEP,
];

export const PILOT_COUNTS: readonly number[] = [4, 8, 12, 16, 24, 32, 48, 64, 96, 128];
const TRIALS = 400, TRIALS_AT_ONCE = 5;
/** A lead of less than this share of the net rate is a tie: so few trials cannot settle it. */
const TIE = 0.02;

/** A scheme with the count of pilots that suits it best. */
export interface Standing {
  readonly scheme: Scheme;
  readonly pilots: number;
  readonly rounds: number;
  /** In bit/s/Hz. */
  readonly netRate: number;
}

interface Entry {
  readonly scheme: Scheme;
  readonly setup: Setup;
  tally: Tally;
  run?: TrialRunner;
}

/** The delay changes no trial, so one race serves every delay. */
export class Race {
  /** Those that every entry has had. */
  trials = 0;
  readonly #entries: Entry[];
  /** As they stood when all entries last had the same trials, so that comparisons are paired. */
  #results: { scheme: Scheme; scenario: Scenario; rounds: number; rate: number }[] = [];
  #turn = 0;

  constructor(readonly snr: number) {
    this.#entries = SCHEMES.flatMap((scheme) =>
      PILOT_COUNTS.map((pilots) => {
        const scenario = toScenario({ ...LINK, ...scheme.scenario, pilots, snr });
        return { scheme, setup: { ...planOf(scenario), inputs: "" }, tally: EMPTY_TALLY };
      })
    );
  }

  get isDone(): boolean {
    return this.trials >= TRIALS;
  }

  /** Runs a few trials of the next entry. */
  async work(): Promise<void> {
    const entry = this.#entries[this.#turn]!, end = this.trials + TRIALS_AT_ONCE;
    entry.run ??= await trialRunner(buildExperiment(entry.setup));
    entry.tally = runChunk(entry.run, { start: 0, end, done: entry.tally });
    this.#turn = (this.#turn + 1) % this.#entries.length;
    if (this.#turn > 0) return;
    this.trials = end;
    this.#results = this.#entries.map(({ scheme, setup, tally }) => {
      const row = summarise(tally, setup);
      return { scheme, scenario: setup.scenario, rounds: Number(row.mean_rounds), rate: Number(row.rate) };
    });
  }

  /** In the order of `SCHEMES`. Empty until the first trials are in. */
  standings(delayUs: number): Standing[] {
    const all = this.#results.map(({ scheme, scenario, rounds, rate }) => {
      const { pilots } = scenario;
      return { scheme, pilots, rounds, netRate: timeCells({ ...scenario, delayUs }, pilots, rounds, rate).net_rate! };
    });
    return [...Map.groupBy(all, ({ scheme }) => scheme).values()].map((own) => maxBy(own, ({ netRate }) => netRate));
  }

  /** In µs: the least delay from which the sweep leads at every longer one, if it leads at the longest. */
  overtakingDelay(): number | undefined {
    const [least, most] = BOUNDS.delay;
    const lastBehind = span(least, most + 1).findLast((delay) => leaderOf(this.standings(delay)).scheme !== SWEEP);
    return lastBehind === undefined ? least : lastBehind < most ? lastBehind + 1 : undefined;
  }
}

export function leaderOf(standings: readonly Standing[]): Standing {
  return maxBy(standings, ({ netRate }) => netRate);
}

/** The leader, and those that tie with it. */
export function frontOf(standings: readonly Standing[]): Standing[] {
  return standings.filter(({ netRate }) => netRate >= (1 - TIE) * leaderOf(standings).netRate);
}
