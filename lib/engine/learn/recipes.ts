import type { Recipe } from "./model.ts";

export const DEFAULT_RECIPES: Readonly<Record<Recipe["architecture"], Recipe>> = {
  compact: {
    architecture: "compact",
    objective: "gap",
    querySize: null,
    snrRange: null,
    hiddenWidths: [256, 256],
    steps: 8_000,
    batch: 128,
    learningRate: 2e-3,
    schedule: "cosine",
    stepsPerEpoch: 250,
    patience: 12,
    seed: 1,
  },
  // The widths, Adam at 1e-4, 10 batches an epoch and early stopping are the paper's. It leaves the rest open, and
  // docs/training.md has the grounds for our reading.
  paper: {
    architecture: "paper",
    objective: "gap",
    querySize: null,
    runShare: 0.9,
    snrRange: null,
    hiddenWidths: [1024, 1024],
    steps: 2_000,
    batch: 256,
    learningRate: 1e-4,
    schedule: "constant",
    stepsPerEpoch: 10,
    patience: 30,
    seed: 1,
  },
  "end-to-end": {
    architecture: "end-to-end",
    objective: null,
    querySize: null,
    snrRange: [-10, 10],
    hiddenWidths: [384, 384, 384],
    steps: 7_000,
    batch: 64,
    learningRate: 1e-3,
    schedule: "cosine",
    stepsPerEpoch: 200,
    patience: 15,
    seed: 1,
  },
};
