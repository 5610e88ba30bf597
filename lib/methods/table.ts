// The table of named methods.
import { leastSquares } from "../beams/least_squares.ts";
import { centredLws, lws } from "../beams/lws.ts";
import type { Network } from "../beams/network.ts";
import { indicatorEncoding, neuralQuestioner, steeringEncoding } from "../beams/neural.ts";
import type { QueryQuestioner } from "../beams/questioner.ts";
import { weightedQuestioner } from "../beams/weighted.ts";
import { BayesianStrategy } from "./parts/bayesian.ts";
import { customStrategy, type MethodParts } from "./custom.ts";
import { EndToEndStrategy } from "./end_to_end.ts";
import { hypothesisSpace } from "../belief/full_rule.ts";
import { Handover } from "./parts/handover.ts";
import { MatchingPursuit } from "./omp.ts";
import { Multipath } from "./multipath.ts";
import { neighbourProbing } from "./neighbours.ts";
import { noncoherent } from "./noncoherent.ts";
import type { Composition, Receiver, Strategy } from "../belief/receiver.ts";
import { bisection, stagedSweep } from "./parts/scan.ts";

/** A trained network, with what its use depends on. */
interface Trained {
  readonly network: Network;
  readonly recipe: { readonly querySize: number | null; readonly snrRange: readonly [number, number] | null };
}

export interface Method {
  readonly summary: string;
  /** Where it differs from the paper's composition. A scenario may override these. */
  readonly parts?: Partial<Composition>;
  /** Whether it works under its own rule only. */
  readonly ruleIsFixed?: boolean;
  /** Whether it keeps no posterior, so that rule, gain model and search do not apply. */
  readonly isScan?: boolean;
  /** Whether it reads the posterior itself, so that no search is run. */
  readonly ignoresQuery?: boolean;
  /** Whether its likelihood allows for the angle lying between two hypotheses. */
  readonly allowsForGrid?: boolean;
  /** Whether it infers α whatever the scenario's `gain` is. */
  readonly isNeverToldGain?: boolean;
  /** Whether it looks for several paths, from the phases of y. */
  readonly findsPaths?: boolean;
  readonly needs?: "questioner" | "end-to-end";
  /** Its beam for a query, if that depends on the query alone. */
  readonly questioner?: (receiver: Receiver, trained?: Trained) => QueryQuestioner | Promise<QueryQuestioner>;
  /** Given unless it is Algorithm 1 with `questioner`, or the bound. */
  readonly strategy?: (receiver: Receiver, trained?: Trained) => Strategy | Promise<Strategy>;
}

/** The paper's composition. */
export const PAPER_PARTS: Composition = {
  search: "sortpm",
  rule: "full",
  estimator: "map",
  threshold: "least",
  bitModel: "flip",
  fallback: true,
};

const CALIBRATED_PARTS = { rule: "1bit", estimator: "mean", threshold: "information", bitModel: "marcum" } as const;

export type MethodName =
  | "lws"
  | "neural"
  | "sweep"
  | "two-stage"
  | "two-stage-pencil"
  | "two-stage-lws"
  | "bisection"
  | "hiepm"
  | "end-to-end"
  | "centred"
  | "weighted"
  | "calibrated"
  | "calibrated-neural"
  | "noncoherent"
  | "neighbours"
  | "multipath"
  | "omp"
  | "all-antennas";

