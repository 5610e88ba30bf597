// From whatever a person may call a chart to rows of panels.
import type * as Plot from "@observablehq/plot";
import { InputError } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import type { Chart } from "./chart.ts";
import { isFrame } from "./data.ts";
import { optionsOf, type PlotElement } from "./observable.ts";

/** A ready-made chart, what `Plot.plot` takes or returns, or a mark. */
export type Panel = Chart | Plot.PlotOptions | PlotElement | Plot.Markish;

/** One panel, or several: each item is a row, and a row of several shares the width. A list of marks is one panel. */
export type Drawing = Panel | readonly (Panel | readonly Panel[])[];

export function isChart(value: unknown): value is Chart {
  return isRecord(value) && Array.isArray(value.marks) && Array.isArray(value.legend) && isRecord(value.options);
}

export function isElement(value: unknown): value is PlotElement {
  return typeof (value as PlotElement | null)?.querySelectorAll === "function";
}

function isMarks(value: unknown): boolean {
  if (!Array.isArray(value)) return typeof (value as Plot.RenderableMark | null)?.render === "function";
  const marks = value.filter(Boolean);
  return marks.length > 0 && marks.every(isMarks);
}

function isPanel(value: unknown): boolean {
  return !isFrame(value) &&
    (isMarks(value) || isElement(value) ||
      (isRecord(value) && Array.isArray(value.marks) &&
        value.marks.every((mark) => !mark || typeof mark === "object" || typeof mark === "function")));
}

export function isDrawing(value: unknown): value is Drawing {
  return isPanel(value) ||
    (Array.isArray(value) && value.length > 0 &&
      value.every((row) => [row].flat().every(isPanel) && [row].flat().length > 0));
}

/** An element stays one only if its options are not known. */
export function panelRows(drawing: Drawing): (Chart | Plot.PlotOptions | PlotElement)[][] {
  if (!isDrawing(drawing)) {
    throw new InputError(
      "Cannot draw that: give a chart, the options or the result of Plot.plot, marks, or a list of those",
      { code: "invalid-value", value: drawing },
    );
  }
  const rows = (isPanel(drawing) ? [drawing] : drawing as unknown[]).map((row) =>
    isPanel(row) ? [row] : row as unknown[]
  );
  return rows.map((row) =>
    row.map((panel) =>
      isElement(panel)
        ? optionsOf(panel) ?? panel
        : isMarks(panel)
        ? { marks: [panel as Plot.Markish] }
        : panel as Chart
    )
  );
}
