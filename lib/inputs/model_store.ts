// Where the weights for a scenario are kept, and the command that makes them.
import { join } from "node:path";
import { largestTrainedSize } from "../engine/beams/paper_networks.ts";
import { type Model, type Objective, ruleOf, type TrainedFor, trainedFor } from "../engine/learn/model.ts";
import { decodeModel, encodeModel } from "../engine/learn/model_file.ts";
import { querySizesOf } from "../engine/learn/paper_model.ts";
import { span } from "../engine/math/sequences.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import { defaultOf } from "../engine/scenario/defaults.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import { countsOf } from "../engine/scenario/geometry.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { methodName, type Scenario } from "../engine/scenario/scenario.ts";
import { sha256 } from "../engine/support/digest.ts";
import { FieldError, InputError, quote, type Warning } from "../engine/support/errors.ts";
import { listSizes, spell } from "../engine/support/markup.ts";
import { environment, exists, listFolder, projectPath, readLimited, writeAtomic } from "../host/files.ts";
import { nativeSha256 } from "../host/hash.ts";
import { asShellWord } from "../host/shell.ts";

/** The network that a scenario needs. */
export interface Need {
  /** Null for the end-to-end network. */
  readonly objective: Objective | null;
  readonly trainedFor: TrainedFor;
  readonly fileName: string;
}

export function needOf(setup: Setup): Need {
  const { scenario, network, rule } = setup;
  const isEndToEnd = network === "end-to-end";
  const usualObjective = rule === "full" ? "nu-gap" : "gap";
  const objective = isEndToEnd ? null : scenario.objective ?? usualObjective;
  const setting = trainedFor(buildExperiment(setup).receiver.space, isEndToEnd ? scenario : undefined);
  const kind = isEndToEnd ? `end-to-end_${scenario.fading}` : `neural_${objective}`;
  const tag = `n${setup.antennas}_m${countsOf(scenario).sectors}_${sha256(JSON.stringify(setting)).slice(0, 8)}`;
  return { objective, trainedFor: setting, fileName: `${kind}_${tag}.safetensors` };
}

/** The largest file of weights that is read. */
export const LIMIT_MB = 1024;

export function readModel(path: string): Model {
  return decodeModel(path, readLimited(path, LIMIT_MB), nativeSha256);
}

export function writeModel(path: string, model: Model): void {
  writeAtomic(path, encodeModel(model, nativeSha256));
}

/** Where `train` writes, and where weights are looked for first. */
export function modelFolder(): string {
  return environment("BEAM20Q_MODELS") ?? join("data", "models");
}

/** The sizes of the weights in the project's `data/models`. */
const SHIPPED_SIZES = {
  questioner: "--antennas 64 --sectors 64",
  "end-to-end": "--antennas 64 --sectors 128 --pilots 14, with --fading none or rayleigh",
};

export function findModel(setup: Setup, need: Need): string {
  const { weights } = setup.scenario;
  const found = weights ??
    [modelFolder(), projectPath("data", "models")].map((folder) => join(folder, need.fileName)).find(exists);
  if (found) return found;
  const shipped = SHIPPED_SIZES[setup.network!];
  const ending = need.fileName.replace("neural", "");
  const papers = listFolder(modelFolder()).find((name) => name.startsWith("paper") && name.endsWith(ending));
  const advice = papers
    ? `For the paper's networks that you trained, give --weights ${asShellWord(join(modelFolder(), papers))}.`
    : `Those that are shipped run with ${shipped}, on an ideal line with the default range and subsectors.`;
  throw new InputError(
    `No ${methodName(setup.scenario)} weights are trained for this setting. ${advice} ` +
      `Or train some for it. Run: ${trainCommand(setup, need)}`,
    { code: "no-weights", field: "method", value: methodName(setup.scenario) },
  );
}

/** Each wanted value that `had` does not have, as in "sectors 8, not 64". */
export function differencesOf(had: object, wanted: object): string[] {
  const shown = (record: object, name: string): string => JSON.stringify((record as Record<string, unknown>)[name]);
  const names = Object.keys(wanted).filter((name) => shown(had, name) !== shown(wanted, name));
  return names.map((name) => `${name} ${shown(had, name)}, not ${shown(wanted, name)}`);
}

