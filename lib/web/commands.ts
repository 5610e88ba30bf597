// The commands that compute again, in a terminal, what the page shows.
import type { Scenario } from "../engine/scenario/scenario.ts";
import { spell } from "../engine/support/markup.ts";
import { writeSetting } from "./link.ts";
import { playersOf, scenarioFor } from "./match.ts";
import { PLAYERS } from "./players.ts";
import { GENIE, LINK, type Results } from "./rounds.ts";
import type { Setting } from "./setting.ts";
import { standingsAt } from "./standings.ts";

export interface Command {
  /** What it prints. */
  readonly caption: string;
  readonly line: string;
}

/** Beyond this trial, a row for each of those before would be slow and long. */
const MOST_ROWS = 1000;

function simulate(scenario: Partial<Scenario>): string {
  const flags = Object.entries(scenario).map(([name, value]) =>
    `--${spell(name, "-")}${value === true ? "" : `=${value}`}`
  );
  return `deno task simulate ${flags.join(" ")}`;
}

export function trialCommands(setting: Setting): Command[] {
  const { a, angle, trial, story } = setting;
  // `simulate` can neither place the drone nor ask the reader's questions.
  if (a === "you" || angle !== null || trial > MOST_ROWS) {
    return [{ caption: "Every pilot of this trial", line: `deno run -A lib/web/repeat.ts "${writeSetting(setting)}"` }];
  }
  return playersOf(setting).map((name) => ({
    caption: `${story > 0 ? "The" : `${PLAYERS[name].label}: the`} last row is trial ${trial}, after its last pilot`,
    line: `${simulate({ ...scenarioFor(name, setting), trials: trial })} --per-trial`,
  }));
}

export function raceCommands(results: Results, delayUs: number): Command[] {
  const { snr, trials } = results;
  if (trials === 0) return [];
  const schemes = standingsAt(results, delayUs).map(({ scheme, pilots }) => ({
    caption: `${scheme.label}: see the columns net_rate and lost_rate, which is the outage`,
    line: simulate({ ...scheme.scenario, pilots, ...LINK, snr, delayUs, trials }),
  }));
  const genie = { caption: "The genie: see the column net_rate", line: simulate({ ...GENIE, ...LINK, snr, trials }) };
  return [...schemes, genie];
}
