// Warnings for a scenario that runs, but hardly asks what its author meant.
import { toRadians } from "../math/units.ts";
import { quote } from "../support/errors.ts";
import { excessOf } from "./cost.ts";
import { FIELDS } from "./fields.ts";
import { panelOf, shapeOf } from "./geometry.ts";
import { keepsSectors } from "./grid.ts";
import { profileOf } from "./plan.ts";
import { hasPeer, listensAgain, methodName, roundsOf, type Scenario } from "./scenario.ts";

/** From this rms step on, in degrees, a beam that asks by its phase is no longer understood. */
const RANDOM_PHASE = 90;

export function pitfallOf(scenario: Scenario): string | undefined {
  const { slots, slotPilots, newPhase, paths, tracking, pathCount, fading } = scenario, name = methodName(scenario);
  const { design, asked, choices, reads, keepsPosterior, findsPaths } = profileOf(scenario),
    readsPhase = reads.has("phase");
  if (design.inOneSlot && slots === 1 && !listensAgain(scenario)) {
    return `${name} ${design.inOneSlot}; give ${hasPeer(scenario) ? "three turns or more" : "slots"}`;
  }
  if (listensAgain(scenario) && !design.inOneSlot && !reads.has("tracking")) {
    return `${name} keeps nothing from turn to turn, so each end's last turn alone counts; give it two turns`;
  }
  if (choices.rule !== asked.rule || (readsPhase && asked.rule !== "full")) {
    return `${name} does not keep to the rule ${quote(asked.rule)}: ` +
      `it reads ${readsPhase ? "phases" : "whole powers"}, and its rows are not labelled with that rule`;
  }
  const rounds = reads.has("rounds") ? scenario.rounds : null,
    turns = Math.max(2, scenario.turns.filter(Boolean).length);
  if (rounds !== null && hasPeer(scenario) && rounds < turns) {
    return `rounds counts both ends, and each turn needs one, so ${rounds} becomes ${turns}; mean_rounds has those that were run`;
  }
  if (rounds !== null && rounds > scenario.pilots) {
    return "a round needs a pilot, so there are no more rounds than pilots; mean_rounds has those that were run";
  }
  if (reads.has("search") && scenario.search !== null && (roundsOf(scenario) ?? Infinity) < scenario.pilots) {
    return "the search chooses the query only in a round of one pilot; larger rounds ask the bits of a Gray code";
  }
  const hearsLaterPhases = slots > 1 && readsPhase && reads.has("tracking");
  const learnsPhase = (hearsLaterPhases && tracking && !reads.has("alpha")) || reads.has("phase between pilots");
  if (slots > 1 && learnsPhase && (newPhase || paths !== null) && slotPilots === 1) {
    return "with a new phase in each slot, the one pilot goes to learning it, and a moving target is soon lost; " +
      "give two pilots a slot, or use the method noncoherent";
  }
  if (slots > 1 && learnsPhase && hasPeer(scenario) && slotPilots < 4) {
    return "each turn begins with a new phase, and an end's one pilot goes to learning it; give four pilots a slot or more";
  }
  if (readsPhase && keepsPosterior && !findsPaths && design.composition?.rule && scenario.phaseDrift >= RANDOM_PHASE) {
    return `${name} needs the phase, and a drift of ${scenario.phaseDrift}° a pilot leaves little of it; use the method noncoherent`;
  }
  if (scenario.channel !== null && !shapeOf(scenario).elevation && scenario.range[0] * scenario.range[1] > 0) {
    return "a line sees a cluster below the horizon nearer to broadside than its azimuth, so some truths lie outside " +
      "this range; include 0°, or give a panel";
  }
  if (panelOf(scenario)?.columns === 1) {
    return "one column senses only the elevation, yet the loss counts the azimuth too; go by the gain";
  }
  if (pathCount > 1 && fading === "none") {
    return "with no fading the paths are equally strong, and the loss is scored against the first; go by the gain";
  }
}

/** From this step between hypotheses on, in beamwidths, a path can fall between them unheard. */
const COARSE = 0.9;

/** From this step between sector centres on, in beamwidths, a pencil on the nearest loses over 2 dB on average. */
const COARSE_SECTORS = 1.5;

/** A warning if the posterior is over whole sectors, and those lie `step` beamwidths apart. */
function coarseSectors(scenario: Scenario, antennas: number, step: number, more: string): string | undefined {
  if (step < COARSE_SECTORS || !keepsSectors(scenario)) return undefined;
  return `the sectors are coarser than the beam of ${antennas} antennas: ${methodName(scenario)} tells only ` +
    `sectors apart, and those lie ${step.toFixed(1)} beamwidths apart, so its final beam may miss ` +
    `a path that it has found; give ${more}`;
}

/** A warning if the grid that the user has set is too coarse for the array. */
export function coarseGrid(scenario: Scenario, antennas: number): string | undefined {
  if (scenario.onGrid || !(profileOf(scenario).reads.has("hypotheses") || hasPeer(scenario))) return undefined;
  const { sectors, subsectors, spacing } = scenario, { elevation } = shapeOf(scenario), panel = panelOf(scenario);
  const stepAlong = (
    { range: [low, high], sectors }: Pick<Scenario, "range" | "sectors">,
    elements: number,
  ): number => {
    const nearest = low < 0 && high > 0 ? 1 : Math.max(...[low, high].map((end) => Math.abs(Math.cos(toRadians(end)))));
    return elements * spacing * nearest * toRadians(high - low) / (sectors * subsectors);
  };
  const side = Math.sqrt(antennas), across = stepAlong(scenario, elevation ? panel?.columns ?? side : antennas);
  const up = elevation ? stepAlong(elevation, panel?.rows ?? side) : 0, step = Math.max(across, up);
  if (step < COARSE) {
    const [flag, count] = up > across ? ["elevation-sectors", elevation!.sectors] : ["sectors", sectors];
    return coarseSectors(scenario, antennas, step * subsectors, `--${flag} ${Math.ceil(step * subsectors) * count}`);
  }
  const finer = { ...scenario, subsectors: Math.ceil(4 * step * subsectors) };
  const moreSectors = { ...scenario, sectors: Math.ceil(4 * step) * sectors };
  const remedies = ([[moreSectors, "sectors"], [finer, "subsectors"]] as const).slice(up < COARSE ? 0 : 1)
    .filter(([each, name]) => FIELDS[name].schema.safeParse(each[name]).success && !excessOf(each, antennas))
    .map(([each, name]) => `--${name} ${each[name]}`);
  const remedy = remedies.length > 0 ? `give ${remedies.join(", or ")}` : "narrow the range";
  return `the grid is coarser than the beam of ${antennas} antennas: its hypotheses lie ` +
    `${step.toFixed(1)} beamwidths apart, so a path between them is missed; ${remedy}`;
}
