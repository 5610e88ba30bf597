import type { Space } from "../beams/space.ts";
import type { ComplexVector } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import type { Query } from "../search/query.ts";
import { indicators } from "./architecture.ts";
import { lwsMatrix } from "./compact_architecture.ts";
import { fit, type Learner } from "./fit.ts";
import { toNetwork, toTensor, unitRows } from "./layers.ts";
import { trainedFor } from "./model.ts";
import { queryLoss } from "./objectives.ts";
import { DEFAULT_RECIPES } from "./recipes.ts";
import { tf } from "./tensorflow.ts";

/** Adam's peak rate, for weights that are the beams themselves. */
const LEARNING_RATE = 0.01;
/** The times that the exact gap is taken, of which the best is kept. */
const EPOCHS = 10;

/** Optimises each query's beam for the gap on its own, from centred LWS: about the best a questioner can do. */
export async function optimiseDirectly(
  space: Space,
  queries: readonly Query[],
  steps: number,
): Promise<ComplexVector[]> {
  const loss = queryLoss(space, "gap");
  const { size } = space.array;
  const unused = new Random(0, 0, STREAM.training); // the gap draws nothing
  const initial = tf.tidy(() => ({
    beams: unitRows(tf.matMul(indicators(queries, space.sectors), toTensor(lwsMatrix(space, "gap")))),
  }));
  const learner: Learner = {
    initial: await toNetwork(initial),
    loss: ({ beams }, _, progress) => loss.of(unitRows(beams!), queries, unused, progress),
    validationLosses: ({ beams }) => [loss.of(unitRows(beams!), queries, unused, null)],
    dispose: loss.dispose,
  };
  tf.dispose(initial);
  const recipe = {
    ...DEFAULT_RECIPES.compact,
    steps,
    stepsPerEpoch: Math.ceil(steps / EPOCHS),
    learningRate: LEARNING_RATE,
  };
  const { values } = (await fit(learner, trainedFor(space), recipe)).network.beams!;
  const part = (index: number): Float64Array => Float64Array.from(values.subarray(index * size, (index + 1) * size));
  return queries.map((_, row) => ({ re: part(2 * row), im: part(2 * row + 1) }));
}
