// The claims about single beams: Figs. 9 to 14.
import { mean } from "../../engine/math/sequences.ts";
import { formatNumber, listSizes } from "../../engine/support/markup.ts";
import { WEIGHTS } from "../networks/readings.ts";
import type { QuerySizeRow } from "../studies/query_size.ts";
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

type Readings = Claim["readings"];

/** A questioner's rows: their table, and the cells that tell them from the others there. */
type Source = readonly [table: string, wanted: Readonly<Record<string, unknown>>];
type Curve = (source: Source) => QuerySizeRow[];

const lwsIn = (table: string): Source => [table, { method: "lws" }];
const compactIn = (table: string, objective: string): Source => [table, { method: "neural", objective }];
const papersIn = (table: string, weights: string): Source => [table, { weights }];

/** A criterion on curves against K, put to the comb and to the mean of random queries. */
function onBothKinds(judge: (curve: Curve) => Finding, whose?: string): Readings {
  const on = (queries: string) => (tables: Tables): Finding =>
    judge(([table, wanted]) => where(tables<QuerySizeRow>(table), { queries, ...wanted }));
  const prefix = whose ? `${whose}: ` : "";
  return { [`${prefix}the comb 2, 5, 8, …`]: on("comb"), [`${prefix}the mean of random queries`]: on("random") };
}

/** The rows of LWS at the sizes for which a network has rows. */
function beside(neural: readonly QuerySizeRow[], lws: readonly QuerySizeRow[]): QuerySizeRow[] {
  return neural.map(({ size }) => where(lws, { size })[0]!);
}

function sizes(rows: readonly QuerySizeRow[], test: (row: QuerySizeRow, i: number) => boolean): number[] {
  return rows.filter(test).map(({ size }) => size);
}

function atSize({ value, se, size }: QuerySizeRow): string {
  return `${plusMinus(value, se)} at K = ${size}`;
}

interface AccuracyRow {
  snr_db: number;
  accuracy: number;
  accuracy_se: number;
}

function accuracyLead(tables: Tables, [table, wanted]: Source): Finding {
  const lws = where(tables<AccuracyRow>("fig09_accuracy"), { method: "lws" });
  const leads = where(tables<AccuracyRow>(table), wanted).map(({ snr_db, accuracy, accuracy_se }, i) => ({
    snr_db,
    lead: accuracy - lws[i]!.accuracy,
    se: Math.hypot(accuracy_se, lws[i]!.accuracy_se),
  }));
  const first = leads[0]!, last = leads.at(-1)!, ahead = leads.filter(({ lead }) => lead > 0).length;
  const describe = ({ lead, se, snr_db }: typeof first): string =>
    `${lead < 0 ? "behind" : "ahead"} by ${plusMinus(Math.abs(lead), se)} at ${snr_db} dB`;
  return {
    verdict: byParts(
      ahead === leads.length,
      last.lead - first.lead > 2 * Math.hypot(first.se, last.se) && last.lead > 0,
    ),
    measured: `Neural is ahead at ${ahead} of ${leads.length} SNRs. It is ${describe(first)}, and ${describe(last)}.`,
  };
}

function narrowerPeaks(curve: string): (tables: Tables) => Finding {
  return (tables) => {
    const peaks = tables<Record<string, number>>("fig11_widths");
    const width = (name: string): string => `${mean(peaks.map((peak) => peak[name]!)).toFixed(2)}°`;
    return {
      verdict: byParts(...peaks.map((peak) => peak[curve]! < peak.power!)),
      measured: `The peaks of ν are ${width(curve)} wide on average, and those of the power ${width("power")}.`,
    };
  };
}

interface BeamRow {
  gap: number;
  margin: number;
  spread: number;
  error_regions: number;
  error_width_deg: number;
}

function flatNeuralBeam([table, wanted]: Source): (tables: Tables) => Finding {
  return (tables) => {
    const lws = where(tables<BeamRow>("fig12_beams"), { method: "lws" })[0]!;
    const neural = where(tables<BeamRow>(table), wanted)[0]!;
    const isNear = (value: number, printed: number): boolean => value >= printed / 2 && value <= 2 * printed;
    return {
      verdict: byParts(isNear(neural.gap, 0.006), isNear(neural.margin, 0.0046), neural.spread < lws.spread),
      measured: `Gap ${formatNumber(neural.gap, 2)}, margin ${formatNumber(neural.margin, 2)}. ` +
        `The power's standard deviation is ${formatNumber(neural.spread)}, against ${
          formatNumber(lws.spread)
        } for LWS.`,
    };
  };
}

