import type { SymbolName } from "@observablehq/plot";
import { sum } from "../engine/math/sequences.ts";
import type { Look } from "../engine/methods/method.ts";
import { METHODS } from "../engine/methods/table.ts";
import { scenarioOfRow } from "../engine/scenario/row_scenario.ts";

export const FONT = { family: "DejaVu Sans, Verdana, sans-serif", size: 12, titleSize: 13 };

/** Okabe and Ito's colour-blind-safe colours, filled out with Tol's. */
export const COLOURS = {
  blue: "#0072b2",
  vermilion: "#d55e00",
  green: "#009e73",
  orange: "#e69f00",
  purple: "#cc79a7",
  sky: "#56b4e9",
  indigo: "#332288",
  wine: "#882255",
  olive: "#999933",
  teal: "#44aa99",
  brown: "#8c510a",
  grey: "#777777",
  ink: "#1a1a1a",
  faint: "#e4e4e4",
} as const;

export interface Style {
  readonly colour: string;
  readonly symbol?: SymbolName;
  /** An SVG dash pattern. "none" is solid; leave it out for no line. */
  readonly dash?: string;
  readonly hollow?: boolean;
  /** Drawn in the legend as a filled patch. */
  readonly patch?: boolean;
  /** Drawn in the legend as a colour bar, from white to its colour, which ends at this value. The shade goes with the root. */
  readonly barTo?: number;
  /** Drawn in the legend with an upright line through its marker. */
  readonly whisker?: boolean;
}

const SYMBOLS: readonly SymbolName[] = ["circle", "triangle", "square", "diamond", "star", "cross", "wye"];
const DASHES = ["none", "6 3", "2 2.5", "8 3 2 3", "11 4"];

/** The colours of curves that have none of their own, in order. */
export const PALETTE: readonly string[] = [
  COLOURS.blue,
  COLOURS.vermilion,
  COLOURS.green,
  COLOURS.orange,
  COLOURS.purple,
  COLOURS.indigo,
  COLOURS.sky,
  COLOURS.wine,
  COLOURS.olive,
  COLOURS.teal,
  COLOURS.brown,
  COLOURS.grey,
];

/** Those of the methods, and of the other curves that figures share. */
const LOOKS: Readonly<Record<string, Look>> = {
  ...Object.fromEntries(Object.entries(METHODS).map(([name, { look }]) => [name, look])),
  published: { label: "Published", colour: "ink", symbol: "square" },
  matched: { label: "Matched", colour: "green", symbol: "star" },
  sortpm: { label: "sortPM", colour: "blue", symbol: "circle" },
  dyapm: { label: "dyaPM", colour: "orange", symbol: "square" },
};

/** By a method's flag value, or by the name that legends give it. */
function lookOf(method: string): Look | undefined {
  return Object.hasOwn(LOOKS, method) ? LOOKS[method] : Object.values(LOOKS).find(({ label }) => label === method);
}

function colourOf(method: string): string | undefined {
  const look = lookOf(method);
  return look && COLOURS[look.colour];
}

/**
 * The name that a reader knows, as "LWS" for `lws`. Any other text stays as it is.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { methodLabel } from "@beam20q/beam20q";
 *
 * equal(methodLabel("lws"), "LWS");
 * equal(methodLabel("mine"), "mine");
 * ```
 *
 * @param method The name of a method, as a scenario or a table has it.
 */
export function methodLabel(method: string): string {
  return lookOf(method)?.label ?? method;
}

const PLAIN_SWEEP = "Plain sweep";
export const FITTED_SWEEP = "Fitted sweep";

/**
 * The label of a row's method, or a beam's. A network is called ours only if no other weights were given, and a sweep
 * plain only if it is not fitted.
 */
