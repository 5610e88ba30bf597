import { planTraining, TRAIN_FIELDS } from "../api/recipe.ts";
import { trainToFile } from "../api/train.ts";
import { type Model, parameterCount } from "../engine/learn/model.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import { formatNumber } from "../engine/support/markup.ts";
import { type Command, GEOMETRY_FIELDS, pickFields } from "./command.ts";
import { type Flags, valuesOf } from "./flags.ts";
import { SCENARIO_FILE, scenarioOf } from "./scenarios.ts";

const NETWORK_FIELDS = {
  method: { ...FIELDS.method, default: "neural", help: "neural or end-to-end" },
  ...pickFields("rule", "objective", "pilots", "fading"),
  seed: { ...FIELDS.seed, help: "keys the first weights and the batches" },
  ...GEOMETRY_FIELDS,
};

export const train: Command = {
  summary: "Train a network for an array, grid and range, and store it where simulate looks for it.",
  groups: { Setting: { ...NETWORK_FIELDS, ...SCENARIO_FILE }, Training: TRAIN_FIELDS },
  common: ["method", "rule", "antennas", "sectors", "range", "array", "panel", "steps", "out", "force"],
  notes:
    "A checkpoint is written beside the model after each epoch. After an interruption, the same command resumes.\n" +
    "Only end-to-end depends on --pilots and --fading.",
  examples: [
    "--method neural --rule 1bit --antennas 32 --sectors 32",
    "--method neural --rule full --array router.csv",
    "--method neural --rule 1bit --architecture paper --query-size 3 --out k3.safetensors",
    "--method end-to-end --fading rayleigh",
  ],
  async run(flags: Flags): Promise<void> {
    const scenario = await scenarioOf(flags, NETWORK_FIELDS, { method: "neural" });
    const plan = planTraining(scenario, valuesOf(flags, TRAIN_FIELDS, "single"));
    const logsEpochs = plan.options.progress && !Deno.stderr.isTerminal();
    const { path, model } = await trainToFile(plan, (best) => logsEpochs ? console.error(lastEpoch(best)) : undefined);
    console.log(`Wrote ${path}: ${parameterCount(model.network)} weights, ${lastEpoch(model)}`);
  },
};

function lastEpoch({ curve, recipe }: Model): string {
  const { step, validationLoss, seconds } = curve.at(-1)!;
  return `step ${step} of ${recipe.steps}, validation loss ${formatNumber(validationLoss)}, ${seconds} s`;
}
