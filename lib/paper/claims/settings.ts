// The parameters at which each table must be made for a verdict: the paper's, and ours where the paper is silent.
import { maxBy, steps } from "../../engine/math/sequences.ts";
import { FIELD_NAMES } from "../../engine/scenario/fields.ts";
import { planOf } from "../../engine/scenario/plan.ts";
import { scenarioOfRow } from "../../engine/scenario/row_scenario.ts";
import type { Scenario, Sweep } from "../../engine/scenario/scenario.ts";
import { fieldCell } from "../../engine/scenario/stored_form.ts";
import { expand } from "../../engine/scenario/validate.ts";
import { quote } from "../../engine/support/errors.ts";
import { spell } from "../../engine/support/markup.ts";
import type { Cell, Row } from "../../engine/support/rows.ts";
import { ONE_BIT_SIZES, WEIGHTS } from "../networks/readings.ts";
import { SOHRABI_SETTING } from "../published.ts";
import { LATENCY_SWEEPS } from "./latency_claim.ts";

interface Setting {
  /** Any seed serves, and any number of trials from this one up. */
  readonly sweeps: readonly Sweep[];
  /** Further columns, with the values that each must take. */
  readonly cells?: Readonly<Record<string, readonly (string | number)[]>>;
}

export const OTHER_FLIPS: readonly number[] = [0.01, 0.05, 0.2, 0.3];

const oneBit = { rule: "1bit", snr: steps(-10, 2.5, 20) } as const;
const full = { snr: [...steps(-10, 2, 6), 10] };
const larger = { sectors: 128, pilots: 14 };
const both = { method: ["lws", "neural"] } as const;
const unknownGain = {
  ...both,
  fading: "rician",
  gain: ["known", "kalman", "mmse-predictive", "mmse"],
  snr: [...steps(-10, 2.5, 5), 10],
} as const;
const accuracySizes = { size: [...steps(1, 1, 8), ...steps(10, 2, 20), 24, 28, 32] };
const accuracyAtSnrs = { rule: "1bit", snr: steps(-10, 5, 20) } as const;
const combOf20 = { query: [steps(2, 3, 59).join()] };
const papers = (...weights: string[]): Sweep => ({ method: "neural", weights });
const oneBitPapers = papers(WEIGHTS.oneBit, WEIGHTS.oneBitRandom);
const inTheLoop = papers(WEIGHTS.oneBit, WEIGHTS.oneBitSeed2, WEIGHTS.oneBitRandom);
const trained = (sizes: readonly number[]): { size: number[] } => (
  { size: sizes.filter((size) => ONE_BIT_SIZES.includes(size)) }
);
const threeSectors = ["16,32,48"];

