/// <reference lib="dom" />
import * as Plot from "@observablehq/plot";
import type { Chart } from "../../plot/chart.ts";
import type { Style } from "../../plot/theme.ts";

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
  mark.style.color = colour;
  return mark;
}

/** A chart with its title and legend, as wide as `width`. */
export function drawChart({ title, legend, marks, options }: Chart, width: number): HTMLElement {
  const keys = legend.map(({ label, style }) => element("span", {}, swatch(style), label));
  const plot = Plot.plot({ ...options, marks, width, ariaLabel: title, style: { fontSize: "12px" } });
  return element("figure", {}, element("figcaption", {}, element("b", {}, title), ...keys), plot);
}
