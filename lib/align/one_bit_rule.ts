import type { Beam } from "../beams/questioner.ts";
import { Memo } from "../io/memo.ts";
import { type Complex, type ComplexVector32, power, zeros32 } from "../math/complex.ts";
import { quickMarcumQ } from "../math/marcum.ts";
import { FinePosterior } from "../search/fine_posterior.ts";
import { flipLogRatio, Posterior } from "../search/posterior.ts";
import type { Query } from "../search/query.ts";
import { posteriorOver } from "./prior.ts";
import type { Answer, Receiver, Rule } from "./receiver.ts";
import { idealAmplitude, idealThreshold, informativeThreshold } from "./thresholds.ts";

/** No bit rules a hypothesis out: it keeps at least this likelihood. */
const LEAST_LIKELIHOOD = 1e-9;

/** The 1-bit measurement rule: only whether |y|² exceeds a threshold reaches the posterior. */
export function oneBitRule(receiver: Receiver): Rule {
  const { grid, noiseVariance, bitModel } = receiver, { sectors, subsectors, angles } = grid;
  const fine = posteriorOver(grid, receiver.prior), coarse = new Posterior(sectors, fine.mass.slice());
  const scratch = zeros32(angles.length), amplitudes = new Float32Array(angles.length);
  const idealThresholds = new Memo<number, ReturnType<typeof idealThreshold>>(1024);
  const needsAmplitudes = bitModel === "marcum" || receiver.threshold === "information";
  let alphaPower = 1;

  /** Fills `amplitudes`, and returns the factor that turns |wᴴa| into one, in the units of thresholds.ts. */
  function scaleAmplitudes({ re, im }: ComplexVector32): number {
    if (!needsAmplitudes) return Math.sqrt(2 * alphaPower / noiseVariance);
    const sizes = fine.response.re;
    for (let i = 0; i < re.length; i++) sizes[i] = Math.sqrt(re[i]! * re[i]! + im[i]! * im[i]!);
    // A bit sharper than the grid could reject the hypothesis nearest the truth, so the grid counts as noise.
    const gridVariance = bitModel === "marcum" && !grid.shape.onGrid ? fine.gridVariance() : 0;
    const scale = 1 / Math.sqrt(noiseVariance / (2 * alphaPower) + gridVariance);
    for (let i = 0; i < re.length; i++) amplitudes[i] = scale * sizes[i]!;
    return scale;
  }

  function choose(query: Query, response: ComplexVector32, scale: number): { threshold: number; errorRate?: number } {
    if (receiver.threshold === "least") {
      return { threshold: scale * Math.sqrt(leastPower(response, query, subsectors)) };
    }
    if (receiver.threshold === "ideal") {
      const amplitude = scale * idealAmplitude(grid, query);
      return idealThresholds.get(amplitude, () => idealThreshold(amplitude));
    }
    if (bitModel === "flip") {
      coarse.mass.forEach((mass, m) =>
        fine.probabilities.fill(mass / subsectors, m * subsectors, (m + 1) * subsectors)
      );
    }
    return { threshold: informativeThreshold(amplitudes, fine.probabilities) };
  }

  return {
    belief: bitModel === "flip"
      ? { mass: coarse.mass, probabilities: coarse.mass, angles: grid.centres }
      : { mass: fine.mass, probabilities: fine.probabilities, angles },
    reset(alpha: Complex): void {
      alphaPower = power(alpha);
      (bitModel === "flip" ? coarse : fine).reset();
    },
    update(query: Query, beam: Beam, y: Complex): Answer {
      const response = beam.response ?? grid.steering.respond(beam.weights, scratch), scale = scaleAmplitudes(response);
      const { threshold, errorRate = receiver.flip } = choose(query, response, scale);
      const powerThreshold = alphaPower * (threshold / scale) ** 2, yes = power(y) > powerThreshold;
      if (bitModel === "flip") coarse.update(query, flipLogRatio(yes, errorRate));
      else observeBit(fine, amplitudes, threshold, yes);
      return { yes, threshold: powerThreshold };
    },
  };
}

function leastPower({ re, im }: ComplexVector32, query: Query, subsectors: number): number {
  let least = Infinity;
  for (const sector of query) {
    for (let i = sector * subsectors; i < (sector + 1) * subsectors; i++) {
      least = Math.min(least, re[i]! * re[i]! + im[i]! * im[i]!);
    }
  }
  return least;
}

/** Tabulates the log-likelihood against amplitude − threshold, which spares a logarithm for each hypothesis. */
const REACH = 6, DENSITY = 6;
const logLikelihoods = new Float32Array(2 * REACH * DENSITY + 2);

/** Bayes' rule with P(yes | θ) = Q₁(amplitude at θ, threshold). */
function observeBit(posterior: FinePosterior, amplitudes: Float32Array, threshold: number, yes: boolean): void {
  const { logs } = posterior, last = 2 * REACH * DENSITY;
  for (let at = 0; at < logLikelihoods.length; at++) {
    const q = quickMarcumQ(Math.abs(threshold + at / DENSITY - REACH), threshold);
    logLikelihoods[at] = Math.log(Math.max(yes ? q : 1 - q, LEAST_LIKELIHOOD));
  }
  for (let i = 0; i < logs.length; i++) {
    const exact = (amplitudes[i]! - threshold + REACH) * DENSITY;
    const x = exact < 0 ? 0 : exact > last ? last : exact, at = x | 0;
    logs[i]! += logLikelihoods[at]! + (x - at) * (logLikelihoods[at + 1]! - logLikelihoods[at]!);
  }
  posterior.refresh();
}
