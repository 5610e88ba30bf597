// The paper's query-dependent channels (Definitions 1 and 2). `size` is |A|, the query's share of the cells.
import { binaryEntropy } from "../math/information.ts";
import { steps } from "../math/sequences.ts";
import { FieldError } from "../support/errors.ts";
import { flipLogRatio } from "./posterior.ts";

/** How the oracle's yes (1) or no (0) reaches the questioner. */
export interface Channel {
  /** The noisy answer, given a uniform draw on (0, 1) and a standard normal one. */
  send(truth: boolean, size: number, noise: { uniform: number; normal: number }): number;
  /** log P(answer | yes) − log P(answer | no) */
  logRatio(answer: number, size: number): number;
  /** In bits for each question of this size. */
  capacity(size: number): number;
  /** The bits that a question of this size teaches if the true answer is yes with the chance `held`. The matched search needs it. */
  information?(held: number, size: number): number;
}

/** A binary symmetric channel that flips the answer with probability β(|A|). */
export function bscChannel(beta: (size: number) => number): Channel {
  const flip = checked(beta, (value) => value >= 0 && value <= 1, "a probability from 0 to 1");
  return {
    send: (truth, size, { uniform }) => Number(truth !== uniform < flip(size)),
    logRatio: (answer, size) => flipLogRatio(answer === 1, flip(size)),
    capacity: (size) => 1 - binaryEntropy(flip(size)),
    information: (held, size) => binaryEntropy(held + flip(size) * (1 - 2 * held)) - binaryEntropy(flip(size)),
  };
}

/** Adds real Gaussian noise of standard deviation β(|A|) · σ to the answer. */
export function awgnChannel(beta: (size: number) => number, { sigma = 1 }: { sigma?: number } = {}): Channel {
  if (!(sigma > 0 && sigma < Infinity)) throw new FieldError("sigma", sigma, "give a number above 0");
  const scale = checked(beta, (value) => value > 0 && value < Infinity, "a number above 0");
  const logRatio = (answer: number, size: number): number => (answer - 0.5) / (scale(size) * sigma) ** 2;
  return {
    send: (truth, size, { normal }) => Number(truth) + scale(size) * sigma * normal,
    logRatio,
    /** With inputs 0 and 1 only: 1 − E[log₂(1 + e^−L)] given yes, by the trapezium rule. */
    capacity(size: number): number {
      const step = 0.02;
      let doubt = 0;
      for (let z = -8; z <= 8; z += step) {
        const ratio = logRatio(1 + scale(size) * sigma * z, size);
        doubt += Math.exp(-z * z / 2) * (Math.max(0, -ratio) + Math.log1p(Math.exp(-Math.abs(ratio))));
      }
      return 1 - doubt * step / Math.sqrt(2 * Math.PI) / Math.LN2;
    },
    information: (held, size) => gaussianInformation(held, 1 / (scale(size) * sigma)),
  };
}

/** Of the trapezium rule for a standard normal law. */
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
