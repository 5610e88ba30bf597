// From validated scenarios to setups: reads each file once, and refuses fields that contradict each other.
import { sha256 } from "../io/digest.ts";
import { FieldError, quote, type Warn, warnOnConsole } from "../io/errors.ts";
import { Memo } from "../io/memo.ts";
import { warnOfUnknownKeys } from "../io/suggest.ts";
import { readModel } from "../learn/model_file.ts";
import { idealMismatch, lineAmbiguity, measuredAmbiguity } from "../radio/array_checks.ts";
import { type ArrayTable, checkCoverage, measuredArray } from "../radio/measured_array.ts";
import { type View, viewScene } from "../radio/paths.ts";
import { DEFAULT_ANTENNAS, isDefault, LIMITS } from "../scenario/fields.ts";
import { methodName, type Scenario } from "../scenario/scenario.ts";
import { compositionOf, methodOf, type Setup } from "../scenario/setup.ts";
import { unusedFields } from "../scenario/unused.ts";
import { warnOfEditedLibrary } from "../sweep/engine.ts";
import { readArrayFile } from "./array_file.ts";
import { checkModel, findModel, needOf } from "./model_store.ts";
import { readPathsFile } from "./paths_file.ts";

/** Loads any number of scenarios. Each file is read once, and each warning given once. */
export class Loader {
  readonly #read = new Memo<string, unknown>(Infinity);

  constructor(readonly warn: Warn = warnOnConsole) {
    warnOfEditedLibrary(warn);
  }

  loadAll(scenarios: readonly Scenario[]): Setup[] {
    const setups = scenarios.map((scenario) => this.load(scenario));
    for (const warning of unusedFields(scenarios)) this.#warnOnce(warning);
    return setups;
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
    if (typeof scenario.method !== "string") {
      const { method } = scenario;
      warnOfUnknownKeys(
        `the method ${quote(method.name)}`,
        method,
        ["name", "questioner"],
        (text) => this.#warnOnce(text),
      );
    }
    const { array, arrayRows, range } = scenario, digests: string[] = [], warn: Warn = (text) => this.#warnOnce(text);
    const arrayTable = array === null
      ? undefined
      : this.#once(["array", array, arrayRows], () => readArrayFile(array, warn, arrayRows));
    const antennas = arrayTable?.vectors[0]?.re.length ?? scenario.antennas ?? DEFAULT_ANTENNAS;
    checkSizes(scenario, antennas);
    if (arrayTable) digests.push(this.#checkArray(arrayTable, scenario));
    else this.#warnOnce(lineAmbiguity(range, scenario.spacing));
    const traced = scenario.paths === null ? undefined : this.#readPaths(scenario.paths, scenario);
    if (traced) digests.push(traced.digest);
    return { scenario, antennas, arrayTable, view: traced?.view, inputs: shortDigest(digests) };
  }

  /** Returns the measured array's key. */
  #checkArray(table: ArrayTable, { array: path, arrayRows, range, assumeIdeal }: Scenario): string {
    return this.#once(["array", path, arrayRows, range, assumeIdeal], () => {
      checkCoverage(table, range, path!);
      const array = measuredArray(table, range);
      for (const fault of [measuredAmbiguity(array, range), assumeIdeal ? idealMismatch(array, range) : undefined]) {
        this.#warnOnce(fault && `${quote(path)}: ${fault}`);
      }
      return array.key;
    });
  }

  #readPaths(path: string, scenario: Scenario): { view: View; digest: string } {
    const { link, pathRows, carrier, boresight, range, pathScale } = scenario,
      file = ["paths", path, link, pathRows, carrier];
    const warn: Warn = (text) => this.#warnOnce(text);
    return this.#once([...file, boresight, range, pathScale], () => {
      const scene = this.#once(file, () => readPathsFile(path, scenario, warn));
      const view = viewScene(scene, { ...scenario, path }, warn);
      return {
        view,
        digest: sha256(String(view.facing), view.snapshots.map((rays) => sha256(JSON.stringify(rays))).join()),
      };
    });
  }

  #warnOnce(warning: string | undefined): void {
    if (warning) this.#once(["warning", warning], () => this.warn(warning) ?? true);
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
  if (scenario.array === null && scenario.arrayRows !== null) {
    refuse("arrayRows", "it applies to a measured array; give one, or leave this out");
  }
  if (scenario.paths === null) {
    for (const field of ["link", "boresight", "pathRows", "carrier", "pathScale"] as const) {
      if (!isDefault(scenario, field)) refuse(field, "it applies to a file of paths; give one, or leave this out");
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
  if (scenario.gain.startsWith("mmse") && pilots * points > LIMITS.history) {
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
