// Our questioner: one small network for every size of query, which reads the query's indicator and starts as LWS.
import { sectorSums } from "../beams/lws.ts";
import type { Tensor } from "../beams/network.ts";
import type { Space } from "../beams/space.ts";
import type { Random } from "../math/random.ts";
import type { Query } from "../search/query.ts";
import { type Architecture, indicators } from "./architecture.ts";
import { forward, heLayers } from "./layers.ts";
import type { Objective, Recipe } from "./model.ts";
import { clusteredQuery, randomQuery } from "./queries.ts";

/** The share of the training queries that are runs of neighbours. */
const RUN_SHARE = 0.25;
/** The last layer starts this small, so that the first beams are those of the skip. */
const OUTPUT_SCALE = 0.01;

export function compactArchitecture(space: Space, { hiddenWidths, objective, seed }: Recipe): Architecture {
  const { sectors } = space;
  const widths = [sectors, ...hiddenWidths, 2 * space.array.size];
  return {
    initial: { ...heLayers(widths, seed, OUTPUT_SCALE), skip: lwsMatrix(space, objective!) },
    drawQuery(split: "training" | "validation", random: Random): Query {
      const isRuns = split === "training" && random.uniform() < RUN_SHARE;
      // Sizes run from 1 to M/2, the most that sortPM asks, with density ∝ 1/√K.
      const size = Math.floor(random.between(1, Math.sqrt(Math.floor(sectors / 2) + 1)) ** 2);
      return isRuns ? clusteredQuery(sectors, size, random) : randomQuery(sectors, size, split, random);
    },
    beams: (parameters, queries) => forward(parameters, indicators(queries, sectors)),
  };
}

/** [M, 2N], from a query's indicator to its LWS beam. Centred phases even out power; plain ones even out y. */
export function lwsMatrix(space: Space, objective: Objective): Tensor {
  const rows = sectorSums(space, objective !== "nu-gap").flatMap(({ re, im }) => [...re, ...im]);
  return {
    shape: [space.sectors, 2 * space.array.size],
    values: Float32Array.from(rows, (value) => value / space.subsectors),
  };
}
