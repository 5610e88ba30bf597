// Refuses a scenario that asks too much of one worker.
import { FieldError } from "../support/errors.ts";
import { spell } from "../support/markup.ts";
import { BUDGET, costOf, excessOf } from "./cost.ts";
import { isDefault } from "./defaults.ts";
import { DEFAULT_ANTENNAS, FIELDS } from "./fields.ts";
import { methodName, type Scenario } from "./scenario.ts";

const SIZE_FIELDS = [
  "sectors",
  "subsectors",
  "elevationSectors",
  "antennas",
  "pilots",
  "slotPilots",
  "slots",
  "pathCount",
  "assumedPaths",
] as const;

/** A size is named if the cost without it is under this share of the whole. */
const MATTERS = 0.9;

/** Names the size that adds most to the excess, and the others that the scenario has raised. */
export function refuseOversize(scenario: Scenario, antennas: number): void {
  const part = excessOf(scenario, antennas);
  if (!part) return;
  const isLine = scenario.array === null && scenario.panel === null;
  const whole = costOf(scenario, antennas)[part];
  const without = (name: typeof SIZE_FIELDS[number]): number => {
    const size = name === "antennas" && isLine ? DEFAULT_ANTENNAS : antennas;
    return costOf({ ...scenario, [name]: FIELDS[name].default }, size)[part];
  };
  const raised = SIZE_FIELDS.filter((name) => !isDefault(scenario, name) && without(name) < MATTERS * whole);
  const [field = scenario.panel === null ? "sectors" : "panel", ...others] = raised.sort((a, b) =>
    without(a) - without(b)
  );
  const excess = part === "megabytes"
    ? `about ${Math.ceil(whole)} MB in each worker, and the limit is ${BUDGET.megabytes}`
    : `${(whole / BUDGET.work).toFixed(1)} times the work that one trial may take`;
  const remedy = `lower this${others.map((name) => `, or ${spell(name, "-").replace("-", " ")}`).join("")}`;
  throw new FieldError(field, scenario[field], `${methodName(scenario)} would need ${excess}; ${remedy}`);
}
