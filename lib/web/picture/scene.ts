// What the fan and the sky share. Both are SVG markup in one frame, with the station at the origin.
import type { Trace } from "../../engine/simulate/trace.ts";
import { escapeMarkup } from "../../engine/support/markup.ts";

export const VIEW_BOX = "-126 -150 252 162";

/** One moment of one alignment. */
export interface Scene {
  readonly trace: Trace;
  /** Counted from 1. At 0, none has been sent. */
  readonly pilot: number;
  /** While the reader plays, nothing may give the drone away. */
  readonly isSecret: boolean;
  /** The sectors that she has picked for her next question, from 1, while she may pick. */
  readonly picked?: ReadonlySet<number>;
}

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** `inside` is markup already. */
export function tag(name: string, attributes: Attributes, ...inside: (string | readonly string[])[]): string {
  const written = Object.entries(attributes).filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? round(value) : escapeMarkup(value!)}"`);
  return `<${name}${written.join("")}>${inside.flat().join("")}</${name}>`;
}

export function text(words: string, x: number, y: number, kind?: string): string {
  return tag("text", { x, y, class: kind }, escapeMarkup(words));
}

export function round(value: number): number {
  return Math.round(100 * value) / 100;
}

/** With a typeset minus, and none before a zero. */
export function signed(value: number, decimals = 0): string {
  return Number(value.toFixed(decimals)).toFixed(decimals).replace("-", "−");
}

/** Only what is ruled out reads 0%, and only what is sure 100%. */
export function percent(chance: number): string {
  const whole = Math.round(100 * chance), isOpen = Math.min(chance, 1 - chance) > 1e-9;
  return isOpen && whole === 0 ? "<1%" : isOpen && whole === 100 ? ">99%" : `${whole}%`;
}

/** Empty for a method that keeps none. */
export function posteriorOf({ trace: { steps, centres }, pilot }: Scene): readonly number[] {
  if (pilot > 0) return steps[pilot - 1]!.posterior;
  return steps[0]?.posterior.length === 0 ? [] : centres.map(() => 1 / centres.length);
}

/** It can be dragged, and moved by the arrow keys. */
export function drone(x: number, y: number, azimuth: number, elevation?: number): string {
  const place = `${azimuth.toFixed(1)}°${elevation === undefined ? "" : `, ${elevation.toFixed(1)}° up`}`;
  return tag(
    "g",
    {
      ...{ class: "drone", transform: `translate(${round(x)},${round(y)})`, role: "slider", tabindex: 0 },
      ...{ "aria-label": "The drone", "aria-valuemin": -60, "aria-valuemax": 60, "aria-valuetext": place },
      ...{ "aria-valuenow": azimuth, "data-elevation": elevation },
    },
    tag("circle", { r: 8 }),
    tag("path", { d: "M-5,0H5M-5,0V-2M5,0V-2M-7.5,-2H-2.5M2.5,-2H7.5M-1.5,1H1.5" }),
  );
}
