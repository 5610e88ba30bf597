/// <reference lib="dom" />
import * as Plot from "@observablehq/plot";
import type { Chart } from "../../plot/chart.ts";
import { COLOURS, type Style } from "../../plot/theme.ts";

/** The library's charts are drawn for white paper. These of their colours follow the page's theme instead. */
const THEMED: Readonly<Record<string, string>> = {
  [COLOURS.ink]: "var(--ink)",
  [COLOURS.grey]: "var(--edge)",
  white: "var(--paper)",
};

export function byId<Kind extends Element = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Element as Kind;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function setAttributes(target: Element, attributes: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
}

function swatch({ colour, patch, dash, hollow }: Style): HTMLElement {
  const mark = element("i", {
    className: patch ? "patch" : hollow ? "hollow" : !dash ? "dot" : dash === "none" ? "solid" : "dashed",
  });
  mark.style.color = THEMED[colour] ?? colour;
  return mark;
}

/** Fills the box with a chart, under its title and legend. */
export function drawChart(box: HTMLElement, { title, legend, marks, options }: Chart): void {
  const keys = legend.map(({ label, style }) => element("span", {}, swatch(style), label));
  const figure = element("figure", {}, element("figcaption", {}, element("b", {}, title), ...keys));
  box.replaceChildren(figure);
  // It is drawn for 16 pixels a rem, and stretched, so that its type grows with the page's.
  const zoom = Math.max(1, parseFloat(getComputedStyle(box).fontSize) / 16);
  const size = {
    width: box.clientWidth / zoom,
    height: Math.max(110, (box.clientHeight - figure.clientHeight - 5) / zoom),
  };
  figure.append(Plot.plot({ ...options, marks, ...size, ariaLabel: title, style: { fontSize: "12px" } }));
  for (const paint of ["fill", "stroke"]) {
    for (const mark of figure.querySelectorAll(`[${paint}]`)) {
      const themed = THEMED[mark.getAttribute(paint)!];
      if (themed) mark.setAttribute(paint, themed);
    }
  }
}
