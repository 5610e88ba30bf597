// The networks in `data/models`.
import type { Scenario } from "../engine/scenario/scenario.ts";
import { SOHRABI_SETTING } from "./published.ts";

/** The networks in `data/models`, under the names that notebooks list in their metadata. */
export const SHIPPED_MODELS: Readonly<Record<string, Partial<Scenario>>> = {
  gap: { method: "neural", objective: "gap" },
  "nu-gap": { method: "neural", objective: "nu-gap" },
  "plain-gap": { method: "neural", objective: "plain-gap" },
  "end-to-end": { method: "end-to-end", ...SOHRABI_SETTING, fading: "none" },
  "end-to-end-rayleigh": { method: "end-to-end", ...SOHRABI_SETTING },
};
