// From panels to one standalone SVG.
import * as Plot from "@observablehq/plot";
import { sha256 } from "../engine/support/digest.ts";
import { escapeMarkup } from "../engine/support/markup.ts";
import type { Chart } from "./chart.ts";
import type { Element } from "./element.ts";
import { type Drawing, isChart, isElement, panelRows } from "./figure.ts";
import { heldSentence, shared } from "./held_fixed.ts";
import { type Block, chartLegend, plotLegend } from "./legend.ts";
import { newDocument, type PlotElement } from "./observable.ts";
import { themed } from "./plain_plot.ts";
import { COLOURS, FONT, PALETTE, wrapText } from "./theme.ts";
import { widened } from "./widening.ts";

const WIDTH = 760;
const LINE_HEIGHT = 18;
const NOTE = `fill="#595959"`;
/** Marks whose colour, if nothing sets it, is the theme's first. */
const DATA_MARKS = ["bar", "rect", "area", "line", "dot"].map((name) => `g[aria-label="${name}"]`).join();

/** A panel's parts, from top to bottom. */
type Parts = [title: Block, legend: Block, plot: Block, caption: Block];

/** A drawing as a standalone SVG document. `description` becomes its accessible title. */
export function toSvg(drawing: Drawing, description = "", fullWidth = WIDTH): string {
  const rows = panelRows(drawing), markup: string[] = [], [only, ...others] = rows.flat();
  const width = others.length === 0 && !isChart(only) && !isElement(only) ? only!.width ?? fullWidth : fullWidth;
  const charts = rows.flat().filter(isChart), areAllCharts = charts.length === rows.flat().length;
  const heldByAll = areAllCharts
    ? shared(charts.filter(({ marks }) => marks.length > 0).map(({ held }) => held ?? []))
    : [];
  const lead = areAllCharts && charts.length > 1 ? withFullestLegend(charts) : undefined;
  const legend = lead ? chartLegend({ ...lead, options: {} }, width, drawMarks) : { svg: "", height: 0 };
  markup.push(place(legend.svg, 0, 6));
  let top = 6 + (legend.height && legend.height + 6);
  for (const row of rows) {
    const panelWidth = width / row.length;
    const panels = row.map((panel) => partsOf(lead ? { ...panel as Chart, legend: [] } : panel, panelWidth, heldByAll));
    for (let part = 0; part < 4; part++) {
      panels.forEach((parts, i) => markup.push(place(parts[part]!.svg, i * panelWidth, top)));
      top += Math.max(...panels.map((parts) => parts[part]!.height));
    }
    top += 6;
  }
  const footnote = paragraph(heldSentence(heldByAll), width, NOTE);
  markup.push(place(footnote.svg, 0, top));
  top += footnote.height;
  const titles = rows.flat().map((panel) => !isElement(panel) && typeof panel.title === "string" ? panel.title : "")
    .join(" ").trim();
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${width}" height="${top}" viewBox="0 0 ${width} ${top}" ` +
    `font-family="${FONT.family}" font-size="${FONT.size}" color="${COLOURS.ink}" fill="${COLOURS.ink}">\n` +
    `<title>${escapeMarkup(description || titles || "Chart")}</title>\n` +
    `<rect width="${width}" height="${top}" fill="white"/>\n${markup.filter(Boolean).join("\n")}\n</svg>\n`;
  // XML has no way to write a control character.
  return svg.replace(/[^\P{Cc}\n]/gu, " ").replaceAll(" xlink:href=", " href=");
}

/** The chart whose legend serves them all, if there is one. It then stands once, above the figure. */
function withFullestLegend(charts: readonly Chart[]): Chart | undefined {
  const entries = ({ legend }: Chart): string[] => legend.map((entry) => JSON.stringify(entry));
  return charts.find((chart) =>
    charts.every((other) => entries(other).every((entry) => entries(chart).includes(entry)))
  );
}

function place(svg: string, x: number, y: number): string {
  return svg && `<g transform="translate(${x},${y})" text-anchor="middle">${svg}</g>`;
}

