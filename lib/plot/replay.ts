import { span } from "../engine/math/sequences.ts";
import type { Trace } from "../engine/simulate/trace.ts";
import { InputError } from "../engine/support/errors.ts";
import { escapeMarkup } from "../engine/support/markup.ts";
import { toSvg } from "./render.ts";
import { refuseTwoAxes } from "./sky_chart.ts";
import { steadyCharts } from "./steady_charts.ts";
import { describeStep, nameOfStep, stepsOf, trueAngle } from "./trace_chart.ts";

/** Every beam of every trace is drawn ahead, at about 20 kB each. */
const MOST_FRAMES = 500;

const STYLE = `
body { font: 16px/1.4 system-ui, sans-serif; color: #1a1a1a; background: white; max-width: 1100px; margin: 1rem auto; padding: 0 1rem }
h1 { font-size: 1.4rem } h2 { font-size: 1.1rem; margin: .5rem 0; overflow-wrap: anywhere }
nav { display: flex; flex-wrap: wrap; gap: .5rem; align-items: center } input { flex: 1 }
button { font: inherit; padding: .3rem .9rem; min-width: 6rem } :focus-visible { outline: 3px solid #0072b2; outline-offset: 2px }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(300px, 1fr)); gap: 1rem } svg { width: 100%; max-width: 640px; height: auto }`;

const SCRIPT = `
const byId = (id) => document.getElementById(id), slider = byId("pilot"), last = Number(slider.max);
let timer;
function show(pilot) {
  slider.value = pilot;
  for (const section of document.querySelectorAll("section")) {
    const frames = section.querySelectorAll(".frame");
    frames.forEach((frame, i) => frame.hidden = i !== Math.min(slider.valueAsNumber, frames.length) - 1);
  }
  byId("status").textContent = "Pilot " + slider.value + " of " + last;
}
function pause() {
  timer = clearInterval(timer);
  byId("play").textContent = "Play";
}
function toggle() {
  if (timer) return pause();
  if (slider.valueAsNumber === last) show(1);
  byId("play").textContent = "Pause";
  timer = setInterval(() => {
    show(slider.valueAsNumber + 1);
    if (slider.valueAsNumber === last) pause();
  }, 900);
}
function go(pilot) {
  pause();
  show(pilot);
}
byId("back").onclick = () => go(slider.valueAsNumber - 1);
byId("next").onclick = () => go(slider.valueAsNumber + 1);
byId("play").onclick = toggle;
slider.oninput = () => go(slider.valueAsNumber);
document.onkeydown = (event) => {
  const now = slider.valueAsNumber, target = { ArrowLeft: now - 1, ArrowRight: now + 1, Home: 1, End: last }[event.key];
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (target !== undefined) go(target);
  else if (event.key === " " && event.target.tagName !== "BUTTON") toggle();
  else return;
  event.preventDefault();
};
show(1);`;

/**
 * One self-contained HTML page that steps or plays through the traces side by side, by mouse or keyboard.
 * Traces of the same trial and seed have met the same noise. A pilot shows the beam of each RF chain. A panel, or a
 * search of the distance, is refused: `traceChart` draws those.
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { replayHtml, traceTrial } from "@beam20q/beam20q";
 *
 * const trace = await traceTrial({ antennas: 16, sectors: 16, pilots: 2 });
 * ok(replayHtml([trace], { title: "Two pilots" }).includes("Two pilots"));
 * ```
 *
 * @param traces One or more, from `traceTrial`.
 * @param options The `title` of the page.
 */
export function replayHtml(
  traces: readonly Trace[],
  { title = "Beam alignment, pilot by pilot" }: { title?: string } = {},
): string {
  for (const trace of traces) refuseTwoAxes("a replay", trace);
  const frames = traces.reduce((all, { steps }) => all + steps.length, 0);
  if (frames === 0 || frames > MOST_FRAMES) {
    throw new InputError(
      `Cannot replay ${frames} beams: give traces from traceTrial with 1 to ${MOST_FRAMES} beams in all`,
      { code: frames === 0 ? "invalid-value" : "too-large", field: "traces" },
    );
  }
  const sections = traces.map((trace) => {
    const pictures = span(1, lastPilotOf(trace) + 1).map((pilot) => {
      const beams = stepsOf(trace, pilot).map((step) => pictureOf(trace, step));
      return `<div class="frame"${pilot === 1 ? "" : " hidden"}>${beams.join("")}</div>`;
    });
    return `<section><h2>${escapeMarkup(`${trace.method} at ${trace.snr} dB`)}</h2>\n${pictures.join("\n")}</section>`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
<h1>${escapeMarkup(title)}</h1>
<nav aria-label="Playback">
<button id="back">Back</button><button id="play">Play</button><button id="next">Next</button>
<input id="pilot" type="range" min="1" max="${Math.max(...traces.map(lastPilotOf))}" value="1" aria-label="Pilot">
<output id="status" aria-live="polite"></output>
</nav>
<p>Keys: ← and → step, Home and End jump, Space plays and pauses.</p>
<main>${sections.join("\n")}</main>
<script>${SCRIPT}</script>
</html>
`;
}

function lastPilotOf({ steps }: Trace): number {
  return steps.at(-1)?.pilot ?? 0;
}

/** `step` counts from 1. */
function pictureOf(trace: Trace, step: number): string {
  const ending = step === trace.steps.length ? " That was its last pilot." : "";
  const error = Math.abs(trace.steps[step - 1]!.estimate - trueAngle(trace, step)).toFixed(2);
  const caption = `${nameOfStep(trace, step)}: ${describeStep(trace, step)}. The estimate is ${error}° off.${ending}`;
  return `${toSvg(steadyCharts(trace, step), caption, 520)}<p>${escapeMarkup(caption)}</p>`;
}
