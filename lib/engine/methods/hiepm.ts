import { leastSquares } from "../beams/least_squares.ts";
import type { Method } from "./method.ts";
import { askingWith } from "../policies/queries.ts";
import { LEAST_SQUARES } from "./parts/common.ts";

export const HIEPM: Method = {
  summary: "hiePM with least-squares beams (Chiu, Ronquillo and Javidi)",
  look: { label: "hiePM", colour: "purple", symbol: "diamond" },
  composition: { search: "hiepm", estimator: "peak", threshold: "ideal" },
  ...askingWith(({ space }) => leastSquares(space), LEAST_SQUARES),
};
