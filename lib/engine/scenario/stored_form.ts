// A scenario as files and tables hold it.
import { customDefinition, type OwnMethod } from "../methods/custom.ts";
import type { Cell } from "../support/rows.ts";
import { defaultOf, isDefault } from "./defaults.ts";
import { FIELD_NAMES, FIELDS } from "./fields.ts";
import type { Plan } from "./plan.ts";
import { methodName, type Scenario, SCENARIO_VERSION } from "./scenario.ts";

/** A stored scenario names these always, and any other field unless it is at its default. */
// deno-fmt-ignore
const ALWAYS_NAMED: readonly (keyof Scenario)[] = [
  "method", "snr", "trials", "seed", "antennas", "sectors", "subsectors", "pilots", "range", "rule", "estimator",
  "fading", "gain",
];

/** The scenario as a scenario file would hold it. */
export function scenarioJson(scenario: Scenario): string {
  const named = FIELD_NAMES.filter((name) => ALWAYS_NAMED.includes(name) || !isDefault(scenario, name));
  const fields = Object.fromEntries(named.map((name) => [name, scenario[name]]));
  return JSON.stringify({
    version: SCENARIO_VERSION,
    ...fields,
    method: (scenario.method as OwnMethod).loadedFrom?.path ?? methodName(scenario),
  });
}

/** The scenario with each field that does not act at its default, which gives the same results. */
export function effectiveScenario({ scenario, overrides }: Pick<Plan, "scenario" | "overrides">): Scenario {
  const names = FIELD_NAMES.filter((name) => name in overrides);
  const changes = names.map((name) => [name, overrides[name] ?? defaultOf(scenario, name)]);
  return { ...scenario, ...Object.fromEntries(changes) };
}

/** The fields that were asked for and did not act, as JSON; or null. With `effectiveScenario`, they restore what was asked. */
export function ignoredJson({ scenario, overrides }: Pick<Plan, "scenario" | "overrides">): string | null {
  const names = FIELD_NAMES.filter((name) => name in overrides && !isDefault(scenario, name));
  if (names.length === 0) return null;
  return JSON.stringify(Object.fromEntries(names.map((name) => [name, scenario[name]])));
}

/** A field's value as its column holds it, with what the scenario leaves to the method filled in. Blank if it does not act. */
export function fieldCell({ scenario, antennas, overrides, composition }: Plan, name: keyof Scenario): Cell {
  // The first source that has the field decides.
  const sources: Partial<Record<keyof Scenario, unknown>>[] = [
    { antennas, method: methodName(scenario) },
    overrides,
    composition,
    scenario,
  ];
  const value = sources.find((source) => name in source)![name];
  // A column has one type, and a report is a name or a count.
  if (name === "report" && value !== null) return String(value);
  if (!Array.isArray(value)) return value as Cell;
  return value.join(FIELDS[name].kind === "range" ? ":" : ",");
}

/** The scenario as plain data, for a worker or a shard. A method of one's own keeps its choices of search and estimator. */
export function withoutCode(scenario: Scenario): Scenario {
  const { method } = scenario;
  if (typeof method === "string") return scenario;
  const { search, estimator } = customDefinition(method).composition!;
  // A mark in place of the likelihood keeps the plan the same, and with it the row's columns.
  const marks = { search, estimator, ...method.logLikelihood && { logLikelihood: "own" } };
  return { ...scenario, method: { name: method.name, loadedFrom: method.loadedFrom, ...marks } as OwnMethod };
}
