// Who listens when. Both ends know the schedule beforehand, so neither needs feedback. While one holds its beam, the
// other faces a one-ended problem, which any aligner solves. With one antenna at the other end, only ours listens.

/** Ours is 0, and the other 1. */
export type Side = 0 | 1;

export interface Turn {
  readonly listener: Side;
  readonly pilots: number;
  /** The |vᴴb| to expect of the other end's beam. */
  readonly reach: number;
  /** The pilots of each round. Left out, the method forms its own rounds. */
  readonly rounds?: readonly number[];
}

/** The turns of the first slot, and those of each later one. */
export type Schedule = Readonly<Record<"first" | "later", readonly Turn[]>>;

/** The most slots in a track. */
export const MOST_SLOTS = 10_000;
