// From a scenario and options to one training run.
import { join } from "node:path";
import * as z from "zod";
import { largestTrainedSize } from "../../engine/beams/paper_networks.ts";
import type { Recipe } from "../../engine/learn/model.ts";
import { DEFAULT_RECIPES } from "../../engine/learn/recipes.ts";
import { span } from "../../engine/math/sequences.ts";
import { checkFields, type Field, field, FILE, oneOf, real, SWITCH, whole } from "../../engine/scenario/field.ts";
import { countsOf } from "../../engine/scenario/geometry.ts";
import { methodPlanOf } from "../../engine/scenario/method_plan.ts";
import type { Setup } from "../../engine/scenario/plan.ts";
import { methodName, type Scenario } from "../../engine/scenario/scenario.ts";
import { toScenario } from "../../engine/scenario/validate.ts";
import { FieldError } from "../../engine/support/errors.ts";
import { Loader } from "../../inputs/loader.ts";
import { modelFolder, type Need, needOf } from "../../inputs/model_store.ts";
import { RUN_FIELDS } from "../../sweep/settings.ts";
import { checkMemory } from "./limits.ts";

/** How to train. What is left out comes from the architecture's own recipe. */
export interface TrainOptions {
  /** For `neural`: our compact network, which takes every size of query, or the paper's networks, one for each size. */
  readonly architecture?: "compact" | "paper";
  /** The sizes K that the paper's networks are for. By default, every K up to a quarter of the sectors. */
  readonly querySize?: number | readonly number[];
  /** The share of their training queries that are one to three runs of neighbours, and not random; 0.9 by default. */
  readonly runShare?: number;
  /** The units in each hidden layer. */
  readonly width?: number;
  /** The most steps of the optimiser to take. */
  readonly steps?: number;
  /** The examples in one step. */
  readonly batch?: number;
  /** Adam's peak rate. */
  readonly learningRate?: number;
  /** The backend of tfjs. By default, the paper's networks take `webgpu` on a GPU, and the others `wasm`. */
  readonly backend?: "wasm" | "webgpu";
  /** How many of the paper's networks train at once. By default, one for each core, as far as the memory allows. */
  readonly workers?: number;
  /** The model file. By default, one in `data/models`, where sweeps of this scenario look for ours. */
  readonly out?: string;
  /** Whether to replace the file if it exists. */
  readonly force?: boolean;
  /** Whether to show a progress bar. On by default. */
  readonly progress?: boolean;
}

type Checked = { readonly [Name in keyof TrainOptions]-?: NonNullable<TrainOptions[Name]> | null };

/** A default, for the help. */
function byArchitecture(valueOf: (recipe: Recipe) => number): string {
  return Object.entries(DEFAULT_RECIPES).map(([name, recipe]) => `${valueOf(recipe)} for ${name}`).join(", ");
}

const SIZE = z.int().min(1).max(8192);

export const TRAIN_FIELDS: { readonly [Name in keyof Checked]: Field<Checked[Name]> } = {
  architecture: field(
    oneOf("compact", "paper"),
    null,
    "neural: our one network for all query sizes K (the default), or the paper's, one for each K",
  ),
  querySize: field(
    {
      kind: "numbers",
      schema: z.union([SIZE, z.array(SIZE).min(1)]),
      expects: "whole numbers from 1 up, as in 3 or 1:1:16,20",
    },
    null,
    "paper: the K to train; every K up to a quarter of the sectors",
  ),
  runShare: field(real(0, 1), null, "paper: the share of training queries that are runs of neighbours; 0.9"),
  width: field(whole(1, 4096), null, `of each hidden layer; ${byArchitecture(({ hiddenWidths }) => hiddenWidths[0]!)}`),
  steps: field(whole(1, 1e7), null, `the most steps to take; ${byArchitecture(({ steps }) => steps)}`),
  batch: field(whole(1, 4096), null, `examples in a step; ${byArchitecture(({ batch }) => batch)}`),
  learningRate: field(real(1e-8, 1), null, `Adam's peak rate; ${byArchitecture(({ learningRate }) => learningRate)}`),
  backend: field(
    oneOf("wasm", "webgpu"),
    null,
    "of tfjs; webgpu for the paper's networks if there is a GPU, else wasm",
  ),
  workers: { ...RUN_FIELDS.workers, help: "paper: networks to train at once; all cores" },
  out: field(FILE, null, "the model file; one in data/models"),
  force: field(SWITCH, false, "replace the model file if it exists"),
  progress: field(SWITCH, true, "show a progress bar"),
};

