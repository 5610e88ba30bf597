/// <reference lib="dom" />
// The chapter on rounds: a frame for each scheme, above the chart of net rates.
import { raceCommands } from "../commands.ts";
import { counted, raceConditions, raceInTime } from "../narration.ts";
import { percent } from "../picture/scene.ts";
import { timelineMarkup } from "../picture/timeline.ts";
import { noResults, type Results, type Scheme, SCHEMES } from "../rounds.ts";
import { rateText, roundsChart } from "../rounds_chart.ts";
import type { Setting } from "../setting.ts";
import { frontOf, type Standing, standingsAt } from "../standings.ts";
import { byId, drawChart, element } from "./elements.ts";
import { startRacer } from "./race_worker.ts";
import { drawCommands } from "./repeating.ts";

let results: Results | undefined;
let delay = 0;
let order: ReturnType<typeof startRacer> | undefined;

function laneOf({ label, colour }: Scheme, ...cells: HTMLElement[]): HTMLElement {
  const lane = element("div", { className: "lane" }, element("b", {}, label), ...cells);
  lane.style.setProperty("--side", colour);
  return lane;
}

function runningLane(standing: Standing, isLeader: boolean): HTMLElement {
  const { scheme, pilots, rounds, netRate, outage } = standing;
  const inRounds = element("span", { className: "round-count" }, `, ${counted(rounds, "round")}`);
  const lane = laneOf(
    scheme,
    element("span", {}, `${pilots} pilots`, inRounds),
    element("span", { className: "rate" }, rateText(netRate), element("span", { className: "unit" }, " bit/s/Hz")),
    element("span", { className: "outage" }, `outage ${percent(outage)}`),
  );
  lane.classList.toggle("leader", isLeader);
  lane.insertAdjacentHTML("beforeend", timelineMarkup(standing, delay));
  return lane;
}

function waitingLane(scheme: Scheme): HTMLElement {
  return laneOf(scheme, element("span", {}, scheme.designs ? "designing its beams…" : ""));
}

export function drawRace(): void {
  if (!results) return;
  const standings = standingsAt(results, delay);
  const front = frontOf(standings);
  const lanes = SCHEMES.map((scheme) => {
    const standing = standings.find((each) => each.scheme === scheme);
    return standing ? runningLane(standing, front.includes(standing)) : waitingLane(scheme);
  });
  byId("text").textContent = raceInTime(results, delay);
  byId("conditions").textContent ||= raceConditions();
  byId("lanes").replaceChildren(...lanes);
  drawChart(byId("rates"), roundsChart(results, delay));
  drawCommands("Repeat these runs", raceCommands(results, delay));
}

/** Results of an earlier order may still be on their way. */
function receive(latest: Results): void {
  if (latest.snr !== results?.snr || latest.trials === 0) return;
  results = latest;
  drawRace();
}

/** Goes on with the race that is under way if only the delay has changed. */
export function showRace(setting: Setting): void {
  delay = setting.delay;
  if (results?.snr !== setting.snr) {
    results = noResults(setting.snr);
    order ??= startRacer(receive);
    order(setting.snr);
  }
  drawRace();
}

export function dropRace(): void {
  if (results) order?.(null);
  results = undefined;
}
