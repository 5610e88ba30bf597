// The paper's 1-bit loop, with the threshold that tells most and the bit's true likelihood.
import { CENTRED } from "./centred.ts";
import type { Method } from "./method.ts";
import { NEURAL } from "./neural.ts";

export const CALIBRATED: Method = {
  ...CENTRED,
  summary: "centred LWS, an informative threshold and the bit's true likelihood; 1-bit rule",
  look: { label: "Calibrated", colour: "wine", symbol: "star" },
  composition: { rule: "1bit", estimator: "mean", threshold: "information", bitModel: "marcum" },
};

export const CALIBRATED_NEURAL: Method = {
  ...NEURAL,
  summary: "calibrated, with our compact network for every query",
  look: {
    label: "Calibrated, our compact network",
    labelWithWeights: "Calibrated, trained questioner",
    colour: "teal",
    symbol: "triangle",
  },
  composition: { ...CALIBRATED.composition, fallback: false },
};
