// Sums over groups of trials, from which the correlation of two points follows. Trial t lies in group t mod 100 at every
// point. Points with one seed share each trial's draws, so their groups rise and fall together, and no point needs to
// know with which other it will be compared.
import { clamp, span, sum } from "../math/sequences.ts";
import type { Outcome } from "../simulate/outcome.ts";

/** With this many groups, the estimate of a correlation moves an interval's width by about 5%. */
const GROUP_COUNT = 100;
/** A correlation is rounded to this, so that it does not show the order in which shards were added. */
const CORRELATION_STEP = 1e-6;
/** Residuals under this share of the sums are rounding, and show no spread. */
const ROUNDING = 1e-12;

const NAMES = ["weight", "gain", "lost", "rate", "loss"] as const;

/** For each group: Σw; Σw·x of the gain, the outage and the rate; and the sum of the terms of the MSE. */
export type Groups = Readonly<Record<typeof NAMES[number], number[]>>;

function groupsFrom(sumsOf: (name: keyof Groups) => number[]): Groups {
  return Object.fromEntries(NAMES.map((name) => [name, sumsOf(name)])) as Groups;
}

export function emptyGroups(): Groups {
  return groupsFrom(() => new Array<number>(GROUP_COUNT).fill(0));
}

export function addToGroup(groups: Groups, trial: number, { weight, gain, lost, rate, loss }: Outcome): void {
  const group = trial % GROUP_COUNT;
  groups.weight[group]! += weight;
  // A bound has NaN for these three.
  groups.gain[group]! += weight * gain || 0;
  groups.lost[group]! += weight * lost || 0;
  groups.rate[group]! += weight * rate || 0;
  groups.loss[group]! += loss.small + loss.large;
}

export function addGroups(a: Groups, b: Groups): Groups {
  return groupsFrom((name) => a[name].map((value, group) => value + b[name][group]!));
}

export type GroupedFigure = Exclude<keyof Groups, "weight">;

/** A point's trials. Sums of an earlier release have no groups. */
interface Grouped {
  readonly trials: number;
  readonly spread?: { readonly groups: Groups };
}

/** The correlation of two points' means of a figure. It is 0 if either shows no spread. */
export function correlationOf(figure: GroupedFigure, a: Grouped, b: Grouped): number {
  const x = residualsOf(figure, a);
  const y = residualsOf(figure, b);
  if (!x || !y) return 0;
  const correlation = sum(x.map((value, group) => value * y[group]!)) / (Math.hypot(...x) * Math.hypot(...y));
  return clamp(CORRELATION_STEP * Math.round(correlation / CORRELATION_STEP), -1, 1);
}

/** Each group's Σw·(x − mean), which is its part in the mean's error. The MSE's terms hold their weights already. */
function residualsOf(figure: GroupedFigure, { trials, spread }: Grouped): number[] | undefined {
  if (!spread) return undefined;
  const sums = spread.groups[figure];
  const counts = span(0, GROUP_COUNT).map((group) => Math.ceil((trials - group) / GROUP_COUNT));
  const weights = figure === "loss" ? counts : spread.groups.weight;
  const mean = sum(sums) / sum(weights);
  const residuals = sums.map((total, group) => total - mean * weights[group]!);
  return Math.hypot(...residuals) > ROUNDING * Math.hypot(...sums) ? residuals : undefined;
}
