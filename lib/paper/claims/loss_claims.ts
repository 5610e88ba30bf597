// The claims about whole alignments: Figs. 15 to 17.
import { maxBy } from "../../engine/math/sequences.ts";
import { formatNumber } from "../../engine/support/markup.ts";
import { WEIGHTS } from "../networks/readings.ts";
import {
  byParts,
  type Claim,
  COMPACT,
  type Finding,
  graded,
  MAIN,
  plusMinus,
  RANDOM_ONLY,
  SECOND_SEED,
  type Tables,
  where,
} from "./claim.ts";
import { describeGain, describeGains, gainOver, type LossRow } from "./gain.ts";
import { OTHER_FLIPS } from "./settings.ts";

/** "Comparable" is within this many dB, and "far better" is beyond it: a factor of 2 in power. */
const FAR_DB = 3;

type Row = LossRow & { mse_se: number; mse_floor: number };

function curve(tables: Tables, table: string, wanted: Record<string, unknown>): Row[] {
  return where(tables<Row>(table), wanted);
}

const oneBit = (tables: Tables, method: string): Row[] => curve(tables, "fig15_one_bit", { method });
const full = (tables: Tables, method: string, pilots = 10): Row[] => curve(tables, "fig15_full", { method, pilots });
/** A curve under another reading: ours, with these fields changed. */
const reread = (tables: Tables, table: string, method: string, changed: object): Row[] =>
  curve(tables, table, { method, ...changed });
/** A curve of the paper's networks, in the paper's own setting. */
const papers = (tables: Tables, rule: "one_bit" | "full", weights: string): Row[] =>
  curve(tables, `fig15_paper_${rule}`, { weights });

function againstSweeps(tables: Tables, lws: Row[], twoStage: string): Finding {
  const near = gainOver(lws, oneBit(tables, twoStage)), far = gainOver(lws, oneBit(tables, "sweep"));
  return {
    verdict: byParts(
      near !== undefined && near.least.db >= -FAR_DB && near.most.db <= FAR_DB,
      far !== undefined && far.least.db >= FAR_DB,
    ),
    measured: `Its gain over ${twoStage} runs from ${describeGains(near)}, and over sweep from ${describeGains(far)}.`,
  };
}

const UP_TO =
  "The interval of the largest gain is above zero and reaches within a factor of 1.5 of that; partly if it is only above zero.";

function gainsUpTo(claimed: number, neural: Row[], lws: Row[]): Finding {
  const gains = gainOver(neural, lws), { low = 0, high = 0 } = gains?.most ?? {};
  return {
    verdict: graded(low > 0 && high >= claimed / 1.5 && low <= 1.5 * claimed, low > 0),
    measured: `Its gain runs from ${describeGains(gains)}.`,
  };
}

function reachesFloor(rows: Row[]): Finding {
  const isOnFloor = ({ mse, mse_se, mse_floor }: Row): boolean => mse - 2 * mse_se <= 1.1 * mse_floor;
  const from = rows[rows.findLastIndex((row) => !isOnFloor(row)) + 1]?.snr_db ?? Infinity,
    at2 = where(rows, { snr_db: 2 })[0]!;
  return {
    verdict: graded(from === 2, Math.abs(from - 2) <= FAR_DB),
    measured: `${from === Infinity ? "Never on the floor" : `On the floor from ${from} dB`}. At 2 dB the MSE is ` +
      `${plusMinus(at2.mse, at2.mse_se)}, and the floor ${formatNumber(at2.mse_floor)}.`,
  };
}

/** Each contest is one of the paper's curves and a benchmark, at the same pilots. */
function beatsAll(contests: Record<string, [ours: LossRow[], benchmark: LossRow[]]>): Finding {
  const results = Object.entries(contests).map(([name, [ours, benchmark]]) => ({
    name,
    gains: gainOver(ours, benchmark),
  }));
  const hardest = maxBy(results, ({ gains }) => -(gains?.most.db ?? Infinity));
  return {
    verdict: byParts(
      results.every(({ gains }) => (gains?.least.db ?? Infinity) > 0),
      (hardest.gains?.most.db ?? 0) >= 8 - 1,
    ),
    measured: `The gain of LWS over the best benchmark, ${hardest.name}, runs from ${describeGains(hardest.gains)}.`,
  };
}

function sweepContests(tables: Tables): Record<string, [Row[], Row[]]> {
  const entries = ["sweep", "two-stage", "two-stage-lws", "two-stage-pencil", "hiepm"].map((name) => [
    name === "hiepm" ? "1-bit hiepm" : name,
    [full(tables, "lws"), oneBit(tables, name)],
  ]);
  const strongest = [full(tables, "lws"), tables<Row>("fig15_best_hiepm")];
  return { ...Object.fromEntries(entries), "1-bit hiepm at its strongest": strongest };
}

