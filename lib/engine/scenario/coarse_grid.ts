// The warning for a grid that the user has set too coarse for the array.
import { keepsSectors } from "../filters/spec.ts";
import { toRadians } from "../math/units.ts";
import type { Warning } from "../support/errors.ts";
import { spell } from "../support/markup.ts";
import { excessOf } from "./cost.ts";
import { FIELDS } from "./fields.ts";
import { panelOf, shapeOf } from "./geometry.ts";
import type { Plan } from "./plan.ts";
import { hasPeer, methodName, type Scenario } from "./scenario.ts";

/** From this step between hypotheses on, in beamwidths, a path can fall between them unheard. */
const COARSE_HYPOTHESES = 0.9;
/** From this step between sector centres on, in beamwidths, a pencil on the nearest loses over 2 dB on average. */
const COARSE_SECTORS = 1.5;
/** A remedy gives this many hypotheses for each beamwidth. */
const AMPLE_A_BEAM = 4;

/** The step between hypotheses along each axis, in beamwidths. `up` is 0 if the elevation is not searched. */
type Steps = Record<"across" | "up", number>;

export function coarseGridWarning(plan: Plan): Warning | undefined {
  const { scenario } = plan;
  if (scenario.onGrid || !(plan.usesHypotheses || hasPeer(scenario))) return undefined;
  const steps = stepsOf(plan);
  return Math.max(steps.across, steps.up) < COARSE_HYPOTHESES ? ofSectors(plan, steps) : ofHypotheses(plan, steps);
}

function stepsOf({ scenario, antennas }: Plan): Steps {
  const { subsectors, spacing } = scenario;
  const { elevation } = shapeOf(scenario);
  const along = ({ range: [low, high], sectors }: Pick<Scenario, "range" | "sectors">, elements: number): number => {
    // A beam is narrowest where the range comes nearest to broadside.
    const cosines = [low, high].map((end) => Math.abs(Math.cos(toRadians(end))));
    const cosine = low < 0 && high > 0 ? 1 : Math.max(...cosines);
    return elements * spacing * cosine * toRadians(high - low) / (sectors * subsectors);
  };
  if (!elevation) return { across: along(scenario, antennas), up: 0 };
  const side = Math.sqrt(antennas);
  const { columns, rows } = panelOf(scenario) ?? { columns: side, rows: side };
  return { across: along(scenario, columns), up: along(elevation, rows) };
}

/** Fine hypotheses do not help a posterior that is over whole sectors. */
function ofSectors(plan: Plan, { across, up }: Steps): Warning | undefined {
  const { scenario, antennas } = plan;
  const step = Math.max(across, up) * scenario.subsectors;
  if (step < COARSE_SECTORS || !keepsSectors(plan.filter)) return undefined;
  const field = up > across ? "elevationSectors" : "sectors";
  const value = up > across ? shapeOf(scenario).elevation!.sectors : scenario.sectors;
  const message = `the sectors are coarser than the beam of ${antennas} antennas: ${methodName(scenario)} tells only ` +
    `sectors apart, and those lie ${step.toFixed(1)} beamwidths apart, so its final beam may miss ` +
    `a path that it has found; give --${spell(field, "-")} ${Math.ceil(step) * value}`;
  return { code: "coarse-grid", field, value, message };
}

function ofHypotheses(plan: Plan, { across, up }: Steps): Warning {
  const { scenario, antennas } = plan;
  const { sectors, subsectors } = scenario;
  const step = Math.max(across, up);
  const finer = {
    sectors: Math.ceil(AMPLE_A_BEAM * step) * sectors,
    subsectors: Math.ceil(AMPLE_A_BEAM * step * subsectors),
  };
  // `sectors` refines the azimuth alone.
  const fields = up < COARSE_HYPOTHESES ? ["sectors", "subsectors"] as const : ["subsectors"] as const;
  const remedies = fields.filter((name) => FIELDS[name].schema.safeParse(finer[name]).success)
    .filter((name) => !excessOf({ ...scenario, [name]: finer[name] }, plan, antennas))
    .map((name) => `--${name} ${finer[name]}`);
  const remedy = remedies.length > 0 ? `give ${remedies.join(", or ")}` : "narrow the range";
  const message = `the grid is coarser than the beam of ${antennas} antennas: its hypotheses lie ` +
    `${step.toFixed(1)} beamwidths apart, so a path between them is missed; ${remedy}`;
  return { code: "coarse-grid", field: "subsectors", value: subsectors, message };
}
