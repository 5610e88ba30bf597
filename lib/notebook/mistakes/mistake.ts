/** A plausible wrong answer to an exercise. */
export interface Mistake {
  /** The edit that makes it from the folded answer: this text becomes that. */
  readonly change: readonly [from: string, to: string];
  /** How a reader's is recognised: the name of a check that it fails, and the value that the report says it has. */
  readonly fails: readonly [check: string, value: number | boolean];
  /** Points at the mistake, and does not give the answer. */
  readonly hint: string;
}

/** By exercise: the start of its notebook's name, and the first name that its answer declares, as "fig01 decibels". */
export type Mistakes = Readonly<Record<string, readonly Mistake[]>>;
