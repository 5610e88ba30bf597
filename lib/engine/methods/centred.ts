import { centredLws } from "../beams/lws.ts";
import type { Method } from "./method.ts";
import { askingWith } from "../policies/queries.ts";

export const CENTRED: Method = {
  summary: "LWS with phases referred to the array's centre",
  look: { label: "Centred LWS", colour: "sky", symbol: "square" },
  ...askingWith(({ space }) => centredLws(space)),
};