export function labelOfRun({ method, scenario }: { readonly method?: unknown; readonly scenario?: unknown }): string {
  if (methodLabel(String(method)) === PLAIN_SWEEP && scenarioOfRow({ scenario })?.fit) return FITTED_SWEEP;
  const other = lookOf(String(method))?.labelWithWeights;
  return other && scenarioOfRow({ scenario })?.weights ? other : methodLabel(String(method));
}

const SELECTORS: Readonly<Record<string, string>> = {
  adaptive: "Adaptive probes",
  fixed: "Fixed probes",
  tracking: "Tracking",
  sweep: "Evenly spaced sweep",
  popular: "Most often best",
  "coarse-fine": "Coarse, then fine",
  nearest: "Nearest row",
  "nearest-chosen": "Nearest rows, chosen probes",
  vote: "Vote of nearest rows",
  neighbours: "Around the last choice",
};

export function selectorLabel(method: string): string {
  return SELECTORS[method] ?? method;
}

/** The name of a row's method in any table. `select` has methods of its own, and a published row names its source. */
export function labelOfRow(row: Readonly<Record<string, unknown>>): string {
  const method = String(row.source ?? row.method);
  return "top1" in row ? selectorLabel(method) : labelOfRun({ ...row, method });
}

/** Also for a method's name with a remark after a comma. */
export function methodColour(label: string): string {
  return colourOf(label.split(",")[0]!) ?? COLOURS.ink;
}

/** A style for each curve, given its method. A method's first curve has its own colour, and no two curves share one. */
export function stylesFor(methods: readonly string[]): Style[] {
  const taken = new Set<string>(),
    own = methods.map((method) => {
      const colour = colourOf(method);
      return colour && !taken.has(colour) && taken.add(colour) ? colour : undefined;
    });
  const free = PALETTE.filter((colour) => !taken.has(colour));
  let spare = 0;
  return methods.map((method, i) => {
    const variant = methods.slice(0, i).filter((other) => other === method).length;
    const symbol = SYMBOLS.indexOf(lookOf(method)?.symbol ?? SYMBOLS[methods.indexOf(method) % SYMBOLS.length]!);
    return {
      colour: own[i] ?? free[spare++ % free.length] ?? COLOURS.ink,
      symbol: SYMBOLS[(symbol + variant) % SYMBOLS.length]!,
      dash: DASHES[variant % DASHES.length]!,
    };
  });
}

/** About how wide DejaVu Sans sets a text, in pixels. */
export function textWidth(text: string): number {
  const share = (character: string): number =>
    /[iljtfr.,:;' ()|-]/.test(character)
      ? 0.36
      : /[mwMW=−+%]/.test(character)
      ? 0.9
      : /[A-Z]/.test(character)
      ? 0.68
      : 0.62;
  return FONT.size * sum(Array.from(text, share));
}

/** The lines of a text that is broken at spaces to fit a width in pixels. */
export function wrapText(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ").filter(Boolean)) {
    lines.push(lines.length > 0 && textWidth(`${lines.at(-1)} ${word}`) < width ? `${lines.pop()} ${word}` : word);
  }
  return lines;
}

/** For bounds, floors and thresholds. */
export const REFERENCE: Style = { colour: COLOURS.ink, dash: "4 3" };

/** 10⁻⁴ for a power of ten far from 1, and the plain number otherwise. */
export function logTick(value: number, plainFrom = 0.01): string {
  const exponent = Math.floor(Math.log10(value) + 1e-9), leading = Number((value / 10 ** exponent).toPrecision(3));
  if (value >= plainFrom && value < 1e4) return String(Number(value.toPrecision(3)));
  const raised = String(exponent).replace(/./g, (character) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(character)] ?? "⁻");
  return `${leading === 1 ? "" : `${leading}·`}10${raised}`;
}

export const LABELS = {
  loss: "Mean squared error (rad²)",
  snr: "SNR per antenna (dB)",
  angle: "Angle from broadside (°)",
  power: "Power |wᴴa(θ)|²",
} as const;
