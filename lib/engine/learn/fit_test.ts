import { assertAlmostEquals, assertEquals, assertRejects } from "../../testing.ts";
import { fit } from "./fit.ts";
import { tf } from "./tensorflow.ts";

const RECIPE = { querySize: null, learningRate: 1, schedule: "constant", stepsPerEpoch: 1, patience: 9, seed: 1 };

/** Trains two weights from 0 on a loss with the given slopes at each step. Validation wants the first at `target`. */
async function weightsAfter(slopes, target, gradientLimit) {
  const learner = {
    initial: { w: { shape: [2], values: new Float32Array(2) } },
    loss: ({ w }, _, progress) => tf.sum(tf.mul(w, slopes[Math.round(progress * slopes.length)])),
    validationLosses: ({ w }) => [tf.abs(tf.sub(tf.sum(tf.mul(w, [1, 0])), target))],
    gradientLimit,
    dispose() {},
  };
  return [...(await fit(learner, {}, { ...RECIPE, steps: slopes.length })).network.w.values];
}

Deno.test("the best epoch's weights are returned, and not the last's", async () => {
  // On a steady slope, Adam moves by its rate at each step.
  const [first] = await weightsAfter(Array(5).fill([-3, 0]), 2);
  assertAlmostEquals(first, 2, 1e-4);
});

Deno.test("a loss that is no longer finite stops the training", async () => {
  await assertRejects(weightsAfter([[NaN, 0]], 1), { code: "training-diverged" });
});

Deno.test("a gradient past the limit is shortened to it, and any other is left alone", async () => {
  const limited = await weightsAfter([[-12, 16], [-1, -2]], 99, 5);
  assertEquals(limited, await weightsAfter([[-3, 4], [-1, -2]], 99));
});
