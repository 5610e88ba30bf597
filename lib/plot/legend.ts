// Legends as SVG. Plot's own swatches are HTML, which a standalone picture cannot hold.
import * as Plot from "@observablehq/plot";
import { span } from "../engine/math/sequences.ts";
import { escapeMarkup, formatNumber } from "../engine/support/markup.ts";
import type { Chart } from "./chart.ts";
import type { Element } from "./element.ts";
import { textWidth, wrapText } from "./theme.ts";

/** A piece of a picture, with its origin at its top left. */
export interface Block {
  readonly svg: string;
  readonly height: number;
}

interface Entry {
  readonly label: string;
  /** Its sample, about the origin. */
  readonly sample: string;
  readonly width: number;
  /** How far its sample reaches below the row. */
  readonly depth?: number;
}

const ROW_HEIGHT = 18, WRAPPED_HEIGHT = 14, GAP = 16, LINE_WIDTH = 26, BAR_WIDTH = 80, BAR_STEPS = 20;

/** The entries flow from left to right, and wrap. One that is wider than the picture takes several lines. */
function flow(entries: readonly Entry[], indent: number, width: number): Block {
  let x = indent, y = ROW_HEIGHT / 2;
  const parts = entries.map(({ label, sample, width: room }) => {
    const length = room + 5 + textWidth(label), lines = wrapText(label, width - indent - room - 8);
    if (x > indent && x + length > width - 8) [x, y] = [indent, y + ROW_HEIGHT];
    const text = lines.map((line, i) =>
      `<text x="${room / 2 + 5}" y="${4 + i * WRAPPED_HEIGHT}" text-anchor="start">${escapeMarkup(line)}</text>`
    );
    const markup = `<g transform="translate(${Math.round(x + room / 2)},${y})">${sample}${text.join("")}</g>`;
    x += length + GAP;
    y += Math.max(0, lines.length - 1) * WRAPPED_HEIGHT;
    return markup;
  });
  return {
    svg: parts.join(""),
    height: entries.length > 0 ? y + ROW_HEIGHT / 2 + Math.max(...entries.map(({ depth = 0 }) => depth)) : 0,
  };
}

/** The shade goes with the root of the value, so the middle tick is a quarter of the top. */
function colourBar(label: string, colour: string, top: number): Entry {
  const step = BAR_WIDTH / BAR_STEPS, left = -BAR_WIDTH / 2;
  const shades = span(0, BAR_STEPS).map((i) =>
    `<rect x="${left + i * step}" y="-5" width="${step}" height="10" fill="${colour}" fill-opacity="${
      (i + 0.5) / BAR_STEPS
    }"/>`
  );
  const ticks = [0, 0.5, 1].map((place) =>
    `<text x="${left + place * BAR_WIDTH}" y="18" font-size="11">${formatNumber(place ** 2 * top, 2)}</text>`
  );
  return { label, width: BAR_WIDTH, depth: WRAPPED_HEIGHT, sample: [...shades, ...ticks].join("") };
}

/** A ready-made chart's legend. `draw` gives the markup of a plot. */
export function chartLegend(
  { legend, options }: Chart,
  width: number,
  draw: (options: Plot.PlotOptions) => string,
): Block {
  const pixels = { type: "identity", axis: null } as const, half = LINE_WIDTH / 2, ends = [[-half, 0], [half, 0]];
  const entries = legend.map(({ label, style: { colour, symbol, dash, hollow, patch, whisker, barTo } }) => {
    if (barTo !== undefined) return colourBar(label, colour, barTo);
    const marks = [
      patch ? Plot.line(ends, { stroke: colour, strokeWidth: 11, strokeLinecap: "butt" }) : null,
      dash ? Plot.line(ends, { stroke: colour, strokeWidth: 1.6, strokeDasharray: dash }) : null,
      whisker ? Plot.line([[0, -8], [0, 8]], { stroke: colour, strokeWidth: 0.8 }) : null,
      symbol &&
      Plot.dot([[0, 0]], { symbol, r: 3.4, stroke: colour, strokeWidth: 1.1, fill: hollow ? "white" : colour }),
    ];
    return { label, width: LINE_WIDTH, sample: draw({ marks, width: 1, height: 1, margin: 0, x: pixels, y: pixels }) };
  });
  return flow(entries, options.marginLeft ?? 12, width);
}

/** One of Plot's legends: its swatches, or its ramp. */
export function plotLegend(element: Element, indent: number, width: number): Block {
  if (element.localName.toLowerCase() === "svg") {
    const parts = Array.from(element.children).filter(({ localName }) => localName !== "style");
    return {
      svg: `<g transform="translate(${indent},0)">${parts.join("")}</g>`,
      height: Number(element.getAttribute("height")) + 2,
    };
  }
  const entries = Array.from(element.querySelectorAll("svg"), (swatch) => {
    const paint = ["fill", "fill-opacity", "stroke", "stroke-width"].filter((name) => swatch.hasAttribute(name))
      .map((name) => `${name}="${escapeMarkup(swatch.getAttribute(name)!)}"`).join(" ");
    const shape = swatch.querySelector("path") ?? '<rect x="-6" y="-6" width="12" height="12"/>';
    return { label: swatch.parentElement!.textContent!, width: 12, sample: `<g ${paint}>${shape}</g>` };
  });
  return flow(entries, indent, width);
}
