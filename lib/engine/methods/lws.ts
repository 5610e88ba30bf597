import { lws } from "../beams/lws.ts";
import type { Method } from "./method.ts";
import { askingWith } from "../policies/queries.ts";

export const LWS: Method = {
  summary: "the paper's sum of steering vectors",
  look: { label: "LWS", colour: "blue", symbol: "circle" },
  ...askingWith(({ space }) => lws(space)),
};
