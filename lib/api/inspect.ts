// One beam or one alignment, for looking at.
import type { Aligner, TraceStep } from "../align/aligner.ts";
import type { Grid } from "../beams/grid.ts";
import type { QueryQuestioner } from "../beams/questioner.ts";
import { nuGap, responses, separation } from "../beams/spectrum.ts";
import { breathe, interruptSignal } from "../host/interrupt.ts";
import { Loader } from "../inputs/loader.ts";
import { FieldError } from "../io/errors.ts";
import { warnOfUnknownKeys } from "../io/suggest.ts";
import type { Model } from "../learn/model.ts";
import { type ComplexVector, copy, power } from "../math/complex.ts";
import { toDegrees } from "../math/units.ts";
import { limitsBeams, realise } from "../radio/phase_shifters.ts";
import { field, whole } from "../scenario/fields.ts";
import { methodName, type Scenario } from "../scenario/scenario.ts";
import { alignerOf, methodOf, receiverOf, type Setup, trueArray } from "../scenario/setup.ts";
import { checkValue, toScenario } from "../scenario/validate.ts";
import type { Query } from "../search/query.ts";
import { Simulator } from "../simulate/simulator.ts";
import { scenarioJson } from "../sweep/result_rows.ts";

/** A query's beam, and how well it separates the query from the rest. */
export interface BeamReport {
  readonly method: string;
  /** Counted from 1. */
  readonly query: readonly number[];
  readonly weights: ComplexVector;
  /** The largest power outside the query − the least inside. Below zero, no noise-free answer is wrong. */
  readonly gap: number;
  /** The least power inside − the mean power outside. */
  readonly margin: number;
  /** The least power inside. */
  readonly threshold: number;
  /** The least ν at a queried sector's centre − the largest at any other. Above zero separates. */
  readonly nuGap: number;
  /** The scenario that it was made for, as a table's `scenario` column holds it. */
  readonly scenario?: string;
  /** The noise-free power at each subsector midpoint, with its angle in degrees and its sector from 1. */
  readonly spectrum: readonly { angle: number; sector: number; power: number; queried: boolean }[];
}

/** One recorded alignment, beside the truth that the aligner never saw. Angles are in degrees. */
export interface Trace {
  readonly method: string;
  readonly snr: number;
  readonly range: readonly [number, number];
  /** The sector centres, which each step's `posterior` follows. */
  readonly centres: readonly number[];
  /** The subsector midpoints, which each step's `pattern` follows. */
  readonly angles: readonly number[];
  readonly angle: number;
  readonly estimate: number;
  readonly steps: readonly TraceStep[];
}

/**
 * An aligner to drive with measurements of your own. Call `nextBeam` and `observe` until it is `done`.
 *
 * ```ts
 * import { ok } from "node:assert";
 *
 * const aligner = await createAligner({ method: "weighted", snr: 10 });
 * const sine = Math.sin(20 * Math.PI / 180); // a noise-free signal from 20°
 * while (!aligner.done) {
 *   const w = aligner.nextBeam(), y = { re: 0, im: 0 };
 *   for (let n = 0; n < 64; n++) {
 *     const re = Math.cos(Math.PI * n * sine) / 8, im = Math.sin(Math.PI * n * sine) / 8;
 *     y.re += w.re[n]! * re + w.im[n]! * im;
 *     y.im += w.re[n]! * im - w.im[n]! * re;
 *   }
 *   aligner.observe(y);
 * }
 * ok(Math.abs(aligner.estimate() - 20) < 0.2);
 * ```
 */
export async function createAligner(
  scenario: Partial<Scenario> = {},
  options: { record?: boolean } = {},
): Promise<Aligner> {
  warnOfUnknownKeys("createAligner", options, ["record"]);
  return await alignerOf(setupOf(scenario), options.record);
}

