// From validated scenarios to setups, which hold the contents of the files that they name.
import { uniformPanel } from "../engine/channel/array.ts";
import { elevationFault, idealMismatch, lineAmbiguity, measuredAmbiguity } from "../engine/channel/array_checks.ts";
import { type ArrayTable, checkCoverage, measuredArray } from "../engine/channel/measured_array.ts";
import { checkCuts, measuredSky } from "../engine/channel/measured_sky.ts";
import { sceneMotion, seenByLine, type View, viewScene } from "../engine/channel/paths.ts";
import { migrateModel } from "../engine/learn/paper_model.ts";
import { toDegrees } from "../engine/math/units.ts";
import { PART_NAMES } from "../engine/methods/custom.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import { coarseGridWarning } from "../engine/scenario/coarse_grid.ts";
import { checkCombination, checkPeer } from "../engine/scenario/conflicts.ts";
import { LIMITS } from "../engine/scenario/fields.ts";
import { elevationRange, panelOf, shapeOf, skySectors } from "../engine/scenario/geometry.ts";
import { idleFieldWarnings } from "../engine/scenario/idle_fields.ts";
import { checkSizes } from "../engine/scenario/limits.ts";
import { peerSetupOf } from "../engine/scenario/peer.ts";
import { pitfallOf } from "../engine/scenario/pitfalls.ts";
import { planOf, type Setup } from "../engine/scenario/plan.ts";
import { hasPeer, isMethodFile, type Scenario } from "../engine/scenario/scenario.ts";
import { amended, toScenario } from "../engine/scenario/validate.ts";
import { leftOut } from "../engine/scenario/variance_reduction.ts";
import {
  FieldError,
  InputError,
  quote,
  type Warn,
  type Warning,
  type WarningDetails,
  warnOnConsole,
} from "../engine/support/errors.ts";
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
    const scenarios = await this.withMethods(given);
    const setups = scenarios.map((scenario) => this.load(scenario));
    const pitfalls = setups.flatMap((setup) => [
      pitfallOf(setup),
      coarseGridWarning(setup),
      ...setup.model ? modelPitfalls(setup) : [],
    ]);
    const gaps = setups.filter(({ hasBeams }) => hasBeams).flatMap((setup) => leftOut(setup, ["posterior risk"]));
    for (const warning of [...idleFieldWarnings(setups, alsoRead), ...pitfalls, ...gaps]) this.#warnOnce(warning);
    return setups;
  }

  /** For what runs a single method. */
  async loadOne(scenario: Scenario, alsoRead: readonly string[] = []): Promise<Setup> {
    const [setup, ...others] = await this.loadAll([scenario], alsoRead);
    if (others.length === 0) return setup!;
    const remedy = `it lists ${
      1 + others.length
    } methods, and one is needed here; import that one, and give it as the method`;
    throw new FieldError("method", scenario.method, remedy, "unsupported");
  }

  /** The scenarios with the methods of each file in its place. As in any sweep, the method changes slowest. */
  async withMethods(given: readonly Scenario[]): Promise<Scenario[]> {
    const scenarios: Scenario[] = [];
    for (let start = 0, end = 0; start < given.length; start = end) {
      const file = given[start]!.method;
      while (given[end]?.method === file) end++;
      const alike = given.slice(start, end);
      if (!isMethodFile(file)) {
        scenarios.push(...alike);
        continue;
      }
      const methods = await this.#once(["method", file], () => loadMethodFile(file));
      if (scenarios.length + methods.length * alike.length > LIMITS.points) {
        const remedy = `its ${methods.length} methods make over ${LIMITS.points} points; give shorter lists`;
        throw new FieldError("method", file, remedy, "too-large");
      }
      for (const method of methods) scenarios.push(...alike.map((scenario) => amended(scenario, { method })));
    }
    return scenarios;
  }

  /** Loads a scenario whose method needs no file of code. */
  load(scenario: Scenario): Setup {
    const setup = this.loadWithoutModel(scenario);
    if (!setup.network) return setup;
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
      if (!(error instanceof InputError)) throw error;
      const { code, field, value, path, message } = error;
      throw new InputError(`For the other end's array: ${message}`, { code, field, value, path });
    }
  }

  #withModel(setup: Setup): Setup {
    const need = needOf(setup);
    const path = findModel(setup, need);
    const stored = this.#once(["model", path], () => readModel(path));
    checkModel(stored, path, setup, need);
    const model = this.#once(["migrated", path], () => migrateModel(stored, buildExperiment(setup).receiver.space));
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

  /** Resolves a scenario, checks it, and reads the files that it names. */
  loadWithoutModel(scenario: Scenario): Setup {
    const asked = planOf(scenario);
    checkCombination(asked);
    const ofMethod = this.#checkOwnMethod(scenario);
    const arrayTable = this.#readArray(scenario);
    const antennas = arrayTable?.vectors[0]?.re.length;
    // The defaults that follow an array's size wait for its file.
    const plan = antennas === undefined ? asked : planOf(withArraySize(scenario, antennas), antennas);
    checkSizes(plan);
    const ofArray = arrayTable ? this.#checkArray(arrayTable, scenario) : this.#checkSpacing(scenario);
    const traced = this.#readPaths(scenario);
    if (traced && scenario.slots > 1) this.#warnOnce(walkNotice(scenario, traced.view));
    const inputs = shortDigest([ofMethod, ofArray, traced?.digest].filter((digest) => digest !== undefined));
    const setup = { ...plan, arrayTable, view: traced?.view, inputs };
    if (hasPeer(scenario)) this.#checkPeer(setup);
    return setup;
  }

  /** Returns the digest of the method's file, if it has one. */
  #checkOwnMethod({ method }: Scenario): string | undefined {
    if (typeof method === "string") return undefined;
    const { loadedFrom, isJudged: _, ...parts } = method;
    warnOfUnknownKeys(`the method ${quote(method.name)}`, parts, ["name", ...PART_NAMES], this.#passOn);
    return loadedFrom?.index === undefined ? loadedFrom?.digest : `${loadedFrom.digest} ${loadedFrom.index}`;
  }

  #readArray(scenario: Scenario): ArrayTable | undefined {
    const { array, arrayRows } = scenario;
    if (array === null) return undefined;
    const isSky = elevationRange(scenario) !== undefined;
    return this.#once(["array", array, arrayRows, isSky], () => readArrayFile(array, this.#passOn, arrayRows, isSky));
  }

  #checkSpacing(scenario: Scenario): undefined {
    const { range, spacing } = scenario;
    const elevation = elevationRange(scenario);
    const across = lineAmbiguity(range, spacing);
    const up = elevation && lineAmbiguity(elevation, spacing);
    if (across) this.#warnOnce({ code: "ambiguous-range", field: "range", value: range, message: across });
    if (!up) return;
    this.#warnOnce({
      code: "ambiguous-range",
      field: "elevation",
      value: elevation,
      message: `along the elevation, ${up}`,
    });
  }

  /** Returns the measured array's key. */
  #checkArray(table: ArrayTable, scenario: Scenario): string {
    const { arrayRows, range, assumeIdeal } = scenario;
    const path = scenario.array!;
    const elevation = elevationRange(scenario);
    const warnOf = (fault: string | undefined, details: WarningDetails): void => {
      if (fault) this.#warnOnce({ ...details, path, message: `${quote(path)}: ${fault}` });
    };
    return this.#once(["array", path, arrayRows, range, elevation, assumeIdeal], () => {
      if (elevation) checkCuts(table.cuts!, range, elevation, path);
      else checkCoverage(table, range, path);
      const array = elevation ? measuredSky(table.cuts!, range, elevation) : measuredArray(table, range);
      const ideal = elevation && assumeIdeal ? uniformPanel({ ...panelOf(scenario)!, spacing: 0.5 }) : undefined;
      warnOf(measuredAmbiguity(array, range), { code: "ambiguous-range", field: "range", value: range });
      if (assumeIdeal) {
        warnOf(idealMismatch(array, range, ideal), { code: "unlike-ideal", field: "assumeIdeal", value: true });
      }
      if (!elevation) return array.key;
      const ambiguity = elevationFault(array, range, elevation);
      if (ambiguity) warnOf(ambiguity, { code: "ambiguous-range", field: "elevation", value: elevation });
      else if (ideal) {
        warnOf(elevationFault(array, range, elevation, ideal), {
          code: "unlike-ideal",
          field: "elevation",
          value: elevation,
        });
      }
      return array.key;
    });
  }

  #readPaths(scenario: Scenario): { view: View; digest: string } | undefined {
    const { paths: path, link, pathRows, arrayAt, port, carrier, boresight, range, pathScale } = scenario;
    if (path === null) return undefined;
    const bothEnds = hasPeer(scenario);
    const file = ["paths", path, link, pathRows, arrayAt, port, carrier, bothEnds];
    const elevation = elevationRange(scenario);
    const hasBand = scenario.bandwidth > 0;
    const read = this.#once([...file, boresight, range, elevation, pathScale, hasBand], () => {
      const scene = this.#once(file, () => readPathsFile(path, { ...scenario, bothEnds }, this.#passOn));
      const view = viewScene(scene, { ...scenario, elevation, path }, this.#passOn);
      // The delays decide a result only over a band.
      const decisive = (name: string, value: unknown): unknown => name === "delay" && !hasBand ? undefined : value;
      const ofSnapshots = view.snapshots.map((rays) => nativeSha256(JSON.stringify(rays, decisive)));
      return { view, digest: nativeSha256(String(view.facing), ofSnapshots.join()) };
    });
    if (hasBand) checkDelays(scenario, read.view);
    return read;
  }

  #checkPeer(ours: Setup): void {
    const { scenario } = ours;
    const peer = peerSetupOf(ours);
    checkPeer(scenario, peer);
    const coarse = coarseGridWarning(peer);
    if (coarse) this.#warnOnce({ ...coarse, message: `at the other end, ${coarse.message}` });
    if (!peer.view || scenario.slots === 1) return;
    const walk = walkNotice(scenario, peer.view);
    this.#warnOnce({ ...walk, message: `at the other end, ${walk.message}${strays(scenario, peer.view)}` });
  }

  /** Takes the warnings of a reader. */
  readonly #passOn: Warn = (message, details) => {
    this.#once(["warning", message], () => this.warn(message, details) ?? true);
  };

  #warnOnce(warning: Warning | undefined): void {
    if (!warning) return;
    const { message, ...details } = warning;
    this.#passOn(message, details);
  }

  #once<T>(key: unknown[], make: () => T): T {
    return this.#read.get(JSON.stringify(key), make) as T;
  }
}

