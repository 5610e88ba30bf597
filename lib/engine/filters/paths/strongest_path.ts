// Which path of a chain is the strongest. The paths' gains are uncertain, and a path not yet found may be of any size.
import { plus, power } from "../../math/complex.ts";
import { Random, STREAM } from "../../math/random.ts";
import type { PathBelief } from "./chains.ts";

/** The law of one path's |α|² is stood for by this many equally likely draws. */
const DRAWS = 200;

/** Draws of |α|², in rising order: the angle evenly by its probability, and α from its normal law there. */
function drawPowers({ probabilities, gains, powers }: PathBelief, random: Random): Float64Array {
  const drawn = new Float64Array(DRAWS);
  let count = 0;
  let reached = 0;
  for (let i = 0; i < probabilities.length; i++) {
    const p = probabilities[i]!;
    reached += p;
    // Draw k belongs to the hypothesis at which the summed probability passes (k + ½) / DRAWS.
    while (count < DRAWS && count + 0.5 < reached * DRAWS) {
      const mean = { re: gains.re[i]! / p, im: gains.im[i]! / p };
      const variance = Math.max(0, powers[i]! / p - power(mean));
      drawn[count] = power(plus(mean, random.complexNormal(variance)));
      count++;
    }
  }
  return drawn.sort();
}

/** For each path, the chance that its |α| is the largest, with the paths taken as independent. */
export function chancesOfStrongest(chain: readonly PathBelief[]): number[] {
  if (chain.length === 1) return [1];
  const random = new Random(0, 1, STREAM.chains);
  const laws = chain.map((path) => drawPowers(path, random));
  // The draws of all paths are passed in rising order. A draw wins against every combination of the other paths' draws
  // that were passed before it.
  const passed = laws.map(() => 0);
  const chances = laws.map(() => 0);
  const next = (path: number): number => laws[path]![passed[path]!] ?? Infinity;
  for (let step = 0; step < DRAWS * laws.length; step++) {
    const path = passed.reduce((lowest, _, other) => next(other) < next(lowest) ? other : lowest, 0);
    chances[path]! += passed.reduce((chance, count, other) => chance * (other === path ? 1 : count) / DRAWS, 1);
    passed[path]!++;
  }
  return chances;
}
