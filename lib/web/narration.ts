// The story's text. Whatever it says of the picture is read from what the picture is drawn from.
import { planOf } from "../engine/scenario/plan.ts";
import { TIMINGS } from "../engine/scenario/timing.ts";
import { toScenario } from "../engine/scenario/validate.ts";
import { trueSector } from "../plot/trace_chart.ts";
import { percent, posteriorOf, type Scene } from "./picture/scene.ts";
import { LINK, PILOT_COUNTS, type Results } from "./rounds.ts";
import type { Setting } from "./setting.ts";
import { frontOf, leaderOf, longestPayingDelay, standingsAt, TIE } from "./standings.ts";

/** The sectors in doubt are the fewest that hold this much of the posterior. */
const CREDIBLE = 0.95;
/** In µs. Where two noisy curves cross is known no better. */
const DELAY_ROUNDING = 10;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function firstGame({ sectors, pilots }: Setting): string {
  return `A drone hides in one of ${sectors} sectors. Pick some, and ask: is it there? The station points a beam at ` +
    `them and listens. The bars show the chance of each sector. You can always find it in ${pilots} questions. How?`;
}

export function noisyGame({ pilots, asked }: Setting, scene: Scene): string {
  const zeros = posteriorOf(scene).filter((chance) => percent(chance) === "0%").length, left = pilots - asked.length;
  const bars = scene.pilot === 0
    ? "The more noise, the less an answer moves them."
    : zeros === 0
    ? "No bar is at zero: they only lean."
    : `The answers have all but ruled out ${counted(zeros, "sector")}, shown as 0%. More noise makes that harder.`;
  return "Noise can pass for the drone, or drown it, so an answer can be wrong. A wide beam is a weak one. " +
    `The bars are called the posterior. ${bars} You have ${counted(left, "question")} left.`;
}

export function ruleGame(_: Setting, { trace }: Scene): string {
  const { steps } = trace, sector = trueSector(trace, 1), { posterior } = steps.at(-1)!;
  const wrong = steps.filter(({ answer, query }) => answer!.yes !== query.includes(sector));
  const answers = wrong.length === 0
    ? "no answer is wrong"
    : wrong.length === 1
    ? `answer ${wrong[0]!.pilot} is wrong`
    : `${wrong.length} answers are wrong, first answer ${wrong[0]!.pilot}`;
  const isFound = posterior.every((chance, i) => i === sector - 1 || chance < posterior[sector - 1]!);
  const end = !isFound ? "does not single out" : wrong.length > 0 ? "comes back to" : "finds";
  return "The rule sortPM takes the likeliest sectors until they hold half of the chance, and asks about those. " +
    `In this game ${answers}, and the search ${end} the drone's sector. Press Play, and then try new drones.`;
}

function sectorsInDoubt(posterior: readonly number[]): number {
  let held = 0;
  return 1 + posterior.toSorted((a, b) => b - a).findIndex((chance) => (held += chance) >= CREDIBLE);
}

export function fullMeasurement({ pilots }: Setting, scene: Scene): string {
  const kept = scene.trace.readsPhase
    ? "Now it keeps the size and phase, which tell where in the beam the drone is."
    : "Now it keeps only whether y was loud, and drops the size and phase.";
  const doubt = counted(sectorsInDoubt(posteriorOf(scene)), "sector");
  return `The station hears a complex number, y. ${kept} After ${scene.pilot} of ${pilots} questions, ` +
    `${percent(CREDIBLE)} of the chance lies in ${doubt}. Play them all, and then change what it keeps.`;
}

export function wholeSky(_: Setting, { trace: { elevation, centres } }: Scene): string {
  return "A line of antennas tells only left from right. A panel also tells up from down. " +
    (elevation
      ? `This panel plays the same game over ${centres.length} patches of sky, and the dots show the posterior.`
      : `This line has ${centres.length} sectors, and the bars show the posterior. Choose the panel to see the sky.`);
}

export function raceInTime(results: Results, delay: number): string {
  const rounds = "A round is a set of beams chosen before any is heard, and ends in a wait for feedback. " +
    `The rest of a ${LINK.frameUs / 1000} ms frame carries data.`;
  const standings = standingsAt(results, delay);
  const front = frontOf(standings).map(({ scheme }) => scheme.phrase);
  if (front.length === 0) return `${rounds} Running the first trials at ${String(results.snr).replace("-", "−")} dB…`;
  const names = new Intl.ListFormat("en-GB").format(front);
  const lead = front.length > 1 ? `${names} tie` : `the lead goes to ${names}`;
  const share = percent(leaderOf(standings).netRate / results.genieRate!);
  return `${rounds} ${results.isDone ? "At" : "So far, at"} a delay of ${delay} µs, ${lead}, ` +
    `with ${share} of the genie's rate. ${whetherAdaptingPays(results)}`;
}

function whetherAdaptingPays(results: Results): string {
  const longest = longestPayingDelay(results);
  if (longest === undefined) return "One round wins or ties at every delay, so adapting does not pay at this SNR.";
  const rounded = DELAY_ROUNDING * Math.round(longest / DELAY_ROUNDING);
  const limit = longest < DELAY_ROUNDING ? `under ${DELAY_ROUNDING}` : `up to about ${rounded}`;
  return `Here adapting pays only at delays ${limit} µs, and 5G NR waits ${TIMINGS.nr.delayUs} µs.`;
}

export function raceConditions(): string {
  const { told } = planOf(toScenario(LINK));
  return `${LINK.antennas} antennas, and one Rayleigh path that stands still. A pilot is NR's: it lasts ` +
    `${LINK.pilotUs} µs, and is heard ${LINK.pilotGain} dB above the SNR, which is the data's. NR's frame is ` +
    `${TIMINGS.nr.frameUs / LINK.frameUs} times as long. All four hear every y with its phase, which an NR report ` +
    `does not hold, and estimate from them all. All are told the same (${told}), but not the path's gain. ` +
    `Each has its best count of pilots, from ${PILOT_COUNTS[0]} to ${PILOT_COUNTS.at(-1)}. ` +
    `A lead under ${percent(TIE)} is a tie. The genie is told the channel, and sends no pilot.`;
}
