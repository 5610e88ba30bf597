// The score of a slot, and of a track of slots.
import { type Assessment, USUAL_TOLERANCE } from "../align/assessment.ts";
import { type Direction, errorOf, horizontal } from "../channel/direction.ts";
import { distanceOf } from "../channel/near_field.ts";
import { type ComplexVector, power } from "../math/complex.ts";
import { mean } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import type { Loss } from "./risk.ts";
import type { World } from "./world.ts";

/** What came of one trial. A track has the last slot's directions, and means over its later slots. */
export interface Outcome {
  readonly direction: Direction;
  readonly estimate: Direction;
  /** The trial's term in the mean loss: under plain sampling its squared error, as either the small or the large part. */
  readonly loss: Loss;
  /** How much the other figures count in their means. */
  readonly weight: number;
  /** The squared error of the distance, in m². NaN unless the receiver has estimated one. */
  readonly distanceError: number;
  /** 1 if the error is large. */
  readonly largeError: number;
  /** 1 if the estimate lies in another sector than the truth. */
  readonly miss: number;
  readonly pilots: number;
  readonly rounds: number;
  /** log₂(1 + |vᴴh|²/σ²) with the σ² of data, in bit/s/Hz. It and each power below are means over the band and the frame. */
  readonly rate: number;
  /** The share of the gain that is reached, |vᴴh|² / ‖h‖² for the final unit beam v: 1 for a perfect one. With two arrays, the share of the best pair's. */
  readonly gain: number;
  /** N·|vᴴh|²: the gain over one antenna that hears a path of unit power. */
  readonly arrayGain: number;
  /** Under the 1-bit rule, the share of bits that an ideal noise-free beam would have given too; otherwise NaN. */
  readonly accuracy: number;
  /** 1 if the link is lost: an outage. */
  readonly lost: number;
  /** If the receiver assessed itself: 1 if it reported a problem, and 1 if it was sure without one. */
  readonly flagged?: number;
  readonly sure?: number;
  /** If it was sure, 1 if it was right. */
  readonly sureAndRight?: number;
  /** The runs of lost slots in a track, and their mean length, which is NaN if there is none. */
  readonly spells: number;
  readonly recovery: number;
}

/** A bound has no other figure. */
export function lossAlone(loss: number): Outcome {
  const nowhere = horizontal(NaN);
  const ofError = { distanceError: NaN, largeError: NaN, miss: NaN, accuracy: NaN };
  const ofBeam = { gain: NaN, arrayGain: NaN, rate: NaN, lost: NaN, spells: 0, recovery: NaN };
  const spent = { pilots: NaN, rounds: NaN };
  return {
    direction: nowhere,
    estimate: nowhere,
    loss: { small: loss, large: 0 },
    weight: 1,
    ...ofError,
    ...ofBeam,
    ...spent,
  };
}

/** The link is lost if the final beams hear less than this share of what pencils on the strongest path would. */
const LOST = 0.1;

/** Scores a slot by each end's final beam and our end's estimate, against the truth that only the world holds. */
export function score(
  world: World,
  beams: readonly ComplexVector[],
  estimate: Direction,
  { pilots, rounds, accuracy }: Pick<Outcome, "pilots" | "rounds" | "accuracy">,
): Outcome {
  const { direction, sampling, links, link: { space, dataNoise, near } } = world;
  const antennas = links.reduce((all, { array }) => all * array.size, 1);
  const { heard: served, best, pencils } = world.finalPowers(beams);
  const heard = mean(served);
  return {
    direction,
    estimate,
    loss: sampling.lossOf(estimate, direction),
    weight: sampling.weight,
    distanceError: near && estimate.curvature > 0
      ? (distanceOf(near, estimate) - distanceOf(near, direction)) ** 2
      : NaN,
    largeError: Number(errorOf(estimate, direction) > world.run.largeError),
    miss: Number(space.sectorOf(estimate) !== world.sector),
    pilots,
    rounds,
    rate: mean(served.map((each) => Math.log2(1 + each / dataNoise))),
    gain: heard / best || 0,
    arrayGain: antennas * heard / world.strength ** 2,
    accuracy,
    lost: Number(heard < LOST * pencils),
    spells: 0,
    recovery: NaN,
  };
}

/** A receiver is sure from this confidence on. */
const SURE = 0.9;
/** It is right near any path with this share of the strongest's power, or near the strongest cluster's centre. */
const STRONG = 0.5;

export function trustOf(
  { paths, direction: truth, link }: World,
  estimate: Direction,
  { confidence, problem }: Assessment,
): Pick<Outcome, "flagged" | "sure" | "sureAndRight"> {
  if (confidence === null) return {};
  const isSure = !problem && confidence >= SURE;
  const least = STRONG * Math.max(...paths.map(({ gain }) => power(gain)));
  const isNear = ({ azimuth, elevation }: Direction): boolean =>
    Math.max(Math.abs(azimuth - estimate.azimuth), Math.abs(elevation - estimate.elevation)) <=
      toRadians(USUAL_TOLERANCE);
  const isRight = link.clusters
    ? isNear(truth)
    : paths.some(({ direction, gain }) => power(gain) >= least && isNear(direction));
  return { flagged: Number(Boolean(problem)), sure: Number(isSure), sureAndRight: isSure ? Number(isRight) : NaN };
}

/** The slots after the first are not independent, so together they make one outcome. */
export function overTrack(later: readonly Outcome[]): Outcome {
  const over = (figure: (outcome: Outcome) => number): number =>
    mean(later.map(figure).filter((value) => !Number.isNaN(value)));
  const lost = over((slot) => slot.lost);
  const spells = later.filter((slot, i) => slot.lost && !later[i - 1]?.lost).length;
  return {
    ...later.at(-1)!,
    loss: { small: over(({ loss }) => loss.small), large: over(({ loss }) => loss.large) },
    largeError: over((slot) => slot.largeError),
    miss: over((slot) => slot.miss),
    pilots: over((slot) => slot.pilots),
    rounds: over((slot) => slot.rounds),
    rate: over((slot) => slot.rate),
    gain: over((slot) => slot.gain),
    arrayGain: over((slot) => slot.arrayGain),
    accuracy: over((slot) => slot.accuracy),
    flagged: over((slot) => slot.flagged ?? NaN),
    sure: over((slot) => slot.sure ?? NaN),
    sureAndRight: over((slot) => slot.sureAndRight ?? NaN),
    lost,
    spells,
    recovery: lost * later.length / spells,
  };
}