/** Records one trial (counted from 1) of a sweep. Other methods meet the same angle and noise in that trial. */
export async function traceTrial(
  scenario: Partial<Scenario> = {},
  options: { trial?: number } = {},
): Promise<Trace> {
  const { trial = 1 } = options;
  warnOfUnknownKeys("traceTrial", options, ["trial"]);
  await breathe(interruptSignal());
  checkValue("trial", field(whole(1, 1e9), 1, ""), trial);
  const setup = setupOf(scenario), aligner = await alignerOf(setup, true), { centres, angles } = aligner.receiver.grid;
  const { angle, estimate } = new Simulator(setup).run(aligner, trial - 1);
  return {
    method: methodName(setup.scenario),
    snr: setup.scenario.snr,
    range: setup.scenario.range,
    centres: Array.from(centres, toDegrees),
    angles: Array.from(angles, toDegrees),
    angle: toDegrees(angle),
    estimate: toDegrees(estimate),
    steps: aligner.trace,
  };
}

/**
 * The beam that a method's questioner makes for a query of sectors, counted from 1. A network answers every
 * size here, unless `fallback` is set, and is the 1-bit rule's unless `rule` says otherwise.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 *
 * const comb = Array.from({ length: 20 }, (_, i) => 2 + 3 * i);
 * equal((await designBeam(comb, { method: "lws" })).gap.toFixed(4), "0.0433");
 * ```
 */
export async function designBeam(query: readonly number[], scenario: Partial<Scenario> = {}): Promise<BeamReport> {
  return reportBeam(await beamDesigner(scenario), query);
}

export function reportBeam(designer: BeamDesigner, query: readonly number[]): BeamReport {
  const { sectors } = designer.grid;
  const isSector = (sector: number): boolean => Number.isInteger(sector) && sector >= 1 && sector <= sectors;
  if (!Array.isArray(query) || query.length === 0 || !query.every(isSector) || new Set(query).size < query.length) {
    throw new FieldError("query", query, `give sectors from 1 to ${sectors}, each at most once`);
  }
  const cells = query.map((sector) => sector - 1), { weights } = designer.ask(cells), { grid } = designer;
  const powers = responses(trueArray(designer.setup), weights, grid.angles).map(power), queried = new Set(query);
  const spectrum = powers.map((value, i) => {
    const sector = Math.floor(i / grid.subsectors) + 1;
    return { angle: toDegrees(grid.angles[i]!), sector, power: value, queried: queried.has(sector) };
  });
  const method = methodName(designer.asked), scenario = scenarioJson(designer.asked);
  return {
    method,
    scenario,
    query,
    weights,
    ...separation(grid, powers, cells),
    nuGap: nuGap(grid, weights, cells),
    spectrum,
  };
}

/** A scenario's questioner, with its hardware's limits. Each beam is a fresh copy. */
interface BeamDesigner {
  readonly asked: Scenario;
  readonly setup: Setup;
  readonly grid: Grid;
  readonly ask: QueryQuestioner;
}

/** `model` stands in for the scenario's stored weights. */
export async function beamDesigner(given: Partial<Scenario>, model?: Model): Promise<BeamDesigner> {
  const asked = toScenario(given), { questioner, ruleIsFixed } = methodOf(asked);
  if (!questioner) {
    const remedy = "its beam does not follow from a query alone; give lws, neural, centred or hiepm";
    throw new FieldError("method", methodName(asked), remedy);
  }
  const rule = asked.rule ?? (ruleIsFixed ? null : "1bit");
  const scenario: Scenario = { ...asked, rule, gain: "known", fallback: asked.fallback ?? false };
  const setup = model ? { ...new Loader().loadWithoutModel(scenario), model } : new Loader().load(scenario);
  const receiver = receiverOf(setup), wanted = await questioner(receiver, setup.model);
  const ask = (query: Query): { weights: ComplexVector } => {
    const weights = copy(wanted(query).weights);
    return { weights: limitsBeams(asked) ? realise(weights, asked, weights) : weights };
  };
  return { asked, setup, grid: receiver.grid, ask };
}

export function setupOf(scenario: Partial<Scenario>): Setup {
  return new Loader().loadAll([toScenario(scenario)])[0]!;
}
