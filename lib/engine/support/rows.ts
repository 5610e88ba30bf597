// A table as plain data.

export type Cell = string | number | boolean | null;

export type Row = Readonly<Record<string, Cell>>;

export const TABLE_VERSION = 1;

/** A table that comes a batch of rows at a time. */
export interface Batches {
  /** A filled cell for each column that may be blank throughout a batch and holds no number, which gives its type. */
  readonly example: Row;
  /** Passes on each batch. All rows have the same columns. */
  each(take: (rows: Row[]) => void | Promise<void>): Promise<void>;
}