function belowLws(network: Source): (curve: Curve) => Finding {
  return (curve) => {
    const neural = curve(network);
    const lws = beside(neural, curve(lwsIn("fig09_gaps")));
    const negative = sizes(neural, ({ value }) => value < 0);
    const better = sizes(neural, ({ value }, i) => value < lws[i]!.value);
    return {
      verdict: byParts(neural.every(({ size, value }) => size > 4 || value < 0), better.length === neural.length),
      measured: `Of ${listSizes(sizes(neural, () => true))}, it is below zero at ${listSizes(negative)}, ` +
        `and below LWS at ${listSizes(better)}.`,
    };
  };
}

function separating(forFullRule: Source, forOneBit: Source): (curve: Curve) => Finding {
  return (curve) => {
    const [full, oneBit] = [curve(forFullRule), curve(forOneBit)];
    const separates = sizes(full, ({ value }) => value > 0);
    const fails = sizes(oneBit, ({ value }) => value < 0);
    return {
      verdict: byParts(separates.length === full.length, 2 * fails.length > oneBit.length),
      measured:
        `Of ${listSizes(sizes(full, () => true))}, the full-rule network separates at ${listSizes(separates)}. ` +
        `The 1-bit one fails at ${listSizes(fails)}.`,
    };
  };
}

function crossing(network: Source, lwsTable = "fig13_accuracy"): (curve: Curve) => Finding {
  return (curve) => {
    const neural = curve(network);
    const lws = beside(neural, curve(lwsIn(lwsTable)));
    const change = (rows: QuerySizeRow[]): number => rows.at(-1)!.value - rows[0]!.value;
    const ahead = sizes(neural, ({ value }, i) => value > lws[i]!.value),
      behind = sizes(neural, ({ size }) => !ahead.includes(size));
    const ends = (rows: QuerySizeRow[]): string => `from ${atSize(rows[0]!)} to ${atSize(rows.at(-1)!)}`;
    return {
      verdict: byParts(change(lws) > 0, change(neural) < 0, behind.some((size) => size > ahead[0]!)),
      measured: `LWS goes ${ends(lws)}, and neural ${ends(neural)}. Neural is behind at ${listSizes(behind)}.`,
    };
  };
}

const NU_GAPS = "fig14_paper_nu_gaps";