/** Refuses weights of another kind, or trained for another setting. */
export function checkModel({ recipe, trainedFor }: Model, path: string, setup: Setup, need: Need): void {
  const isOtherKind = (recipe.objective === null) !== (need.objective === null);
  const differences = isOtherKind ? [`a ${recipe.architecture} network`] : differencesOf(trainedFor, need.trainedFor);
  if (differences.length === 0) return;
  const architecture = recipe.architecture === "paper" && !isOtherKind ? " --architecture paper" : "";
  const remedy = `Give the flags that they were trained with, or train others. Run: ${trainCommand(setup, need)}`;
  throw new FieldError(
    "weights",
    path,
    `they are for ${differences.join("; ")}. ${remedy}${architecture}`,
    "wrong-weights",
  );
}

/** What a run with given weights may not mean to do. */
export function modelPitfalls(setup: Setup): Warning[] {
  const { model, scenario, rule, composition: { fallback } } = setup;
  if (!model?.recipe.objective || scenario.weights === null) return [];
  const pitfalls: string[] = [];
  const ownRule = ruleOf(model.recipe.objective);
  if ((ownRule === "full") !== (rule === "full")) {
    pitfalls.push(`these weights were trained for --rule ${ownRule}, and this run has --rule ${rule}`);
  }
  const sizes = querySizesOf(model);
  const { sectors } = countsOf(scenario);
  // sortPM asks about half of the sectors at most.
  const largest = fallback ? largestTrainedSize(sectors) : Math.floor(sectors / 2);
  if (sizes && span(1, largest + 1).some((size) => !sizes.includes(size))) {
    const unused = sizes.at(-1)! > largest && fallback ? `. Those above K = ${largest} need --no-fallback` : "";
    pitfalls.push(`it has networks for ${listSizes(sizes)} only, and LWS forms the beams for the other sizes${unused}`);
  }
  if (setup.peerModel && setup.peerModel !== model) {
    pitfalls.push("these weights serve this end alone, and the other end uses its own from data/models");
  }
  return pitfalls.map((pitfall) => ({
    code: "weights-pitfall",
    field: "weights",
    value: scenario.weights,
    message: `${quote(scenario.weights)}: ${pitfall}`,
  }));
}

const GRID_FIELDS = ["panel", "elevation", "elevationSectors", "sectors", "subsectors", "range", "onGrid"] as const;
const ARRAY_FIELDS = [
  "antennas",
  "array",
  "arrayRows",
  "spacing",
  "element",
  "gainError",
  "phaseError",
  "deadElements",
  "hardwareSeed",
] as const;

function trainCommand(setup: Setup, need: Need): string {
  return `${commandName()} train ${settingFlags(setup, need)}`;
}

/** The flags of `train` or `simulate` on which the weights depend. */
export function settingFlags({ scenario, antennas, rule }: Setup, { objective }: Need): string {
  const flag = (name: keyof Scenario, value: unknown = scenario[name]): string[] => {
    if (JSON.stringify(value) === JSON.stringify(defaultOf(scenario, name))) return [];
    const text = Array.isArray(value) ? value.join(FIELDS[name].kind === "range" ? ":" : ",") : String(value);
    return [`--${spell(name, "-")}${value === true ? "" : `${text.startsWith("-") ? "=" : " "}${asShellWord(text)}`}`];
  };
  const network = objective === null
    ? ["--method end-to-end", ...flag("pilots"), ...flag("fading")]
    : ["--method neural", `--rule ${rule}`, ...flag("objective")];
  const array = scenario.assumeIdeal ? flag("antennas", antennas) : ARRAY_FIELDS.flatMap((name) => flag(name));
  return [...network, ...array, ...GRID_FIELDS.flatMap((name) => flag(name))].join(" ");
}

/** How the user runs this program from where they are. */
export function commandName(): string {
  const root = Deno.realPathSync(projectPath());
  return join(Deno.realPathSync("."), "/").startsWith(join(root, "/")) ? "deno task" : "beam20q";
}
