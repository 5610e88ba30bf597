// From the explorer's setting to the library's own trials.
import { formatNumber } from "../io/markup.ts";
import type { Model } from "../learn/model.ts";
import { trueSector } from "../plot/trace_chart.ts";
import { profileOf } from "../scenario/profile.ts";
import { resolve } from "../scenario/resolve.ts";
import type { Scenario } from "../scenario/scenario.ts";
import type { Setup } from "../scenario/setup.ts";
import { toScenario } from "../scenario/validate.ts";
import { recordTrial, type Trace } from "../simulate/trace.ts";
import { type PlayerName, PLAYERS } from "./players.ts";
import type { Setting } from "./setting.ts";

/** A flight: its slots, and the rms step as a share of the steady speed. */
const FLIGHT = { slots: 30, jitter: 0.4 };

export function scenarioFor(name: PlayerName, { snr, antennas, sectors, pilots, speed }: Setting): Partial<Scenario> {
  const flight = speed > 0 ? { slots: FLIGHT.slots, drift: speed, motion: FLIGHT.jitter * speed } : {};
  return { ...PLAYERS[name].scenario, snr, antennas, sectors, pilots, ...flight };
}

/** `trained` gives the questioner's network, and is called only for the method that needs it. */
export function setupFor(given: Partial<Scenario>, trained: () => Model): Setup {
  const scenario = toScenario(given), model = profileOf(scenario).design.network && trained();
  return { scenario, antennas: scenario.antennas!, inputs: "", model };
}

/** The reader's trace has a step for each question that she has asked. */
export async function traceFor(name: PlayerName, setting: Setting, trained: () => Model): Promise<Trace> {
  const { asked, trial, angle } = setting, queries = asked.values();
  const own = { method: { name: "You", search: () => queries.next().value ?? [1] }, pilots: Math.max(1, asked.length) };
  const setup = setupFor({ ...scenarioFor(name, setting), ...name === "you" && own }, trained);
  const trace = await recordTrial(resolve(setup), trial, angle ?? undefined);
  return name === "you" ? { ...trace, steps: trace.steps.slice(0, asked.length) } : trace;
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
  return `${outcome} The drone was in sector ${sector}. You were ${errors[0].toFixed(2)}° off, and your rival ${
    errors[1].toFixed(2)
  }°.${odds}`;
}