function fullRuleLead(tables: Tables, neuralFull: Row[], neuralOneBit: Row[]): Finding {
  const lws = gainOver(full(tables, "lws"), oneBit(tables, "lws"));
  const neural = gainOver(neuralFull, neuralOneBit);
  return {
    verdict: byParts(...[lws, neural].map((gains) => (gains?.least.db ?? 0) >= FAR_DB)),
    measured: `Its gain runs from ${describeGains(lws)} with LWS, and from ${describeGains(neural)} with neural.`,
  };
}

/** `from` names the table that has each questioner's rows. */
function costOfUnknownGain(tables: Tables, from: Record<"lws" | "neural", string>, mmseForm: string): Finding {
  const costs = Object.entries(from).map(([method, table]) => {
    const [known, kalman, mmse] = ["known", "kalman", mmseForm].map((gain) => curve(tables, table, { method, gain }));
    return { method, kalman: gainOver(known!, kalman!)!.most, mmse: gainOver(known!, mmse!)!.most };
  });
  return {
    verdict: byParts(
      costs.every(({ kalman, mmse }) => Math.max(kalman.db, mmse.db) <= 2),
      costs.every(({ kalman, mmse }) => Math.abs(kalman.db - mmse.db) <= 1),
    ),
    measured: costs.map(({ method, kalman, mmse }) =>
      `With ${method}, Kalman costs up to ${describeGain(kalman)} and MMSE ${describeGain(mmse)}.`
    ).join(" "),
  };
}

function kalmanSpeed(tables: Tables, mmseForm: string): Finding {
  const rows = tables<{ pilots: number; ms: number; ms_se: number }>("fig17_timings"),
    kalman = where(rows, { gain: "kalman" });
  const ratios = where(rows, { gain: mmseForm }).map(({ pilots, ms, ms_se }, i) => {
    const ratio = ms / kalman[i]!.ms;
    return { pilots, ratio, se: ratio * Math.hypot(ms_se / ms, kalman[i]!.ms_se / kalman[i]!.ms) };
  });
  const first = ratios[0]!, last = ratios.at(-1)!;
  return {
    verdict: byParts(last.ratio >= 2, last.ratio - first.ratio > 2 * Math.hypot(first.se, last.se)),
    measured: `MMSE takes ${plusMinus(first.ratio, first.se)} times as long as Kalman at n = ${first.pilots}, ` +
      `and ${plusMinus(last.ratio, last.se)} times at n = ${last.pilots}.`,
  };
}

function forOtherFlips(judge: (tables: Tables, lws: Row[], flip: number) => Finding): Claim["readings"] {
  return Object.fromEntries(OTHER_FLIPS.map((flip) => [
    `flip probability ${flip}`,
    (tables: Tables) => judge(tables, reread(tables, "fig15_other_flips", "lws", { flip }), flip),
  ]));
}

const FIG_16 = { lws: "fig16_loss", neural: "fig16_paper_loss" };
const FIG_16_MIDPOINT = { lws: "fig16_midpoint", neural: "fig16_paper_midpoint" };

