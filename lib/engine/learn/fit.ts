// The training loop, for every network and backend. A GPU's results come later, so every tensor is read with `await`.
import { joinParts, type Network, partOf } from "../beams/network.ts";
import { Random, STREAM } from "../math/random.ts";
import { maxBy } from "../math/sequences.ts";
import { InputError } from "../support/errors.ts";
import { adamStep, type Pace, paces, type Tracked } from "./adam.ts";
import { mapValues, type Parameters, toNetwork, toTensor } from "./layers.ts";
import { type Epoch, type Model, parameterCount, type Recipe, type TrainedFor } from "./model.ts";
import { tf } from "./tensorflow.ts";

/** What is to be learned. */
export interface Learner {
  readonly initial: Network;
  /** The loss of one batch drawn from `random`. `progress` runs from 0 to 1. */
  loss(parameters: Parameters, random: Random, progress: number): tf.Scalar;
  /** The losses of fixed batches, by which the best epoch is chosen. */
  validationLosses(parameters: Parameters): tf.Scalar[];
  /** Gradients longer than this are shortened to it. */
  readonly gradientLimit?: number;
  dispose(): void;
}

interface FitOptions {
  /** The state to resume from. */
  readonly saved?: Model;
  /** Takes the state after each epoch. A large network skips some, since its state takes long to write. */
  readonly save?: (state: Model) => void;
  /** Awaited after each step. It may throw to stop the training. */
  readonly onStep?: () => Promise<void>;
  /** Called after each epoch with the curve and the best weights so far. */
  readonly onEpoch?: (model: Model) => void | Promise<void>;
}

/** For each so many weights, a second passes between two saved states. Saving then takes about 2% of the time. */
const WEIGHTS_PER_SECOND_UNSAVED = 400_000;
/** The share of the steps over which a cosine schedule's rate rises to its peak. */
const WARM_UP = 0.02;

/**
 * The share of the steps before which training is never stopped. While the loss's maxima are still soft, the exact gap
 * can rise for hundreds of steps before it falls, and a stop there would keep a network that has learned nothing.
 */
const GRACE = 1 / 3;

/** Trains with Adam and early stopping. Returns the weights of the best epoch. */
export async function fit(
  learner: Learner,
  trainedFor: TrainedFor,
  recipe: Recipe,
  { saved, save, onStep, onEpoch }: FitOptions = {},
): Promise<Model> {
  const curve: Epoch[] = [...saved?.curve ?? []];
  const tracked = saved ? restored(saved.network) : started(learner.initial);
  const parameters = mapValues(tracked, ({ weights }) => weights);
  let best = saved ? partOf(saved.network, "best/") : learner.initial;
  let step = curve.at(-1)?.step ?? 0;
  const nextPace = paces(step);
  const unsavedMs = 1000 * Math.floor(parameterCount(best) / WEIGHTS_PER_SECOND_UNSAVED);
  let savedAt = performance.now();
  const startedAt = savedAt - 1000 * (curve.at(-1)?.seconds ?? 0);
  try {
    while (!isFinished(curve, recipe)) {
      const count = Math.min(recipe.stepsPerEpoch, recipe.steps - step);
      let total = 0;
      for (const last = step + count; step < last; step++) {
        // The batch is keyed by the step, so a resumed run sees the batches that an unbroken one would.
        const random = new Random(recipe.seed, step, STREAM.training);
        const loss = (): tf.Scalar => learner.loss(parameters, random, step / recipe.steps);
        total += await descend(loss, Object.values(tracked), nextPace(rateAt(step, recipe)), learner.gradientLimit);
        await onStep?.();
      }
      const validationLoss = await meanOf(() => learner.validationLosses(parameters));
      if (!Number.isFinite(total + validationLoss)) {
        const which = recipe.querySize === null ? "" : ` for K = ${recipe.querySize}`;
        throw new InputError(`Training${which} diverged by step ${step}: lower the learning rate`, {
          code: "training-diverged",
        });
      }
      const seconds = Math.round((performance.now() - startedAt) / 100) / 10;
      curve.push({ step, trainingLoss: total / count, validationLoss, seconds });
      if (epochsSinceBest(curve) === 0) best = await toNetwork(parameters);
      if (save && performance.now() - savedAt >= unsavedMs) {
        save({ trainedFor, recipe, curve, network: await stateOf(tracked, best) });
        savedAt = performance.now();
      }
      await onEpoch?.({ trainedFor, recipe, curve, network: best });
    }
    return { trainedFor, recipe, curve, network: best };
  } finally {
    tf.dispose(Object.values(tracked).flatMap(({ weights, mean, meanSquare }) => [weights, mean, meanSquare]));
    learner.dispose();
  }
}