function withArraySize(scenario: Scenario, antennas: number): Scenario {
  const sized = amended(scenario, {}, antennas);
  if (!elevationRange(sized) || sized.elevationSectors !== null) return sized;
  const { elevation } = skySectors(sized, antennas);
  return elevation === shapeOf(sized).elevation!.sectors ? sized : { ...sized, elevationSectors: elevation };
}

function walkNotice({ paths, motion, assumedMotion }: Scenario, view: View): Warning {
  const own = `${formatNumber(toDegrees(sceneMotion(view)), 2)}°`;
  const expected = assumedMotion === null && motion === 0 ? "that" : `${assumedMotion ?? motion}°`;
  const message = `${quote(paths)}: each trial walks on through the ${view.snapshots.length} usable snapshots, ` +
    `and turns back at the ends. The rms step is ${own}, and the receiver expects ${expected}`;
  return { code: "scene-walk", path: paths!, message };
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

/** Over a band, a trace has its own delays or is given a spread to draw them from, and not both. */
function checkDelays({ paths, delaySpread, bandwidth }: Scenario, { snapshots }: View): void {
  const hasDelays = snapshots[0]![0]!.delay !== undefined;
  if (hasDelays && delaySpread > 0) {
    throw new FieldError("delaySpread", delaySpread, `${quote(paths)} has its own delays; leave this out`, "conflict");
  }
  if (!hasDelays && delaySpread === 0 && snapshots.some((rays) => rays.length > 1)) {
    const remedy = `${quote(paths)} has no delays, which a band needs; give --delay-spread in ns to draw them from`;
    throw new FieldError("bandwidth", bandwidth, remedy, "missing-field");
  }
}
