import type { Space } from "../beams/space.ts";
import type { Random } from "../math/random.ts";
import type { Query } from "../search/query.ts";
import { steeringColumns } from "./layers.ts";
import type { Objective } from "./model.ts";
import { tf } from "./tensorflow.ts";

/** The soft maximum's temperature at the start and end of training, for powers scaled by K. */
const TEMPERATURE = { start: 0.03, end: 0.002 };
/** Added to hide a value from a maximum or minimum. */
const MASKED = 1e3;

interface QueryLoss {
  /** The mean loss of unit beams [queries, 2N]. Maxima are soft at a `progress` from 0 to 1, or exact at null. */
  of(beams: tf.Tensor, queries: readonly Query[], random: Random, progress: number | null): tf.Scalar;
  dispose(): void;
}

/**
 * - `gap`: K · (largest power outside − least power inside), over the subsector midpoints.
 * - `plain-gap`: the same without the factor K, and always with exact maxima.
 * - `nu-gap`: K · (largest ν outside − least ν inside), over the sector centres, with y from a random queried sector.
 */
export function queryLoss(fineSpace: Space, objective: Objective): QueryLoss {
  const space = objective === "nu-gap" ? fineSpace.withSubsectors(1) : fineSpace;
  const { count, subsectors } = space;
  const steering = steeringColumns(space);
  const indicator = (queries: readonly Query[], value: number): tf.Tensor => {
    const values = new Float32Array(queries.length * count);
    queries.forEach((query, row) => {
      const start = row * count;
      for (const sector of query) values.fill(value, start + sector * subsectors, start + (sector + 1) * subsectors);
    });
    return tf.tensor(values, [queries.length, count]);
  };
  return {
    of(beams: tf.Tensor, queries: readonly Query[], random: Random, progress: number | null): tf.Scalar {
      let re: tf.Tensor = tf.matMul(beams, steering.re);
      let im: tf.Tensor = tf.matMul(beams, steering.im);
      if (objective === "nu-gap") {
        const source = indicator(queries.map((query) => [query[random.index(query.length)]!]), 1);
        re = tf.sub(re, tf.sum(tf.mul(re, source), 1, true));
        im = tf.sub(im, tf.sum(tf.mul(im, source), 1, true));
      }
      let score = tf.add(tf.mul(re, re), tf.mul(im, im));
      if (objective === "nu-gap") score = tf.exp(tf.neg(score));
      if (objective !== "plain-gap") {
        score = tf.mul(score, tf.tensor(queries.map((query) => query.length), [queries.length, 1]));
      }
      const { start, end } = TEMPERATURE;
      const temperature = progress === null || objective === "plain-gap" ? 0 : start * (end / start) ** progress;
      const hidden = indicator(queries, MASKED);
      const outside = largest(tf.sub(score, hidden), temperature);
      const minusInside = largest(tf.sub(tf.sub(hidden, MASKED), score), temperature);
      return tf.mean(tf.add(outside, minusInside));
    },
    dispose: () => tf.dispose([steering.re, steering.im]),
  };
}

/** Each row's T · log Σ exp(x / T), which tends to its maximum as T → 0. */
function largest(x: tf.Tensor, temperature: number): tf.Tensor {
  return temperature === 0 ? tf.max(x, 1) : tf.mul(tf.logSumExp(tf.mul(x, 1 / temperature), 1), temperature);
}
