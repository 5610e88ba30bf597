// Which row each row is compared with: the baseline's on the same link.
import { resolve } from "node:path";
import type { MethodParts, OwnMethod } from "../engine/methods/custom.ts";
import { METHOD_NAMES, methodNamed } from "../engine/methods/table.ts";
import { FIELD_NAMES, FIELDS } from "../engine/scenario/fields.ts";
import { acts } from "../engine/scenario/idle_fields.ts";
import { type Plan, planOf } from "../engine/scenario/plan.ts";
import { isMethodFile, methodName, pointName, type Scenario, type Sweep } from "../engine/scenario/scenario.ts";
import { effectiveScenario, fieldCell } from "../engine/scenario/stored_form.ts";
import { combinations, toScenario } from "../engine/scenario/validate.ts";
import { FieldError, quote, type Warn } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import { spell } from "../engine/support/markup.ts";
import { suggest } from "../engine/support/suggest.ts";
import type { Partners } from "./result_rows.ts";

type Name = keyof Scenario;

/** The baseline as a user names it: a method, or the fields that its rows have, where a list means any of its values. */
export type Versus = string | MethodParts | (Omit<Sweep, "method"> & { readonly method?: string | readonly string[] });

/** For each field that the baseline's rows are known by, the values that it may have. A method is given by its name or file. */
export type Baseline = { readonly [Field in Name]?: readonly unknown[] };

/** What two rows on one link may differ in: how they are run, and what their receivers do and are told. */
// deno-fmt-ignore
const OF_RECEIVER: readonly Name[] = [
  "method", "trials", "sampling", "assess", "assumeFar", "rfChains", "turns", "sectors", "subsectors", "elevationSectors",
  "pilots", "rounds", "roundPilots", "slotPilots", "report", "priorKnown", "rule", "search", "estimator", "finalBeam", "fit",
  "combinePaths", "likelihood", "flip", "threshold", "bitModel", "epsilon", "gain", "assumedFading", "assumedPaths",
  "expectEchoes", "assumedMotion", "assumedDrift", "tracking", "snrKnown", "assumedSpread", "snrError", "alphaPhaseError",
  "assumeSteady", "assumeIdeal", "weights", "objective", "fallback",
];

export function baselineOf(versus: Versus): Baseline {
  if (typeof versus === "string" && versus !== "") return { method: [versus] };
  const isFields = isRecord(versus) && Object.keys(versus).length > 0;
  if (!isFields) {
    throw new FieldError("versus", versus, "give a method, or fields as in { fit: true }");
  }
  // A method of one's own has a name, and a scenario has no such field.
  if ("name" in versus) return { method: [versus.name] };
  const unknown = Object.keys(versus).find((name) => !Object.hasOwn(FIELDS, name));
  if (unknown !== undefined) {
    throw new FieldError(
      "versus",
      unknown,
      suggest(unknown, FIELD_NAMES, "give fields of a scenario"),
      "unknown-field",
    );
  }
  const choices = combinations(versus as Sweep);
  const given = FIELD_NAMES.filter((name) => choices[0]![name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, [...new Set(choices.map((choice) => choice[name]))]]));
}

/** The method's name or file, if the baseline is known by that alone. */
function onlyMethodOf(baseline: Baseline): string | undefined {
  const isAlone = Object.keys(baseline).length === 1 && baseline.method?.length === 1;
  return isAlone ? String(baseline.method![0]) : undefined;
}

/** The baseline, if it is a method that can be run by its name, and none of the points runs it. */
export function methodToAdd(points: readonly Partial<Scenario>[], baseline: Baseline): Scenario["method"] | undefined {
  const method = onlyMethodOf(baseline);
  const canRun = method !== undefined && (methodNamed(method) !== undefined || isMethodFile(method));
  if (!canRun || points.some((point) => isCalled(point.method ?? FIELDS.method.default, method))) return undefined;
  return method as Scenario["method"];
}

/** The points, and if they lack the baseline, a point of it for each. Of those that must give the same, one is enough. */
export function withBaseline(points: readonly Partial<Scenario>[], baseline: Baseline): Partial<Scenario>[] {
  const method = methodToAdd(points, baseline);
  if (method === undefined) return [...points];
  const added = new Map<string, Partial<Scenario>>();
  for (const point of points.map((each) => ({ ...each, method }))) {
    const acting = isMethodFile(method) ? point : effectiveScenario(planOf(toScenario(point)));
    if (!added.has(JSON.stringify(acting))) added.set(JSON.stringify(acting), point);
  }
  return [...points, ...added.values()];
}

