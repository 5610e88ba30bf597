// The claims about single beams: Figs. 9 to 14.
import { mean } from "../../engine/math/sequences.ts";
import { formatNumber, listSizes } from "../../engine/support/markup.ts";
import type { QuerySizeRow } from "../studies/query_size.ts";
import { byParts, type Claim, type Finding, graded, plusMinus, type Tables, where } from "./claim.ts";

type Readings = Claim["readings"];
type Curve = (method: string, objective?: string) => QuerySizeRow[];

/** A criterion on curves against K, put to the comb and to the mean of random queries. */
function onBothKinds(table: string, judge: (curve: Curve) => Finding, suffix = ""): Readings {
  const on = (queries: string) => (tables: Tables): Finding =>
    judge((method, objective) => where(tables<QuerySizeRow>(table), { queries, method, objective: objective ?? null }));
  return { [`the comb 2, 5, 8, …${suffix}`]: on("comb"), [`the mean of random queries${suffix}`]: on("random") };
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

function accuracyLead(tables: Tables, fallback: boolean): Finding {
  const rows = tables<AccuracyRow>("fig09_accuracy"), lws = where(rows, { method: "lws" });
  const leads = where(rows, { method: "neural", fallback }).map(({ snr_db, accuracy, accuracy_se }, i) => ({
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

function flatNeuralBeam(objective: string | null): (tables: Tables) => Finding {
  return (tables) => {
    const beams = tables<BeamRow>("fig12_beams");
    const lws = where(beams, { method: "lws" })[0]!, neural = where(beams, { method: "neural", objective })[0]!;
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

function crossing(objective: string): (curve: Curve) => Finding {
  return (curve) => {
    const lws = curve("lws"),
      neural = curve("neural", objective),
      change = (rows: QuerySizeRow[]): number => rows.at(-1)!.value - rows[0]!.value;
    const ahead = sizes(neural, ({ value }, i) => value > lws[i]!.value),
      behind = sizes(neural, ({ size }) => !ahead.includes(size));
    const ends = (rows: QuerySizeRow[]): string => `from ${atSize(rows[0]!)} to ${atSize(rows.at(-1)!)}`;
    return {
      verdict: byParts(change(lws) > 0, change(neural) < 0, behind.some((size) => size > ahead[0]!)),
      measured: `LWS goes ${ends(lws)}, and neural ${ends(neural)}. Neural is behind at ${listSizes(behind)}.`,
    };
  };
}

export const BEAM_CLAIMS: readonly Claim[] = [
  {
    id: "C1",
    figure: "9a",
    says: "The LWS gap is above zero for every K.",
    criterion: "Above zero at every K; partly if at four in five.",
    readings: onBothKinds("fig09_gaps", (curve) => {
      const lws = curve("lws"), above = sizes(lws, ({ value }) => value > 0);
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
    readings: onBothKinds("fig09_gaps", (curve) => {
      const lws = curve("lws").filter(({ size }) => size >= 3), count = lws.length - 1;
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
    readings: onBothKinds("fig09_gaps", (curve) => {
      const lws = curve("lws"), neural = curve("neural", "gap");
      const negative = sizes(neural, ({ value }) => value < 0),
        better = sizes(neural, ({ value }, i) => value < lws[i]!.value);
      return {
        verdict: byParts(neural.every(({ size, value }) => size > 4 || value < 0), better.length === neural.length),
        measured: `Below zero at ${listSizes(negative)}, and below LWS at ${listSizes(better)}.`,
      };
    }),
  },
  {
    id: "C4",
    figure: "9b",
    says: "Neural answers are more accurate than LWS, the more so at high SNR.",
    criterion:
      "Two parts: ahead at every SNR; further ahead at the highest than at the lowest, by two standard errors.",
    readings: {
      "LWS above K = M/4": (tables) => accuracyLead(tables, true),
      "the network for every K": (tables) => accuracyLead(tables, false),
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
      "trained on the gap times K": flatNeuralBeam(null),
      "trained on the plain gap": flatNeuralBeam("plain-gap"),
    },
  },
  {
    id: "C9",
    figure: "13",
    says: "With K, LWS accuracy rises and neural accuracy falls, and they cross.",
    criterion:
      "Three parts: LWS ends higher than it starts; neural ends lower; neural is ahead at some K and behind at a larger one.",
    readings: {
      ...onBothKinds("fig13_accuracy", crossing("gap")),
      ...onBothKinds("fig13_accuracy", crossing("plain-gap"), ", trained on the plain gap"),
      ...onBothKinds("fig13_uniform_accuracy", crossing("gap"), ", with a uniform angle"),
    },
  },
  {
    id: "C10",
    figure: "14",
    says: "The network retrained for the full rule always separates; the 1-bit one mostly does not.",
    criterion: "Two parts: the first's ν gap is above zero at every K; the second's is below zero at most K.",
    readings: onBothKinds("fig14_nu_gaps", (curve) => {
      const full = curve("neural", "nu-gap"), oneBit = curve("neural", "gap");
      const separates = sizes(full, ({ value }) => value > 0), fails = sizes(oneBit, ({ value }) => value < 0);
      return {
        verdict: byParts(separates.length === full.length, 2 * fails.length > oneBit.length),
        measured: `The full-rule network separates at ${listSizes(separates)}. ` +
          `The 1-bit one fails at ${listSizes(fails)}.`,
      };
    }),
  },
];
