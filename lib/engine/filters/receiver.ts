import type { Beam, Belief } from "../beams/questioner.ts";
import type { Space } from "../beams/space.ts";
import type { AnglePrior } from "../channel/angle_prior.ts";
import type { Direction } from "../channel/direction.ts";
import type { GainLaw } from "../channel/fading.ts";
import type { PhaseShifters } from "../channel/phase_shifters.ts";
import type { Complex } from "../math/complex.ts";
import type { Settings } from "../scenario/scenario.ts";
import type { Query } from "../search/query.ts";
import type { SearchName } from "../search/searches.ts";
import type { Input } from "./part.ts";

/** What a method is composed of, beside its questioner. "own" stands for a user's function. */
export interface Composition {
  readonly search: SearchName | "own";
  /** What is kept of y: all of it, its power, or one bit. */
  readonly rule: "full" | "power" | "1bit";
  /** The centre of the likeliest sector, the posterior mean, or the likeliest hypothesis. */
  readonly estimator: "map" | "mean" | "peak" | "own";
  /** The beam with the most expected gain, or a pencil at the estimate. */
  readonly finalBeam: "best" | "estimate";
  /** 1-bit rule: the least power inside the query, the best for an ideal beam, or the most informative. */
  readonly threshold: "least" | "ideal" | "information";
  /** 1-bit rule: one flip probability, or the bit's true probability under each hypothesis. */
  readonly bitModel: "flip" | "marcum";
  /** Whether a network leaves queries of more than M/4 sectors to LWS. */
  readonly fallback: boolean;
  /** Whether the full rule allows for the direction lying between two hypotheses. */
  readonly allowsForGrid: boolean;
}

/** What a method's parts, and so what it reads, may depend on. */
export interface Choices extends Composition {
  readonly gain: "known" | "kalman" | "mmse" | "mmse-predictive";
  /** Whether the belief is carried from slot to slot. If not, the receiver starts afresh in each. */
  readonly isTracking: boolean;
  /** Whether it may be asked for several beams at once. */
  readonly isBatched: boolean;
  /** Whether it is told only its noise floor. */
  readonly isBlind: boolean;
  /** Whether a receiver of several paths searches by their powers until it has found the carrier offset. */
  readonly followsPhase: boolean;
  /** Whether it allows for a carrier offset at all. */
  readonly hasOffset: boolean;
  /** Whether a sweep estimates from all its pilots, in place of keeping the strongest. */
  readonly fit: boolean;
  /** The paths that it looks for, if it looks for several. */
  readonly paths: number;
}

/** What the receiver expects from one slot of time to the next. Angles are in radians. */
export interface Tracking {
  /** In each slot after the first. */
  readonly pilots: number;
  /** The rms step of the angle, and the largest steady drift. */
  readonly motion: number;
  readonly drift: number;
  /** The correlation of α's scattered part from one slot to the next. */
  readonly fadingMemory: number;
  readonly newPhase: boolean;
}

/** All that the base station knows before the first pilot. It holds neither the direction nor the channel. */
export interface ReceiverConfig extends Choices, Omit<Settings, keyof Choices | "tracking" | "assumedSpread"> {
  /** What its method's parts read. Every other setting is at its default. */
  readonly reads: ReadonlySet<Input>;
  readonly space: Space;
  readonly shifters: PhaseShifters;
  readonly pilots: number;
  /** The SNR that it assumes, in dB. */
  readonly snr: number;
  /** The σ² that it assumes. */
  readonly noiseVariance: number;
  readonly gainPrior: GainLaw;
  /** The rms step of the phase from pilot to pilot that it allows for, in radians. */
  readonly phaseDrift: number;
  /** The largest carrier offset that it allows for, in radians a pilot. */
  readonly largestOffset: number;
  /** The spread of the SNR about `snr` that it allows for, in dB. */
  readonly snrSpread: number;
  /** Whether the link has several paths. `expectEchoes` overrides it. */
  readonly hasEchoes: boolean;
  /** Whether beams that are designed beforehand serve the squared error of the angle, in place of the gain. */
  readonly designsForError: boolean;
  /** The scale of α that it expects if it is not told α. */
  readonly usualAlpha: number;
  /** Whether α is the same in every alignment, so that beams may be designed for it. */
  readonly isSteady: boolean;
  /** Whether the channel has far more rays than any count of paths that it looks for. */
  readonly hasClusters: boolean;
  /** E‖h‖²: 1, unless a traced scene's rays add up to another. */
  readonly channelPower: number;
  /** In dB. If given, the SNR is only known to lie in this span. */
  readonly snrSpan?: readonly [number, number];
  /** Whether the full rule runs as its formulas are stated, in place of its fast forms. */
  readonly usesPlainForms?: boolean;
  /** What it knows of the angle. Uniform if there is none. */
  readonly prior?: AnglePrior;
  readonly tracking: Tracking;
  /** If the other end has an array: its size, and what it sends on in our first turn. The slots are then our turns. */
  readonly peer?: { readonly antennas: number; readonly firstBeam: "wide" | "aimed" };
}

/** y. If it is clipped, the radio's ceiling cut it off, and the true |y| is at least as large. */
export type Reading = Complex & { readonly isClipped?: boolean };

/** What the 1-bit rule made of a measurement: yes if |y|² exceeds the threshold. */
export interface Answer {
  readonly yes: boolean;
  readonly threshold: number;
}

/** How a measurement changes the belief. */
export interface Rule {
  readonly belief: Belief;
  reset(alpha: Complex): void;
  /** Begins a later slot, from these probabilities of the belief's hypotheses. */
  predict(probabilities: Float64Array, alpha: Complex): void;
  update(query: Query, beam: Beam, y: Reading): Answer | undefined;
  /** How much the reading of this beam would tell, in a unit of the rule's own. It leaves the belief as it is. */
  acquisitionScore?(query: Query, beam: Beam): number;
  /** Where to point the final pencil, if the pilots tell that better than the belief does. */
  aim?(): Direction | undefined;
  /** From the belief's mean to an estimate that may lie between the hypotheses more finely than they tell. */
  refineOffGrid?(mean: Direction): Direction;
}
