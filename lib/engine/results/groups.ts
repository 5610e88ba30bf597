// Sums over groups of trials, from which the correlation of two points follows. Trial t lies in group t mod 100 at every
// point. Points with one seed share each trial's draws, so their groups rise and fall together, and no point needs to
// know with which other it will be compared.
import type { Outcome } from "../simulate/outcome.ts";

/** With this many groups, the estimate of a correlation moves an interval's width by about 5%. */
export const GROUP_COUNT = 100;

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
