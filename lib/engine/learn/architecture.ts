import type { Network } from "../beams/network.ts";
import type { Random } from "../math/random.ts";
import type { Query } from "../search/query.ts";
import type { Parameters } from "./layers.ts";
import { tf } from "./tensorflow.ts";

/** All that differs between two kinds of trained questioner. */
export interface Architecture {
  readonly initial: Network;
  drawQuery(split: "training" | "validation", random: Random): Query;
  /** Unit beams, [queries, 2N]. */
  beams(parameters: Parameters, queries: readonly Query[]): tf.Tensor;
}

/** A row for each list, with a 1 at each place that it names: [lists, width]. */
export function indicators(lists: readonly (readonly number[])[], width: number): tf.Tensor {
  const values = new Float32Array(lists.length * width);
  lists.forEach((places, row) => {
    for (const place of places) values[row * width + place] = 1;
  });
  return tf.tensor(values, [lists.length, width]);
}