/** One training run, decided but not begun. */
export interface TrainingPlan {
  readonly setup: Setup;
  readonly need: Need;
  readonly recipe: Recipe;
  /** The K of each of the paper's networks, in rising order. Null for a single network of another kind. */
  readonly sizes: readonly number[] | null;
  /** Of the model file. */
  readonly path: string;
  readonly options: Checked;
}

const PAPER_OPTIONS = ["querySize", "runShare", "workers"] as const;

export function planTraining(given: Partial<Scenario>, trainOptions: TrainOptions = {}): TrainingPlan {
  const scenario = toScenario({ ...given, method: given.method ?? "neural" });
  const options = checkFields<Checked>(TRAIN_FIELDS, trainOptions);
  const { network } = methodPlanOf(scenario);
  if (!network) {
    throw new FieldError("method", methodName(scenario), "it has no network; give neural or end-to-end", "unsupported");
  }
  if (network === "end-to-end" && options.architecture !== null) {
    throw new FieldError("architecture", options.architecture, "it is a choice for neural; leave it out", "conflict");
  }
  const setup = new Loader().loadWithoutModel(scenario);
  const need = needOf(setup);
  const base = DEFAULT_RECIPES[network === "end-to-end" ? network : options.architecture ?? "compact"];
  const steps = options.steps ?? base.steps;
  const isPapers = base.architecture === "paper";
  const misplaced = PAPER_OPTIONS.find((name) => options[name] !== null);
  if (misplaced && !isPapers) {
    throw new FieldError(
      misplaced,
      options[misplaced],
      "it is for the paper's networks; add --architecture paper",
      "missing-field",
    );
  }
  const sizes = isPapers ? sizesOf(options.querySize, countsOf(scenario).sectors) : null;
  const recipe: Recipe = {
    ...base,
    objective: need.objective,
    ...options.runShare !== null && { runShare: options.runShare },
    // Without deep fades, nothing is left to learn above 5 dB.
    snrRange: base.snrRange && scenario.fading !== "rayleigh" ? [base.snrRange[0], 5] : base.snrRange,
    hiddenWidths: base.hiddenWidths.map((width) => options.width ?? width),
    steps,
    batch: options.batch ?? base.batch,
    learningRate: options.learningRate ?? base.learningRate,
    stepsPerEpoch: Math.min(base.stepsPerEpoch, Math.ceil(steps / 10)),
    seed: scenario.seed,
  };
  checkMemory(setup, recipe, sizes);
  const path = options.out ?? join(modelFolder(), isPapers ? paperFileName(need, options) : need.fileName);
  return { setup, need, recipe, sizes, path, options };
}

function sizesOf(given: Checked["querySize"], sectors: number): number[] {
  const sizes = given === null ? span(1, largestTrainedSize(sectors) + 1) : [...new Set([given].flat())];
  if (sizes.length === 0) {
    throw new FieldError("sectors", sectors, "no query is a quarter of so few; give at least 4, or a --query-size");
  }
  if (Math.max(...sizes) >= sectors) {
    throw new FieldError("querySize", Math.max(...sizes), `give sizes below the ${sectors} sectors`, "conflict");
  }
  return sizes.sort((a, b) => a - b);
}

/** Sweeps do not look for it, so it names what was chosen: `paper_gap_…`, `paper-k3_gap_…` or `paper-runs0_gap_…`. */
function paperFileName({ fileName }: Need, { querySize, runShare }: Checked): string {
  const given = [querySize ?? []].flat();
  const ends = new Set([Math.min(...given), Math.max(...given)]);
  const sizes = given.length === 0 ? "" : `-k${[...ends].join("to")}`;
  return fileName.replace("neural", `paper${sizes}${runShare === null ? "" : `-runs${runShare}`}`);
}
