// The floor under every method. The genie is told the channel over the whole band and frame, sends no pilot, and ends on
// the one beam w with the largest mean of |wᴴh|² that the hardware can hold.
import type { Side } from "../align/schedule.ts";
import { horizontal } from "../channel/direction.ts";
import { constrain, limitsBeams, type PhaseShifters, realise } from "../channel/phase_shifters.ts";
import {
  addScaled,
  type ComplexVector,
  copy,
  inner,
  normalise,
  polar,
  power,
  scale,
  zeros,
  zeros32,
} from "../math/complex.ts";
import { maxBy, mean, midpoints, span } from "../math/sequences.ts";
import type { Experiment, Link } from "./experiment.ts";
import { type Outcome, overTrack, score } from "./outcome.ts";
import { worldOf } from "./two_sided.ts";
import type { World } from "./world.ts";

/** An ascent ends once a step raises the power by less than this share, or after so many steps. */
const ASCENT = { leastRise: 1e-5, mostSteps: 60 };
/** A beam's common phase changes nothing but how its weights round, so this many are tried within one step. */
const COMMON_PHASES = 16;
/** Rounding suits some pencils better than their neighbours, so this many of the loudest are formed and tried. */
const PENCILS_TRIED = 24;
/** An ascent starts from the pencil on each of so many of the strongest paths. */
const PATHS_TRIED = 3;
/** With an array at each end, each answers the other's beam this many times. */
const EXCHANGES = 3;

const NOTHING_SPENT = { pilots: 0, rounds: 0, accuracy: NaN };

/** With `isPencil`, the beam must be a steering vector: a far-field one, if the receiver assumes the far field. */
export function genieRunner(experiment: Experiment, isPencil: boolean): (trial: number) => Outcome {
  const world = worldOf(experiment);
  const { slots } = experiment.link.dynamics;
  const scoreSlot = (): Outcome => score(world, genieBeams(world, isPencil), world.direction, NOTHING_SPENT);
  return (trial) => {
    world.begin(trial);
    if (slots === 1) return scoreSlot();
    const later = span(1, slots).map(() => {
      world.advance();
      return scoreSlot();
    });
    return overTrack(later);
  };
}

function genieBeams(world: World, isPencil: boolean): ComplexVector[] {
  const beams = world.pencils();
  const turns = beams.length > 1 ? 2 * EXCHANGES : 1;
  for (let turn = 0; turn < turns; turn++) {
    const side = turn % 2 as Side;
    const link = world.links[side]!;
    const isFarPencil = isPencil && link.near !== undefined && !link.space.shape.near;
    const channels = world.served(side, beams[1 - side]);
    const onPaths = world.heardFrom(side).slice(0, PATHS_TRIED).map((direction) =>
      link.array.steer(isFarPencil ? horizontal(direction.azimuth) : direction)
    );
    const pencil = bestPencil(channels, link, onPaths);
    beams[side] = isPencil ? pencil : bestBeam(channels, link.shifters, [pencil, ...onPaths]);
  }
  return beams;
}

/** The mean of |wᴴh|², for a unit beam. */
function powerThrough(beam: ComplexVector, channels: readonly ComplexVector[]): number {
  return mean(channels.map((channel) => power(inner(beam, channel))));
}

/** The best of the pencils on the grid and some `others`, as the hardware forms them. */
function bestPencil(channels: readonly ComplexVector[], link: Link, others: readonly ComplexVector[]): ComplexVector {
  const { space, array, shifters } = link;
  const response = zeros32(space.count);
  const powers = new Float64Array(space.count);
  for (const channel of channels) {
    const { re, im } = space.steering.respond(channel, response);
    for (let i = 0; i < powers.length; i++) powers[i]! += re[i]! * re[i]! + im[i]! * im[i]!;
  }
  const loudest = span(0, space.count).sort((a, b) => powers[b]! - powers[a]!).slice(0, PENCILS_TRIED);
  const pencils = [...others.map((pencil) => copy(pencil)), ...loudest.map((i) => array.steer(space.at(i)))];
  for (const pencil of pencils) normalise(constrain(pencil, shifters));
  return maxBy(pencils, (pencil) => powerThrough(pencil, channels));
}

/**
 * With no limit on its weights, the best beam is the top eigenvector of R, the mean of h·hᴴ. Phase shifters have no such
 * closed form, so that vector and each of the `starts` is made the best beam near it.
 */
export function bestBeam(
  channels: readonly ComplexVector[],
  shifters: PhaseShifters,
  starts: readonly ComplexVector[],
): ComplexVector {
  const loudestOf = (beams: ComplexVector[]): ComplexVector => maxBy(beams, (beam) => powerThrough(beam, channels));
  const free = loudestOf(starts.map((start) => ascend(channels, start, unit)));
  if (!limitsBeams(shifters)) return free;
  const nearest = (wanted: ComplexVector): ComplexVector => nearestBeam(wanted, shifters);
  return loudestOf([free, ...starts].map((start) => ascend(channels, start, nearest)));
}

function unit(wanted: ComplexVector): ComplexVector {
  const beam = copy(wanted);
  normalise(beam);
  return beam;
}

/** The power method: w becomes the beam that can be `formed` nearest to R·w. No such step lowers wᴴR·w. */
function ascend(
  channels: readonly ComplexVector[],
  start: ComplexVector,
  formed: (wanted: ComplexVector) => ComplexVector,
): ComplexVector {
  let best = formed(start);
  let bestPower = 0;
  let beam = best;
  for (let step = 0; step < ASCENT.mostSteps; step++) {
    const product = zeros(start.re.length);
    for (const channel of channels) addScaled(product, channel, inner(channel, beam));
    const heard = inner(beam, product).re;
    if (heard <= bestPower * (1 + ASCENT.leastRise)) break;
    best = beam;
    bestPower = heard;
    beam = formed(product);
  }
  return best;
}

/** The unit beam of these phase shifters with the largest |wᴴx|. */
function nearestBeam(wanted: ComplexVector, shifters: PhaseShifters): ComplexVector {
  const { phaseBits, constantModulus } = shifters;
  const phases = phaseBits === null ? [0] : Array.from(midpoints(0, 2 * Math.PI / 2 ** phaseBits, COMMON_PHASES));
  const beams = [0, ...phases].map((phase) => {
    const turned = scale(copy(wanted), polar(1, phase));
    const beam = realise(turned, { phaseBits, constantModulus: true }, zeros(wanted.re.length));
    return constantModulus ? beam : withBestSizes(beam, turned);
  });
  return maxBy(beams, (beam) => power(inner(beam, wanted)));
}

/** Keeps a beam's phases, and gives each weight the size of the wanted weight's part along it. */
function withBestSizes(beam: ComplexVector, wanted: ComplexVector): ComplexVector {
  const { re, im } = beam;
  for (let n = 0; n < re.length; n++) {
    const size = Math.max(0, re[n]! * wanted.re[n]! + im[n]! * wanted.im[n]!);
    re[n]! *= size;
    im[n]! *= size;
  }
  normalise(beam);
  return beam;
}
