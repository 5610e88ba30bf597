/// <reference lib="dom" />
// Fills in the curve between the browser's frames.
import type { Model } from "../../engine/learn/model.ts";
import { LiveCurve, type Rival } from "../live_curve.ts";
import { workOn } from "./background.ts";
import { byId, drawChart } from "./elements.ts";

let current: LiveCurve | undefined;

export function drawCurve(): void {
  if (!current) return;
  const chart = current.chart(), trials = `${current.trials.toLocaleString("en-US")} trials a point`;
  drawChart(byId("curve"), { ...chart, title: `${chart.title}, ${trials}${current.isDone ? "." : " so far…"}` });
}

/** Goes on with the curve that is under way if it is of the same rivals, and otherwise drops it. */
export async function fillCurve(rivals: readonly Rival[], trained: () => Model): Promise<void> {
  if (JSON.stringify(rivals) === JSON.stringify(current?.rivals)) return;
  const curve = current = rivals.length > 0 ? new LiveCurve(rivals, trained) : undefined;
  if (curve) await workOn(curve, () => current === curve, drawCurve);
}
