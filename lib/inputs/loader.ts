// From validated scenarios to setups, which hold the contents of the files that they name.
import { uniformPanel } from "../engine/channel/array.ts";
import { elevationFault, idealMismatch, lineAmbiguity, measuredAmbiguity } from "../engine/channel/array_checks.ts";
import { type ArrayTable, checkCoverage, measuredArray } from "../engine/channel/measured_array.ts";
import { checkCuts, measuredSky } from "../engine/channel/measured_sky.ts";
import { sceneMotion, seenByLine, type View, viewScene } from "../engine/channel/paths.ts";
import { toDegrees } from "../engine/math/units.ts";
import { migrateModel } from "../engine/learn/paper_model.ts";
import { PART_NAMES } from "../engine/methods/custom.ts";
import { checkCombination, checkPeer, checkSizes } from "../engine/scenario/conflicts.ts";
import { antennasOf } from "../engine/scenario/fields.ts";
import { elevationRange, panelOf, shapeOf, skySectors } from "../engine/scenario/geometry.ts";
import { peerSetupOf } from "../engine/scenario/peer.ts";
import { coarseGrid, pitfallOf } from "../engine/scenario/pitfalls.ts";
import { profileOf } from "../engine/scenario/plan.ts";
import { resolve } from "../engine/scenario/build.ts";
import { hasPeer, isMethodFile, type Scenario } from "../engine/scenario/scenario.ts";
import type { Setup } from "../engine/scenario/setup.ts";
import { asActed, unusedFields } from "../engine/scenario/idle_fields.ts";
import { amended, toScenario } from "../engine/scenario/validate.ts";
import { leftOut } from "../engine/scenario/variance_reduction.ts";
import { InputError, quote, type Warn, warnOnConsole } from "../engine/support/errors.ts";
import { formatNumber } from "../engine/support/markup.ts";
import { Memo } from "../engine/support/memo.ts";
import { warnOfUnknownKeys } from "../engine/support/suggest.ts";
import { nativeSha256 } from "../host/hash.ts";
import { warnOfEditedLibrary } from "../host/restart.ts";
import { readArrayFile } from "./array_file.ts";
import { loadMethodFile } from "./method_file.ts";
import { checkModel, differencesOf, findModel, modelPitfalls, needOf, readModel } from "./model_store.ts";
import { readPathsFile } from "./paths_file.ts";

/** Loads any number of scenarios. Each file is read once, and each warning given once. */
export class Loader {
  readonly #read = new Memo<string, unknown>(Infinity);

  constructor(readonly warn: Warn = warnOnConsole) {
    warnOfEditedLibrary(warn);
  }

  /** `alsoRead` are the settings that the caller reads herself. */
  async loadAll(given: readonly Scenario[], alsoRead: readonly string[] = []): Promise<Setup[]> {
    const scenarios: Scenario[] = [];
    for (const scenario of given) {
      const { method } = scenario;
      scenarios.push(
        isMethodFile(method)
          ? amended(scenario, { method: await this.#once(["method", method], () => loadMethodFile(method)) })
          : scenario,
      );
    }
    const setups = scenarios.map((scenario) => this.load(scenario));
    const gaps = scenarios.flatMap((scenario) =>
      profileOf(scenario).hasBeams ? leftOut(scenario, ["posterior risk"]) : []
    );
    const pitfalls = setups.flatMap((setup) => [
      pitfallOf(setup.scenario),
      coarseGrid(setup.scenario, setup.antennas),
      ...setup.model ? modelPitfalls(setup) : [],
    ]);
    for (const warning of [...unusedFields(scenarios, alsoRead), ...pitfalls, ...gaps]) this.#warnOnce(warning);
    return setups;
  }

  /** For a scenario whose method needs no file of code. */
  load(scenario: Scenario): Setup {
    const setup = this.loadWithoutModel(scenario);
    if (!profileOf(scenario).design.network) return setup;
    const ours = this.#withModel(setup);
    if (!hasPeer(scenario)) return ours;
    const peer = peerSetupOf(ours);
    const model = ours.model!;
    // The paper's networks are never looked for by themselves, so an array like ours shares those that were given.
    const isAlike = (): boolean => differencesOf(model.trainedFor, needOf(peer).trainedFor).length === 0;
    if (model.recipe.architecture === "paper" && isAlike()) return { ...ours, peerModel: model };
    try {
      const { model: peerModel, inputs } = this.#withModel(peer);
      return { ...ours, peerModel, inputs };
    } catch (error) {
      throw error instanceof InputError ? new InputError(`For the other end's array: ${error.message}`) : error;
    }
  }

  #withModel(setup: Setup): Setup {
    const need = needOf(setup), path = findModel(setup, need);
    const stored = this.#once(["model", path], () => readModel(path));
    checkModel(stored, path, setup, need);
    const model = this.#once(["migrated", path], () => migrateModel(stored, resolve(setup).receiver.space));
    // The tensors alone: a retrained copy differs in its timings, and gives the same results.
    const digest = this.#once(
      ["tensors", path],
      () =>
        nativeSha256(
          ...Object.values(model.network).map(({ values: v }) => new Uint8Array(v.buffer, v.byteOffset, v.byteLength)),
        ),
    );
    return { ...setup, model, inputs: shortDigest([setup.inputs, digest, JSON.stringify(model.recipe)]) };
  }

