import { InputError } from "../io/errors.ts";
import { type Complex, type ComplexVector, copy, energy, normalise, zeros, zeros32 } from "../math/complex.ts";
import { toDegrees, toRadians } from "../math/units.ts";
import type { Grid } from "./grid.ts";
import type { Questioner } from "./questioner.ts";

/** One subsector, as a questioner sees it. */
export interface Hypothesis {
  /** Its midpoint, in degrees. */
  readonly angle: number;
  readonly probability: number;
  /** Whether the search put its sector in the query. */
  readonly queried: boolean;
}

/** All that a questioner may know when it shapes a beam. */
export interface Question {
  /** The queried sectors, counted from 1. */
  readonly sectors: readonly number[];
  /** Counted from 1. */
  readonly pilot: number;
  readonly antennas: number;
  /** Every subsector, from left to right. */
  readonly hypotheses: readonly Hypothesis[];
  /** a(θ), for θ in degrees. */
  steer(angle: number): ComplexVector;
  /** Σ weight(h) · a(h.angle) over the hypotheses. */
  sumSteering(weight: (hypothesis: Hypothesis) => number | Complex): ComplexVector;
}

/** A questioner of your own, under the name that tables and legends will show. Its beam need not have unit norm. */
export interface CustomMethod {
  readonly name: string;
  readonly questioner: (question: Question) => ComplexVector;
}

export function customQuestioner(grid: Grid, { name, questioner }: CustomMethod): Questioner {
  const { array, subsectors } = grid, degrees = Array.from(grid.angles, toDegrees);
  const terms = zeros32(degrees.length), beam = { weights: zeros(array.size) };
  return (query, { probabilities }, pilot) => {
    const queried = new Uint8Array(grid.sectors), share = probabilities.length / degrees.length;
    for (const sector of query) queried[sector] = 1;
    const hypotheses = degrees.map((angle, i) => ({
      angle,
      probability: share * probabilities[share === 1 ? i : Math.floor(i / subsectors)]!,
      queried: queried[Math.floor(i / subsectors)] === 1,
    }));
    const weights = questioner({
      sectors: query.map((sector) => sector + 1).sort((a, b) => a - b),
      pilot: pilot + 1,
      antennas: array.size,
      hypotheses,
      steer: (angle) => array.steer(toRadians(angle)),
      sumSteering(weight): ComplexVector {
        hypotheses.forEach((hypothesis, i) => {
          const term = weight(hypothesis);
          terms.re[i] = typeof term === "number" ? term : term.re;
          terms.im[i] = typeof term === "number" ? 0 : term.im;
          if (!Number.isFinite(terms.re[i]! + terms.im[i]!)) {
            throw new InputError(`The questioner "${name}" gave no finite weight at ${hypothesis.angle}°`);
          }
        });
        return grid.steering.combine(terms, zeros(array.size));
      },
    });
    const fits = weights?.re?.length === array.size && weights.im?.length === array.size;
    if (!fits || !(energy(weights) > 0 && energy(weights) < Infinity)) {
      throw new InputError(
        `The questioner "${name}" gave no usable beam at pilot ${pilot + 1}: ` +
          `return { re, im } with ${array.size} finite numbers each, not all zero`,
      );
    }
    normalise(copy(weights, beam.weights));
    return beam;
  };
}
