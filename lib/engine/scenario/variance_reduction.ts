// Which techniques of variance reduction a scenario gets. docs/model.md describes them.
import { noiseVariance } from "../channel/fading.ts";
import { toRadians } from "../math/units.ts";
import type { VarianceReduction } from "../simulate/experiment.ts";
import { isDefault } from "./defaults.ts";
import { FIELD_NAMES, FIELDS } from "./fields.ts";
import { profileOf } from "./plan.ts";
import { hasPeer, type Scenario } from "./scenario.ts";

/** For each technique, why it does not apply; or nothing if it does. */
function obstacles(scenario: Scenario): Record<VarianceReduction, string | undefined> {
  const { fading, paths, array, onGrid, range, slots, pathCount } = scenario,
    isBound = !profileOf(scenario).hasBeams;
  const first = (...causes: [boolean, string][]): string | undefined => causes.find(([holds]) => holds)?.[1];
  return {
    "posterior risk": first(
      [isBound, "the bound has no beams"],
      [slots > 1, "the target moves"],
      [hasPeer(scenario), "the other end's angle is unknown too"],
      [paths !== null, "traced angles have no known law"],
      [scenario.channel !== null, "clusters have no one path to place"],
      [scenario.element !== "isotropic" && !onGrid, "it needs elements that hear all round"],
      [array !== null && !onGrid, "it needs the elements on a line or a panel"],
      [!onGrid && (range[0] < -90 || range[1] > 90), "the range reaches behind the array"],
    ),
    "deep fades": first(
      [fading === "none", "there is no fading"],
      [pathCount > 1, "several paths seldom fade together"],
    ),
    "loud noise": first(
      [isBound, "the bound has no beams"],
      [slots > 1, "a track has too many pilots for it"],
      [hasPeer(scenario), "two ends listen"],
      [fading === "rayleigh" && pathCount === 1, "deep fades cause nearly all the errors"],
    ),
  };
}

function isSampledRarely(scenario: Scenario): boolean {
  return scenario.sampling === "rare" && !profileOf(scenario).design.bound;
}

export function varianceReductionsOf(scenario: Scenario): VarianceReduction[] {
  if (!isSampledRarely(scenario)) return [];
  return Object.entries(obstacles(scenario)).flatMap(([technique, obstacle]) =>
    obstacle ? [] : [technique as VarianceReduction]
  );
}

/** A sentence on each of these techniques that `rare` sampling must leave out. */
export function leftOut(scenario: Scenario, varianceReductions: readonly VarianceReduction[]): string[] {
  const causes = obstacles(scenario),
    lacking = isSampledRarely(scenario) ? varianceReductions.filter((technique) => causes[technique]) : [];
  return lacking.map((technique) => `rare sampling leaves out ${technique}, since ${causes[technique]}`);
}

/** A likelihood may be this much sharper than its grid, in variance, before it starts to reject the truth. */
const TOLERABLE_SHARPNESS = 10;

/**
 * Whether the receiver's posterior is the true one. It then errs wildly only through bad luck with the noise or the
 * fade, which is what rare sampling seeks out. Any other receiver may have blind spots that no luck is needed for.
 */
export function errsOnlyByLuck(scenario: Scenario, antennas: number): boolean {
  const { snr, sectors, subsectors, range, spacing, onGrid, fading } = scenario;
  const { parts, choices, reads } = profileOf(scenario);
  const isMisled = FIELD_NAMES.some((name) => !FIELDS[name].keepsExact && !isDefault(scenario, name));
  // The response's phase turns by π·spacing·N for each unit of sin θ.
  const gridVariance = (Math.PI * spacing * antennas * toRadians(range[1] - range[0]) / (sectors * subsectors)) ** 2 /
    12;
  const fitsGrid = onGrid || choices.allowsForGrid || gridVariance < TOLERABLE_SHARPNESS * noiseVariance(snr, antennas);
  const knowsGain = reads.has("alpha") || fading !== "none"; // with no fading, an estimator's prior is not α's law
  return parts.some(({ isExact }) => isExact) && !isMisled && knowsGain && fitsGrid &&
    varianceReductionsOf(scenario).includes("posterior risk");
}
