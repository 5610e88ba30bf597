/** The cells that a question asks about, counted from 0, each once. */
export type Query = readonly number[];

/** Chooses the next question from the posterior mass of each cell. */
export type Search = (mass: Float64Array) => Query;

/** Masses this close are equal. Binary answers make ties the rule, and rounding must not break them. */
export const TIE = 1e-9;

/** The heaviest cell; the first of equals. */
export function likeliest(mass: ArrayLike<number>): number {
  let best = 0;
  let bar = mass[0]! * (1 + TIE);
  for (let cell = 1; cell < mass.length; cell++) {
    if (mass[cell]! > bar) {
      best = cell;
      bar = mass[cell]! * (1 + TIE);
    }
  }
  return best;
}

/** Whether a user's list is a query: some of the cells 1 … count, each at most once. */
export function isQuery(cells: readonly number[], count: number): boolean {
  const isCell = (cell: number): boolean => Number.isInteger(cell) && cell >= 1 && cell <= count;
  return Array.isArray(cells) && cells.length > 0 && cells.every(isCell) && new Set(cells).size === cells.length;
}