export const BEAM_CLAIMS: readonly Claim[] = [
  {
    id: "C1",
    figure: "9a",
    says: "The LWS gap is above zero for every K.",
    criterion: "Above zero at every K; partly if at four in five.",
    readings: onBothKinds((curve) => {
      const lws = curve(lwsIn("fig09_gaps")), above = sizes(lws, ({ value }) => value > 0);
      return {
        verdict: graded(above.length === lws.length, above.length >= 0.8 * lws.length),
        measured: `Above zero at ${listSizes(above)}. It is ${atSize(lws[0]!)}.`,
      };
    }),
  },
  {
    id: "C2",
    figure: "9a",
    says: "It narrows from K = 3 on.",
    criterion: "It falls at every step from K = 3; partly if it ends lower and falls at two steps in three.",
    readings: onBothKinds((curve) => {
      const lws = curve(lwsIn("fig09_gaps")).filter(({ size }) => size >= 3), count = lws.length - 1;
      const falls = sizes(lws.slice(1), ({ value }, i) => value < lws[i]!.value).length;
      return {
        verdict: graded(falls === count, lws.at(-1)!.value < lws[0]!.value && 3 * falls >= 2 * count),
        measured: `It falls at ${falls} of ${count} steps, from ${atSize(lws[0]!)} to ${atSize(lws.at(-1)!)}.`,
      };
    }),
  },
  {
    id: "C3",
    figure: "9a",
    says: "The neural gap is below zero for K ≤ 4, and below the LWS gap for all K.",
    criterion: "Two parts, as worded.",
    readings: {
      ...onBothKinds(belowLws(papersIn("fig09_paper_gaps", WEIGHTS.oneBit)), MAIN),
      ...onBothKinds(belowLws(papersIn("fig09_paper_gaps", WEIGHTS.oneBitRandom)), RANDOM_ONLY),
      ...onBothKinds(belowLws(compactIn("fig09_gaps", "gap")), COMPACT),
    },
  },
  {
    id: "C4",
    figure: "9b",
    says: "Neural answers are more accurate than LWS, the more so at high SNR.",
    criterion:
      "Two parts: ahead at every SNR; further ahead at the highest than at the lowest, by two standard errors.",
    readings: {
      [MAIN]: (tables) => accuracyLead(tables, papersIn("fig09_paper_accuracy", WEIGHTS.oneBit)),
      [SECOND_SEED]: (tables) => accuracyLead(tables, papersIn("fig09_paper_accuracy", WEIGHTS.oneBitSeed2)),
      [RANDOM_ONLY]: (tables) => accuracyLead(tables, papersIn("fig09_paper_accuracy", WEIGHTS.oneBitRandom)),
      [`${COMPACT}, with LWS above K = M/4`]: (tables) =>
        accuracyLead(tables, ["fig09_accuracy", { method: "neural", fallback: true }]),
      [`${COMPACT}, for every K`]: (tables) =>
        accuracyLead(tables, ["fig09_accuracy", { method: "neural", fallback: false }]),
    },
  },
  {
    id: "C5",
    figure: "10",
    says: "An LWS beam has error regions even without noise.",
    criterion: "Two parts: the plotted beam has one; so do most random queries of its size.",
    readings: {
      "the paper's threshold": (tables) => {
        const { error_regions: regions, error_width_deg: width } = tables<BeamRow>("fig10_beam")[0]!;
        const { value, se } = where(tables<QuerySizeRow>("fig10_shares"), { queries: "random" })[0]!;

        return {
          verdict: byParts(regions > 0, value > 0.5),
          measured: `${regions} regions, ${width.toFixed(2)}° in all. ` +
            `A share of ${plusMinus(value, se)} of random queries has one.`,
        };
      },
    },
  },
  {
    id: "C6",
    figure: "11",
    says: "The peaks of ν are narrower than those of the power.",
    criterion: "A part for each peak: narrower halfway between its top and the curve's median.",
    readings: {
      "ν as printed, with σ² = 1": narrowerPeaks("nu_printed"),
      "ν with the σ² of 0 dB": narrowerPeaks("nu"),
    },
  },
  {
    id: "C7",
    figure: "12a",
    says: "LWS: gap 0.0433, margin 0.0138.",
    criterion: "Two parts: each to the four printed decimals.",
    readings: {
      "sectors 2:3:59": (tables) => {
        const { gap, margin } = where(tables<BeamRow>("fig12_beams"), { method: "lws" })[0]!;
        return {
          verdict: byParts(gap.toFixed(4) === "0.0433", margin.toFixed(4) === "0.0138"),
          measured: `Gap ${gap.toFixed(5)}, margin ${margin.toFixed(5)}.`,
        };
      },
    },
  },
  {
    id: "C8",
    figure: "12b",
    says: "Neural: gap 0.0060, margin 0.0046; its spectrum is flatter.",
    criterion: "Three parts: gap and margin each within a factor of 2; the power varies less than for LWS.",
    readings: {
      [MAIN]: flatNeuralBeam(papersIn("fig12_paper_beams", WEIGHTS.oneBit)),
      [RANDOM_ONLY]: flatNeuralBeam(papersIn("fig12_paper_beams", WEIGHTS.oneBitRandom)),
      [COMPACT]: flatNeuralBeam(["fig12_beams", { method: "neural", objective: null }]),
      [`${COMPACT}, trained on the plain gap`]: flatNeuralBeam(compactIn("fig12_beams", "plain-gap")),
    },
  },
  {
    id: "C9",
    figure: "13",
    says: "With K, LWS accuracy rises and neural accuracy falls, and they cross.",
    criterion:
      "Three parts: LWS ends higher than it starts; neural ends lower; neural is ahead at some K and behind at a larger one.",
    readings: {
      ...onBothKinds(crossing(papersIn("fig13_paper_accuracy", WEIGHTS.oneBit)), MAIN),
      ...onBothKinds(
        crossing(papersIn("fig13_paper_uniform_accuracy", WEIGHTS.oneBit), "fig13_uniform_accuracy"),
        `${MAIN}, with a uniform angle`,
      ),
      ...onBothKinds(crossing(papersIn("fig13_paper_accuracy", WEIGHTS.oneBitRandom)), RANDOM_ONLY),
      ...onBothKinds(crossing(compactIn("fig13_accuracy", "gap")), COMPACT),
      ...onBothKinds(crossing(compactIn("fig13_accuracy", "plain-gap")), `${COMPACT}, trained on the plain gap`),
    },
  },
  {
    id: "C10",
    figure: "14",
    says: "The network retrained for the full rule always separates; the 1-bit one mostly does not.",
    criterion: "Two parts: the first's ν gap is above zero at every K; the second's is below zero at most K.",
    readings: {
      ...onBothKinds(separating(papersIn(NU_GAPS, WEIGHTS.full), papersIn(NU_GAPS, WEIGHTS.oneBit)), MAIN),
      ...onBothKinds(separating(compactIn("fig14_nu_gaps", "nu-gap"), compactIn("fig14_nu_gaps", "gap")), COMPACT),
    },
  },
];
