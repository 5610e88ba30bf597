// Which probe to ask. Among the beams themselves, it is the likeliest to be the best: that settles the matter if it
// is, and tells which way to go if not. Among other probes, it is the one under which places with different best beams
// overlap least.
import { maxBy, span, sum } from "../math/sequences.ts";
import type { Calibration, Place } from "./calibration.ts";
import type { PlacePosterior } from "./place_posterior.ts";

/** Places are drawn this often, by their probability to the power ¾, which keeps the runners-up in play. */
const DRAWS = 40;
/** A place whose probability is under this is drawn by that probability itself, which spares the roots. */
const LEAST_TEMPERED = 1e-5;

/** How alike two readings are, (1 + d²/12)⁻³ for a distance of d standard deviations, which falls as t's tails do. */
function overlap(square: number): number {
  const base = 1 + square / 12;
  return 1 / (base * base * base);
}

/** At most `count` indices, drawn evenly in proportion to the weights, with the number of draws of each. */
function drawEvenly(weights: Float64Array, count: number): [index: number, draws: number][] {
  const step = sum(weights) / count;
  const drawn: [number, number][] = [];
  let reach = step / 2;
  for (let i = 0; i < weights.length; i++) {
    reach += weights[i]!;
    if (reach < step) continue;
    const draws = Math.floor(reach / step);
    drawn.push([i, draws]);
    reach -= draws * step;
  }
  return drawn;
}

/** The chance that two places have different best beams. */
function discord(a: Place, b: Place): number {
  let same = 0;
  for (let i = 0; i < a.bests.length; i++) {
    for (let j = 0; j < b.bests.length; j++) {
      if (a.bests[i]![0] === b.bests[j]![0]) same += a.bests[i]![1] * b.bests[j]![1];
    }
  }
  return 1 - same;
}

/** The first of the `probes` with the highest score, but for those that are `taken`. */
function highestOf(probes: readonly number[], scores: Float64Array, taken: readonly number[]): number {
  let best = probes[0]!;
  let most = -Infinity;
  for (let i = 0; i < probes.length; i++) {
    const probe = probes[i]!;
    if (!(scores[probe]! > most) || taken.includes(probe)) continue;
    best = probe;
    most = scores[probe]!;
  }
  return best;
}

/** The probes of the next round, given the readings so far. */
export function adaptiveProbes(posterior: PlacePosterior, unused: readonly number[], count: number): number[] {
  const { places, offsets, offsetVariances, weights, live } = posterior;
  const chosen: number[] = [];
  if (posterior.calibration.isDirect) {
    const chances = posterior.chances();
    while (chosen.length < count) chosen.push(highestOf(unused, chances, chosen));
    return chosen;
  }
  const tempered = new Float64Array(live.length);
  for (let at = 0; at < live.length; at++) {
    const weight = weights[live[at]!]!;
    tempered[at] = weight < LEAST_TEMPERED ? weight : Math.sqrt(weight * Math.sqrt(weight));
  }
  const drawn = drawEvenly(tempered, DRAWS).map(([at, draws]) => [live[at]!, draws] as const);
  const clarity = new Float64Array(posterior.calibration.probes); // minus the confusion that each would leave
  while (chosen.length < count) {
    clarity.fill(0);
    drawn.forEach(([a, drawsOfA], rank) => {
      const { means: meansOfA, variances: variancesOfA } = places[a]!;
      for (let other = 0; other < rank; other++) {
        const [b, drawsOfB] = drawn[other]!;
        const { means, variances } = places[b]!;
        const stake = drawsOfA * drawsOfB * discord(places[a]!, places[b]!);
        const shift = offsets[a]! - offsets[b]!;
        const unknown = offsetVariances[a]! + offsetVariances[b]!;
        let parted = 0; // by the round's earlier probes
        for (const j of chosen) {
          parted += (meansOfA[j]! - means[j]! + shift) ** 2 / (variancesOfA[j]! + variances[j]! + unknown);
        }
        for (let j = 0; j < clarity.length; j++) {
          const apart = meansOfA[j]! - means[j]! + shift;
          clarity[j]! -= stake * overlap(parted + apart * apart / (variancesOfA[j]! + variances[j]! + unknown));
        }
      }
    });
    chosen.push(highestOf(unused, clarity, chosen));
  }
  return chosen;
}

/** The places that a fixed order is designed on. */
const DESIGN_PLACES = 120;
/** The most probes that are tried as the first of a fixed order. */
const FIRST_PROBES = 48;

/**
 * An order of probes that is chosen beforehand, each to part the places best after those before it. With an unknown
 * offset one probe alone tells little, so the first is the one that does best with its best partner.
 */
export function fixedOrder({ places, probes, offsetVariance }: Calibration, count: number): number[] {
  const chosen = drawEvenly(Float64Array.from(places, ({ prior }) => prior), DESIGN_PLACES).map(([i]) => places[i]!);
  const pairs = chosen.flatMap((a, i) => chosen.slice(0, i).map((b) => ({ a, b, stake: discord(a, b) })));
  const offsetPrecision = 1 / (4 * offsetVariance + 2);
  /** The best probe to add to these, and the confusion that is left. */
  const extend = (order: readonly number[]): { probe: number; confusion: number } => {
    const confusion = new Float64Array(probes);
    for (const { a, b, stake } of pairs) {
      // With d the difference of two places' powers, and u one over its variance, their squared distance once the best
      // offset is taken out is Σ u·d² − (Σ u·d)² / (Σ u + the offset's precision).
      let weights = offsetPrecision;
      let first = 0;
      let second = 0;
      for (const j of order) {
        const apart = a.means[j]! - b.means[j]!;
        const weight = 1 / (a.variances[j]! + b.variances[j]!);
        weights += weight;
        first += weight * apart;
        second += weight * apart * apart;
      }
      const { means, variances } = a;
      const { means: otherMeans, variances: otherVariances } = b;
      for (let j = 0; j < probes; j++) {
        const apart = means[j]! - otherMeans[j]!;
        const weight = 1 / (variances[j]! + otherVariances[j]!);
        const square = second + weight * apart * apart - (first + weight * apart) ** 2 / (weights + weight);
        confusion[j]! += stake * overlap(square);
      }
    }
    const probe = maxBy(span(0, probes).filter((j) => !order.includes(j)), (j) => -confusion[j]!);
    return { probe, confusion: confusion[probe]! };
  };
  const firsts = drawEvenly(new Float64Array(probes).fill(1), Math.min(probes, FIRST_PROBES));
  const starts = firsts.map(([first]) => ({ first, ...extend([first]) }));
  const order = [maxBy(starts, ({ confusion }) => -confusion).first];
  while (order.length < count) order.push(extend(order).probe);
  return order;
}
