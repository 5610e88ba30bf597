/** The items from … to − 1 of a vector. Both are multiples of 16, so `to` may reach into the padding. */
export interface Stretch {
  from: number;
  to: number;
}

/** The least stretch that holds the items from … to − 1. */
export function stretchOver(from: number, to: number): Stretch {
  return { from: from & ~15, to: (to + 15) & ~15 };
}
