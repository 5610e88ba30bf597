// A bit's true probability under each hypothesis. The bit says whether |y| exceeds a threshold b, and |y| follows Rice's
// law about the amplitude m = |α·wᴴa(θ)|. With both in units of √(σ²/2), and with Marcum's Q,
//
//   P(yes | θ) = Q₁(m, b),   P(no | θ) = 1 − Q₁(m, b).
//
// The likelihood is tabulated against m − b, which spares a logarithm for each hypothesis.
import { quickMarcumQ } from "../../math/marcum.ts";
import { addTabulated, Distribution, takeMagnitudes } from "../../math/simd/bits.ts";
import { type Floats, floatsBeside, padded } from "../../math/simd/vectors.ts";
import type { FinePosterior } from "../../search/fine_posterior.ts";
import { informativeThreshold } from "./thresholds.ts";

/** Every hypothesis keeps at least this likelihood, so that no bit rules one out. */
const LEAST_LIKELIHOOD = 1e-9;
/** The table covers amplitudes this far to either side of the threshold. Further out, the bit is all but certain. */
const REACH = 6;
/** The table's entries for each unit of amplitude. */
const DENSITY = 6;
const LAST_ENTRY = 2 * REACH * DENSITY;
/** An entry is a value and the step from there to the next value. */
const TABLE_FLOATS = 2 * (LAST_ENTRY + 1);

/** The floats that `Amplitudes` takes beside its posterior's vectors. */
export function amplitudeFloats(hypotheses: number): number {
  return padded(TABLE_FLOATS) + Distribution.floats + padded(hypotheses);
}

/** The beam's amplitude under each hypothesis, made in place from the posterior's `response`. */
export class Amplitudes {
  readonly #table: Floats;
  readonly #law: Distribution;
  readonly #chances: Floats;

  constructor(readonly posterior: FinePosterior) {
    this.#table = floatsBeside(posterior.logs, TABLE_FLOATS);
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

  /** The threshold whose bit has the most mutual information with the angle. Call `scale` first. */
  bestThreshold(): number {
    const law = this.#law;
    const { live } = this.posterior;
    return informativeThreshold(
      law.mean,
      law.spread,
      (low, density, out) => law.count(live, low, density, out),
    );
  }

  /** P(yes | θ) for each hypothesis. Call `scale` first. */
  chances(threshold: number): Floats {
    const out = this.#chances.fill(0);
    this.#add(out, threshold, (q) => q);
    return out;
  }

  /** Bayes' rule for a bit, with the likelihood at the top of this file. */
  observe(threshold: number, yes: boolean): void {
    this.#add(this.posterior.logs, threshold, yes ? logOfYes : logOfNo);
    this.posterior.refresh();
  }

  /** out += f(P(yes | θ)) */
  #add(out: Floats, threshold: number, f: (q: number) => number): void {
    const table = this.#table;
    // No amplitude is below 0, so the entries for those are never read.
    const firstEntry = Math.max(0, Math.floor((REACH - threshold) * DENSITY) - 1);
    let lastChance = NaN;
    let value = 0;
    for (let i = firstEntry; i <= LAST_ENTRY; i++) {
      const amplitude = Math.abs(threshold + i / DENSITY - REACH);
      const chance = quickMarcumQ(amplitude, threshold);
      if (chance !== lastChance) value = f(chance);
      lastChance = chance;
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
