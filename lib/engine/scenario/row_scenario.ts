// The scenario that a row of a result table ran.
import { methodNamed } from "../methods/table.ts";
import { InputError } from "../support/errors.ts";
import { isRecord } from "../support/json.ts";
import { Memo } from "../support/memo.ts";
import { pointFromVersion1 } from "./migration.ts";
import { type Plan, planOf } from "./plan.ts";
import { type Scenario, SCENARIO_VERSION } from "./scenario.ts";
import { toScenario } from "./validate.ts";

const parsed = new Memo<string, Scenario | null>(1024);

/**
 * Undefined if the row's `scenario` column holds none, as in a table of one's own. A method of one's own is known here
 * by its name alone, and has the paper's parts.
 */
export function scenarioOfRow({ scenario }: Readonly<Record<string, unknown>>): Scenario | undefined {
  return typeof scenario === "string" ? parsed.get(scenario, () => parse(scenario)) ?? undefined : undefined;
}

const plans = new WeakMap<Scenario, Plan>();

/** The plan of a row's scenario, if it has one. */
export function planOfRow(row: Readonly<Record<string, unknown>>): Plan | undefined {
  const scenario = scenarioOfRow(row);
  if (scenario && !plans.has(scenario)) plans.set(scenario, planOf(scenario));
  return scenario && plans.get(scenario);
}

function parse(json: string): Scenario | null {
  try {
    const content: unknown = JSON.parse(json);
    if (!isRecord(content)) return null;
    const { version, method, ...others } = content;
    const name = String(method);
    const fields = { ...others, method: methodNamed(name) ? name : { name, search: "sortpm" } } as Partial<Scenario>;
    if (version === 1) return toScenario(pointFromVersion1(fields));
    return version === SCENARIO_VERSION ? toScenario(fields) : null;
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof InputError) return null;
    throw error;
  }
}
