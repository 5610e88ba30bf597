/// <reference lib="dom" />
// The explorer: every change makes a new setting, and the page is drawn from that.
import type { Model } from "../../engine/learn/model.ts";
import { decodeModel } from "../../engine/learn/model_file.ts";
import { clamp, sum } from "../../engine/math/sequences.ts";
import type { Trace } from "../../engine/simulate/trace.ts";
import { fromBase64 } from "../../engine/support/base64.ts";
import { trackChart } from "../../plot/track_chart.ts";
import { trialCommands } from "../commands.ts";
import { readSetting, writeSetting } from "../link.ts";
import { ending, playersOf, scenarioFor, traceFor, verdict } from "../match.ts";
import { percent, posteriorOf, type Scene } from "../picture/scene.ts";
import { type PlayerName, PLAYERS } from "../players.ts";
import { type Setting, settle } from "../setting.ts";
import { CHAPTERS, ROUNDS_CHAPTER } from "../story.ts";
import { keepAddress } from "./address.ts";
import { drawBoard, drawKey, pictureOf } from "./board.ts";
import { drawControls, watchControls } from "./controls.ts";
import { drawCurve, fillCurve } from "./curve.ts";
import { watchDrone } from "./drone.ts";
import { byId, drawChart } from "./elements.ts";
import { Picker } from "./game.ts";
import { drawRace, dropRace, showRace } from "./race.ts";
import { IS_WORKER, serveRaces } from "./race_worker.ts";
import { drawCommands } from "./repeating.ts";

const MOVES: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

/** ← and → step through the pilots. A menu keeps ↑ and ↓, and a slider, the drone and the fan keep all their keys. */
function watchArrows(stepBy: (move: number) => void): void {
  addEventListener("keydown", (event) => {
    const move = MOVES[event.key];
    const isChord = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    const isTaken = event.defaultPrevented || event.target instanceof HTMLInputElement;
    if (move === undefined || isChord || isTaken || document.querySelector(":popover-open")) return;
    event.preventDefault();
    stepBy(move);
  });
}

const SIDE_COLOURS = ["var(--first)", "var(--second)"];
/** In milliseconds, for each pilot. */
const PACE = { hovering: 1100, flying: 120 };

let setting: Setting, traces: Trace[] = [], model: Model | undefined, timer: ReturnType<typeof setInterval> | undefined;
let picker: Picker;

function trained(): Model {
  return model ??= decodeModel("the trained questioner", fromBase64(byId("weights").textContent!));
}

function lastStep(): number {
  return setting.a === "you" ? traces[0]!.steps.length : Math.max(...traces.map(({ steps }) => steps.length));
}

function isPlaying(): boolean {
  return setting.a === "you" && setting.asked.length < setting.pilots;
}

function sceneOf(side: number): Scene {
  const trace = traces[side]!, isSecret = isPlaying();
  const pilot = isSecret && side === 1 ? 0 : Math.min(setting.step, trace.steps.length);
  return { trace, pilot, isSecret, picked: isSecret && side === 0 ? picker.picked : undefined };
}

function remarkOn(name: PlayerName, { trace, pilot, isSecret }: Scene): string | undefined {
  if (isSecret && name !== "you") return "waits for you";
  return name === "neighbours" && !trace.steps[pilot - 1]?.slot ? "by the weighted beam until it flies" : undefined;
}

function drawStep(wanted: number): void {
  const step = isPlaying() ? lastStep() : clamp(wanted, 0, lastStep()), slot = traces[0]!.steps[step - 1]?.slot ?? 1;
  setting = { ...setting, step };
  Object.assign(byId("step"), { max: lastStep(), value: step });
  const noun = setting.story > 0 ? "Question" : "Pilot", inSlot = setting.speed > 0 ? `, slot ${slot}` : "";
  byId("status").textContent = `${noun} ${step} of ${lastStep()}${inSlot}`;
  const scenes = traces.map((_, side) => sceneOf(side)), { story, trial } = setting;
  playersOf(setting).forEach((name, side) => {
    drawBoard(side, story > 0 ? "" : PLAYERS[name].label, scenes[side]!, trial, remarkOn(name, scenes[side]!));
  });
  drawKey(scenes);
  byId("text").textContent = CHAPTERS[story - 1]?.narrate?.(setting, scenes[0]!) ?? "";
  drawVerdict();
  if (isPlaying()) drawQuestion();
  drawCommands(`Repeat trial ${trial}`, isPlaying() ? [] : trialCommands(setting));
  keepAddress(writeSetting(setting));
}

