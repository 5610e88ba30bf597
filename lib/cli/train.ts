import { planTraining, TRAIN_FIELDS, type TrainingPlan } from "../api/training/plan.ts";
import { describeEpoch, trainToFile } from "../api/training/run.ts";
import { largestTrainedSize } from "../engine/beams/paper_networks.ts";
import { type Model, parameterCount } from "../engine/learn/model.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import { listSizes } from "../engine/support/markup.ts";
import { asShellWord } from "../host/shell.ts";
import { commandName, settingFlags } from "../inputs/model_store.ts";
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
  summary: "Train our network for an array, grid and range, where simulate finds it; or the paper's, for --weights.",
  groups: { Setting: { ...NETWORK_FIELDS, ...SCENARIO_FILE }, Training: TRAIN_FIELDS },
  common: ["method", "rule", "architecture", "antennas", "sectors", "range", "array", "panel", "steps", "out", "force"],
  notes: "Checkpoints are written beside the model. After an interruption, the same command resumes.\n" +
    "The paper's networks are used only where their file is given as --weights.\n" +
    "Only end-to-end depends on --pilots and --fading.",
  examples: [
    "--method neural --rule 1bit --antennas 32 --sectors 32",
    "--method neural --rule full --array router.csv",
    "--method neural --rule 1bit --architecture paper --out paper.safetensors",
    "--method end-to-end --fading rayleigh",
  ],
  async run(flags: Flags): Promise<void> {
    const scenario = await scenarioOf(flags, NETWORK_FIELDS, { method: "neural" });
    const plan = planTraining(scenario, valuesOf(flags, TRAIN_FIELDS, "single"));
    const { progress } = plan.options;
    const { path, model, backend } = await trainToFile(plan, {
      onStart: progress ? console.error : undefined,
      onProgress: progress && !Deno.stderr.isTerminal() ? console.error : undefined,
    });
    const weights = `${parameterCount(model.network)} weights`;
    const what = plan.sizes ? `for ${listSizes(plan.sizes)}` : describeEpoch(model.curve.at(-1)!, plan.recipe.steps);
    console.log(`Wrote ${path}: ${weights}, trained on ${backend.description}, ${what}`);
    if (plan.sizes) console.log(adviceOnPapers(plan, model).join("\n"));
  },
};

/** Whether the paper's networks had finished learning, and how to use them. */
function adviceOnPapers({ setup, need, recipe, sizes, path }: TrainingPlan, { curve }: Model): string[] {
  const cutShort = curve.filter(({ step }) => step === recipe.steps).map(({ querySize }) => querySize!);
  const limit = `${
    listSizes(cutShort)
  } reached the limit of ${recipe.steps} steps, and may do better with more --steps.`;
  const areAllLarge = sizes![0]! > largestTrainedSize(need.trainedFor.sectors);
  const flags = `${settingFlags(setup, need)} --weights ${asShellWord(path)}${areAllLarge ? " --no-fallback" : ""}`;
  return [...cutShort.length > 0 ? [limit] : [], `To use them, run: ${commandName()} simulate ${flags}`];
}
