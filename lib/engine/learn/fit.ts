import type { Network } from "../beams/network.ts";
import { Random, STREAM } from "../math/random.ts";
import { maxBy } from "../math/sequences.ts";
import { mapValues, type Parameters, toNetwork, toTensors } from "./layers.ts";
import type { Epoch, Model, Recipe, TrainedFor } from "./model.ts";
import { sharingTransposes, tf } from "./tensorflow.ts";

/** What is to be learned. */
export interface Learner {
  readonly initial: Network;
  /** The loss of one batch drawn from `random`. `progress` runs from 0 to 1. */
  loss(parameters: Parameters, random: Random, progress: number): tf.Scalar;
  /** The loss on a fixed set that is never trained on. */
  validationLoss(parameters: Parameters): number;
  /** Gradients longer than this are shortened to it. */
  readonly gradientLimit?: number;
  dispose(): void;
}

interface FitOptions {
  /** The state to resume from. */
  readonly saved?: Model;
  /** Takes the state after each epoch. */
  readonly save?: (state: Model) => void;
  /** Awaited after each step. It may throw to stop the training. */
  readonly onStep?: () => Promise<void>;
  /** Called after each epoch with the curve and the best weights so far. */
  readonly onEpoch?: (model: Model) => void | Promise<void>;
}

class ScheduledAdam extends tf.AdamOptimizer {
  constructor(readonly recipe: Recipe) {
    super(recipe.learningRate, 0.9, 0.999, 1e-8);
  }

  schedule(step: number): void {
    const { learningRate, schedule, steps } = this.recipe;
    if (schedule === "constant") return;
    const warmUp = Math.min(1, (step + 1) / (0.02 * steps));
    this.learningRate = learningRate * warmUp * (1 + Math.cos(Math.PI * step / steps)) / 2;
  }
}

/** Trains with Adam and early stopping. Returns the weights of the best epoch. */
export async function fit(
  learner: Learner,
  trainedFor: TrainedFor,
  recipe: Recipe,
  { saved, save, onStep, onEpoch }: FitOptions = {},
): Promise<Model> {
  const curve: Epoch[] = [...saved?.curve ?? []];
  let best = saved ? part(saved.network, "best/") : learner.initial;
  const parameters = tf.tidy(() =>
    mapValues(toTensors(saved ? part(saved.network, "last/") : learner.initial), (value) => tf.variable(value))
  );
  const adam = new ScheduledAdam(recipe);
  const started = performance.now() - 1000 * (curve.at(-1)?.seconds ?? 0);
  try {
    if (saved) await restore(adam, part(saved.network, "adam/"));
    let step = curve.at(-1)?.step ?? 0;
    while (step < recipe.steps && epochsSinceBest(curve) < recipe.patience) {
      const count = Math.min(recipe.stepsPerEpoch, recipe.steps - step);
      let total = 0;
      for (let i = 0; i < count; i++) {
        total += takeStep(learner, parameters, adam, step++);
        await onStep?.();
      }
      const validationLoss = tf.tidy(() => learner.validationLoss(parameters));
      if (!Number.isFinite(total + validationLoss)) {
        throw new Error(`Training diverged by step ${step}: lower the learning rate`);
      }
      const seconds = Math.round((performance.now() - started) / 100) / 10;
      curve.push({ step, trainingLoss: total / count, validationLoss, seconds });
      if (epochsSinceBest(curve) === 0) best = toNetwork(parameters);
      if (save) {
        const state = { "best/": best, "last/": toNetwork(parameters), "adam/": await stateOf(adam) };
        save({ trainedFor, recipe, curve, network: joinParts(state) });
      }
      await onEpoch?.({ trainedFor, recipe, curve, network: best });
    }
    return { trainedFor, recipe, curve, network: best };
  } finally {
    tf.dispose(parameters);
    adam.dispose();
    learner.dispose();
  }
}

/** The batch is keyed by the step, so a resumed run sees the batches that an unbroken one would. */
function takeStep(
  learner: Learner,
  parameters: Record<string, tf.Variable>,
  adam: ScheduledAdam,
  step: number,
): number {
  const { seed, steps } = adam.recipe, { gradientLimit } = learner;
  adam.schedule(step);
  return tf.tidy(() => {
    const loss = (): tf.Scalar => learner.loss(parameters, new Random(seed, step, STREAM.training), step / steps);
    const { value, grads } = sharingTransposes(() => tf.variableGrads(loss, Object.values(parameters)));
    let scale = 1;
    if (gradientLimit) {
      const squares = Object.values(grads).map((gradient) => tf.sum(tf.square(gradient)));
      scale = Math.min(1, gradientLimit / Math.sqrt(tf.addN(squares).dataSync()[0]!));
    }
    adam.applyGradients(
      Object.values(parameters).map(({ name }) => ({
        name,
        tensor: scale === 1 ? grads[name]! : tf.mul(grads[name]!, scale),
      })),
    );
    return value.dataSync()[0]!;
  });
}

function epochsSinceBest(curve: readonly Epoch[]): number {
  if (curve.length === 0) return 0;
  return curve.length - 1 - curve.indexOf(maxBy(curve, (epoch) => -epoch.validationLoss));
}

async function stateOf(adam: ScheduledAdam): Promise<Network> {
  const state = (await adam.getWeights()).map(({ tensor }) => tensor);
  const iterations = state[0]!; // a new integer tensor; the rest are the optimiser's own
  const network = toNetwork(Object.fromEntries(state.entries()));
  iterations.dispose();
  return mapValues(network, ({ shape, values }) => ({ shape, values: Float32Array.from(values) }));
}

async function restore(adam: ScheduledAdam, state: Network): Promise<void> {
  const tensors = Object.values(toTensors(state));
  await adam.setWeights(tensors.map((tensor, i) => ({ name: String(i), tensor })));
  tf.dispose(tensors);
}

function joinParts(parts: Record<string, Network>): Network {
  return Object.fromEntries(
    Object.entries(parts).flatMap(([prefix, network]) =>
      Object.entries(network).map(([name, tensor]) => [prefix + name, tensor])
    ),
  );
}

function part(joined: Network, prefix: string): Network {
  const entries = Object.entries(joined).filter(([name]) => name.startsWith(prefix));
  return Object.fromEntries(entries.map(([name, tensor]) => [name.slice(prefix.length), tensor]));
}
