// From the explorer's setting to the library's own trials.
import { type Degrees, horizontal } from "../engine/channel/direction.ts";
import type { Model } from "../engine/learn/model.ts";
import { Random, STREAM } from "../engine/math/random.ts";
import { midpoints } from "../engine/math/sequences.ts";
import type { QueriesSpec } from "../engine/policies/spec.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import { planOf, type Setup } from "../engine/scenario/plan.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { toScenario } from "../engine/scenario/validate.ts";
import type { Experiment } from "../engine/simulate/experiment.ts";
import { recordTrial, type Trace } from "../engine/simulate/trace.ts";
import { formatNumber } from "../engine/support/markup.ts";
import { trueSector } from "../plot/trace_chart.ts";
import { percent } from "./picture/scene.ts";
import { type PlayerName, PLAYERS } from "./players.ts";
import { BOUNDS, type Setting } from "./setting.ts";
import { inStory } from "./story.ts";

/** A flight: its slots, and the rms step as a share of the steady speed. */
const FLIGHT = { slots: 30, jitter: 0.4 };

export function playersOf({ story, a, b }: Setting): PlayerName[] {
  return story > 0 ? [a] : [a, b];
}

export function scenarioFor(name: PlayerName, setting: Setting): Partial<Scenario> {
  const { story, array, snr, antennas, sectors, pilots, speed } = setting;
  const motion = Number((FLIGHT.jitter * speed).toFixed(6)); // it is printed in a command
  const flight = speed > 0 ? { slots: FLIGHT.slots, drift: speed, motion } : {};
  const sizes = array === "panel" ? { panel: "8x8" } : { antennas, sectors };
  const { scenario } = PLAYERS[name];
  return { ...story > 0 ? inStory(scenario) : scenario, snr, ...sizes, pilots, ...flight };
}

/** `trained` gives the questioner's network, and is called only for the method that needs it. */
export function setupFor(given: Partial<Scenario>, trained: () => Model): Setup {
  const plan = planOf(toScenario(given));
  return { ...plan, inputs: "", model: plan.network && trained() };
}

/** In degrees, if it is not left to the trial. The story's games hide it mid-sector, where no beam's edge blurs the answer. */
function placeOf({ story, a, trial, sectors, angle, elevation }: Setting): Degrees | undefined {
  if (angle !== null) return { azimuth: angle, elevation: elevation ?? 0 };
  if (story === 0 || a !== "you") return undefined;
  const [low, high] = BOUNDS.angle;
  return horizontal(midpoints(low, high, sectors)[new Random(story, trial, STREAM.angle).index(sectors)]!);
}

/** The trial of a new drone, which never hides where the last one did. */
export function nextTrial(setting: Setting): number {
  const hiding = (trial: number): number | undefined => placeOf({ ...setting, angle: null, trial })?.azimuth;
  let { trial } = setting;
  do trial = trial % BOUNDS.trial[1] + 1; while (
    hiding(trial) !== undefined && hiding(trial) === hiding(setting.trial)
  );
  return trial;
}

/** The same method with the same beams, and another search. */
function withSearch(experiment: Experiment, search: () => readonly number[]): Experiment {
  const { method } = experiment;
  const policy = { ...method.policy as QueriesSpec, search: "own" } as const;
  return { ...experiment, method: { ...method, policy, own: { name: method.name, search } } };
}

/** The reader's trace has a step for each question that she has asked. */
export async function traceFor(name: PlayerName, setting: Setting, trained: () => Model): Promise<Trace> {
  const { asked, trial } = setting, queries = asked.values(), isReader = name === "you";
  const pilots = isReader ? Math.max(1, asked.length) : setting.pilots;
  const experiment = buildExperiment(setupFor({ ...scenarioFor(name, setting), pilots }, trained));
  const played = isReader ? withSearch(experiment, () => queries.next().value ?? [1]) : experiment;
  const trace = await recordTrial(played, trial, placeOf(setting));
  return isReader ? { ...trace, steps: trace.steps.slice(0, asked.length) } : trace;
}

/** How a game with no rival ended, in a sentence or two. */
export function ending(trace: Trace): string {
  const { posterior } = trace.steps.at(-1)!, sector = trueSector(trace, 1), chance = posterior[sector - 1]!;
  const rivals = posterior.filter((other) => other > chance * (1 - 1e-6)).length - 1;
  const wrong = trace.steps.filter(({ answer, query }) => answer!.yes !== query.includes(sector)).length;
  const lies = wrong === 0 ? "" : ` ${wrong} of the answers ${wrong === 1 ? "was" : "were"} wrong.`;
  const outcome = rivals === 0
    ? "Found it!"
    : Math.max(...posterior) < chance * (1 + 1e-6)
    ? "Still in doubt."
    : "Not found.";
  const hint = rivals > 0 && wrong === 0 ? " Try asking about half of what is left." : "";
  return `${outcome} It was in sector ${sector}, to which you gave ${percent(chance)}.${lies}${hint}`;
}

/** Who ended with more probability on the drone's sector, in a sentence. */
export function verdict(yours: Trace, theirs: Trace): string {
  const sector = trueSector(yours, yours.steps.length);
  const [you, they] = [yours, theirs].map(({ steps }) => steps.at(-1)!.posterior[sector - 1]) as [number, number?];
  const errors = [yours, theirs].map(({ angle, estimate }) => Math.abs(estimate - angle)) as [number, number];
  const lead = Math.abs(errors[0] - errors[1]) > 1e-6 ? errors[1] - errors[0] : you - (they ?? you);
  const outcome = Math.abs(lead) < 1e-6 ? "A tie." : lead > 0 ? "You win!" : "Your rival wins.";
  const odds = they === undefined
    ? ""
    : ` You gave that sector a probability of ${formatNumber(you)}, and your rival ${formatNumber(they)}.`;
  const [yourError, theirError] = errors.map((error) => error.toFixed(2));
  return `${outcome} The drone was in sector ${sector}. You were ${yourError}° off, and your rival ${theirError}°.${odds}`;
}
