// The truth lies anywhere within half a step of its hypothesis. So a response is known only to the variance of a uniform
// law over that step, (the step in the response)² / 12, and a likelihood counts that as noise.
//
// On a grid of one axis, neighbours lie side by side in memory, and the SIMD kernels do the work.
import { blurAlongRow, type BlurredGains } from "../math/simd/levels.ts";
import { sumSquaredSteps } from "../math/simd/posterior.ts";
import type { ComplexFloats } from "../math/simd/vectors.ts";
import { type Stretch, stretchOver } from "../math/stretch.ts";
import type { FinePosterior } from "./fine_posterior.ts";
import type { Grid } from "./grid.ts";

/** Hypotheses with less than this share of the uniform probability add next to nothing to a mean. */
const FAINT_SHARE = 1e-3;

/** The posterior mean of |step in the response|² / 12, summed over the axes. */
export function gridVariance(grid: Grid, { awake, live, probabilities, response }: FinePosterior): number {
  // The kernel adds the steps to both neighbours.
  if (grid.axes.length === 1) return sumSquaredSteps(awake, probabilities, response) / 24;
  const faint = FAINT_SHARE / grid.count;
  const end = Math.min(live.to, grid.count);
  const { neighbours } = grid;
  const { re, im } = response;
  const width = 2 * grid.axes.length;
  let total = 0;
  for (let i = live.from; i < end; i++) {
    const probability = probabilities[i]!;
    if (probability < faint) continue;
    // The first two axes are written out, since a loop over so few costs more than its sums.
    const first = neighbours[width * i + 1]!;
    const second = neighbours[width * i + 3]!;
    const hereRe = re[i]!;
    const hereIm = im[i]!;
    let squares = (re[first]! - hereRe) ** 2 + (im[first]! - hereIm) ** 2 +
      (re[second]! - hereRe) ** 2 + (im[second]! - hereIm) ** 2;
    for (let axis = 2; 2 * axis < width; axis++) {
      const next = neighbours[width * i + 2 * axis + 1]!;
      squares += (re[next]! - hereRe) ** 2 + (im[next]! - hereIm) ** 2;
    }
    total += probability * squares;
  }
  return total / 12;
}

/** Writes |response| as `gains`, and as `blurs` bySize · gain² + byStep · the mean squared step of the gain on each axis. */
export function blur(grid: Grid, response: ComplexFloats, bySize: number, byStep: number, out: BlurredGains): void {
  if (grid.axes.length === 1) return blurAlongRow(response, bySize, byStep, out);
  const { neighbours } = grid;
  const { re, im } = response;
  const { gains, blurs } = out;
  const width = 2 * grid.axes.length;
  for (let i = 0; i < re.length; i++) gains[i] = Math.sqrt(re[i]! * re[i]! + im[i]! * im[i]!);
  for (let i = 0; i < re.length; i++) {
    const gain = gains[i]!;
    let squares = 0;
    for (let at = width * i; at < width * (i + 1); at++) {
      const step = gains[neighbours[at]!]! - gain;
      squares += step * step;
    }
    blurs[i] = bySize * gain * gain + byStep * squares / 2;
  }
}

/** A stretch that holds the posterior's likely hypotheses and their neighbours, which `gridVariance` reads. */
export function surroundings(grid: Grid, { live: { from, to }, probabilities }: FinePosterior): Stretch {
  if (grid.axes.length === 1) {
    const block = stretchOver(0, 1).to;
    return { from: probabilities[from]! > 0 ? from - block : from, to: probabilities[to - 1]! > 0 ? to + block : to };
  }
  // Neighbours along the last axis lie up to one whole layer of sectors away.
  const layer = stretchOver(0, grid.count / grid.axes.at(-1)!.sectors).to;
  return { from: from - layer, to: to + layer };
}