export const METHODS: Readonly<Record<MethodName, Method>> = {
  lws: { summary: "the paper's sum of steering vectors", questioner: ({ space }) => lws(space) },
  neural: { summary: "the paper's trained questioner", needs: "questioner", questioner: neural },
  sweep: {
    summary: "n pencil beams; keep the strongest",
    isScan: true,
    strategy: ({ space, pilots }) => stagedSweep(space, [pilots], "pencil"),
  },
  "two-stage": {
    summary: "a coarse sweep and a fine one, with beams that cover each part",
    isScan: true,
    strategy: ({ space, pilots }) => stagedSweep(space, halves(pilots), "covering"),
  },
  "two-stage-pencil": {
    summary: "a coarse sweep and a fine one, with pencil beams",
    isScan: true,
    strategy: ({ space, pilots }) => stagedSweep(space, halves(pilots), "pencil"),
  },
  "two-stage-lws": {
    summary: "a coarse sweep and a fine one, with the paper's LWS over k midpoints of each part",
    isScan: true,
    strategy: ({ space, pilots }) => stagedSweep(space, halves(pilots), "subsectors"),
  },
  bisection: {
    summary: "two least-squares beams a level; keep the stronger",
    isScan: true,
    strategy: async ({ space, pilots }) => bisection(space, pilots, await leastSquares(space)),
  },
  hiepm: {
    summary: "hiePM with least-squares beams (Chiu, Ronquillo and Javidi)",
    parts: { search: "hiepm", estimator: "peak", threshold: "ideal" },
    questioner: ({ space }) => leastSquares(space),
  },
  "end-to-end": {
    summary: "a network from posterior to beam (Sohrabi, Chen and Yu)",
    parts: { estimator: "mean" },
    ruleIsFixed: true,
    allowsForGrid: true,
    ignoresQuery: true,
    needs: "end-to-end",
    strategy: (receiver, trained) => new EndToEndStrategy(receiver, trained!.network, trained!.recipe.snrRange!),
  },
  centred: {
    summary: "LWS with phases referred to the array's centre",
    questioner: ({ space }) => centredLws(space),
  },
  weighted: {
    summary: "the beam that covaries most with the angle; full rule",
    parts: { estimator: "mean" },
    ruleIsFixed: true,
    allowsForGrid: true,
    ignoresQuery: true,
    strategy: weighted,
  },
  calibrated: {
    summary: "centred LWS, an informative threshold and the bit's true likelihood; 1-bit rule",
    parts: CALIBRATED_PARTS,
    ruleIsFixed: true,
    questioner: ({ space }) => centredLws(space),
  },
  "calibrated-neural": {
    summary: "calibrated, with the trained questioner for every query",
    parts: { ...CALIBRATED_PARTS, fallback: false },
    ruleIsFixed: true,
    needs: "questioner",
    questioner: neural,
  },
  noncoherent: {
    summary: "flat-topped beams chosen from powers alone; never told α",
    parts: { rule: "power", estimator: "mean" },
    ruleIsFixed: true,
    ignoresQuery: true,
    isNeverToldGain: true,
    strategy: noncoherent,
  },
  neighbours: {
    summary: "tracks by probing the pencils beside the last beam; the first slot is weighted's or noncoherent's",
    parts: { estimator: "mean" },
    allowsForGrid: true,
    ignoresQuery: true,
    strategy: (receiver) =>
      new Handover((receiver.rule === "full" ? weighted : noncoherent)(receiver), neighbourProbing(receiver)),
  },
  multipath: {
    summary: "infers several paths and their gains together, and ends on a beam that uses them all",
    parts: { estimator: "mean" },
    ruleIsFixed: true,
    ignoresQuery: true,
    isNeverToldGain: true,
    findsPaths: true,
    strategy: (receiver) => new Multipath(receiver),
  },
  omp: {
    summary: "random beams, and orthogonal matching pursuit",
    isScan: true,
    findsPaths: true,
    strategy: (receiver) => new MatchingPursuit(receiver),
  },
  "all-antennas": { summary: "the bound: every antenna read at every pilot", isScan: true },
};

export const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

export function customMethod(custom: MethodParts): Method {
  const { search = PAPER_PARTS.search, estimator = PAPER_PARTS.estimator } = custom;
  return {
    summary: custom.name,
    parts: {
      search: typeof search === "string" ? search : "own",
      estimator: typeof estimator === "string" ? estimator : "own",
    },
    ruleIsFixed: custom.logLikelihood !== undefined,
    strategy: (receiver) => customStrategy(receiver, custom),
  };
}

/** Undefined for the bound, which has no beams. */
export async function strategyOf(method: Method, receiver: Receiver, trained?: Trained): Promise<Strategy | undefined> {
  if (method.questioner) return new BayesianStrategy(receiver, await method.questioner(receiver, trained));
  const strategy = await method.strategy?.(receiver, trained);
  if (!strategy || !method.isScan || method.findsPaths) return strategy;
  // A scan plans for its number of pilots, which is another in the later slots.
  return new Handover(strategy, await method.strategy!({ ...receiver, pilots: receiver.tracking.pilots }));
}

function weighted(receiver: Receiver): Strategy {
  return new BayesianStrategy(receiver, weightedQuestioner(hypothesisSpace(receiver)), { ignoresQuery: true });
}

function halves(pilots: number): number[] {
  return [Math.floor(pilots / 2), Math.ceil(pilots / 2)];
}

/** A network of the paper's architecture takes one query size, and leaves the others to LWS. */
function neural({ space, fallback }: Receiver, trained?: Trained): QueryQuestioner {
  const { network, recipe: { querySize } } = trained!;
  const encoding = querySize === null ? indicatorEncoding(space) : steeringEncoding(space, querySize);
  const learned = neuralQuestioner(space, network, encoding), plain = lws(space);
  const largest = fallback ? space.sectors / 4 : space.sectors;
  return (query) =>
    query.length <= largest && query.length === (querySize ?? query.length) ? learned(query) : plain(query);
}
