// The score of a slot, and of a track of slots.
import { type Direction, errorOf, horizontal } from "../channel/direction.ts";
import { constrain } from "../channel/phase_shifters.ts";
import { type ComplexVector, energy, inner, power } from "../math/complex.ts";
import { mean, span } from "../math/sequences.ts";
import type { Loss } from "./risk.ts";
import type { World } from "./world.ts";

/** What came of one trial. A track has the last slot's directions, and means over its later slots. */
export interface Outcome {
  readonly direction: Direction;
  readonly estimate: Direction;
  /** The trial's term in the mean loss: its squared error, under plain sampling. */
  readonly loss: Loss;
  /** How much the other figures count in their means. */
  readonly weight: number;
  /** 1 if the error is large. */
  readonly largeError: number;
  /** 1 if the estimate lies in another sector than the truth. */
  readonly miss: number;
  readonly pilots: number;
  /** |vᴴh|² / ‖h‖² for the final unit beam v: 1 for a perfect one. With two arrays, the share of the best pair's. */
  readonly gain: number;
  /** N·|vᴴh|²: the gain over one antenna that hears a path of unit power. */
  readonly arrayGain: number;
  /** Under the 1-bit rule, the share of bits that an ideal noise-free beam would have given too; otherwise NaN. */
  readonly accuracy: number;
  /** 1 if the link is lost: an outage. */
  readonly lost: number;
  /** The runs of lost slots in a track, and their mean length, which is NaN if there is none. */
  readonly spells: number;
  readonly recovery: number;
}

/** A bound has no other figure. */
export function lossAlone(loss: number): Outcome {
  const nowhere = horizontal(NaN), figures = { largeError: NaN, miss: NaN, pilots: NaN, gain: NaN, arrayGain: NaN };
  const others = { accuracy: NaN, lost: NaN, spells: 0, recovery: NaN };
  return { direction: nowhere, estimate: nowhere, loss: { small: loss, large: 0 }, weight: 1, ...figures, ...others };
}

/** The link is lost if the final beam hears less than this share of what a pencil on the strongest path would. */
export const LOST = 0.1;

/** What the hardware hears of the channel when it is asked for this beam, which is overwritten. */
function heardBy(beam: ComplexVector, { channel, link: { shifters } }: World): number {
  constrain(beam, shifters);
  return power(inner(beam, channel)) / energy(beam) || 0;
}

/** The figures that follow from the estimate alone. The others are NaN. */
export function scoreAngle(world: World, estimate: Direction): Outcome {
  const { direction, weight, link: { space } } = world;
  return {
    direction,
    estimate,
    loss: world.lossOf(estimate),
    weight,
    largeError: Number(errorOf(estimate, direction) > world.run.largeError),
    miss: Number(space.sectorOf(estimate) !== space.sectorOf(direction)),
    pilots: NaN,
    gain: NaN,
    arrayGain: NaN,
    accuracy: NaN,
    lost: NaN,
    spells: 0,
    recovery: NaN,
  };
}

/** `beam` is the final one, and is overwritten. */
export function score(world: World, estimate: Direction, beam: ComplexVector, pilots: number, accuracy = NaN): Outcome {
  const { direction, channel, link: { array } } = world, heard = heardBy(beam, world);
  return Object.assign(scoreAngle(world, estimate), {
    pilots,
    gain: heard / energy(channel) || 0,
    arrayGain: array.size * heard,
    accuracy,
    lost: Number(heard < LOST * heardBy(array.steer(direction, beam), world)),
  });
}

/** Runs a world's slots, each by `play`. */
export function track(world: World, play: (slot: number) => Outcome): Outcome {
  const first = play(1), { slots } = world.link.time;
  if (slots === 1) return first;
  return overTrack(
    span(2, slots + 1).map((slot) => {
      world.advance();
      return play(slot);
    }),
  );
}

/** The slots after the first are not independent, so together they make one outcome. */
export function overTrack(later: readonly Outcome[]): Outcome {
  const over = (figure: (outcome: Outcome) => number): number =>
    mean(later.map(figure).filter((value) => !Number.isNaN(value)));
  const lost = over((slot) => slot.lost), spells = later.filter((slot, i) => slot.lost && !later[i - 1]?.lost).length;
  return {
    ...later.at(-1)!,
    loss: { small: over(({ loss }) => loss.small), large: over(({ loss }) => loss.large) },
    largeError: over((slot) => slot.largeError),
    miss: over((slot) => slot.miss),
    pilots: over((slot) => slot.pilots),
    gain: over((slot) => slot.gain),
    arrayGain: over((slot) => slot.arrayGain),
    accuracy: over((slot) => slot.accuracy),
    lost,
    spells,
    recovery: lost * later.length / spells,
  };
}