function rateAt(step: number, { learningRate, schedule, steps }: Recipe): number {
  if (schedule === "constant") return learningRate;
  const warmUp = Math.min(1, (step + 1) / (WARM_UP * steps));
  return learningRate * warmUp * (1 + Math.cos(Math.PI * step / steps)) / 2;
}

/** Takes one step down a loss, and returns that loss. */
async function descend(loss: () => tf.Scalar, tracked: Tracked[], pace: Pace, gradientLimit?: number): Promise<number> {
  const { value, grads } = tf.tidy(() => tf.variableGrads(loss, tracked.map(({ weights }) => weights)));
  const gradients = tracked.map(({ weights }) => grads[weights.name]!);
  const squaredLength = (): tf.Scalar[] => [tf.addN(gradients.map((each) => tf.sum(tf.square(each)).asScalar()))];
  const scale = gradientLimit ? gradientLimit / Math.sqrt(await meanOf(squaredLength)) : 1;
  tf.tidy(() => {
    gradients.forEach((gradient, i) => adamStep(tracked[i]!, scale < 1 ? tf.mul(gradient, scale) : gradient, pace));
  });
  tf.dispose(gradients);
  return await meanOf(() => [value]);
}

/** The mean of some scalars. They are freed, with every tensor that went into them. */
async function meanOf(make: () => tf.Scalar[]): Promise<number> {
  const scalars = tf.tidy(make);
  let total = 0;
  for (const scalar of scalars) total += await scalar.array();
  tf.dispose(scalars);
  return total / scalars.length;
}

function isFinished(curve: readonly Epoch[], { steps, patience }: Recipe): boolean {
  const step = curve.at(-1)?.step ?? 0;
  return step >= steps || (step >= GRACE * steps && epochsSinceBest(curve) >= patience);
}

function epochsSinceBest(curve: readonly Epoch[]): number {
  if (curve.length === 0) return 0;
  return curve.length - 1 - curve.indexOf(maxBy(curve, (epoch) => -epoch.validationLoss));
}

function started(initial: Network): Record<string, Tracked> {
  return mapValues(initial, (tensor) => {
    const zeros = (): tf.Variable => tf.tidy(() => tf.variable(tf.zeros([...tensor.shape])));
    return { weights: tf.tidy(() => tf.variable(toTensor(tensor))), mean: zeros(), meanSquare: zeros() };
  });
}

/** The best weights, the last, and Adam's means: `adam/1` to `adam/n` of the n gradients, and then of their squares. */
async function stateOf(tracked: Record<string, Tracked>, best: Network): Promise<Network> {
  const all = Object.values(tracked);
  const means = [...all.map(({ mean }) => mean), ...all.map(({ meanSquare }) => meanSquare)];
  return joinParts({
    "best/": best,
    "last/": await toNetwork(mapValues(tracked, ({ weights }) => weights)),
    "adam/": await toNetwork(Object.fromEntries(means.map((mean, i) => [i + 1, mean]))),
  });
}

function restored(state: Network): Record<string, Tracked> {
  const names = Object.keys(partOf(state, "last/"));
  const variable = (name: string): tf.Variable => tf.tidy(() => tf.variable(toTensor(state[name]!)));
  return Object.fromEntries(names.map((name, i) => [name, {
    weights: variable(`last/${name}`),
    mean: variable(`adam/${i + 1}`),
    meanSquare: variable(`adam/${names.length + i + 1}`),
  }]));
}
