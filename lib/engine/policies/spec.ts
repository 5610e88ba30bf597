// Each kind of policy with its settings, as plain data.
import type { SearchName } from "../search/searches.ts";

/** The paper's Algorithm 1: a search chooses sectors to ask about, and a questioner makes their beam. */
export interface QueriesSpec {
  readonly kind: "queries";
  readonly search: SearchName | "own";
  readonly questioner: "lws" | "centred" | "least squares" | "network" | "own";
  /** Whether a network leaves queries of more than M/4 sectors to LWS. */
  readonly fallback: boolean;
}

/** The settings of a policy that may design beams before the first pilot. */
export interface Designing {
  /** The seed of the design, and of any beams that are drawn. */
  readonly seed: number;
  /** Whether the beams serve the squared error of the angle, in place of the gain. */
  readonly servesError: boolean;
  /** Whether it is asked for several beams at once. */
  readonly isBatched: boolean;
}

export interface FlatTopsSpec extends Designing {
  readonly kind: "flat tops";
  /** Null leaves it to the link. */
  readonly expectEchoes: boolean | null;
  /** Whether the last round may try beams with two lobes. */
  readonly combinesPaths: boolean;
}

export interface SweepSpec {
  readonly kind: "sweep";
  readonly stages: 1 | 2;
  /**
   * A part is probed with its midpoint's steering vector (`pencil`), with an LWS beam over it at the grid's density
   * (`covering`), or with one over k midpoints, as if it were a sector (`subsectors`).
   */
  readonly beams: "pencil" | "covering" | "subsectors";
}

export type PolicySpec =
  | QueriesSpec
  | FlatTopsSpec
  | SweepSpec
  /** The beam that covaries most with the angle; the same for several paths; and beams that are all designed beforehand. */
  | Designing & { readonly kind: "weighted" | "paths" | "fixed" }
  | { readonly kind: "random"; readonly seed: number }
  /** A network from the posterior straight to a beam. */
  | { readonly kind: "network" }
  | { readonly kind: "bisection" }
  /** Whatever the caller of a judge sends. */
  | { readonly kind: "caller" }
  /** A bound and the genie send no pilots. */
  | { readonly kind: "none" };

/** Whether it chooses each round from the posterior, so that a schedule may set the rounds. */
export function isAdaptive({ kind }: PolicySpec): boolean {
  return kind === "queries" || kind === "weighted" || kind === "flat tops" || kind === "paths";
}

/** Whether it probes parts of the range, and goes on in the loudest. */
export function isScan({ kind }: PolicySpec): boolean {
  return kind === "sweep" || kind === "bisection";
}

/** Whether it designs beams from its seed before the first pilot. */
export function designsBeams(policy: PolicySpec): boolean {
  return "isBatched" in policy && (policy.isBatched || policy.kind === "fixed");
}

/** The pilots with which a scan reaches every one of so many pencil beams. Undefined for any other policy. */
export function pilotsToCover(policy: PolicySpec, beams: number, chains: number): number | undefined {
  if (policy.kind === "bisection") return Math.ceil(2 / chains) * Math.ceil(Math.log2(beams));
  // s stages of n parts resolve nˢ beams.
  if (policy.kind === "sweep") return policy.stages * Math.ceil(Math.ceil(beams ** (1 / policy.stages)) / chains);
}

/** Whether all of a turn's beams go out together. */
export function hasOneRound(policy: PolicySpec): boolean {
  return policy.kind === "fixed" || policy.kind === "random" || (policy.kind === "sweep" && policy.stages === 1);
}
