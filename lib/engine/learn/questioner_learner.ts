import { sectorSums } from "../beams/lws.ts";
import type { Tensor } from "../beams/network.ts";
import { indicatorEncoding, type QueryEncoding, steeringEncoding } from "../beams/neural.ts";
import type { Space } from "../beams/space.ts";
import { Random, STREAM } from "../math/random.ts";
import type { Query } from "../search/query.ts";
import type { Learner } from "./fit.ts";
import { forward, initialLayers, type Parameters } from "./layers.ts";
import type { Objective, Recipe } from "./model.ts";
import { queryLoss } from "./objectives.ts";
import { clusteredQuery, randomQuery } from "./queries.ts";
import { tf } from "./tensorflow.ts";

const VALIDATION_QUERIES = 512;
/** The share of the compact network's training queries that are runs of neighbours. */
const CLUSTERED_SHARE = 0.25;

/** A network from query to beam: the compact one for all sizes, or the paper's for one size. */
export function questionerLearner(space: Space, recipe: Recipe): Learner {
  const { querySize, hiddenWidths, batch, seed } = recipe, { sectors } = space, objective = recipe.objective!;
  const encoding = querySize === null ? indicatorEncoding(space) : steeringEncoding(space, querySize);
  const loss = queryLoss(space, objective);
  // Sizes run from 1 to M/2, the most that sortPM asks, with density ∝ 1/√K.
  const drawSize = (random: Random): number =>
    querySize ?? Math.floor(random.between(1, Math.sqrt(Math.floor(sectors / 2) + 1)) ** 2);
  const lossOn = (parameters: Parameters, queries: Query[], random: Random, progress: number | null): tf.Scalar =>
    loss.of(forward(parameters, encode(encoding, queries)), queries, random, progress);
  const widths = [encoding.width, ...hiddenWidths, 2 * space.array.size];
  return {
    initial: querySize === null
      ? { ...initialLayers(widths, seed, 0.01), skip: lwsMatrix(space, objective) }
      : initialLayers(widths, seed, 1),
    loss(parameters: Parameters, random: Random, progress: number): tf.Scalar {
      const queries = Array.from(
        { length: batch },
        () =>
          querySize === null && random.uniform() < CLUSTERED_SHARE
            ? clusteredQuery(sectors, drawSize(random), random)
            : randomQuery(sectors, drawSize(random), "training", random),
      );
      return lossOn(parameters, queries, random, progress);
    },
    validationLoss(parameters: Parameters): number {
      const random = new Random(seed, 0, STREAM.validation);
      const queries = Array.from(
        { length: VALIDATION_QUERIES },
        () => randomQuery(sectors, drawSize(random), "validation", random),
      );
      return lossOn(parameters, queries, random, null).dataSync()[0]!;
    },
    dispose: loss.dispose,
  };
}

export function encode(encoding: QueryEncoding, queries: readonly Query[]): tf.Tensor {
  const { width } = encoding, values = new Float32Array(queries.length * width);
  queries.forEach((query, row) => encoding.write(query, values.subarray(row * width, (row + 1) * width)));
  return tf.tensor(values, [queries.length, width]);
}

/** [M, 2N], from a query's indicator to its LWS beam. Centred phases even out power; plain ones even out y. */
export function lwsMatrix(space: Space, objective: Objective): Tensor {
  const rows = sectorSums(space, objective !== "nu-gap").flatMap(({ re, im }) => [...re, ...im]);
  return {
    shape: [space.sectors, 2 * space.array.size],
    values: Float32Array.from(rows, (value) => value / space.subsectors),
  };
}
