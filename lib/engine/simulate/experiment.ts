// What a trial runs on. Nothing from here down sees a scenario's own fields. Angles are in radians.
import type { Checks } from "../align/assessment.ts";
import { AlignmentLoop } from "../align/loop.ts";
import type { Schedule } from "../align/schedule.ts";
import type { Space } from "../beams/space.ts";
import type { AnglePrior } from "../channel/angle_prior.ts";
import type { AntennaArray } from "../channel/array.ts";
import type { ClusterModel } from "../channel/cdl_tables.ts";
import type { GainLaw } from "../channel/fading.ts";
import type { NearField } from "../channel/near_field.ts";
import type { View } from "../channel/paths.ts";
import type { PhaseShifters } from "../channel/phase_shifters.ts";
import type { Receiver } from "../filters/receiver.ts";
import { assemble, type Blueprint } from "../methods/assemble.ts";
import { FieldError } from "../support/errors.ts";
import type { ReportFormat } from "./report.ts";

/** What is true of the hardware, the channel and how that moves, as plain data. */
export interface LinkSpec {
  readonly shifters: PhaseShifters;
  /** Per antenna, in dB, and the σ² that it gives to one sample of data. */
  readonly snr: number;
  readonly dataNoise: number;
  /** The σ² of a pilot, which is less by the pilot gain. */
  readonly noiseVariance: number;
  /** In dB: each trial's signal is stronger or weaker by up to half of this. */
  readonly snrSpread: number;
  /** In µs. They are 0 on a link with no timing. */
  readonly times: Readonly<Record<"pilotUs" | "delayUs" | "frameUs", number>>;
  readonly band: Band;
  /** The largest Doppler shift, in MHz. */
  readonly doppler: number;
  /** What the receiver is told of a round's readings. All of them, if there is none. */
  readonly report?: ReportFormat;
  /** The distances of drawn paths, which are uniform. They lie in the far field if there are none. */
  readonly near?: NearField;
  /** The RF chains of the array, which each read a beam of their own at every pilot. */
  readonly chains: number;
  /** The law of a drawn direction. Uniform if there is none. */
  readonly prior?: AnglePrior;
  /** Drawn paths of equal mean power; and the amplitude of an echo beside a single one, if it has one. */
  readonly pathCount: number;
  /** Each trial has from this many up to that count. */
  readonly fewestPaths: number;
  readonly echo?: number;
  /** Clusters, in place of drawn paths. */
  readonly clusters?: ClusterModel;
  /** Whether the elements hear some directions better than others. */
  readonly hasPattern: boolean;
  /** The law of each α. It is 1 if there is none. */
  readonly fading?: GainLaw;
  /** The rms step of the carrier's phase from pilot to pilot. */
  readonly phaseDrift: number;
  /** The largest steady step of that phase. */
  readonly carrierOffset: number;
  /** How far the phase of the α that a receiver is told is off. */
  readonly toldPhaseError: number;
  readonly dynamics: Dynamics;
}

/** A width of 0 is the paper's one frequency. */
export interface Band {
  readonly carrierMhz: number;
  readonly widthMhz: number;
  /** The rms delay of drawn paths and of clusters. */
  readonly delaySpreadUs: number;
  /** The parts into which it is cut, so that a steering vector is all but constant in each. */
  readonly subbands: number;
}

/** A link with its arrays built, and its files read. */
export interface Link extends LinkSpec {
  /** The array as it truly is. */
  readonly array: AntennaArray;
  /** The receiver's space. Paths are drawn in its range, and estimates are scored on its sectors. */
  readonly space: Space;
  /** Traced paths, in place of drawn ones. */
  readonly view?: View;
}

/** What happens from one slot to the next. */
export interface Dynamics {
  readonly slots: number;
  /** The rms step of a direction, and the steady one to the left or right. */
  readonly motion: number;
  readonly drift: number;
  /** The correlation of α's scattered part. */
  readonly fadingMemory: number;
  readonly newPhase: boolean;
  /** The slots from … to − 1 are blocked, counted from 1. */
  readonly blocked: { readonly from: number; readonly to: number };
}

/** The techniques that make rare errors quicker to measure. docs/model.md describes them. */
export type VarianceReduction = "posterior risk" | "deep fades" | "loud noise";

/** How trials are drawn and scored. */
export interface Run {
  readonly seed: number;
  readonly isRare: boolean;
  readonly varianceReductions: readonly VarianceReduction[];
  /** The most in a first slot, by which those are dosed. */
  readonly pilots: number;
  /** An error past this is large: a lost signal, not a matter of resolution. */
  readonly largeError: number;
}

/** One end of the link. */
export interface End {
  /** As this end sees it. */
  readonly link: Link;
  /** What is assumed. */
  readonly receiver: Receiver;
  /** Turns the world's amplitudes into the receiver's. It is 1 unless the receiver knows only its noise floor. */
  readonly scale: number;
  readonly method: Blueprint & { readonly name: string; readonly readsPhase: boolean };
}

/** Our end, and all else that a trial needs. */
export interface Experiment extends End {
  readonly run: Run;
  readonly schedule: Schedule;
  /** If our end is to assess itself, as a radio's aligner does. */
  readonly checks?: Checks;
  /** The other end, if it has an array. */
  readonly peer?: End;
}

/** The receiver and its method in the one loop, with nothing of the link. */
export async function alignerOf(
  { receiver, method }: Pick<End, "receiver" | "method">,
  records = false,
): Promise<AlignmentLoop> {
  return new AlignmentLoop(receiver, await assemble(receiver, method), { records });
}

/** A bound and the genie have no pilots to show or to drive. */
export function checkHasBeams({ name, policy }: End["method"]): void {
  if (policy.kind === "none") {
    throw new FieldError("method", name, "it sends no pilots; choose another method", "unsupported");
  }
}
