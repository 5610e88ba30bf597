// From validated scenarios to setups: reads each file once, and refuses fields that contradict each other.
import { sha256 } from "../io/digest.ts";
import { FieldError, quote, type Warn, warnOnConsole } from "../io/errors.ts";
import { Memo } from "../io/memo.ts";
import { readModel } from "../learn/model_file.ts";
import { toRadians } from "../math/units.ts";
import { readArrayFile } from "../radio/array_file.ts";
import { checkCoverage, measuredArray } from "../radio/measured_array.ts";
import { viewScene } from "../radio/paths.ts";
import { readPathsFile } from "../radio/paths_file.ts";
import { warnOfEditedLibrary } from "./engine.ts";
import { LIMITS } from "./fields.ts";
import { checkModel, findModel, needOf } from "./model_store.ts";
import { methodName, type Scenario } from "./scenario.ts";
import { compositionOf, methodOf, type Setup } from "./setup.ts";

const DEFAULT_ANTENNAS = 64;

/** Loads any number of scenarios. Each file is read once, and each warning given once. */
export class Loader {
  readonly #read = new Memo<string, unknown>(Infinity);

  constructor(readonly warn: Warn = warnOnConsole) {
    warnOfEditedLibrary(warn);
  }

  loadAll(scenarios: readonly Scenario[]): Setup[] {
    return scenarios.map((scenario) => this.load(scenario));
  }

  load(scenario: Scenario): Setup {
    const setup = this.loadWithoutModel(scenario);
    if (!methodOf(scenario).needs) return setup;
    const need = needOf(setup), path = findModel(setup, need);
    const model = this.#once(["model", path], () => readModel(path));
    checkModel(model, path, setup, need);
    // The tensors alone: a retrained copy differs in its timings, and gives the same results.
    const digest = this.#once(
      ["tensors", path],
      () =>
        sha256(
          ...Object.values(model.network).map(({ values: v }) => new Uint8Array(v.buffer, v.byteOffset, v.byteLength)),
        ),
    );
    return { ...setup, model, inputs: shortDigest([setup.inputs, digest, JSON.stringify(model.recipe)]) };
  }

  loadWithoutModel(scenario: Scenario): Setup {
    checkCombination(scenario);
    const { array, paths, range, link, boresight } = scenario, digests: string[] = [];
    const arrayTable = array === null ? undefined : this.#once(["array", array], () => readArrayFile(array, this.warn));
    const antennas = arrayTable?.vectors[0]?.re.length ?? scenario.antennas ?? DEFAULT_ANTENNAS;
    checkSizes(scenario, antennas);
    if (arrayTable) {
      digests.push(this.#once(["array", array, range], () => {
        checkCoverage(arrayTable, range, array!);
        return measuredArray(arrayTable, range).key;
      }));
    } else {
      const warning = ambiguity(scenario);
      if (warning) this.#once(["warning", warning], () => this.warn(warning) ?? true);
    }
    const view = paths === null ? undefined : this.#once(["paths", paths, link, boresight, range], () => {
      const scene = this.#once(["paths", paths, link], () => readPathsFile(paths, link, this.warn));
      const snapshots = viewScene(scene, { boresight, range, path: paths }, this.warn);
      return { snapshots, digest: sha256(snapshots.map((snapshot) => sha256(JSON.stringify(snapshot))).join()) };
    });
    if (view) digests.push(view.digest);
    return { scenario, antennas, arrayTable, snapshots: view?.snapshots, inputs: shortDigest(digests) };
  }

  #once<T>(key: unknown[], make: () => T): T {
    return this.#read.get(JSON.stringify(key), make) as T;
  }
}

function shortDigest(parts: string[]): string {
  return parts.length === 0 ? "" : sha256(parts.join()).slice(0, 16);
}

function checkCombination(scenario: Scenario): void {
  const refuse = (field: keyof Scenario, remedy: string): never => {
    throw new FieldError(field, scenario[field], remedy);
  };
  const method = methodOf(scenario), { rule } = compositionOf(scenario), own = method.parts?.rule ?? "full";
  if (method.ruleIsFixed && rule !== own) {
    refuse("rule", `${methodName(scenario)} works under the ${own} rule only; leave the rule out, or run it apart`);
  }
  if (rule === "1bit" && scenario.gain !== "known" && !method.isScan) {
    refuse(
      "gain",
      `one bit holds no phase to estimate α from; use the full rule, or "known" with ${methodName(scenario)}`,
    );
  }
  if (scenario.array !== null && scenario.spacing !== 0.5) {
    refuse("spacing", "a measured array has its own; leave this out");
  }
  if (scenario.paths === null) {
    for (const field of ["link", "boresight"] as const) {
      if (scenario[field] !== null) refuse(field, "it applies to a file of paths; give one, or leave this out");
    }
    return;
  }
  if (scenario.onGrid) refuse("onGrid", "traced paths lie where they lie; leave this out");
  if (scenario.secondPath !== null) refuse("secondPath", "the file gives all the paths; leave this out");
}

function checkSizes(scenario: Scenario, antennas: number): void {
  const { sectors, subsectors, pilots, deadElements, array } = scenario;
  if (antennas < 2 || antennas > LIMITS.antennas) {
    throw new FieldError("array", array, `it has ${antennas} elements; give 2 to ${LIMITS.antennas}`);
  }
  if ((scenario.antennas ?? antennas) !== antennas) {
    throw new FieldError("antennas", scenario.antennas, `${quote(array)} has ${antennas} elements; leave this out`);
  }
  const points = sectors * (scenario.onGrid ? 1 : subsectors);
  if (antennas * points > LIMITS.table) {
    const excess = `antennas × sectors × subsectors is ${antennas * points} and the limit is ${LIMITS.table}`;
    throw new FieldError("sectors", sectors, `${excess}; lower one of them`);
  }
  if (scenario.gain === "mmse" && pilots * points > LIMITS.history) {
    throw new FieldError(
      "pilots",
      pilots,
      `mmse keeps pilots × sectors × subsectors values, at most ${LIMITS.history}; use kalman`,
    );
  }
  if (deadElements.some((element) => element > antennas) || new Set(deadElements).size === antennas) {
    throw new FieldError("deadElements", deadElements, `give some, not all, of the elements 1 to ${antennas}`);
  }
}

/** Why two directions of the range look alike to a uniform line, if they do. */
function ambiguity({ range: [low, high], spacing }: Scenario): string | undefined {
  if (low < -90 || high > 90) {
    return `the range ${low}:${high} reaches behind the array. A line array senses only sin θ, so θ and 180° − θ ` +
      "are ambiguous, and no method can tell them apart.";
  }
  const extent = Math.sin(toRadians(high)) - Math.sin(toRadians(low));
  if (spacing * extent <= 1 + 1e-9) return undefined;
  return `a spacing of ${spacing} wavelengths aliases over the range ${low}:${high}. Angles whose sines differ by ` +
    `${(1 / spacing).toFixed(3)} are ambiguous (grating lobes); up to ${
      Math.floor(1000 / extent) / 1000
    } wavelengths is safe.`;
}
