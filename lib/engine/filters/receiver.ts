// All that a receiver knows before its first pilot. It holds neither the direction nor the channel.
import type { Space } from "../beams/space.ts";
import type { Squint } from "../beams/squint.ts";
import type { AnglePrior } from "../channel/angle_prior.ts";
import type { GainLaw } from "../channel/fading.ts";
import type { PhaseShifters } from "../channel/phase_shifters.ts";

/** What the receiver expects from one slot of time to the next. Angles are in radians. */
export interface Tracking {
  /** The pilots in each slot after the first. */
  readonly pilots: number;
  /** The rms step of the angle, and the largest steady drift. */
  readonly motion: number;
  readonly drift: number;
  /** The correlation of α's scattered part from one slot to the next. */
  readonly fadingMemory: number;
  /** Whether each slot has a phase of its own. */
  readonly newPhase: boolean;
}

/** Each value is what the receiver assumes, which may differ from what is true. */
export interface Receiver {
  readonly space: Space;
  readonly shifters: PhaseShifters;
  /** Given if the band is so wide that the receiver allows for beam squint. */
  readonly squint?: Squint;
  /** Its RF chains, and whether it hears their phases, so that it can make their noises independent. */
  readonly chains: number;
  readonly whitens: boolean;
  /** The pilots of its first turn. Policies and filters count a pilot once for each chain, here and in a `TurnStart`. */
  readonly pilots: number;
  /** The prior of the angle. Uniform if there is none. */
  readonly prior?: AnglePrior;

  /** A pilot's SNR per antenna in dB, and the σ² that it gives. */
  readonly snr: number;
  readonly noiseVariance: number;
  /** The spread of the SNR about `snr`, in dB. */
  readonly snrSpread: number;
  /** In dB. If given, the SNR is only known to lie in this span. */
  readonly snrSpan?: readonly [number, number];
  /** Whether it knows only its noise floor. `snr` then only sets the units of y. */
  readonly isBlind: boolean;

  /** Whether each turn begins with the true α. */
  readonly isToldAlpha: boolean;
  /** If not, α is `usualAlpha` times a draw from `gainPrior`. */
  readonly usualAlpha: number;
  readonly gainPrior: GainLaw;
  /** Whether α is the same in every alignment, so that beams may be designed for it. */
  readonly isSteady: boolean;

  /** The rms step of the carrier's phase, and the largest steady one, in radians a pilot. */
  readonly phaseDrift: number;
  readonly largestOffset: number;
  /** The wait between two rounds, in pilots. It is 0 where nothing turns, or where a pilot is taken to include its wait. */
  readonly wait: number;
  /** The share of the phase between two paths that lasts over the frame, from 0 to 1. */
  readonly lastingShare: number;
  /** Whether the user has ruled out a moving phase, even where nothing else is known of the link. */
  readonly assumesSteadyPhase: boolean;
  /** Whether the phase may wander so far in a turn that several paths must first be sought by their powers. */
  readonly phaseWanders: boolean;

  /** Whether the link has several paths, and whether it has far more rays than any count of paths that is looked for. */
  readonly hasEchoes: boolean;
  readonly hasClusters: boolean;
  /** Whether it hears one tap of a band, in which paths at other delays are faint. */
  readonly hearsOneTap: boolean;
  /** E‖h‖²: 1, unless a traced scene's rays add up to another. */
  readonly channelPower: number;

  readonly tracking: Tracking;
  /** If the other end has an array: its size, and what it sends on in our first turn. The slots are then our turns. */
  readonly peer?: { readonly antennas: number; readonly firstBeam: "wide" | "aimed" };
}
