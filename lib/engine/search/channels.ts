// The paper's query-dependent channels (Definitions 1 and 2). `size` is |A|, the query's share of the cells.
import { binaryEntropy } from "../math/information.ts";
import { steps } from "../math/sequences.ts";
import { FieldError } from "../support/errors.ts";
import { flipLogRatio } from "./posterior.ts";

/** The trapezium rule for a Gaussian channel's capacity, in standard deviations of the noise. */
const CAPACITY_RULE = { reach: 8, step: 0.02 };

/** How the oracle's yes (1) or no (0) reaches the questioner. `size` is the query's share of the cells, 0 to 1. */
export interface Channel {
  /** The noisy answer, given a uniform draw on (0, 1) and a standard normal one. */
  send(truth: boolean, size: number, noise: { uniform: number; normal: number }): number;
  /** ln P(answer | yes) − ln P(answer | no) */
  logRatio(answer: number, size: number): number;
  /** The most that one question of this size can teach, in bits. */
  capacity(size: number): number;
  /** The bits that a question teaches if the true answer is yes with the chance `held`. The matched search needs it. */
  information?(held: number, size: number): number;
}

/**
 * A binary symmetric channel that flips the answer with probability β(|A|): P(answer | truth) is 1 − β if the two
 * agree, and β if not.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { bscChannel } from "@beam20q/beam20q";
 *
 * const channel = bscChannel((size) => size);
 * equal(channel.capacity(0), 1);
 * equal(channel.capacity(0.5), 0);
 * ```
 *
 * @param beta The probability of a flip, from 0 to 1, given the query's share |A| of the cells.
 */
export function bscChannel(beta: (size: number) => number): Channel {
  const flip = checked(beta, (value) => value >= 0 && value <= 1, "a probability from 0 to 1");
  return {
    send(truth: boolean, size: number, { uniform }: { uniform: number }): number {
      const isFlipped = uniform < flip(size);
      return Number(truth !== isFlipped);
    },
    logRatio: (answer, size) => flipLogRatio(answer === 1, flip(size)),
    capacity: (size) => 1 - binaryEntropy(flip(size)),
    // H(answer) − H(answer | truth), where a yes is heard with the chance held + β·(1 − 2·held).
    information: (held, size) => binaryEntropy(held + flip(size) * (1 - 2 * held)) - binaryEntropy(flip(size)),
  };
}

/**
 * A channel that adds real Gaussian noise of standard deviation s = β(|A|) · σ to the answer x, which is 1 or 0:
 * p(y | x) = exp(−(y − x)² / 2s²) / √(2πs²). So the log ratio of yes to no is (y − ½) / s².
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { awgnChannel } from "@beam20q/beam20q";
 *
 * const channel = awgnChannel((size) => 2 * size, { sigma: 0.5 });
 * equal(channel.logRatio(1, 0.5), 2);
 * ```
 *
 * @param beta The factor on σ, above 0, given the query's share |A| of the cells.
 * @param options `sigma` is σ, in units of the distance from no to yes. It is 1 by default.
 */
export function awgnChannel(beta: (size: number) => number, { sigma = 1 }: { sigma?: number } = {}): Channel {
  if (!(sigma > 0 && sigma < Infinity)) throw new FieldError("sigma", sigma, "give a number above 0");
  const scale = checked(beta, (value) => value > 0 && value < Infinity, "a number above 0");
  const logRatio = (answer: number, size: number): number => (answer - 0.5) / (scale(size) * sigma) ** 2;
  return {
    send: (truth, size, { normal }) => Number(truth) + scale(size) * sigma * normal,
    logRatio,
    /** With inputs 0 and 1 only: 1 − E[log₂(1 + e^−L)] given yes, by the trapezium rule. */
    capacity(size: number): number {
      const { reach, step } = CAPACITY_RULE;
      let doubt = 0;
      for (let z = -reach; z <= reach; z += step) {
        const ratio = logRatio(1 + scale(size) * sigma * z, size);
        // ln(1 + e^−L), in the form that does not overflow.
        const surprise = Math.max(0, -ratio) + Math.log1p(Math.exp(-Math.abs(ratio)));
        doubt += Math.exp(-z * z / 2) * surprise;
      }
      return 1 - doubt * step / Math.sqrt(2 * Math.PI) / Math.LN2;
    },
    information: (held, size) => gaussianInformation(held, 1 / (scale(size) * sigma)),
  };
}

/** The nodes and weights of a coarse trapezium rule for a standard normal law. */
const NODES = steps(-4.5, 0.5, 4.5).map((z) => ({ z, weight: 0.5 * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) }));

/** I(X; X·distance + N(0, 1)) in bits, where X is 1 with the chance `held`, and else 0. */
function gaussianInformation(held: number, distance: number): number {
  if (held <= 0 || held >= 1) return 0;
  let nats = 0;
  for (const { z, weight } of NODES) {
    const rival = Math.exp(-distance * (z + distance / 2)); // the other input's likelihood over the true one's
    nats -= weight * (held * Math.log(held + (1 - held) * rival) + (1 - held) * Math.log(1 - held + held * rival));
  }
  return nats / Math.LN2;
}

/** The user's β, which refuses any value of it that is not valid. */
function checked(
  beta: (size: number) => number,
  isValid: (value: number) => boolean,
  expects: string,
): (size: number) => number {
  return (size) => {
    const value = beta(size);
    if (isValid(value)) return value;
    throw new FieldError("beta", value, `it gave that for a query of size ${size}; return ${expects}`);
  };
}
