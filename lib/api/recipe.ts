import type { Recipe } from "../engine/learn/model.ts";
import { DEFAULT_RECIPES } from "../engine/learn/recipes.ts";
import { checkFields, type Field, field, FILE, oneOf, real, SWITCH, whole } from "../engine/scenario/field.ts";
import { countsOf } from "../engine/scenario/geometry.ts";
import { profileOf } from "../engine/scenario/profile.ts";
import { methodName, type Scenario } from "../engine/scenario/scenario.ts";
import type { Setup } from "../engine/scenario/setup.ts";
import { toScenario } from "../engine/scenario/validate.ts";
import { FieldError } from "../engine/support/errors.ts";
import { Loader } from "../inputs/loader.ts";
import { type Need, needOf } from "../inputs/model_store.ts";

/** How to train. What is left out comes from the architecture's own recipe. */
export interface TrainOptions {
  /** For `neural`: one network for all query sizes, or the paper's for one size. */
  readonly architecture?: "compact" | "paper";
  /** The size that the paper's architecture is for; 3 by default. */
  readonly querySize?: number;
  /** Of each hidden layer. */
  readonly width?: number;
  readonly steps?: number;
  readonly batch?: number;
  readonly learningRate?: number;
  /** The model file. By default, the one in `data/models` that sweeps of this scenario look for. */
  readonly out?: string;
  /** Whether to replace the file if it exists. */
  readonly force?: boolean;
  /** Whether to show a progress bar. On by default. */
  readonly progress?: boolean;
}

type Checked = { readonly [Name in keyof TrainOptions]-?: NonNullable<TrainOptions[Name]> | null };

export const TRAIN_FIELDS: { readonly [Name in keyof Checked]: Field<Checked[Name]> } = {
  architecture: field(
    oneOf("compact", "paper"),
    null,
    "neural: one network for all K (the default), or the paper's for one K",
  ),
  querySize: field(whole(1, 8192), null, "the K of the paper's architecture; 3"),
  width: field(whole(1, 4096), null, "of each hidden layer"),
  steps: field(whole(1, 1e7), null, "the most steps to take"),
  batch: field(whole(1, 4096), null, "examples in a step"),
  learningRate: field(real(1e-8, 1), null, "Adam's peak rate"),
  out: field(FILE, null, "the model file; the one in data/models that simulate looks for"),
  force: field(SWITCH, false, "replace the model file if it exists"),
  progress: field(SWITCH, true, "show a progress bar"),
};

/** The floats that weights, or one step's activations, may take: the wasm heap ends at 4 GB. */
const MOST_FLOATS = 2 ** 25;

/** One training run, decided but not begun. */
export interface TrainingPlan {
  readonly setup: Setup;
  readonly need: Need;
  readonly recipe: Recipe;
  readonly options: Checked;
}

export function planTraining(given: Partial<Scenario>, trainOptions: TrainOptions = {}): TrainingPlan {
  const scenario = toScenario({ ...given, method: given.method ?? "neural" });
  const options = checkFields<Checked>(TRAIN_FIELDS, trainOptions), { network } = profileOf(scenario).design;
  if (!network) throw new FieldError("method", methodName(scenario), "it has no network; give neural or end-to-end");
  if (network === "end-to-end" && options.architecture !== null) {
    throw new FieldError("architecture", options.architecture, "it is a choice for neural; leave it out");
  }
  const setup = new Loader().loadWithoutModel(scenario), need = needOf(setup);
  const base = DEFAULT_RECIPES[network === "end-to-end" ? network : options.architecture ?? "compact"];
  const steps = options.steps ?? base.steps, querySize = options.querySize ?? base.querySize;
  const { sectors } = countsOf(scenario);
  if (querySize !== null && (base.querySize === null || querySize >= sectors)) {
    throw new FieldError("querySize", querySize, `give a size below ${sectors}, with the paper architecture`);
  }
  const recipe: Recipe = {
    ...base,
    objective: need.objective,
    querySize,
    // Without deep fades, nothing is left to learn above 5 dB.
    snrRange: base.snrRange && scenario.fading !== "rayleigh" ? [base.snrRange[0], 5] : base.snrRange,
    hiddenWidths: base.hiddenWidths.map((width) => options.width ?? width),
    steps,
    batch: options.batch ?? base.batch,
    learningRate: options.learningRate ?? base.learningRate,
    stepsPerEpoch: Math.min(base.stepsPerEpoch, Math.ceil(steps / 10)),
    seed: scenario.seed,
  };
  checkMemory(setup, recipe);
  return { setup, need, recipe, options };
}

function checkMemory({ scenario, antennas }: Setup, { querySize, hiddenWidths, batch, objective }: Recipe): void {
  const { sectors, points } = countsOf(scenario),
    { pilots } = scenario,
    subsectors = points / sectors,
    width = hiddenWidths[0]!;
  const inputs = querySize === null ? sectors : 2 * subsectors * querySize * antennas;
  const weights = Math.max(inputs * width, 2 * antennas * sectors * subsectors);
  const activations = batch * (sectors * subsectors + width) * (objective === null ? pilots : 1);
  if (Math.max(weights, activations) <= MOST_FLOATS) return;
  const remedy = `one tensor would hold ${Math.max(weights, activations)} numbers, and the limit is ${MOST_FLOATS}`;
  if (activations > weights) throw new FieldError("batch", batch, `${remedy}; lower it`);
  throw new FieldError(
    "sectors",
    scenario.sectors,
    `${remedy}; lower the antennas, sectors, subsectors, width or query size`,
  );
}