  loadWithoutModel(asked: Scenario): Setup {
    checkCombination(asked);
    const { method, array, arrayRows, range } = asked,
      digests: string[] = [],
      warn: Warn = (text) => this.#warnOnce(text);
    if (typeof method !== "string") {
      const { loadedFrom, isJudged: _, ...parts } = method;
      warnOfUnknownKeys(`the method ${quote(method.name)}`, parts, ["name", ...PART_NAMES], warn);
      if (loadedFrom) digests.push(loadedFrom.digest);
    }
    const elevation = elevationRange(asked), isSky = elevation !== undefined;
    const arrayTable = array === null
      ? undefined
      : this.#once(["array", array, arrayRows, isSky], () => readArrayFile(array, warn, arrayRows, isSky));
    const antennas = arrayTable?.vectors[0]?.re.length ?? antennasOf(asked);
    const scenario = arrayTable ? withArraySize(asked, antennas) : asked;
    checkSizes(scenario, antennas);
    if (arrayTable) digests.push(this.#checkArray(arrayTable, scenario));
    else this.#warnOnce(lineAmbiguity(range, scenario.spacing));
    const aliasing = elevation && !arrayTable ? lineAmbiguity(elevation, scenario.spacing) : undefined;
    this.#warnOnce(aliasing && `along the elevation, ${aliasing}`);
    const traced = scenario.paths === null ? undefined : this.#readPaths(scenario.paths, scenario);
    if (traced) digests.push(traced.digest);
    if (traced && scenario.slots > 1) this.#warnOnce(walkNotice(scenario, traced.view));
    const inputs = shortDigest(digests);
    const setup = { scenario, antennas, acted: asActed(scenario), arrayTable, view: traced?.view, inputs };
    if (hasPeer(scenario)) {
      const peer = peerSetupOf(setup);
      checkPeer(scenario, peer);
      const coarse = coarseGrid(peer.scenario, peer.antennas);
      this.#warnOnce(coarse && `at the other end, ${coarse}`);
      if (peer.view && scenario.slots > 1) {
        this.#warnOnce(`at the other end, ${walkNotice(scenario, peer.view)}${strays(scenario, peer.view)}`);
      }
    }
    return setup;
  }

  /** Returns the measured array's key. */
  #checkArray(table: ArrayTable, scenario: Scenario): string {
    const { array: path, arrayRows, range, assumeIdeal } = scenario, elevation = elevationRange(scenario);
    return this.#once(["array", path, arrayRows, range, elevation, assumeIdeal], () => {
      if (elevation) checkCuts(table.cuts!, range, elevation, path!);
      else checkCoverage(table, range, path!);
      const array = elevation ? measuredSky(table.cuts!, range, elevation) : measuredArray(table, range);
      const ideal = elevation && assumeIdeal ? uniformPanel({ ...panelOf(scenario)!, spacing: 0.5 }) : undefined;
      const faults = [
        measuredAmbiguity(array, range),
        assumeIdeal && idealMismatch(array, range, ideal),
        elevation && elevationFault(array, range, elevation, ideal),
      ];
      for (const fault of faults) if (fault) this.#warnOnce(`${quote(path)}: ${fault}`);
      return array.key;
    });
  }

  #readPaths(path: string, scenario: Scenario): { view: View; digest: string } {
    const { link, pathRows, arrayAt, port, carrier, boresight, range, pathScale } = scenario;
    const bothEnds = hasPeer(scenario);
    const file = ["paths", path, link, pathRows, arrayAt, port, carrier, bothEnds];
    const warn: Warn = (text) => this.#warnOnce(text);
    const elevation = elevationRange(scenario);
    return this.#once([...file, boresight, range, elevation, pathScale], () => {
      const scene = this.#once(file, () => readPathsFile(path, { ...scenario, bothEnds }, warn));
      const view = viewScene(scene, { ...scenario, elevation, path }, warn);
      return {
        view,
        digest: nativeSha256(
          String(view.facing),
          view.snapshots.map((rays) => nativeSha256(JSON.stringify(rays))).join(),
        ),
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

/** The defaults that follow an array's size wait for its file. */
function withArraySize(scenario: Scenario, antennas: number): Scenario {
  const sized = amended(scenario, {}, antennas);
  if (!elevationRange(sized) || sized.elevationSectors !== null) return sized;
  const { elevation } = skySectors(sized, antennas);
  return elevation === shapeOf(sized).elevation!.sectors ? sized : { ...sized, elevationSectors: elevation };
}

function walkNotice({ paths, motion, assumedMotion }: Scenario, view: View): string {
  const own = `${formatNumber(toDegrees(sceneMotion(view)), 2)}°`, guess = assumedMotion ?? motion;
  const expected = assumedMotion === null && motion === 0 ? "that" : `${guess}°`;
  return `${quote(paths)}: each trial walks on through the ${view.snapshots.length} usable snapshots, ` +
    `and turns back at the ends. The rms step is ${own}, and the receiver expects ${expected}`;
}

function strays({ range: [low, high] }: Scenario, { snapshots, facing }: View): string {
  const angles = snapshots.map(([lead]) => toDegrees(seenByLine(lead!, facing!).azimuth));
  const count = angles.filter((angle) => angle < low || angle > high).length;
  return count > 0 ? `. In ${count} of them the path lies outside its range; widen --range` : "";
}

function shortDigest(parts: string[]): string {
  return parts.length === 0 ? "" : nativeSha256(parts.join()).slice(0, 16);
}

/** For a scenario whose method needs no file of code. */
export function setupOf(scenario: Partial<Scenario>): Setup {
  return new Loader().load(toScenario(scenario));
}
