// A table as plain data.

export type Cell = string | number | boolean | null;

export type Row = Readonly<Record<string, Cell>>;

export const TABLE_VERSION = 1;
