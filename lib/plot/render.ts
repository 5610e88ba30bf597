// From charts to one standalone SVG. Plot's own legends are HTML, so the legend is drawn with marks.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { escapeMarkup } from "../io/markup.ts";
import type { Chart, Figure } from "./chart.ts";
import { COLOURS, FONT } from "./theme.ts";

const WIDTH = 760;
const TITLE_HEIGHT = 24;
const LEGEND = { rowHeight: 18, sample: 26, gap: 18 };
/** DejaVu Sans's mean advance, in font sizes. */
const CHARACTER_WIDTH = 0.56;

/** A figure as a standalone SVG document. `description` becomes its accessible title. */
export function toSvg(figure: Figure, description = "", width = WIDTH): string {
  const rows = ("marks" in figure ? [figure] : figure).map((row) => "marks" in row ? [row] : row), parts: string[] = [];
  let top = 6;
  for (const row of rows) {
    const panelWidth = width / row.length;
    // Panels side by side that share a legend show it once, across the row.
    const isShared = row.length > 1 &&
      row.every(({ legend }) => JSON.stringify(legend) === JSON.stringify(row[0]!.legend));
    const legends = isShared ? [drawLegend(row[0]!, width)] : row.map((chart) => drawLegend(chart, panelWidth));
    const legendHeight = Math.max(...legends.map(({ height }) => height));
    const titleHeight = row.some(({ title }) => title) ? TITLE_HEIGHT : 0;
    legends.forEach(({ svg }, i) => parts.push(place(svg, i * panelWidth, top + titleHeight)));
    const heights = row.map(({ title, options, marks }, i) => {
      const height = options.height ?? 340, left = i * panelWidth;
      if (title) {
        const at = `x="${left + (row.length > 2 ? 28 : 12)}" y="${top + 16}"`;
        parts.push(`<text ${at} font-size="${FONT.titleSize}" font-weight="bold">${escapeMarkup(title)}</text>`);
      }
      parts.push(place(draw({ ...options, marks, width: panelWidth, height }), left, top + titleHeight + legendHeight));
      return height;
    });
    top += titleHeight + legendHeight + Math.max(...heights) + 6;
  }
  const name = escapeMarkup(description || rows.flat().map(({ title }) => title).join(" ").trim() || "Chart");
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${width}" height="${top}" viewBox="0 0 ${width} ${top}" ` +
    `font-family="${FONT.family}" font-size="${FONT.size}" color="${COLOURS.ink}" fill="${COLOURS.ink}">\n<title>${name}</title>\n` +
    `<rect width="${width}" height="${top}" fill="white"/>\n${parts.filter(Boolean).join("\n")}\n</svg>\n`;
  return svg.replace(/[^\P{Cc}\n]/gu, " "); // XML has no way to write a control character
}

function place(svg: string, x: number, y: number): string {
  return svg && `<g transform="translate(${x},${y})" text-anchor="middle">${svg}</g>`;
}

/** Plot's drawing without its root and style sheet, with coordinates cut to a hundredth of a pixel. */
function draw(options: Plot.PlotOptions): string {
  const { document } = parseHTML("<!doctype html><html><body></body></html>") as Pick<Plot.PlotOptions, "document">;
  const root = Plot.plot({ ...options, document, figure: false });
  root.querySelector("style")?.remove();
  const clipPaths = new Map<string, string>();
  for (const element of root.querySelectorAll("*")) {
    if (element.localName.toLowerCase() === "clippath") {
      // Named by shape, not by Plot's counter, so that figures on one page never disagree about a name.
      const { width, height, marginLeft, marginTop, marginRight, marginBottom } = options;
      const id = ["clip", Math.round(width!), height, marginLeft, marginTop, marginRight, marginBottom].join("-");
      clipPaths.set(`url(#${element.id})`, `url(#${id})`);
      element.id = id;
    }
    for (const name of ["d", "transform", "x", "y", "x1", "x2", "y1", "y2", "cx", "cy", "width", "height"]) {
      const value = element.getAttribute(name);
      if (value) element.setAttribute(name, value.replace(/(\.\d\d)\d+(?!\d*e)/g, "$1"));
    }
  }
  for (const element of root.querySelectorAll("[clip-path]")) {
    element.setAttribute("clip-path", clipPaths.get(element.getAttribute("clip-path")!) ?? "none");
  }
  return Array.from(root.children, String).join("");
}

/** The entries flow from left to right, and wrap. */
function drawLegend({ legend, options }: Chart, width: number): { svg: string; height: number } {
  if (legend.length === 0) return { svg: "", height: 0 };
  const indent = options.marginLeft ?? 12, marks: Plot.Markish[] = [];
  let x = indent, y = LEGEND.rowHeight / 2;
  for (const { label, style: { colour, symbol, dash, hollow, patch } } of legend) {
    const length = LEGEND.sample + 5 + label.length * CHARACTER_WIDTH * FONT.size, middle = LEGEND.sample / 2;
    if (x > indent && x + length > width - 8) [x, y] = [indent, y + LEGEND.rowHeight];
    const ends = [[x, y], [x + LEGEND.sample, y]];
    if (patch) marks.push(Plot.line(ends, { stroke: colour, strokeWidth: 11, strokeLinecap: "butt" }));
    if (dash) marks.push(Plot.line(ends, { stroke: colour, strokeWidth: 1.6, strokeDasharray: dash }));
    if (symbol) {
      marks.push(
        Plot.dot([[x + middle, y]], {
          symbol,
          r: 3.4,
          stroke: colour,
          strokeWidth: 1.1,
          fill: hollow ? "white" : colour,
        }),
      );
    }
    marks.push(Plot.text([[x + LEGEND.sample + 5, y]], { text: [label], textAnchor: "start" }));
    x += length + LEGEND.gap;
  }
  const height = y + LEGEND.rowHeight / 2, pixels = { type: "identity", axis: null } as const;
  return { svg: draw({ marks, width, height, margin: 0, x: pixels, y: pixels }), height };
}
