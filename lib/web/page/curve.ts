/// <reference lib="dom" />
// Fills in the curve between the browser's frames.
import type { Model } from "../../learn/model.ts";
import { LiveCurve, type Rival } from "../live_curve.ts";
import { byId, drawChart } from "./elements.ts";

/** In milliseconds: the longest that the page is kept from answering, and the time between drawings. */
const SLICE = 12, REDRAW = 300;

let current: LiveCurve | undefined;

export function drawCurve(): void {
  if (!current) return;
  byId("curve").replaceChildren(drawChart(current.chart(), byId("curve").clientWidth));
  byId("trials").textContent = `${current.trials.toLocaleString("en-US")} trials a point${
    current.isDone ? "." : " so far…"
  }`;
}

/** Goes on with the curve that is under way if it is of the same rivals, and otherwise drops it. */
export async function fillCurve(rivals: readonly Rival[], trained: () => Model): Promise<void> {
  if (JSON.stringify(rivals) === JSON.stringify(current?.rivals)) return;
  const curve = current = new LiveCurve(rivals, trained);
  for (let drawn = -Infinity; current === curve;) {
    if (curve.isDone || performance.now() - drawn > REDRAW) {
      drawCurve();
      drawn = performance.now();
    }
    if (curve.isDone) return;
    await new Promise((resume) => setTimeout(resume));
    for (const end = performance.now() + SLICE; performance.now() < end && !curve.isDone;) await curve.work();
  }
}
