import { formatNumber } from "../../engine/support/markup.ts";

export type Verdict = "reproduced" | "partly" | "not reproduced" | "no verdict";

/** The rows of a stored table, by its name. */
export type Tables = <Shape>(name: string) => Shape[];

export interface Finding {
  readonly verdict: Verdict;
  /** What was measured, with its uncertainty. */
  readonly measured: string;
}

export interface Claim {
  readonly id: string;
  /** The panel that it is about, or "latency". That names the notebook that judges it. */
  readonly figure: string;
  readonly says: string;
  readonly criterion: string;
  /** The first is our reading of the paper, and gives the verdict. The others put the same criterion to other readings, or to our network. */
  readonly readings: Readonly<Record<string, (tables: Tables) => Finding>>;
}

/** How the name begins of a reading that is none of the paper: it puts our compact network in place of the paper's. */
export const COMPACT = "our compact network";
/** The names of the ways in which the paper's networks were trained. */
export const MAIN = "the paper's networks";
export const SECOND_SEED = "the paper's networks, trained from a second seed";
export const RANDOM_ONLY = "the paper's networks, trained on random queries only";

/** Reproduced if every part of a claim holds, and partly if some do. */
export function byParts(...parts: boolean[]): Verdict {
  return parts.every(Boolean) ? "reproduced" : parts.some(Boolean) ? "partly" : "not reproduced";
}

export function graded(holds: boolean, holdsInPart: boolean): Verdict {
  return holds ? "reproduced" : holdsInPart ? "partly" : "not reproduced";
}

/** The rows that have all the wanted values. That there are none is a fault. */
export function where<Shape extends object>(
  rows: readonly Shape[],
  wanted: Readonly<Record<string, unknown>>,
): Shape[] {
  const found = rows.filter((row) =>
    Object.entries(wanted).every(([name, value]) => row[name as keyof Shape] === value)
  );
  if (found.length === 0) throw new Error(`Cannot judge a claim: its table has no row with ${JSON.stringify(wanted)}`);
  return found;
}

/** A value with its standard error, if it has one. */
export function plusMinus(value: number, se: number): string {
  if (se === 0) return formatNumber(value);
  return `${formatNumber(value)} ± ${Math.abs(value) < 1e-3 ? se.toExponential(0) : Number(se.toPrecision(1))}`;
}
