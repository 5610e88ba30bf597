/// <reference lib="dom" />
// The explorer: every change makes a new setting, and the page is drawn from that.
import { fromBase64 } from "../../io/base64.ts";
import type { Model } from "../../learn/model.ts";
import { decodeModel } from "../../learn/model_file.ts";
import { clamp } from "../../math/sequences.ts";
import { steadyCharts } from "../../plot/steady_charts.ts";
import { COLOURS } from "../../plot/theme.ts";
import { trueAngle } from "../../plot/trace_chart.ts";
import { trackChart } from "../../plot/track_chart.ts";
import type { Trace } from "../../simulate/trace.ts";
import { scenarioFor, traceFor, verdict } from "../match.ts";
import { type PlayerName, PLAYERS } from "../players.ts";
import { BOUNDS, readSetting, type Setting, settle, writeSetting } from "../setting.ts";
import { drawCurve, fillCurve } from "./curve.ts";
import { byId, drawChart, element, setAttributes } from "./elements.ts";
import { drawGame, watchGame } from "./game.ts";
import { drawScene, watchDrone } from "./scene.ts";

const SIDE_COLOURS = [COLOURS.blue, COLOURS.green];
const NUMBERS = ["snr", "antennas", "sectors", "pilots", "speed"] as const;
/** In milliseconds, for each pilot. */
const PACE = { hovering: 900, flying: 120 };

let setting: Setting, traces: Trace[] = [], model: Model | undefined, timer: ReturnType<typeof setInterval> | undefined;

function trained(): Model {
  return model ??= decodeModel("the trained questioner", fromBase64(byId("weights").textContent!));
}

function lastStep(): number {
  return setting.a === "you" ? traces[0]!.steps.length : Math.max(...traces.map(({ steps }) => steps.length));
}

/** While the reader plays, nothing may give the drone away. */
function isSecret(): boolean {
  return setting.a === "you" && setting.asked.length < setting.pilots;
}

function drawSide(trace: Trace, side: number): void {
  const box = byId(`side-${side}`), width = box.clientWidth, pilot = Math.min(setting.step, trace.steps.length);
  const heading = element("h2", {}, PLAYERS[side === 0 ? setting.a : setting.b].label), hidesTruth = isSecret();
  if (pilot === 0 || (hidesTruth && side === 1)) {
    const wait = side === 0
      ? "Ask your first question."
      : "It meets the same drone and noise. You will see how when you have finished.";
    return box.replaceChildren(heading, element("p", {}, wait));
  }
  const charts = steadyCharts(trace, pilot, { colour: SIDE_COLOURS[side], hidesTruth, width, height: 180 });
  if (setting.speed > 0) {
    charts.unshift(trackChart(trace, { title: "The flight", height: 220, upTo: pilot, colour: SIDE_COLOURS[side] }));
  }
  const { estimate } = trace.steps[pilot - 1]!, error = Math.abs(estimate - trueAngle(trace, pilot));
  const result = element("p", { className: "result" }, hidesTruth ? "" : `The estimate is ${error.toFixed(2)}° off.`);
  result.dataset.estimate = String(estimate);
  box.replaceChildren(heading, ...charts.map((chart) => drawChart(chart, width)), result);
}

function drawStep(wanted: number): void {
  const step = clamp(wanted, 1, Math.max(1, lastStep())), slot = traces[0]!.steps[step - 1]?.slot ?? 1;
  setting = { ...setting, step };
  Object.assign(byId("step"), { max: lastStep(), value: step });
  byId("status").textContent = lastStep() === 0
    ? ""
    : `Pilot ${step} of ${lastStep()}${setting.speed > 0 ? `, slot ${slot}` : ""}`;
  drawScene(
    [traces[0], isSecret() ? undefined : traces[1]],
    step,
    isSecret() ? undefined : trueAngle(traces[0]!, step),
  );
  traces.forEach(drawSide);
  if (!timer) history.replaceState(null, "", writeSetting(setting));
}

async function show({ setting: next, notes }: ReturnType<typeof settle>): Promise<void> {
  pause();
  const { a, b } = setting = next, isGame = a === "you";
  const made = await Promise.all([a, b].map((name) => traceFor(name, next, trained)));
  if (setting !== next) return;
  traces = made;
  for (const name of ["a", "b", ...NUMBERS] as const) byId<HTMLInputElement>(name).value = String(next[name]);
  for (const name of NUMBERS) byId(`${name}-value`).textContent = String(next[name]).replace("-", "−");
  const isIdle = next.speed === 0 && [a, b].includes("neighbours");
  byId("notes").textContent = [
    ...notes,
    isIdle ? "Neighbouring pencils act only in flight: give the drone a speed." : "",
  ].join(" ");
  byId("game").hidden = !isGame;
  byId("verdict").textContent = isGame && !isSecret() ? verdict(made[0]!, made[1]!) : "";
  if (isGame) drawGame(made[0]!, next.pilots);
  drawStep(next.step);
  const rivals = [a, b].map((name, side) => ({
    label: PLAYERS[name].label,
    colour: SIDE_COLOURS[side]!,
    scenario: { ...scenarioFor(name, next), snr: 0 },
  }));
  await fillCurve(rivals.slice(Number(isGame)), trained);
}

/** Any change but a new question starts the game again. */
function change(changes: Partial<Setting>): void {
  show(settle({ ...setting, asked: [], ...changes }));
}

function pause(): void {
  clearInterval(timer);
  timer = undefined;
  byId("play").textContent = "Play";
}

function go(step: number): void {
  pause();
  drawStep(step);
}

function play(): void {
  if (timer) return go(setting.step);
  if (setting.step >= lastStep()) drawStep(1);
  byId("play").textContent = "Pause";
  const next = (): void => (setting.step + 1 >= lastStep() ? go : drawStep)(setting.step + 1);
  timer = setInterval(next, setting.speed > 0 ? PACE.flying : PACE.hovering);
}

for (const side of ["a", "b"] as const) {
  const menu = byId<HTMLSelectElement>(side), names = Object.keys(PLAYERS).slice(Number(side === "b")) as PlayerName[];
  menu.append(...names.map((name) => new Option(PLAYERS[name].label, name)));
  menu.onchange = () => change({ [side]: menu.value });
}
for (const name of NUMBERS) {
  const [min, max, step] = BOUNDS[name], slider = byId<HTMLInputElement>(name);
  setAttributes(slider, { min, max, step });
  slider.oninput = () => change({ [name]: slider.valueAsNumber });
}
byId("again").onclick = () => change({ trial: setting.trial % BOUNDS.trial[1] + 1, angle: null, step: 1 });
byId("yourself").onclick = () =>
  change({
    a: "you",
    b: "lws-1bit",
    antennas: 16,
    sectors: 16,
    pilots: 8,
    snr: 10,
    speed: 0,
    angle: null,
    trial: setting.trial % BOUNDS.trial[1] + 1,
  });
byId("back").onclick = () => go(setting.step - 1);
byId("next").onclick = () => go(setting.step + 1);
byId("play").onclick = play;
byId("step").oninput = () => go(byId<HTMLInputElement>("step").valueAsNumber);
watchDrone((angle) => setting.a !== "you" && change({ angle, ...setting.speed > 0 && { step: 1 } }));
watchGame((query) => change({ asked: [...setting.asked, query], step: setting.asked.length + 1 }));
addEventListener("hashchange", () => show(readSetting(location.hash)));
addEventListener("resize", () => {
  traces.forEach(drawSide);
  drawCurve();
});
show(readSetting(location.hash));