/** `heldByAll` stands below the whole figure. */
function partsOf(panel: Chart | Plot.PlotOptions | PlotElement, width: number, heldByAll: readonly string[]): Parts {
  const options: Plot.PlotOptions = isChart(panel)
    ? plotOptionsOf(widened(panel))
    : isElement(panel)
    ? {}
    : themed(panel, width);
  const element: Element = isElement(panel)
    ? panel.cloneNode(true) as Element
    : Plot.plot({ ...options, width, document: newDocument() });
  const children = element.localName === "figure" ? Array.from(element.children) : [element];
  const named = (...names: string[]): Element[] =>
    children.filter(({ localName }) => names.includes(localName.toLowerCase()));
  const legends = named("svg", "div"), plot = legends.pop()!, indent = options.marginLeft ?? 12;
  if (!isChart(panel)) {
    for (const group of plot.querySelectorAll(DATA_MARKS)) {
      group.setAttribute("color", PALETTE[0]!);
      if (!group.hasAttribute("fill")) group.setAttribute("fill", "currentColor");
    }
  }
  const heldHere =
    isChart(panel) && panel.held?.filter((phrase) => !heldByAll.includes(phrase) && !panel.title.includes(phrase)) ||
    [];
  const textOf = (name: string): string => named(name)[0]?.textContent ?? "";
  const title = paragraph(
    isChart(panel) && panel.title || textOf("h2"),
    width,
    `font-size="${FONT.titleSize}" font-weight="bold"`,
  );
  return [
    stack([title, paragraph(textOf("h3"), width)]),
    stack([
      ...isChart(panel) ? [chartLegend(panel, width, drawMarks)] : [],
      ...legends.map((legend) => plotLegend(legend, indent, width)),
    ]),
    { svg: contents(plot), height: Number(plot.getAttribute("height")) },
    paragraph(textOf("figcaption") || heldSentence(heldHere, heldByAll.length > 0 ? "Here" : undefined), width, NOTE),
  ];
}

function plotOptionsOf({ options, marks }: Chart): Plot.PlotOptions {
  return { height: 340, ...options, marks };
}

function stack(blocks: readonly Block[]): Block {
  return blocks.reduce((above, { svg, height }) => ({
    svg: above.svg + (above.height > 0 ? place(svg, 0, above.height) : svg),
    height: above.height + height,
  }), { svg: "", height: 0 });
}

/** Text, wrapped to the width. */
function paragraph(text: string, width: number, look = ""): Block {
  const lines = wrapText(text, (width - 20) / (look.includes("bold") ? 1.2 : 1));
  const svg = lines.map((line, i) =>
    `<text x="12" y="${LINE_HEIGHT * i + 16}" text-anchor="start" ${look}>${escapeMarkup(line)}</text>`
  );
  return { svg: svg.join(""), height: lines.length && LINE_HEIGHT * lines.length + 6 };
}

function drawMarks(options: Plot.PlotOptions): string {
  return contents(Plot.plot({ ...options, document: newDocument() }));
}

/** A plot without its root and style sheet, with coordinates cut to a hundredth of a pixel. */
function contents(root: Element): string {
  root.querySelector("style")?.remove();
  const renamed = new Map<string, string>();
  for (const element of root.querySelectorAll("*")) {
    for (const name of ["d", "transform", "x", "y", "x1", "x2", "y1", "y2", "cx", "cy", "width", "height"]) {
      const value = element.getAttribute(name);
      if (value && !value.includes("scale")) element.setAttribute(name, value.replace(/(\.\d\d)\d+(?!\d*e)/g, "$1"));
    }
    // linkedom leaves these raw in an attribute, where XML forbids them.
    if (/[<&]/.test(element.getAttribute("aria-label") ?? "")) element.removeAttribute("aria-label");
  }
  // Named by shape, not by Plot's counter, so that figures on one page never disagree about a name.
  for (const element of root.querySelectorAll('[id^="plot-clip"]')) {
    const id = `clip-${sha256(element.innerHTML).slice(0, 8)}`;
    renamed.set(`url(#${element.id})`, `url(#${id})`);
    element.id = id;
  }
  for (const element of root.querySelectorAll("[clip-path]")) {
    element.setAttribute("clip-path", renamed.get(element.getAttribute("clip-path")!) ?? "none");
  }
  return Array.from(root.children, String).join("");
}
