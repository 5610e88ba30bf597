// The built-in methods, by the names that scenarios give them.
import { ALL_ANTENNAS } from "../filters/whole_array.ts";
import { BISECTION } from "../policies/bisection.ts";
import { BOUND } from "./bound/method.ts";
import { CALIBRATED, CALIBRATED_NEURAL } from "./calibrated.ts";
import { CENTRED } from "./centred.ts";
import { END_TO_END } from "../policies/end_to_end.ts";
import { FIXED } from "./fixed.ts";
import { HIEPM } from "./hiepm.ts";
import { LWS } from "./lws.ts";
import type { Method } from "./method.ts";
import { MONOPULSE } from "./monopulse.ts";
import { MULTIPATH } from "./multipath.ts";
import { NEIGHBOURS } from "./neighbours.ts";
import { NEURAL } from "./neural.ts";
import { NONCOHERENT } from "../policies/flat_tops.ts";
import { OMP } from "../filters/pursuit.ts";
import { SWEEP, TWO_STAGE, TWO_STAGE_LWS, TWO_STAGE_PENCIL } from "../policies/sweeps.ts";
import { WEIGHTED } from "../policies/weighted.ts";

export const METHODS = {
  "lws": LWS,
  "neural": NEURAL,
  "sweep": SWEEP,
  "two-stage": TWO_STAGE,
  "two-stage-pencil": TWO_STAGE_PENCIL,
  "two-stage-lws": TWO_STAGE_LWS,
  "bisection": BISECTION,
  "hiepm": HIEPM,
  "end-to-end": END_TO_END,
  "centred": CENTRED,
  "weighted": WEIGHTED,
  "calibrated": CALIBRATED,
  "calibrated-neural": CALIBRATED_NEURAL,
  "noncoherent": NONCOHERENT,
  "neighbours": NEIGHBOURS,
  "monopulse": MONOPULSE,
  "multipath": MULTIPATH,
  "omp": OMP,
  "fixed": FIXED,
  "all-antennas": ALL_ANTENNAS,
  "bound": BOUND,
} satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;

export const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

/** Those that a study of net rates tries unless it is given some: the paper's, ours and their rivals. */
export const STUDIED: readonly MethodName[] = [
  "lws",
  "weighted",
  "multipath",
  "noncoherent",
  "fixed",
  "two-stage",
  "sweep",
];

/** Undefined for any other text. */
export function methodNamed(name: string): Method | undefined {
  return Object.hasOwn(METHODS, name) ? METHODS[name as MethodName] : undefined;
}
