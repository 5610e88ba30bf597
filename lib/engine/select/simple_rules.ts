// The rules that an engineer would try first. Each names a beam, from 0, after reading so many of a row's powers.
import { span, sum } from "../math/sequences.ts";
import type { Calibration } from "./calibration.ts";
import { around, evenlySpaced } from "./layout.ts";
import { strongest } from "./readings.ts";

/** Names a beam from one row's powers. `last` is the beam that was named in the row before. */
export type Rule = (beams: Float64Array, probes: Float64Array, last?: number) => number;

function strongestOf(row: Float64Array, probed: readonly number[]): number {
  return probed[Math.max(0, strongest(probed.map((beam) => row[beam]!)))]!;
}

/** Evenly spaced beams. Among mirror images on a plane, those that hear the calibration's rows best. */
function sweptBeams({ layout, examples, isDirect }: Calibration, count: number): number[] {
  const heard = (probed: number[]): number =>
    sum(examples.map(({ powers }) => powers[strongestOf(powers, probed)]! || 0));
  return evenlySpaced(layout, count, isDirect ? heard : undefined);
}

function sweep(calibration: Calibration, pilots: number): Rule {
  const probed = sweptBeams(calibration, pilots);
  return (beams) => strongestOf(beams, probed);
}

/** The strongest of the beams that were most often the best in the calibration. */
function popular({ examples, beams: count }: Calibration, pilots: number): Rule {
  const wins = new Float64Array(count);
  for (const { best } of examples) wins[best]!++;
  const probed = span(0, count).sort((a, b) => wins[b]! - wins[a]!).slice(0, pilots);
  return (beams) => strongestOf(beams, probed);
}

/** Half of the pilots sweep. Each of the others probes the nearest new beam to the strongest so far. */
function coarseFine(calibration: Calibration, pilots: number): Rule {
  const { layout } = calibration;
  const coarse = sweptBeams(calibration, Math.ceil(pilots / 2));
  const near: number[][] = [];
  return (beams) => {
    const probed = coarse.slice();
    while (probed.length < Math.min(pilots, layout.beams)) {
      const leader = strongestOf(beams, probed);
      near[leader] ??= around(layout, leader);
      probed.push(near[leader].find((beam) => !probed.includes(beam))!);
    }
    return strongestOf(beams, probed);
  };
}

/**
 * The best beam of the calibration row that is nearest on the sweep's probes. Over n residuals r, the distance is their
 * variance, (Σ r² − (Σ r)²/n) / (n − 1); or, where no offset is taken out, Σ r² / n.
 */
function nearest(calibration: Calibration, pilots: number): Rule {
  const { examples, probes: count, isDirect, floor, offsetVariance } = calibration;
  const probed = isDirect ? sweptBeams(calibration, pilots) : evenlySpaced({ beams: count, width: count }, pilots);
  const size = probed.length;
  const known = Float64Array.from(examples.flatMap(({ powers }) => probed.map((probe) => powers[probe]!)));
  // A lone reading is all offset, and with few the level itself may say more than their differences.
  const fewestForOffset = offsetVariance < Infinity ? 3 : 2;
  const offsetShare = size >= fewestForOffset ? 1 : 0;
  return (_beams, probes) => {
    const heard = Float64Array.from(probed, (probe) => probes[probe]! <= floor ? floor - 1 : probes[probe]!);
    let best = 0;
    let least = Infinity;
    for (let i = 0; i < examples.length; i++) {
      // The sum of squares only grows, so most rows are given up after a probe or two.
      const bound = least * (size - offsetShare);
      let total = 0;
      let squares = 0;
      let read = 0;
      let j = 0;
      for (; j < size; j++) {
        const isBeaten = (squares - bound) * read > offsetShare * total * total;
        if (isBeaten) break;
        const residual = heard[j]! - known[i * size + j]!;
        if (!(Math.abs(residual) < Infinity)) continue;
        total += residual;
        squares += residual * residual;
        read++;
      }
      if (j < size) continue;
      const distance = (squares - offsetShare * total * total / read) / Math.max(read - offsetShare, 0);
      if (distance < least) {
        best = i;
        least = distance;
      }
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
    near[last] ??= around(layout, last);
    const order = near[last];
    const probed = order.slice(0, pilots);
    // An even number of probes leans to each side in turn.
    if (pilots % 2 === 0 && pilots < order.length) {
      if (turn % 2 === 1) probed[pilots - 1] = order[pilots]!;
      turn++;
    }
    return strongestOf(beams, probed);
  };
}

export const SIMPLE_RULES = { sweep, popular, "coarse-fine": coarseFine, nearest, neighbours };
