import type { ChannelName } from "../channel/cdl_tables.ts";
import type { MethodParts } from "../methods/custom.ts";
import type { MethodName } from "../methods/table.ts";

/** A module whose default export is a method of your own. */
export type MethodFile = `${string}.${"ts" | "js" | "mts" | "mjs"}`;

/** A method of one's own. One that came from a file knows it, so that workers can load it too. */
export interface OwnMethod extends MethodParts {
  readonly loadedFrom?: { readonly path: string; readonly url: string; readonly digest: string };
  /** It has no parts here, since its owner runs it before a judge. */
  readonly isJudged?: boolean;
}

/** One point of an experiment, as plain data. Angles are in degrees. Null leaves a part to the method. */
export interface Scenario {
  /** A named method, one of your own, or the file of one. */
  readonly method: MethodName | MethodFile | OwnMethod;
  /** Per antenna, in dB. */
  readonly snr: number;
  readonly trials: number;
  readonly seed: number;
  /** `rare` seeks out the rare trials that make up a low loss, and weighs them back. */
  readonly sampling: "plain" | "rare";
  /** Null for 64, or for the number in the `array` file. */
  readonly antennas: number | null;
  /** Columns by rows, as in `8x8`, in place of a line. */
  readonly panel: string | null;
  /** The elevations to search. Null for ±30° on a panel, and for none on a line. */
  readonly elevation: readonly [number, number] | null;
  /** Null for a number that suits the panel. */
  readonly elevationSectors: number | null;
  /** A line at the other end of the link, which aligns too. Null for one antenna there. */
  readonly peerAntennas: number | null;
  /** Or a panel there. */
  readonly peerPanel: string | null;
  /** The pilots of each turn, as the two ends listen in turn. The smaller array begins. Empty for the default. */
  readonly turns: readonly number[];
  /** Of the azimuth. */
  readonly sectors: number;
  /** In each sector, along each axis. */
  readonly subsectors: number;
  readonly pilots: number;
  readonly range: readonly [number, number];
  /** Draw the angle from `sectors` equally spaced points, and use those as the hypotheses. */
  readonly onGrid: boolean;
  /** With `priorSpread`, the mean of a normal law from which the angle is drawn. Null for the middle of the range. */
  readonly priorMean: number | null;
  /** That law's standard deviation. Null for a uniform angle. */
  readonly priorSpread: number | null;
  /** Whether the receiver knows that law. */
  readonly priorKnown: boolean;
  readonly rule: "full" | "power" | "1bit" | null;
  readonly search: "sortpm" | "dyapm" | "hiepm" | "matched" | null;
  readonly estimator: "map" | "mean" | "peak" | null;
  /** Whether a sweep estimates from all its pilots, as the adaptive methods do. If not, it keeps the strongest. */
  readonly fit: boolean;
  readonly likelihood: "subsector" | "midpoint";
  /** The probability of a wrong bit that the 1-bit rule assumes. */
  readonly flip: number;
  readonly threshold: "least" | "ideal" | "information" | null;
  readonly bitModel: "flip" | "marcum" | null;
  /** Stop once a sector's probability exceeds 1 − epsilon. */
  readonly epsilon: number | null;
  readonly fading: "none" | "rician" | "rayleigh";
  readonly gain: "known" | "kalman" | "mmse" | "mmse-predictive";
  /** One of the clustered channels of 3GPP TR 38.901, in place of drawn paths. */
  readonly channel: ChannelName | null;
  /** L paths of equal mean power, each with its own angle and fading. */
  readonly pathCount: number;
  /** The paths that a receiver looks for. Null for the true number, 3 in a traced scene, or 6 among clusters. */
  readonly assumedPaths: number | null;
  /** Slots of time. The first has `pilots`, and if there are later ones the statistics cover those. */
  readonly slots: number;
  /** In each later slot. */
  readonly slotPilots: number;
  /** The rms step of the angle from one slot to the next. With `paths`, the step that the receiver expects. */
  readonly motion: number;
  /** A steady step beside that, to the left or right. */
  readonly drift: number;
  /** The receiver's guess of `motion`. Null for the truth. */
  readonly assumedMotion: number | null;
  /** The largest drift that the receiver allows for. Null for twice the true one. */
  readonly assumedDrift: number | null;
  /** The correlation of the fading from one slot to the next. */
  readonly fadingMemory: number;
  /** Whether α has a new phase in each slot, which no receiver is told. */
  readonly newPhase: boolean;
  /** The number of slots in a row, from a third of the way on, in which the signal is 40 dB down. */
  readonly blockage: number;
  /** If not, the receiver starts afresh in each slot. */
  readonly tracking: boolean;
  /** The power of a second path relative to the first, in dB. */
  readonly secondPath: number | null;
  /** The assumed SNR minus the true one, in dB. */
  readonly snrError: number;
  /** How far the phase of the α that the receiver is told is off. */
  readonly alphaPhaseError: number;
  /** The rms step of the carrier's phase from one pilot to the next. */
  readonly phaseDrift: number;
  /** In wavelengths. */
  readonly spacing: number;
  /** Each element hears all round, or has the pattern of 3GPP TR 38.901. */
  readonly element: "isotropic" | "3gpp";
  readonly constantModulus: boolean;
  readonly phaseBits: number | null;
  /** The standard deviation of each element's gain, in dB. */
  readonly gainError: number;
  /** The standard deviation of each element's phase. */
  readonly phaseError: number;
  /** Counted from 1. */
  readonly deadElements: readonly number[];
  readonly hardwareSeed: number;
  /** The receiver takes its array for an ideal λ/2 line with exact phases, whatever it is. */
  readonly assumeIdeal: boolean;
  /** A CSV file of a measured array. */
  readonly array: string | null;
  /** The rows of that file to use, as in `tilt=0,freq_ghz=28`. */
  readonly arrayRows: string | null;
  /** A file of ray-traced paths. */
  readonly paths: string | null;
  /** `TX:RX` or `TX:RX:PAA_TX:PAA_RX` in a Q-D file. */
  readonly link: string | null;
  /** The azimuth that the array faces in the `paths` scene. */
  readonly boresight: number | null;
  /** The rows of the `paths` file to use, as in `rx=2`. */
  readonly pathRows: string | null;
  /** In GHz: turns each traced path's delay into phase. Null adds no such term. */
  readonly carrier: number | null;
  /** What has the scenario's SNR: the strongest path of each snapshot, or of the whole scene. */
  readonly pathScale: "snapshot" | "scene";
  /** A model file, in place of the one in `data/models`. */
  readonly weights: string | null;
  /** Which trained questioner to use. Null for `gap` under the 1-bit rule and `nu-gap` under the full rule. */
  readonly objective: "gap" | "nu-gap" | "plain-gap" | null;
  /** Whether a network leaves queries of more than a quarter of the sectors to LWS. */
  readonly fallback: boolean | null;
}

