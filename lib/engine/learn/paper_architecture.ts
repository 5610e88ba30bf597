// The paper's questioner for one size K of query: dense layers of widths [2kKN, 1024, 1024, 2N].
import { slotValues, tableRows } from "../beams/paper_networks.ts";
import type { Space } from "../beams/space.ts";
import type { Random } from "../math/random.ts";
import type { Query } from "../search/query.ts";
import { type Architecture, indicators } from "./architecture.ts";
import { forward, glorotLayers, type Parameters } from "./layers.ts";
import type { Recipe } from "./model.ts";
import { randomQuery, runsQuery } from "./queries.ts";
import { tf } from "./tensorflow.ts";

export function paperArchitecture(space: Space, { hiddenWidths, querySize, runShare, seed }: Recipe): Architecture {
  const slots = querySize!;
  const bySector = slotValues(space);
  const [sectors, slotWidth] = bySector.shape as [number, number];

  /** The input of each slot for each sector, [K, M, 2kN]. Rows that no query reads stay zero, and so cost nothing. */
  function slotInputs(rows: readonly number[]): tf.Tensor {
    const values = new Float32Array(slots * sectors * slotWidth);
    for (const row of new Set(rows)) {
      const from = row % sectors * slotWidth;
      values.set(bySector.values.subarray(from, from + slotWidth), row * slotWidth);
    }
    return tf.tensor(values, [slots, sectors, slotWidth]);
  }

  return {
    initial: glorotLayers([slots * slotWidth, ...hiddenWidths, 2 * space.array.size], seed),
    drawQuery: (split: "training" | "validation", random: Random): Query =>
      (random.uniform() < runShare! ? runsQuery : randomQuery)(sectors, slots, split, random),
    // The first layer is applied once to each sector in each slot, and each query then adds up its K rows.
    beams(parameters: Parameters, queries: readonly Query[]): tf.Tensor {
      const rows = queries.map((query) => tableRows(query, sectors));
      const bySlot = tf.reshape(parameters.kernel0!, [slots, slotWidth, -1]);
      const table = tf.reshape(tf.matMul(slotInputs(rows.flat()), bySlot), [slots * sectors, -1]);
      return forward({ ...parameters, kernel0: table }, indicators(rows, slots * sectors));
    },
  };
}
