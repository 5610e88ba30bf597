import type { SymbolName } from "@observablehq/plot";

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
}

const SYMBOLS: readonly SymbolName[] = ["circle", "triangle", "square", "diamond", "star", "cross", "wye"];
const DASHES = ["none", "6 3", "2 2.5", "8 3 2 3", "11 4"];

/** A method looks the same in every figure. */
const METHOD_LOOKS: Readonly<Record<string, readonly [string, SymbolName]>> = {
  lws: [COLOURS.blue, "circle"],
  neural: [COLOURS.vermilion, "triangle"],
  sweep: [COLOURS.grey, "cross"],
  "two-stage": [COLOURS.orange, "square"],
  "two-stage-pencil": [COLOURS.olive, "wye"],
  "two-stage-lws": [COLOURS.teal, "star"],
  bisection: [COLOURS.brown, "wye"],
  hiepm: [COLOURS.purple, "diamond"],
  "end-to-end": [COLOURS.indigo, "star"],
  centred: [COLOURS.sky, "square"],
  weighted: [COLOURS.green, "diamond"],
  calibrated: [COLOURS.wine, "star"],
  "calibrated-neural": [COLOURS.teal, "triangle"],
  "all-antennas": [COLOURS.brown, "cross"],
  published: [COLOURS.ink, "square"],
  sortpm: [COLOURS.blue, "circle"],
  dyapm: [COLOURS.orange, "square"],
};

const SPARE_COLOURS = [COLOURS.ink, COLOURS.teal, COLOURS.brown, COLOURS.sky, COLOURS.wine, COLOURS.olive];

/** Also for a method's name with a remark after a comma. */
export function methodColour(label: string): string {
  const method = label.split(",")[0]!;
  return Object.hasOwn(METHOD_LOOKS, method) ? METHOD_LOOKS[method]![0] : COLOURS.ink;
}

/** A style for each curve, given its method. A method's further curves keep its colour, and change dash and marker. */
export function stylesFor(methods: readonly string[]): Style[] {
  const strangers = [...new Set(methods)].filter((method) => !Object.hasOwn(METHOD_LOOKS, method));
  return methods.map((method, i) => {
    const spare = strangers.indexOf(method), variant = methods.slice(0, i).filter((other) => other === method).length;
    const [colour, symbol] = spare < 0
      ? METHOD_LOOKS[method]!
      : [SPARE_COLOURS[spare % SPARE_COLOURS.length]!, SYMBOLS[(spare + 2) % SYMBOLS.length]!];
    return {
      colour,
      symbol: SYMBOLS[(SYMBOLS.indexOf(symbol) + variant) % SYMBOLS.length]!,
      dash: DASHES[variant % DASHES.length]!,
      hollow: variant % 2 === 1 || method === "published",
    };
  });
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
  loss: "Quadratic loss (rad²)",
  snr: "SNR per antenna (dB)",
  angle: "Angle from broadside (°)",
  power: "Power |wᴴa(θ)|²",
} as const;
