import type * as Plot from "@observablehq/plot";
import { InputError } from "../engine/support/errors.ts";
import type { Row } from "../engine/support/rows.ts";
import { axes, type Chart, frame } from "./chart.ts";
import { curveMarks } from "./curves.ts";
import { chartRows, type Data, type Datum } from "./data.ts";
import { heldPhrases } from "./held_fixed.ts";
import { COLOURS, selectorLabel, type Style } from "./theme.ts";

const LOOKS: Readonly<Record<string, Style>> = {
  adaptive: { colour: COLOURS.green, symbol: "diamond", dash: "none" },
  fixed: { colour: COLOURS.blue, symbol: "circle", dash: "none" },
  tracking: { colour: COLOURS.vermilion, symbol: "star", dash: "none" },
  sweep: { colour: COLOURS.grey, symbol: "cross", dash: "6 3" },
  popular: { colour: COLOURS.purple, symbol: "square", dash: "6 3" },
  "coarse-fine": { colour: COLOURS.olive, symbol: "triangle", dash: "6 3" },
  nearest: { colour: COLOURS.indigo, symbol: "wye", dash: "6 3" },
  "nearest-chosen": { colour: COLOURS.sky, symbol: "circle", dash: "6 3" },
  vote: { colour: COLOURS.wine, symbol: "diamond", dash: "6 3" },
  neighbours: { colour: COLOURS.orange, symbol: "cross", dash: "6 3" },
};

const DASHES = ["none", "2 2", "9 3 2 3", "12 4"];

/** That of a row's method and rounds, among the rows of its table. Undefined if it is no method of `selectBeams`. */
export function selectorStyle({ method, rounds }: Datum, rows: readonly Datum[]): Style | undefined {
  if (!Object.hasOwn(LOOKS, String(method))) return undefined;
  const look = LOOKS[String(method)]!, counts = [...new Set(rows.flatMap((row) => row.rounds ?? []))];
  return rounds ? { ...look, dash: DASHES[counts.indexOf(rounds) % DASHES.length]! } : look;
}

function labelOf({ method, rounds }: Readonly<Record<string, unknown>>): string {
  return selectorLabel(String(method)) + (rounds ? `, ${rounds} round${rounds === 1 ? "" : "s"}` : "");
}

/**
 * A table from `selectBeams`, in two panels with 95% bands: how often the best beam is named, and the gain lost.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { randomSource, selectBeams, selectionChart } from "@beam20q/beam20q";
 *
 * const random = randomSource(); // each row has the powers of three beams, in dBm
 * const measurements = Array.from({ length: 40 }, () => [-60, -62, -64].map((mean) => mean + 5 * random.normal()));
 * const table = await selectBeams({ measurements, method: "sweep", pilots: [1, 2], workers: 1 });
 * equal(selectionChart(table).flat().length, 2);
 * ```
 *
 * @param table What `selectBeams` returned, or its rows.
 */
export function selectionChart(table: Data): Chart[][] {
  const rows = chartRows(table), methods = [...Map.groupBy(rows, labelOf)];
  const styleOf = ([first]: [Row]): Style => selectorStyle(first, rows)!;
  if (!rows.every((row) => "top1" in row && Object.hasOwn(LOOKS, String(row.method)))) {
    throw new InputError('Cannot draw a table with no "top1" column: give one that selectBeams returned', {
      code: "missing-column",
      field: "table",
    });
  }
  const panel = (column: string, y: Plot.ScaleOptions): Chart => {
    const curves = methods.map(([, members]) => {
      const points = members.map((row) => {
        const [value, low, high] = ["", "_low", "_high"].map((end) => Number(row[column + end])) as [
          number,
          number,
          number,
        ];
        return { x: Number(row.pilots), y: value, low, high, isResolved: true };
      });
      return curveMarks(points, styleOf(members as [Row]), 0);
    });
    return {
      title: "",
      held: heldPhrases(rows),
      marks: [frame(), curves.map(({ under }) => under), curves.map(({ over }) => over)],
      options: {
        ...axes({
          label: "Probes",
          inset: 10,
          tickFormat: (tick: number) => Number.isInteger(tick) ? String(tick) : "",
        }, y),
        height: 300,
      },
      legend: methods.map(([label, members]) => ({ label, style: styleOf(members as [Row]) })),
    };
  };
  return [[
    panel("top1", { label: "Top-1 accuracy", domain: [0, 1], inset: 6, ticks: 5 }),
    panel("gain_loss_db", { label: "Beamforming gain loss (dB)", zero: true, nice: true, inset: 6, ticks: 5 }),
  ]];
}
