import { gridVariance as ofGrid } from "../../search/grid_noise.ts";
import { type Beam, respond } from "../../beams/questioner.ts";
import { type Complex, type ComplexVector32, power } from "../../math/complex.ts";
import { type Stretch, stretchOver } from "../../math/stretch.ts";
import { flipLogRatio, Posterior } from "../../search/posterior.ts";
import type { Query } from "../../search/query.ts";
import { Memo } from "../../support/memo.ts";
import { acquisitionOf } from "../acquisition.ts";
import { amplitudeFloats, Amplitudes } from "./likelihood.ts";
import { type Part, readIf } from "../part.ts";
import { posteriorOver } from "../prior.ts";
import type { Answer, Choices, ReceiverConfig, Rule } from "../receiver.ts";
import { idealThreshold } from "./thresholds.ts";

export function oneBitRulePart({ threshold, bitModel, gain, search }: Choices): Part {
  const flips = bitModel === "flip";
  return {
    reads: [
      "alpha",
      "threshold",
      "bitModel",
      ...readIf(flips && threshold !== "ideal", "flip"),
      ...readIf(!flips || threshold !== "least" || search === "matched", "snrError"),
    ],
    refuses: gain === "known" ? undefined : {
      setting: "gain",
      remedy: (method) => `one bit holds no phase to estimate α from; use the full rule, or "known" with ${method}`,
    },
  };
}

/** The 1-bit measurement rule: only whether |y|² exceeds a threshold reaches the posterior. */
export function oneBitRule(receiver: ReceiverConfig): Rule {
  const { space, noiseVariance, bitModel } = receiver, { sectors, subsectors } = space;
  const fine = posteriorOver(space, receiver.prior, amplitudeFloats(space.count)),
    coarse = new Posterior(sectors, fine.mass.slice());
  const amplitudes = new Amplitudes(fine), { response } = fine;
  const idealThresholds = new Memo<number, ReturnType<typeof idealThreshold>>(1024);
  const needsAmplitudes = bitModel === "marcum" || receiver.threshold === "information";
  let alphaPower = 1;
  /** Whether the fine posterior lags behind the coarse one, which the flip model updates. */
  let isStale = false;

  /** Makes the amplitudes, and returns the factor that turns |wᴴa| into one, in the units of thresholds.ts. */
  function scaleAmplitudes(): number {
    amplitudes.takeMagnitudes();
    for (let m = 0; isStale && m < sectors; m++) {
      for (let i = m * subsectors, share = coarse.mass[m]! / subsectors; i < (m + 1) * subsectors; i++) {
        fine.probabilities[i] = share;
      }
    }
    isStale = false;
    // A bit sharper than the grid could reject the hypothesis nearest the truth, so the grid counts as noise.
    const gridVariance = bitModel === "marcum" && !space.shape.onGrid ? ofGrid(space, fine) : 0;
    const scale = 1 / Math.sqrt(noiseVariance / (2 * alphaPower) + gridVariance);
    amplitudes.scale(scale);
    return scale;
  }

  function choose(query: Query, least: number, scale: number): { threshold: number; errorRate?: number } {
    if (receiver.threshold === "least") return { threshold: scale * Math.sqrt(least) };
    if (receiver.threshold === "information") return { threshold: amplitudes.bestThreshold() };
    const amplitude = scale * space.design.idealAmplitude(query);
    return idealThresholds.get(amplitude, () => idealThreshold(amplitude));
  }

  return {
    belief: bitModel === "flip"
      ? { mass: coarse.mass, probabilities: coarse.mass, space: space.withSubsectors(1) }
      : { mass: fine.mass, probabilities: fine.probabilities, live: fine.live, space },
    reset(alpha: Complex): void {
      alphaPower = power(alpha);
      isStale = bitModel === "flip";
      (bitModel === "flip" ? coarse : fine).reset();
    },
    predict(prior: Float64Array, alpha: Complex): void {
      alphaPower = power(alpha);
      isStale = bitModel === "flip";
      (bitModel === "flip" ? coarse : fine).restartFrom(prior);
    },
    acquisitionScore(query: Query, beam: Beam): number {
      respond(space, beam, response);
      const least = receiver.threshold === "least" ? leastPower(response, query, subsectors) : NaN;
      const { threshold, errorRate = receiver.flip } = choose(query, least, scaleAmplitudes());
      const acquisition = acquisitionOf({ space, probabilities: fine.probabilities }),
        chances = amplitudes.chances(threshold);
      acquisition.reading.re.set(chances);
      if (bitModel === "marcum") return -acquisition.confusion(fine.live);
      let held = 0, yesInside = 0;
      for (const sector of query) {
        const mass = coarse.mass[sector]!;
        held += mass;
        for (let i = sector * subsectors; i < (sector + 1) * subsectors; i++) {
          yesInside += mass * chances[i]! / subsectors;
        }
      }
      return flipGain(held, acquisition.mean(), yesInside, errorRate);
    },
    update(query: Query, beam: Beam, y: Complex): Answer {
      const needsLeast = receiver.threshold === "least";
      if (needsAmplitudes || needsLeast) {
        respond(space, beam, response, needsAmplitudes ? undefined : stretchOf(query, subsectors));
      }
      const least = needsLeast ? leastPower(response, query, subsectors) : NaN;
      const scale = needsAmplitudes ? scaleAmplitudes() : Math.sqrt(2 * alphaPower / noiseVariance);
      const { threshold, errorRate = receiver.flip } = choose(query, least, scale);
      const powerThreshold = alphaPower * (threshold / scale) ** 2, yes = power(y) > powerThreshold;
      if (bitModel === "flip") coarse.update(query, flipLogRatio(yes, errorRate));
      else amplitudes.observe(threshold, yes);
      isStale = bitModel === "flip";
      return { yes, threshold: powerThreshold };
    },
  };
}

/**
 * The nats that a receiver gains on the true sector if it takes the bit for one that is flipped with this probability.
 * The query holds the mass `held`. A yes truly has the chance `yes`, and `yesInside` jointly with the query.
 */
function flipGain(held: number, yes: number, yesInside: number, flip: number): number {
  const right = yesInside + (1 - held - yes + yesInside), ratio = flipLogRatio(true, flip), odds = Math.exp(ratio);
  return right * ratio - yes * Math.log(held * odds + 1 - held) - (1 - yes) * Math.log(held + (1 - held) * odds);
}

function stretchOf(query: Query, subsectors: number): Stretch {
  let first = query[0]!, last = first;
  for (const sector of query) {
    if (sector < first) first = sector;
    if (sector > last) last = sector;
  }
  return stretchOver(first * subsectors, (last + 1) * subsectors);
}

function leastPower({ re, im }: ComplexVector32, query: Query, subsectors: number): number {
  let least = Infinity;
  for (const sector of query) {
    for (let i = sector * subsectors; i < (sector + 1) * subsectors; i++) {
      const value = re[i]! * re[i]! + im[i]! * im[i]!;
      if (value < least) least = value;
    }
  }
  return least;
}
