// What the other end reports of a round: the powers of its strongest few beams, in coarse steps. docs/radio-link.md gives
// the sources.
import type { Reading } from "../filters/sample.ts";
import { type Complex, power } from "../math/complex.ts";
import { span } from "../math/sequences.ts";
import { fromDb, toDb } from "../math/units.ts";

export interface ReportFormat {
  /** The most beams that it names. */
  readonly beams: number;
  /** The step of the strongest power, in dB. The powers are exact if there is none. */
  readonly stepDb?: number;
  /** The others are told by their distance under the strongest: in such steps, and down to this depth, in dB. */
  readonly others?: { readonly stepDb: number; readonly depthDb: number };
}

export const REPORTS = {
  // L1-RSRP, with the largest nrofReportedRS (TS 38.214, 5.2.1.4.3).
  "nr": { beams: 4, stepDb: 1, others: { stepDb: 2, depthDb: 30 } },
  // The SSW Feedback field of a sector sweep.
  "802.11ad": { beams: 1, stepDb: 0.25 },
} satisfies Record<string, ReportFormat>;

export type ReportName = keyof typeof REPORTS;

/**
 * A round's readings as its report has them. A beam that is left out is "at most" the weakest that is not. The steps are
 * counted from the power `reference`.
 */
export function reported(ys: readonly Complex[], format: ReportFormat, reference: number): Reading[] {
  const powers = ys.map(power);
  const ranked = span(0, ys.length).sort((a, b) => powers[b]! - powers[a]!);
  const strongest = powers[ranked[0]!]!;
  const told = format.stepDb ? reference * fromDb(middleOfStep(toDb(strongest / reference), format.stepDb)) : strongest;
  const readings = new Array<Reading>(ys.length);
  let weakest = readingOfPower(told);
  ranked.forEach((beam, rank) => {
    if (rank > 0 && rank < format.beams) weakest = weakerReading(powers[beam]!, strongest, told, format);
    readings[beam] = rank < format.beams ? weakest : { ...weakest, bound: "at most" };
  });
  return readings;
}

/** The reading of a beam other than the strongest, whose power was reported as `told`. */
function weakerReading(heard: number, strongest: number, told: number, { others }: ReportFormat): Reading {
  if (!others) return readingOfPower(heard);
  const depth = toDb(strongest / heard);
  if (depth < others.depthDb) return readingOfPower(told / fromDb(middleOfStep(depth, others.stepDb)));
  return { ...readingOfPower(told / fromDb(others.depthDb)), bound: "at most" };
}

function middleOfStep(db: number, step: number): number {
  return step * (Math.floor(db / step) + 0.5);
}

function readingOfPower(heard: number): Reading {
  return { re: Math.sqrt(heard), im: 0 };
}
