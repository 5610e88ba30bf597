// Kingma and Ba's optimiser, in one pass over the weights. tfjs's own Adam makes 14 temporary copies of each tensor.
import { tf } from "./tensorflow.ts";
import { addressOf, tensorKernels } from "./wasm_kernels.ts";

/** β₁, β₂ and ε, as Kingma and Ba give them. */
const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.999;
const EPSILON = 1e-8;

/** A tensor of weights, with the running means of its gradient and of that gradient's square. */
export interface Tracked {
  readonly weights: tf.Variable;
  readonly mean: tf.Variable;
  readonly meanSquare: tf.Variable;
}

/** What is common to all weights in one step. */
export interface Pace {
  readonly rate: number;
  /** 1 − β₁ᵗ and 1 − β₂ᵗ: how much of each running mean t steps have filled. */
  readonly meanShare: number;
  readonly squareShare: number;
}

/** The pace of each step, from the one after `stepsTaken`. The powers of β are in single precision, as in tfjs. */
export function paces(stepsTaken: number): (rate: number) => Pace {
  let meanLeft = 1;
  let squareLeft = 1;
  const next = (rate: number): Pace => {
    meanLeft = Math.fround(meanLeft * Math.fround(MEAN_DECAY));
    squareLeft = Math.fround(squareLeft * Math.fround(SQUARE_DECAY));
    return { rate, meanShare: 1 - meanLeft, squareShare: 1 - squareLeft };
  };
  for (let step = 0; step < stepsTaken; step++) next(0);
  return next;
}

/** Moves the weights against their gradient. */
export function adamStep(tracked: Tracked, gradient: tf.Tensor, pace: Pace): void {
  if (tf.getBackend() !== "wasm") return plainAdamStep(tracked, gradient, pace);
  const { weights, mean, meanSquare } = tracked;
  tensorKernels().adamStep(
    4 * weights.size,
    ...[weights, gradient, mean, meanSquare].map(addressOf),
    pace.rate,
    ...[MEAN_DECAY, 1 - MEAN_DECAY, pace.meanShare],
    ...[SQUARE_DECAY, 1 - SQUARE_DECAY, pace.squareShare],
    EPSILON,
  );
}

/** m ← β₁m + (1 − β₁)g;  v ← β₂v + (1 − β₂)g²;  w ← w − rate · (m / (1 − β₁ᵗ)) / (√(v / (1 − β₂ᵗ)) + ε) */
export function plainAdamStep({ weights, mean, meanSquare }: Tracked, gradient: tf.Tensor, pace: Pace): void {
  tf.tidy(() => {
    mean.assign(tf.add(tf.mul(mean, MEAN_DECAY), tf.mul(gradient, 1 - MEAN_DECAY)));
    meanSquare.assign(tf.add(tf.mul(meanSquare, SQUARE_DECAY), tf.mul(tf.square(gradient), 1 - SQUARE_DECAY)));
    const spread = tf.add(tf.sqrt(tf.div(meanSquare, pace.squareShare)), EPSILON);
    const direction = tf.div(tf.div(mean, pace.meanShare), spread);
    weights.assign(tf.sub(weights, tf.mul(direction, pace.rate)));
  });
}