/** It tells of the last step, so at an earlier one it only keeps its room. */
function drawVerdict(): void {
  const [yours, theirs] = traces, isOver = setting.a === "you" && !isPlaying(), line = byId("verdict");
  line.textContent = !isOver ? "" : theirs ? verdict(yours!, theirs) : ending(yours!);
  line.style.visibility = setting.step === lastStep() ? "" : "hidden";
}

function drawQuestion(): void {
  const { picked } = picker, posterior = posteriorOf(sceneOf(0));
  picker.placeTabStop();
  Object.assign(byId("ask"), {
    textContent: `Ask question ${setting.asked.length + 1} of ${setting.pilots}`,
    ariaDisabled: String(picked.size === 0),
  });
  byId("chosen").textContent = picked.size === 0
    ? "Click or drag on the fan to pick sectors."
    : `These hold ${percent(sum(Array.from(picked, (sector) => posterior[sector - 1]!)))} of the chance.`;
}

function drawFlights(): void {
  const boxes = [byId("flight-0"), byId("flight-1")];
  for (const box of boxes) box.hidden = setting.speed === 0;
  (setting.speed > 0 ? traces : []).forEach((trace, side) => {
    const chart = trackChart(trace, { title: "The whole flight", colour: SIDE_COLOURS[side] });
    drawChart(boxes[side]!, { ...chart, options: { ...chart.options, y: { ...chart.options.y, label: "Angle (°)" } } });
  });
}

async function show({ setting: next, notes }: ReturnType<typeof settle>): Promise<void> {
  const isRace = next.story === ROUNDS_CHAPTER, names = isRace ? [] : playersOf(next), isGame = next.a === "you";
  setting = next;
  const made = await Promise.all(names.map((name) => traceFor(name, next, trained)));
  if (setting !== next) return;
  traces = made;
  drawControls(next);
  byId("notes").textContent = notes.join(" ");
  if (isRace) {
    keepAddress(writeSetting(next));
    drawFlights();
    showRace(next);
    return await fillCurve([], trained);
  }
  dropRace();
  byId("asking").hidden = !isPlaying();
  byId("playback").hidden = isPlaying();
  drawStep(next.step);
  drawFlights();
  const rivals = names.map((name, side) => ({
    label: PLAYERS[name].label,
    colour: SIDE_COLOURS[side]!,
    scenario: { ...scenarioFor(name, next), snr: 0 },
  }));
  await fillCurve(next.story > 0 ? [] : rivals.slice(Number(isGame)), trained);
}

/** Under other noise the same questions are heard again. Any other change but a new question starts the game afresh. */
function change(changes: Partial<Setting>, note?: string): void {
  const goesOn = Object.keys(changes).join() === "snr";
  const settled = settle({ ...setting, ...!goesOn && { asked: [] }, ...changes });
  if (!goesOn) interrupt();
  show({ ...settled, notes: note ? [note] : settled.notes });
}

function pause(): void {
  clearInterval(timer);
  timer = undefined;
  byId("play").textContent = "Play";
}

/** Ends Play, and drops the sectors that were picked. */
function interrupt(): void {
  pause();
  picker.picked.clear();
}

function go(step: number): void {
  pause();
  drawStep(step);
}

function play(): void {
  if (timer) return go(setting.step);
  byId("play").textContent = "Pause";
  const next = (): void => (setting.step + 1 >= lastStep() ? go : drawStep)(setting.step + 1);
  timer = setInterval(next, setting.speed > 0 ? PACE.flying : PACE.hovering);
  if (setting.step >= lastStep()) drawStep(0);
  else next();
}

function openPage(): void {
  picker = new Picker(pictureOf(0), () => drawStep(setting.step));
  watchControls(() => setting, change);
  byId("back").onclick = () => go(setting.step - 1);
  byId("next").onclick = () => go(setting.step + 1);
  byId("play").onclick = play;
  watchArrows((move) => traces.length > 0 && go(setting.step + move));
  byId("step").oninput = () => go(byId<HTMLInputElement>("step").valueAsNumber);
  byId("ask").onclick = () => {
    const query = [...picker.picked].sort((a, b) => a - b), { asked } = setting;
    if (query.length > 0) change({ asked: [...asked, query], step: asked.length + 1 });
  };
  for (const side of [0, 1]) {
    watchDrone(
      pictureOf(side),
      () => setting.a !== "you",
      (place) => change({ ...place, ...setting.speed > 0 && { step: 1 } }),
    );
  }
  addEventListener("hashchange", () => {
    interrupt();
    show(readSetting(location.hash));
  });
  addEventListener("resize", () => {
    drawFlights();
    drawCurve();
    drawRace();
  });
  show(readSetting(location.hash));
}

if (IS_WORKER) serveRaces();
else openPage();
