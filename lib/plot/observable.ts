// Fits Observable Plot to Deno and polars, so that ordinary Plot code works once the library is imported.
import * as Plot from "@observablehq/plot";
// The same library in one file, which loads in under half of the time.
import { parseHTML } from "linkedom/worker";
import { Canvas } from "./canvas.ts";
import { chartRows, type Datum, isFrame } from "./data.ts";
import type { Element } from "./element.ts";

/** What `Plot.plot` returns. */
export type PlotElement = Element & Partial<Plot.Plot>;
type PlotDocument = NonNullable<Plot.PlotOptions["document"]>;

export function newDocument(): PlotDocument {
  const { document } = parseHTML("<!doctype html><html><body></body></html>") as unknown as { document: PlotDocument };
  const create = document.createElement.bind(document);
  return Object.assign(document, { createElement: (name: string) => name === "canvas" ? new Canvas() : create(name) });
}

const optionsByDocument = new WeakMap<object, Plot.PlotOptions>();
let lastOptions: Plot.PlotOptions | undefined;

/** The options from which `Plot.plot` made this element, so that it can be drawn again in our theme and width. */
export function optionsOf(element: PlotElement): Plot.PlotOptions | undefined {
  return typeof element.scale === "function" ? optionsByDocument.get(element.ownerDocument!) : undefined;
}

const rowsByFrame = new WeakMap<object, readonly Datum[]>();

/** Plot would walk a frame's columns. The rows are kept, since it matches a facet's data to a mark's by identity. */
export function asPlotData<T>(data: T): T | readonly Datum[] {
  if (!isFrame(data)) return data;
  if (!rowsByFrame.has(data)) rowsByFrame.set(data, chartRows(data));
  return rowsByFrame.get(data)!;
}

const mark = Plot.Mark.prototype as unknown as { initialize(...args: unknown[]): unknown }, { initialize } = mark;
Object.defineProperty(mark, "data", {
  configurable: true,
  set(data: unknown): void {
    Object.defineProperty(this, "data", { value: asPlotData(data), writable: true, enumerable: true });
  },
});
mark.initialize = function (...args: unknown[]): unknown {
  lastOptions = args[2] as Plot.PlotOptions;
  return initialize.apply(this, args);
};

export const windowForPlot = {
  get document(): PlotDocument {
    const document = newDocument();
    if (lastOptions) optionsByDocument.set(document, lastOptions);
    return document;
  },
};

// Plot takes its document from `window`. Only Plot is shown one: tfjs and others would take it for a browser.
if (!("window" in globalThis)) {
  Object.defineProperty(globalThis, "window", {
    configurable: true,
    get(): object | undefined {
      return /observablehq.plot/.test(new Error().stack?.split("\n")[2] ?? "") ? windowForPlot : undefined;
    },
    set(value: unknown): void {
      Object.defineProperty(globalThis, "window", { value, writable: true, configurable: true });
    },
  });
}