/** Scenarios with a list in place of any field: every combination is run. */
export type Sweep = { readonly [Field in keyof Scenario]?: Scenario[Field] | readonly Scenario[Field][] };

export const SCENARIO_VERSION = 1;

/** The fields that act between slots. */
// deno-fmt-ignore
export const TRACKING_FIELDS = [
  "slotPilots", "motion", "drift", "assumedMotion", "assumedDrift", "fadingMemory", "newPhase", "blockage", "tracking",
] as const;

/** The first blocked slot, counted from 1. */
export function firstBlockedSlot({ slots }: Scenario): number {
  return 1 + Math.ceil(slots / 3);
}

export function hasPeer({ peerAntennas, peerPanel }: Scenario): boolean {
  return peerAntennas !== null || peerPanel !== null;
}

/** Whether an end has a second turn of listening. */
export function listensAgain({ turns }: Scenario): boolean {
  return turns.filter((pilots) => pilots > 0).length > 2;
}

export function isMethodFile(method: unknown): method is MethodFile {
  return typeof method === "string" && /\.m?[jt]s$/.test(method);
}

/** Whether the method's code is known by its contents, so that workers can run it and the cache can keep its results. */
export function isPortable({ method }: Scenario): boolean {
  return typeof method === "string" || method.loadedFrom !== undefined;
}

export function methodName({ method }: Pick<Scenario, "method">): string {
  return typeof method === "string" ? method : method.name;
}

export function assumedPathsOf({ assumedPaths, pathCount, paths, channel, secondPath }: Scenario): number {
  return assumedPaths ?? (channel !== null ? 6 : paths !== null ? 3 : secondPath !== null ? 2 : pathCount);
}
