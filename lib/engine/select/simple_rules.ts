// The rules that an engineer would try first. Each names a beam, from 0, after reading so many of a row's powers.
import { span, sum } from "../math/sequences.ts";
import type { Calibration } from "./calibration.ts";
import { around, evenlySpaced } from "./layout.ts";
import { strongest } from "./readings.ts";

/** `last` is the beam that it named in the row before. */
export type Rule = (beams: Float64Array, probes: Float64Array, last?: number) => number;

function strongestOf(row: Float64Array, probed: readonly number[]): number {
  return probed[Math.max(0, strongest(probed.map((beam) => row[beam]!)))]!;
}

function sweptBeams({ layout, examples, isDirect }: Calibration, count: number): number[] {
  const heard = (probed: number[]): number =>
    sum(examples.map(({ powers }) => powers[strongestOf(powers, probed)]! || 0));
  return evenlySpaced(layout, count, isDirect ? heard : undefined);
}

function sweep(calibration: Calibration, pilots: number): Rule {
  const probed = sweptBeams(calibration, pilots);
  return (beams) => strongestOf(beams, probed);
}

function popular({ examples, beams: count }: Calibration, pilots: number): Rule {
  const wins = new Float64Array(count);
  for (const { best } of examples) wins[best]!++;
  const probed = span(0, count).sort((a, b) => wins[b]! - wins[a]!).slice(0, pilots);
  return (beams) => strongestOf(beams, probed);
}

/** Half of the pilots sweep. Each of the others probes the nearest new beam to the strongest so far. */
function coarseFine(calibration: Calibration, pilots: number): Rule {
  const { layout } = calibration, coarse = sweptBeams(calibration, Math.ceil(pilots / 2)), near: number[][] = [];
  return (beams) => {
    const probed = coarse.slice();
    while (probed.length < Math.min(pilots, layout.beams)) {
      const leader = strongestOf(beams, probed);
      probed.push((near[leader] ??= around(layout, leader)).find((beam) => !probed.includes(beam))!);
    }
    return strongestOf(beams, probed);
  };
}

/** The best beam of the calibration row that is nearest on the sweep's probes, once their mean difference is taken out. */
function nearest(calibration: Calibration, pilots: number): Rule {
  const { examples, probes: count, isDirect, floor, offsetVariance } = calibration;
  const probed = isDirect ? sweptBeams(calibration, pilots) : evenlySpaced({ beams: count, width: count }, pilots),
    size = probed.length;
  const known = Float64Array.from(examples.flatMap(({ powers }) => probed.map((probe) => powers[probe]!)));
  // A lone reading is all offset, and with few the level itself may say more than their differences.
  const offsetShare = size > (offsetVariance < Infinity ? 2 : 1) ? 1 : 0;
  return (_beams, probes) => {
    const heard = Float64Array.from(probed, (probe) => probes[probe]! <= floor ? floor - 1 : probes[probe]!);
    let best = 0, least = Infinity;
    for (let i = 0; i < examples.length; i++) {
      // The sum of squares only grows, so most rows are given up after a probe or two.
      const bound = least * (size - offsetShare);
      let total = 0, squares = 0, read = 0, j = 0;
      for (; j < size && !((squares - bound) * read > offsetShare * total * total); j++) {
        const residual = heard[j]! - known[i * size + j]!;
        if (!(Math.abs(residual) < Infinity)) continue;
        total += residual;
        squares += residual * residual;
        read++;
      }
      if (j < size) continue;
      const distance = (squares - offsetShare * total * total / read) / Math.max(read - offsetShare, 0);
      if (distance < least) [best, least] = [i, distance];
    }
    return examples[best]!.best;
  };
}

/** The beams around the last choice. The first row is swept whole, as a link is when it is set up. */
function neighbours({ layout }: Calibration, pilots: number): Rule {
  const near: number[][] = [];
  let turn = 0;
  return (beams, _probes, last) => {
    if (last === undefined) return strongest(beams);
    const order = near[last] ??= around(layout, last), probed = order.slice(0, pilots);
    // An even number of probes leans to each side in turn.
    if (pilots % 2 === 0 && pilots < order.length && turn++ % 2 === 1) probed[pilots - 1] = order[pilots]!;
    return strongestOf(beams, probed);
  };
}

export const SIMPLE_RULES = { sweep, popular, "coarse-fine": coarseFine, nearest, neighbours };