function isCalled(method: Scenario["method"], wanted: unknown): boolean {
  const file = isMethodFile(method) ? method : (method as OwnMethod).loadedFrom?.path;
  const isThatFile = file !== undefined && isMethodFile(wanted) && resolve(file) === resolve(wanted);
  return isThatFile || methodName({ method }) === wanted;
}

/** A field has the value that was typed, and the one that its column shows, such as the method's own estimator. */
function isAmong(point: Plan, baseline: Baseline): boolean {
  const has = (name: Name, value: unknown): boolean => {
    if (name === "method") return isCalled(point.scenario.method, value);
    const isShown = value !== null && value === fieldCell(point, name);
    return isShown || JSON.stringify(value) === JSON.stringify(point.scenario[name]);
  };
  return FIELD_NAMES.every((name) => baseline[name]?.some((value) => has(name, value)) ?? true);
}

/** The method's name. If other rows have that method too, the fields that make the baseline follow, as flags spell them. */
function nameOf(point: Plan, baseline: Baseline, others: readonly Plan[]): string {
  const method = methodName(point.scenario);
  if (!others.some(({ scenario }) => methodName(scenario) === method)) return method;
  const fields = FIELD_NAMES.filter((name) => name !== "method" && name in baseline);
  return [method, ...fields.map((name) => `${spell(name, "-")} ${fieldCell(point, name) ?? "none"}`)].join(", ");
}

function textOf(scenario: Scenario, name: Name): string {
  return name === "method" ? methodName(scenario) : JSON.stringify(scenario[name]);
}

/**
 * For each point, the baseline's point that has its link and seed. Among several it is the one whose receiver differs in
 * the fewest fields. A field that is `free`, or that the baseline is known by, may differ too.
 */
export function pairingOf(points: readonly Plan[], baseline: Baseline, warn: Warn, free?: Name): Partners {
  const ofBaseline = [...points.keys()].filter((point) => isAmong(points[point]!, baseline));
  if (ofBaseline.length === 0) throw noBaseline(points, baseline);
  const ofLink = FIELD_NAMES.filter((name) => !OF_RECEIVER.includes(name) && name !== free && !(name in baseline));
  const linkOf = (point: number): string => ofLink.map((name) => textOf(points[point]!.scenario, name)).join();
  const byLink = Map.groupBy(ofBaseline, linkOf);
  const compared = FIELD_NAMES.filter((name) => name !== free && !ofLink.includes(name));
  const differing = (a: Scenario, b: Scenario): Name[] =>
    compared.filter((name) => textOf(a, name) !== textOf(b, name));
  const faults: string[] = [];

  const partners = points.map(({ scenario }, point) => {
    const candidates = byLink.get(linkOf(point)) ?? [];
    if (candidates.includes(point)) return point;
    const distances = candidates.map((other) => differing(scenario, points[other]!.scenario).length);
    const least = Math.min(...distances);
    const [first, ...tied] = candidates.filter((_, i) => distances[i] === least);
    const who = pointName(scenario);
    if (first === undefined) {
      faults.push(`${who} has no row of the baseline with its link and seed; add one`);
      return null;
    }
    const chosen = points[first]!;
    const differences = tied.flatMap((other) => differing(chosen.scenario, points[other]!.scenario));
    const field = differences.find((name) => acts(chosen, name));
    if (field === undefined) return first;
    faults.push(`${who} is as near to several rows of the baseline; give the baseline one value of ${field}`);
    return null;
  });
  if (faults.length > 0) {
    const count = `${faults.length} of ${points.length} rows are compared with nothing`;
    warn(`${count}: ${faults[0]}`, { code: "no-baseline", field: "versus" });
  }
  const others = points.filter((point) => !isAmong(point, baseline));
  const names = new Map(ofBaseline.map((point) => [point, nameOf(points[point]!, baseline, others)]));
  return partners.map((point) => point === null ? null : { point, name: names.get(point)! });
}

function noBaseline(points: readonly Plan[], baseline: Baseline): FieldError {
  const names = [...new Set(points.map(({ scenario }) => methodName(scenario)))];
  const method = onlyMethodOf(baseline);
  if (method === undefined) return new FieldError("versus", baseline, "no row has these fields; add one to the sweep");
  const usual = `no row has that method; give a single one of ${names.map(quote).join(", ")}`;
  const isBuiltIn = methodNamed(method) !== undefined;
  return new FieldError(
    "versus",
    method,
    isBuiltIn ? usual : suggest(method, [...names, ...METHOD_NAMES], usual),
  );
}