const SETTINGS: Readonly<Record<string, Setting>> = {
  ours9_latency: { sweeps: LATENCY_SWEEPS },
  fig09_gaps: { sweeps: [both], cells: { size: steps(1, 1, 21) } },
  fig09_accuracy: {
    sweeps: [{}, { method: "neural", fallback: [true, false] } as const].map((each) => ({
      ...each,
      ...accuracyAtSnrs,
    })),
  },
  fig09_paper_gaps: { sweeps: [oneBitPapers], cells: trained(steps(1, 1, 21)) },
  fig09_paper_accuracy: { sweeps: [{ ...inTheLoop, ...accuracyAtSnrs }] },
  fig10_beam: { sweeps: [{}], cells: { query: threeSectors } },
  fig10_shares: { sweeps: [{}], cells: { size: [3] } },
  fig11_widths: { sweeps: [{}], cells: { query: threeSectors, source: [32] } },
  fig12_beams: {
    sweeps: [both, { method: "neural", objective: "plain-gap" }],
    cells: combOf20,
  },
  fig12_paper_beams: { sweeps: [oneBitPapers], cells: combOf20 },
  fig13_accuracy: { sweeps: [{}, { method: "neural", objective: ["gap", "plain-gap"] }], cells: accuracySizes },
  fig13_uniform_accuracy: { sweeps: [{}], cells: accuracySizes },
  fig13_paper_accuracy: { sweeps: [oneBitPapers], cells: trained(accuracySizes.size) },
  fig13_paper_uniform_accuracy: { sweeps: [papers(WEIGHTS.oneBit)], cells: trained(accuracySizes.size) },
  fig14_nu_gaps: { sweeps: [{}, { method: "neural", objective: ["gap", "nu-gap"] }], cells: { size: steps(1, 1, 16) } },
  fig14_paper_nu_gaps: { sweeps: [papers(WEIGHTS.oneBit, WEIGHTS.full)], cells: { size: steps(1, 1, 16) } },
  fig15_paper_one_bit: { sweeps: [{ ...oneBit, ...inTheLoop }] },
  fig15_paper_full: { sweeps: [{ ...full, ...papers(WEIGHTS.full) }] },
  fig15_paper_other_flips: { sweeps: [{ ...oneBit, ...papers(WEIGHTS.oneBit), flip: OTHER_FLIPS }] },
  fig15_paper_midpoint: { sweeps: [{ ...full, ...papers(WEIGHTS.full), likelihood: "midpoint" }] },
  fig15_one_bit: {
    sweeps: [{
      ...oneBit,
      method: ["lws", "neural", "hiepm", "sweep", "two-stage", "two-stage-lws", "two-stage-pencil"],
    }],
  },
  fig15_best_hiepm: {
    sweeps: [{
      ...oneBit,
      snr: steps(-10, 5, 20),
      method: "hiepm",
      threshold: "information",
      bitModel: "marcum",
      estimator: "mean",
    }],
  },
  fig15_full: { sweeps: [{ ...full, ...both }, { ...full, ...larger, method: ["lws", "end-to-end"] }] },
  fig15_floor: { sweeps: [{ ...larger, snr: steps(0, 1, 6), trials: 50_000 }] },
  fig15_rayleigh: { sweeps: [{ ...SOHRABI_SETTING, snr: steps(-10, 5, 25) }] },
  fig15_other_flips: { sweeps: [{ ...oneBit, flip: OTHER_FLIPS }] },
  fig15_midpoint: { sweeps: [{}, larger].map((each) => ({ ...full, ...each, likelihood: "midpoint" })) },
  fig15_other_networks: {
    sweeps: [{ ...oneBit, method: "neural", objective: "plain-gap" }, { ...full, method: "neural", objective: "gap" }],
  },
  fig16_loss: { sweeps: [unknownGain] },
  fig16_midpoint: { sweeps: [{ ...unknownGain, method: "lws", likelihood: "midpoint" }] },
  fig16_paper_loss: { sweeps: [{ ...unknownGain, ...papers(WEIGHTS.full) }] },
  fig16_paper_midpoint: { sweeps: [{ ...unknownGain, ...papers(WEIGHTS.full), likelihood: "midpoint" }] },
  fig17_timings: {
    sweeps: [{ fading: "rician", gain: ["kalman", "mmse-predictive", "mmse"], snr: -3, pilots: [4, 8, 12, 16, 24] }],
  },
};

/** The paper's own number of trials. */
const LEAST_TRIALS = 1000;

/** A table was made at other parameters, so its figure says nothing about the paper. */
export class OtherParameters extends Error {}

/** Equal for scenarios that differ only in their random draws, or in spelling out a default. */
function cellsOf(scenario: Scenario): Cell[] {
  const point = planOf(scenario);
  return FIELD_NAMES.map((name) => ["trials", "seed", "sampling"].includes(name) ? null : fieldCell(point, name));
}

/** A table's rows at the paper's parameters, in their order, with a column for each field. Refuses a table that lacks any. */
export function atPaperParameters(name: string, rows: readonly Row[]): readonly Row[] {
  if (!Object.hasOwn(SETTINGS, name)) return rows;
  const { sweeps, cells = {} } = SETTINGS[name]!, columns = Object.entries(cells);
  const made = rows.flatMap((row) => {
    const scenario = scenarioOfRow(row);
    if (!scenario || typeof scenario.method !== "string") return [];
    return [{ row, scenario, key: cellsOf(scenario) }];
  });
  return expand(sweeps.map((sweep) => ({ trials: LEAST_TRIALS, ...sweep }))).flatMap((wanted) => {
    const key = cellsOf(wanted),
      distance = (other: Cell[]): number => key.filter((cell, i) => cell !== other[i]).length;
    let found = made.filter((each) => distance(each.key) === 0);
    if (found.length === 0) {
      const nearest = made.length > 0 ? maxBy(made, (each) => -distance(each.key)).key : [];
      const at = key.findIndex((cell, i) => cell !== nearest[i]);
      throw new OtherParameters(`it needs a run with ${FIELD_NAMES[at]} ${quote(key[at])}`);
    }
    found = found.filter(({ scenario }) => scenario.seed === found[0]!.scenario.seed);
    if (found.some(({ row, scenario }) => "mse" in row && scenario.trials < wanted.trials)) {
      throw new OtherParameters(`it needs at least ${wanted.trials} trials`);
    }
    for (const [column, values] of columns) {
      const missing = values.find((value) => !found.some(({ row }) => row[column] === value));
      if (missing !== undefined) throw new OtherParameters(`it needs a run with ${column} ${quote(missing)}`);
      found = found.filter(({ row }) => values.includes(row[column] as number));
    }
    const fields = Object.fromEntries(FIELD_NAMES.map((field, i) => [spell(field, "_"), key[i]!]));
    return found.map(({ row }) => ({ ...fields, ...row }));
  });
}
