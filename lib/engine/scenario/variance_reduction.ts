// Which techniques of variance reduction a scenario gets. docs/model.md describes them.
import { noiseVariance } from "../channel/fading.ts";
import { toRadians } from "../math/units.ts";
import { isScan } from "../policies/spec.ts";
import type { VarianceReduction } from "../simulate/experiment.ts";
import type { Warning } from "../support/errors.ts";
import { isDefault } from "./defaults.ts";
import { FIELD_NAMES, FIELDS } from "./fields.ts";
import type { MethodPlan } from "./method_plan.ts";
import { hasPeer, isDispersive, pilotSnrOf, type Scenario } from "./scenario.ts";

const TECHNIQUES: readonly VarianceReduction[] = ["posterior risk", "deep fades", "loud noise"];

/** For each technique: whether each of its obstacles holds, with the obstacle in words. */
function obstaclesOf(scenario: Scenario, { hasBeams }: MethodPlan): Record<VarianceReduction, [boolean, string][]> {
  const { fading, paths, array, onGrid, range, slots, pathCount } = scenario;
  return {
    "posterior risk": [
      [!hasBeams, "no pilots are sent"],
      [slots > 1, "the target moves"],
      [scenario.distance !== null, "the distance is unknown too"],
      [scenario.rfChains > 1, "the chains share their noise"],
      [isDispersive(scenario), "the channel changes over the band or with time"],
      [hasPeer(scenario), "the other end's angle is unknown too"],
      [paths !== null, "traced angles have no known law"],
      [scenario.channel !== null, "clusters have no one path to place"],
      [scenario.element !== "isotropic" && !onGrid, "it needs elements that hear all round"],
      [array !== null && !onGrid, "it needs the elements on a line or a panel"],
      [!onGrid && (range[0] < -90 || range[1] > 90), "the range reaches behind the array"],
    ],
    "deep fades": [
      [fading === "none", "there is no fading"],
      [pathCount > 1, "several paths seldom fade together"],
    ],
    "loud noise": [
      [!hasBeams, "no pilots are sent"],
      [slots > 1, "a track has too many pilots for it"],
      [hasPeer(scenario), "two ends listen"],
      [scenario.rfChains > 1, "the chains share their noise"],
      [fading === "rayleigh" && pathCount === 1, "deep fades cause nearly all the errors"],
    ],
  };
}

/** Why a technique does not apply. Undefined if it does. */
function obstacleTo(technique: VarianceReduction, scenario: Scenario, method: MethodPlan): string | undefined {
  return obstaclesOf(scenario, method)[technique].find(([holds]) => holds)?.[1];
}

function isSampledRarely({ sampling }: Scenario, { filter }: MethodPlan): boolean {
  return sampling === "rare" && filter.kind !== "bound";
}

export function varianceReductionsOf(scenario: Scenario, method: MethodPlan): VarianceReduction[] {
  if (!isSampledRarely(scenario, method)) return [];
  return TECHNIQUES.filter((technique) => !obstacleTo(technique, scenario, method));
}

/** A method with its scenario and its array's size, as a plan has them. */
type Point = MethodPlan & { readonly scenario: Scenario; readonly antennas: number };

/** A warning for each of these techniques that `rare` sampling must leave out. */
export function leftOut(point: Point, techniques: readonly VarianceReduction[]): Warning[] {
  if (!isSampledRarely(point.scenario, point)) return [];
  return techniques.flatMap((technique) => {
    const obstacle = obstacleTo(technique, point.scenario, point);
    if (!obstacle) return [];
    const message = `rare sampling leaves out ${technique}, since ${obstacle}`;
    return [{ code: "less-variance-reduction", field: "sampling", value: "rare", message }];
  });
}

/** A likelihood may be this much sharper than its grid, in variance, before it starts to reject the truth. */
const TOLERABLE_SHARPNESS = 10;

/**
 * Whether the receiver's posterior is the true one. It then errs wildly only through bad luck with the noise or the
 * fade, which is what rare sampling seeks out. Any other receiver may have blind spots that no luck is needed for.
 */
export function errsOnlyByLuck(point: Point): boolean {
  const { scenario, antennas, filter, policy } = point;
  const { sectors, subsectors, range, spacing, onGrid, fading, method } = scenario;
  // The plug-in form takes its estimate of α for the truth, and nothing is known of a user's own code.
  if (filter.kind !== "coherent" || filter.gain === "mmse" || typeof method !== "string") return false;
  // Beams that owe nothing to the posterior may leave a direction unheard.
  if (isScan(policy) || policy.kind === "fixed") return false;
  // With no fading, an estimator's prior is not the law of α.
  if (!point.isToldAlpha && fading === "none") return false;
  if (FIELD_NAMES.some((name) => FIELDS[name].misleads && !isDefault(scenario, name))) return false;
  // The response's phase turns by π·spacing·N for each unit of sin θ.
  const phaseStep = Math.PI * spacing * antennas * toRadians(range[1] - range[0]) / (sectors * subsectors);
  const isGridFine = phaseStep ** 2 / 12 < TOLERABLE_SHARPNESS * noiseVariance(pilotSnrOf(scenario), antennas);
  return (onGrid || filter.allowsForGrid || isGridFine) &&
    varianceReductionsOf(scenario, point).includes("posterior risk");
}
