// A bit's true probability under each hypothesis. Amplitudes are in the units of thresholds.ts.
import { quickMarcumQ } from "../../math/marcum.ts";
import { addTabulated, Distribution, takeMagnitudes } from "../../math/simd/bits.ts";
import { type Floats, floatsBeside, padded } from "../../math/simd/vectors.ts";
import type { FinePosterior } from "../../search/fine_posterior.ts";
import { informativeThreshold } from "./thresholds.ts";

/** No bit rules a hypothesis out: it keeps at least this likelihood. */
const LEAST_LIKELIHOOD = 1e-9;
/** The log-likelihood is tabulated against amplitude − threshold, which spares a logarithm for each hypothesis. */
const REACH = 6, DENSITY = 6, LAST = 2 * REACH * DENSITY;

/** The floats that `Amplitudes` takes beside its posterior's vectors. */
export function amplitudeFloats(hypotheses: number): number {
  return padded(2 * LAST + 2) + Distribution.floats + padded(hypotheses);
}

/** The beam's amplitude under each hypothesis, made in place from the posterior's `response`. */
export class Amplitudes {
  readonly #table: Floats;
  readonly #law: Distribution;
  readonly #chances: Floats;

  constructor(readonly posterior: FinePosterior) {
    this.#table = floatsBeside(posterior.logs, 2 * LAST + 2);
    this.#chances = floatsBeside(posterior.logs);
    this.#law = new Distribution(posterior.response.re, posterior.probabilities);
  }

  /** Replaces the response by its magnitude. */
  takeMagnitudes(): void {
    takeMagnitudes(this.posterior.response);
  }

  scale(factor: number): void {
    this.#law.scale(factor);
  }

  /** After `scale`: the threshold whose bit has the most mutual information with the angle. */
  bestThreshold(): number {
    const law = this.#law, { live } = this.posterior;
    return informativeThreshold(
      law.mean,
      law.spread,
      (low, density, out) => law.count(live, low, density, out),
    );
  }

  /** After `scale`: P(yes | θ) = Q₁(amplitude at θ, threshold). */
  chances(threshold: number): Floats {
    const out = this.#chances.fill(0);
    this.#add(out, threshold, (q) => q);
    return out;
  }

  /** Bayes' rule with those chances. */
  observe(threshold: number, yes: boolean): void {
    this.#add(this.posterior.logs, threshold, yes ? logOfYes : logOfNo);
    this.posterior.refresh();
  }

  /** out += f(P(yes | θ)) */
  #add(out: Floats, threshold: number, f: (q: number) => number): void {
    const table = this.#table;
    // No amplitude is below 0, so the entries for those are never read.
    for (let i = Math.max(0, Math.floor((REACH - threshold) * DENSITY) - 1), chance = NaN, value = 0; i <= LAST; i++) {
      const q = quickMarcumQ(Math.abs(threshold + i / DENSITY - REACH), threshold);
      if (q !== chance) value = f(chance = q);
      table[2 * i] = value;
      if (i > 0) table[2 * i - 1] = table[2 * i]! - table[2 * i - 2]!;
    }
    addTabulated(out, this.#law.x, table, threshold - REACH, DENSITY);
  }
}

function logOfYes(q: number): number {
  return Math.log(Math.max(q, LEAST_LIKELIHOOD));
}

function logOfNo(q: number): number {
  return logOfYes(1 - q);
}
