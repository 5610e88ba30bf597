/// <reference lib="dom" />
// The chapter on rounds: a frame for each scheme, above the chart of net rates.
import { planOf } from "../../engine/scenario/plan.ts";
import { toScenario } from "../../engine/scenario/validate.ts";
import { raceCommands } from "../commands.ts";
import { counted, raceInTime } from "../narration.ts";
import { timelineMarkup } from "../picture/timeline.ts";
import { frontOf, LINK, PILOT_COUNTS, Race, SCHEMES, type Standing, SWEEP } from "../rounds.ts";
import { roundsChart } from "../rounds_chart.ts";
import type { Setting } from "../setting.ts";
import { workOn } from "./background.ts";
import { byId, drawChart, element } from "./elements.ts";
import { drawCommands } from "./repeating.ts";

const CONDITIONS = `${LINK.antennas} antennas, one Rayleigh path, and pilots of ${LINK.pilotUs} µs. The sweep is ` +
  "fitted: all three keep the same kind of posterior, from y with its phase, and end on its peak. " +
  `All are told the same (${planOf(toScenario({ ...LINK, ...SWEEP.scenario })).told}), but not the path's gain. ` +
  `Each has its best count of pilots, from ${PILOT_COUNTS[0]} to ${PILOT_COUNTS.at(-1)}.`;

let race: Race | undefined, delay = 0;

function laneOf(standing: Standing, isLeader: boolean): HTMLElement {
  const { scheme: { label, colour }, pilots, rounds, netRate } = standing;
  const lane = element(
    "div",
    { className: isLeader ? "lane leader" : "lane" },
    element("b", {}, label),
    element("span", {}, `${pilots} pilots, ${counted(rounds, "round")}`),
    element("span", { className: "rate" }, `${netRate.toFixed(2)} bit/s/Hz`),
  );
  lane.style.setProperty("--side", colour);
  lane.insertAdjacentHTML("beforeend", timelineMarkup(standing, delay));
  return lane;
}

function waitingLanes(): HTMLElement[] {
  return SCHEMES.map(({ label }) => element("div", { className: "lane" }, element("b", {}, label)));
}

export function drawRace(): void {
  if (!race) return;
  const standings = race.standings(delay);
  const lanes = standings.map((standing) => laneOf(standing, frontOf(standings).includes(standing)));
  byId("text").textContent = raceInTime(race, delay);
  byId("conditions").textContent = CONDITIONS;
  byId("lanes").replaceChildren(...lanes.length > 0 ? lanes : waitingLanes());
  drawChart(byId("rates"), roundsChart(race, delay));
  drawCommands("Repeat these runs", raceCommands(race, delay));
}

/** Goes on with the race that is under way if only the delay has changed. */
export async function showRace(setting: Setting): Promise<void> {
  delay = setting.delay;
  if (race?.snr === setting.snr) return drawRace();
  const begun = race = new Race(setting.snr);
  await workOn(begun, () => race === begun, drawRace);
}

export function dropRace(): void {
  race = undefined;
}
