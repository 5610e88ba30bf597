// Refuses sizes past the limits, before anything is built for them.
import { FieldError, quote } from "../support/errors.ts";
import { spell } from "../support/markup.ts";
import { BUDGET, costOf, excessOf } from "./cost.ts";
import { isDefault } from "./defaults.ts";
import { DEFAULT_ANTENNAS, FIELDS, LIMITS } from "./fields.ts";
import { antennasOf, countsOf, searchesDistance } from "./geometry.ts";
import { methodPlanOf } from "./method_plan.ts";
import type { Plan } from "./plan.ts";
import { methodName, type Scenario } from "./scenario.ts";

/** The fields that set the cost. */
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
  "bandwidth",
  "distance",
  "rfChains",
] as const;
/** A size is named if the cost without it is under this share of the whole. */
const MATTERS = 0.9;

export function checkSizes(plan: Plan): void {
  checkAntennas(plan);
  checkTable(plan);
  checkPilots(plan);
  checkCost(plan);
  const { antennas, scenario: { deadElements } } = plan;
  if (deadElements.some((element) => element > antennas) || new Set(deadElements).size === antennas) {
    throw new FieldError("deadElements", deadElements, `give some, not all, of the elements 1 to ${antennas}`);
  }
}

function checkAntennas({ scenario, antennas }: Plan): void {
  const { array, panel } = scenario;
  if (antennas < 2 || antennas > LIMITS.antennas) {
    const code = antennas < 2 ? "invalid-value" : "too-large";
    throw new FieldError("array", array, `it has ${antennas} elements; give 2 to ${LIMITS.antennas}`, code);
  }
  const size = `${quote(array ?? panel)} has ${antennas} elements`;
  if (panel !== null && antennasOf(scenario) !== antennas) {
    throw new FieldError("panel", panel, `${size}; give its own layout, or none`, "conflict");
  }
  if (scenario.antennas !== null && scenario.antennas !== antennas) {
    throw new FieldError("antennas", scenario.antennas, `${size}; leave this out`, "conflict");
  }
}

function checkTable({ scenario, antennas }: Plan): void {
  // The near field keeps one table for all its rings.
  const entries = antennas *
    (searchesDistance(scenario) ? scenario.sectors * scenario.subsectors : countsOf(scenario).points);
  if (entries <= LIMITS.table) return;
  const isSet = (name: keyof Scenario): boolean => !isDefault(scenario, name);
  const field = (["sectors", "panel", "antennas"] as const).find(isSet) ?? "sectors";
  const remedy = `antennas × sectors × subsectors is ${entries} and the limit is ${LIMITS.table}; lower one of them`;
  throw new FieldError(field, scenario[field], remedy, "too-large");
}

/** Only a default can pass the limit, since a value that is given has been checked. */
function checkPilots({ scenario }: Plan): void {
  for (const field of ["pilots", "slotPilots"] as const) {
    if (scenario[field] <= LIMITS.pilots) continue;
    const cause = `a beam sweep needs that many to cover its range, and the limit is ${LIMITS.pilots}`;
    throw new FieldError(
      field,
      scenario[field],
      `${cause}; narrow the range, use two-stage, or give fewer`,
      "too-large",
    );
  }
}

/** Names the size that adds most to the excess, and the others that the scenario has raised. */
function checkCost(plan: Plan): void {
  const { scenario, antennas } = plan;
  const part = excessOf(scenario, plan, antennas);
  if (!part) return;
  const whole = costOf(scenario, plan, antennas)[part];
  const isLine = scenario.array === null && scenario.panel === null;
  const costWithout = (name: typeof SIZE_FIELDS[number]): number => {
    const usual = { ...scenario, [name]: FIELDS[name].default };
    return costOf(usual, methodPlanOf(usual), name === "antennas" && isLine ? DEFAULT_ANTENNAS : antennas)[part];
  };
  const raised = SIZE_FIELDS.filter((name) => !isDefault(scenario, name) && costWithout(name) < MATTERS * whole);
  raised.sort((a, b) => costWithout(a) - costWithout(b));
  const field = raised[0] ?? (scenario.panel === null ? "sectors" : "panel");
  const others = raised.slice(1).map((name) => `, or ${spell(name, "-").replace("-", " ")}`);
  const excess = part === "megabytes"
    ? `about ${Math.ceil(whole)} MB in each worker, and the limit is ${BUDGET.megabytes}`
    : `${(whole / BUDGET.work).toFixed(1)} times the work that one trial may take`;
  const remedy = `${methodName(scenario)} would need ${excess}; lower this${others.join("")}`;
  throw new FieldError(field, scenario[field], remedy, part === "megabytes" ? "too-much-memory" : "too-much-work");
}
