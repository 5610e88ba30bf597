// The story's text. Whatever it says of the picture is read from what the picture is drawn from.
import { trueSector } from "../plot/trace_chart.ts";
import { percent, posteriorOf, type Scene } from "./picture/scene.ts";
import { frontOf, LINK, type Race } from "./rounds.ts";
import { BOUNDS, type Setting } from "./setting.ts";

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

export function raceInTime(race: Race, delay: number): string {
  const rounds = "A round is a set of beams chosen before any is heard, and each ends in a wait for feedback. " +
    `sortPM waits after every pilot, and a sweep only once. The rest of a ${
      LINK.frameUs / 1000
    } ms frame carries data.`;
  if (race.trials === 0) return `${rounds} Running the first trials at ${race.snr} dB…`;
  const front = frontOf(race.standings(delay)).map(({ scheme }) => scheme.phrase), from = race.overtakingDelay();
  const lead = `${new Intl.ListFormat("en-GB").format(front)} ${front.length > 1 ? "tie" : "leads"}`;
  const overtaking = from === undefined
    ? `has not overtaken by ${BOUNDS.delay[1]} µs`
    : from === 0
    ? "is behind at no delay"
    : `overtakes at about ${DELAY_ROUNDING * Math.max(1, Math.round(from / DELAY_ROUNDING))} µs`;
  const [opening, subject] = race.isDone ? ["At", "The sweep"] : ["So far, at", "So far, the sweep"];
  return `${rounds} ${opening} a delay of ${delay} µs, ${lead}. ${subject} ${overtaking}.`;
}
