// The built-in methods, by the names that scenarios give them.
import type { Composition, Method } from "./method.ts";
import {
  askingWith,
  coherentFilter,
  designing,
  FITTED,
  fittedFilter,
  noncoherentPair,
  pathsFilter,
  scanning,
  untracked,
  weightedPair,
} from "./pairs.ts";

const CALIBRATED: Partial<Composition> = {
  rule: "1bit",
  estimator: "mean",
  threshold: "information",
  bitModel: "marcum",
};
const WEIGHTED: Partial<Composition> = { rule: "full", estimator: "mean", allowsForGrid: true };

export const METHODS = {
  "lws": {
    summary: "the paper's sum of steering vectors",
    look: { label: "LWS", colour: "blue", symbol: "circle" },
    pair: askingWith("lws"),
  },
  "neural": {
    summary: "a trained questioner: our compact network, or the paper's with --weights",
    look: {
      label: "Our compact network",
      labelWithWeights: "Trained questioner",
      colour: "vermilion",
      symbol: "triangle",
    },
    pair: askingWith("network"),
  },
  "sweep": {
    summary: "n pencil beams; keep the strongest",
    look: { label: "Plain sweep", colour: "grey", symbol: "cross" },
    ...scanning({ kind: "sweep", stages: 1, beams: "pencil" }),
  },
  "two-stage": {
    summary: "a coarse sweep and a fine one, with beams that cover each part",
    look: { label: "Two-stage sweep", colour: "orange", symbol: "square" },
    ...scanning({ kind: "sweep", stages: 2, beams: "covering" }),
  },
  "two-stage-pencil": {
    summary: "a coarse sweep and a fine one, with pencil beams",
    look: { label: "Two-stage sweep, pencil beams", colour: "olive", symbol: "wye" },
    ...scanning({ kind: "sweep", stages: 2, beams: "pencil" }),
  },
  "two-stage-lws": {
    summary: "a coarse sweep and a fine one, with the paper's LWS over k midpoints of each part",
    look: { label: "Two-stage sweep, LWS beams", colour: "teal", symbol: "star" },
    ...scanning({ kind: "sweep", stages: 2, beams: "subsectors" }),
  },
  "bisection": {
    summary: "two least-squares beams a level; keep the stronger",
    look: { label: "Bisection", colour: "brown", symbol: "wye" },
    ...scanning({ kind: "bisection" }),
  },
  "hiepm": {
    summary: "hiePM with least-squares beams (Chiu, Ronquillo and Javidi)",
    look: { label: "hiePM", colour: "purple", symbol: "diamond" },
    composition: { search: "hiepm", estimator: "peak", threshold: "ideal" },
    pair: askingWith("least squares"),
  },
  "end-to-end": {
    summary: "a network from posterior to beam (Sohrabi, Chen and Yu)",
    look: { label: "End-to-end network", colour: "indigo", symbol: "star" },
    composition: WEIGHTED,
    limits: {
      oneEndOnly: "is trained for one run of pilots at one end",
      oneAtATime: "is trained to make one beam at a time",
      oneAngleOnly: "is trained on the error of one angle",
    },
    pair: (choices) => ({ policy: { kind: "network" }, filter: coherentFilter(choices) }),
  },
  "centred": {
    summary: "LWS with phases referred to the array's centre",
    look: { label: "Centred LWS", colour: "sky", symbol: "square" },
    pair: askingWith("centred"),
  },
  "weighted": {
    summary: "the beam that covaries most with the angle; full rule",
    look: { label: "Weighted beam", colour: "green", symbol: "diamond" },
    composition: WEIGHTED,
    pair: weightedPair,
  },
  "calibrated": {
    summary: "centred LWS, an informative threshold and the bit's true likelihood; 1-bit rule",
    look: { label: "Calibrated", colour: "wine", symbol: "star" },
    composition: CALIBRATED,
    pair: askingWith("centred"),
  },
  "calibrated-neural": {
    summary: "calibrated, with our compact network for every query",
    look: {
      label: "Calibrated, our compact network",
      labelWithWeights: "Calibrated, trained questioner",
      colour: "teal",
      symbol: "triangle",
    },
    composition: { ...CALIBRATED, fallback: false },
    pair: askingWith("network"),
  },
  "noncoherent": {
    summary: "flat-topped beams chosen from powers alone; never told α",
    look: { label: "Noncoherent", colour: "vermilion", symbol: "square" },
    composition: { rule: "power", estimator: "mean" },
    pair: noncoherentPair,
  },
  "neighbours": {
    summary: "tracks by probing the pencils beside the last beam; the first slot is weighted's or noncoherent's",
    look: { label: "Neighbouring pencils", colour: "orange", symbol: "cross" },
    composition: { estimator: "mean", allowsForGrid: true },
    limits: { oneAngleOnly: "probes to the left and right", oneAtATime: "acquires one pilot at a time" },
    pair(choices) {
      // It compares whole powers, so the 1-bit rule gives way to the power rule.
      const acquire = choices.rule === "full" ? weightedPair : noncoherentPair;
      return { ...acquire(untracked(choices)), tracker: "neighbours" };
    },
  },
  "monopulse": {
    summary: "tracks with a sum and a difference beam; the first slot is weighted's",
    look: { label: "Monopulse", colour: "purple", symbol: "triangle" },
    composition: WEIGHTED,
    limits: { oneAngleOnly: "splits a line into its left and right half", oneAtATime: "acquires one pilot at a time" },
    pair: (choices) => ({ ...weightedPair(untracked(choices)), tracker: "monopulse" }),
  },
  "multipath": {
    summary: "infers several paths and their gains together, and ends on a beam that uses them all",
    look: { label: "Multipath", colour: "wine", symbol: "circle" },
    composition: { rule: "full", estimator: "mean" },
    pair: (choices) => ({ policy: { kind: "paths", ...designing(choices) }, filter: pathsFilter(choices) }),
  },
  "omp": {
    summary: "random beams, and orthogonal matching pursuit",
    look: { label: "Matching pursuit", colour: "olive", symbol: "triangle" },
    pair: ({ seed, paths, finalBeam }) => ({
      policy: { kind: "random", seed },
      filter: { kind: "pursuit", paths, finalBeam },
    }),
  },
  "fixed": {
    summary: "beams designed before the first pilot, with the adaptive methods' receiver",
    look: { label: "Fixed beams", colour: "indigo", symbol: "square" },
    composition: FITTED,
    pair: (choices) => ({ policy: { kind: "fixed", ...designing(choices) }, filter: fittedFilter(choices, false) }),
  },
  "genie": {
    summary: "the floor: told the channel, it sends no pilot, and ends on the best beam that the hardware can hold",
    look: { label: "Genie: told the channel", colour: "ink", symbol: "star" },
    pair: ({ finalBeam }) => ({ policy: { kind: "none" }, filter: { kind: "genie", finalBeam } }),
  },
  "all-antennas": {
    summary: "a bound: every antenna read at every pilot",
    look: { label: "Bound: all antennas read", colour: "brown", symbol: "cross" },
    pair: () => ({ policy: { kind: "none" }, filter: { kind: "whole array" } }),
  },
  "bound": {
    summary: "a proved floor under every method with one beam a pilot; no trials",
    look: { label: "Bound: one beam a pilot", colour: "grey", symbol: "wye" },
    pair: () => ({ policy: { kind: "none" }, filter: { kind: "bound" } }),
  },
} satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;

export const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

/** The methods that a study of net rates tries unless it is given some: the paper's, ours and their rivals. */
export const STUDIED: readonly MethodName[] = [
  "lws",
  "weighted",
  "multipath",
  "noncoherent",
  "fixed",
  "two-stage",
  "sweep",
];
/** The method whose rate no other passes. */
export const IDEAL = "genie";

/** Undefined for any other text. */
export function methodNamed(name: string): Method | undefined {
  return Object.hasOwn(METHODS, name) ? METHODS[name as MethodName] : undefined;
}