export const LOSS_CLAIMS: readonly Claim[] = [
  {
    id: "C11",
    figure: "15a",
    says: "1-bit LWS is comparable to two-stage sweeping, and far better than naive sweeping.",
    criterion: `Two parts, at every MSE: within ${FAR_DB} dB of two-stage; at least ${FAR_DB} dB better than sweep.`,
    readings: {
      "two-stage with covering beams": (tables) => againstSweeps(tables, oneBit(tables, "lws"), "two-stage"),
      "two-stage with LWS beams over k = 10 midpoints": (tables) =>
        againstSweeps(tables, oneBit(tables, "lws"), "two-stage-lws"),
      "two-stage with pencil beams": (tables) => againstSweeps(tables, oneBit(tables, "lws"), "two-stage-pencil"),
      ...forOtherFlips((tables, lws) => againstSweeps(tables, lws, "two-stage")),
    },
  },
  {
    id: "C12",
    figure: "15a",
    says: "1-bit neural gains up to 1.5 dB over LWS.",
    criterion: UP_TO,
    readings: {
      [MAIN]: (tables) => gainsUpTo(1.5, papers(tables, "one_bit", WEIGHTS.oneBit), oneBit(tables, "lws")),
      [SECOND_SEED]: (tables) => gainsUpTo(1.5, papers(tables, "one_bit", WEIGHTS.oneBitSeed2), oneBit(tables, "lws")),
      [RANDOM_ONLY]: (tables) => gainsUpTo(1.5, papers(tables, "one_bit", WEIGHTS.oneBitRandom), oneBit(tables, "lws")),
      ...forOtherFlips((tables, lws, flip) => gainsUpTo(1.5, curve(tables, "fig15_paper_other_flips", { flip }), lws)),
      [COMPACT]: (tables) => gainsUpTo(1.5, oneBit(tables, "neural"), oneBit(tables, "lws")),
      [`${COMPACT}, trained on the plain gap`]: (tables) =>
        gainsUpTo(
          1.5,
          reread(tables, "fig15_other_networks", "neural", { rule: "1bit", objective: "plain-gap" }),
          oneBit(tables, "lws"),
        ),
    },
  },
  {
    id: "C13",
    figure: "15b",
    says: "Full-rule neural gains up to 0.8 dB over LWS.",
    criterion: UP_TO,
    readings: {
      [MAIN]: (tables) => gainsUpTo(0.8, papers(tables, "full", WEIGHTS.full), full(tables, "lws")),
      "midpoint likelihood": (tables) =>
        gainsUpTo(0.8, tables("fig15_paper_midpoint"), reread(tables, "fig15_midpoint", "lws", { pilots: 10 })),
      [COMPACT]: (tables) => gainsUpTo(0.8, full(tables, "neural"), full(tables, "lws")),
      [`${COMPACT}, trained on the power gap`]: (tables) =>
        gainsUpTo(
          0.8,
          reread(tables, "fig15_other_networks", "neural", { rule: "full", objective: "gap" }),
          full(tables, "lws"),
        ),
    },
  },
  {
    id: "C14",
    figure: "15b",
    says: "M = 128, n = 14 reaches its floor from 2 dB.",
    criterion:
      `From 2 dB on, and not before, the MSE is within 10% and two standard errors of the floor; partly if from within ${FAR_DB} dB of that.`,
    readings: {
      "subsector likelihood": (tables) => reachesFloor(tables("fig15_floor")),
      "midpoint likelihood": (tables) => reachesFloor(reread(tables, "fig15_midpoint", "lws", { pilots: 14 })),
    },
  },
  {
    id: "C15",
    figure: "15",
    says: "The methods beat every benchmark, the best by 8 dB.",
    criterion:
      "Two parts, for full-rule LWS at equal pilots and fading: ahead of each benchmark at every MSE; ahead of the best by 7 dB or more at some MSE.",
    readings: {
      "all benchmarks at α = 1": (tables) =>
        beatsAll({ ...sweepContests(tables), "end-to-end": [full(tables, "lws", 14), full(tables, "end-to-end", 14)] }),
      "the published network, both under Rayleigh fading": (tables) =>
        beatsAll({
          "the published network": [curve(tables, "fig15_rayleigh", { method: "lws" }), tables("fig15_published")],
        }),
      "the benchmarks of Fig. 15a only": (tables) => beatsAll(sweepContests(tables)),
      "unequal fading: LWS at α = 1, the published network under Rayleigh": (tables) =>
        beatsAll({ "the published network": [full(tables, "lws", 14), tables("fig15_published")] }),
    },
  },
  {
    id: "C16",
    figure: "15",
    says: "The full rule is far better than the 1-bit rule.",
    criterion: `A part for each questioner: at least ${FAR_DB} dB better at every MSE.`,
    readings: {
      [MAIN]: (tables) =>
        fullRuleLead(tables, papers(tables, "full", WEIGHTS.full), papers(tables, "one_bit", WEIGHTS.oneBit)),
      [COMPACT]: (tables) => fullRuleLead(tables, full(tables, "neural"), oneBit(tables, "neural")),
    },
  },
  {
    id: "C17",
    figure: "16",
    says: "Unknown α costs at most 2 dB, alike for both estimators.",
    criterion:
      "Two parts, with each questioner: neither estimator costs over 2 dB at any MSE; their largest costs are within 1 dB.",
    readings: {
      "both estimators scored by the prediction, as we read the paper": (tables) =>
        costOfUnknownGain(tables, FIG_16, "mmse-predictive"),
      "MMSE plugged in, as Sohrabi, Chen and Yu run it": (tables) => costOfUnknownGain(tables, FIG_16, "mmse"),
      "midpoint likelihood": (tables) => costOfUnknownGain(tables, FIG_16_MIDPOINT, "mmse-predictive"),
      "midpoint likelihood, MMSE plugged in": (tables) => costOfUnknownGain(tables, FIG_16_MIDPOINT, "mmse"),
      [COMPACT]: (tables) => costOfUnknownGain(tables, { ...FIG_16, neural: "fig16_loss" }, "mmse-predictive"),
    },
  },
  {
    id: "C18",
    figure: "17",
    says: "Kalman is much faster than MMSE, the more so at low MSE.",
    criterion:
      "Two parts: at least twice as fast at the most pilots; a larger ratio there than at the fewest, by two standard errors.",
    readings: {
      "MMSE recomputed from all pilots, scored by the prediction": (tables) => kalmanSpeed(tables, "mmse-predictive"),
      "MMSE recomputed from all pilots, and plugged in": (tables) => kalmanSpeed(tables, "mmse"),
    },
  },
];
