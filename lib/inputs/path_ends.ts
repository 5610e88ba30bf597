// Which end of a traced link has our array.
import type { PathsWanted } from "../engine/channel/paths.ts";
import { FieldError, fileError, quote } from "../engine/support/errors.ts";
import type { Csv } from "../io/csv.ts";
import { findColumn, isArrivalName, isDepartureName } from "./path_columns.ts";

export type End = "tx" | "rx";

/** The columns of an azimuth and of its vertical angle. −1 stands for none. */
export type BearingColumns = readonly [across: number, up: number];

const ENDS = {
  rx: { name: "receiver", angles: 'arrival angles ("angle_deg", or "phi_r" of Sionna RT, or "aoa_az" of DeepMIMO)' },
  tx: { name: "transmitter", angles: 'departure angles ("aod_deg", or "phi_t" of Sionna RT, or "aod_az" of DeepMIMO)' },
};

function otherEnd(end: End): End {
  return end === "tx" ? "rx" : "tx";
}

/** `hasOther` is whether the file has the other end's angles too. */
export function endNote(path: string, end: End, hasOther = true): string {
  const other = otherEnd(end);
  const remedy = hasOther ? `give --array-at ${other}` : `save the ${ENDS[other].angles}`;
  return `${quote(path)}: the array is at the ${ENDS[end].name}; for the ${ENDS[other].name}, ${remedy}`;
}

function columnsAt(csv: Csv, end: End): BearingColumns {
  if (end === "rx") return [findColumn(csv, "angle"), findColumn(csv, "vertical")];
  return [findColumn(csv, "departure angle"), findColumn(csv, "vertical departure angle")];
}

/**
 * Our end's columns, and the other end's if they are wanted. Unless the user says otherwise, ours is the `usual` end,
 * or the only one that has angles. A plain table of arrival angles alone needs no note.
 */
export function chooseEnd(
  csv: Csv,
  { arrayAt, bothEnds }: PathsWanted,
  usual: End,
): { ours: BearingColumns; theirs: BearingColumns; note?: string } {
  const has = (end: End): boolean => csv.names.some(end === "rx" ? isArrivalName : isDepartureName);
  const end = arrayAt ?? (has(usual) ? usual : otherEnd(usual));
  const other = otherEnd(end);
  if (!has(end)) {
    throw new FieldError(
      "arrayAt",
      end,
      `${quote(csv.path)} has no ${ENDS[end].angles}; save those, or leave this out`,
      "not-in-file",
    );
  }
  if (bothEnds && !has(other)) {
    const remedy = "save those, or give that end no array";
    throw fileError(
      "missing-column",
      csv.path,
      `an array at the other end needs the ${ENDS[other].angles}; ${remedy}`,
      csv.headerLine,
    );
  }
  return {
    ours: columnsAt(csv, end),
    theirs: bothEnds ? columnsAt(csv, other) : [-1, -1],
    note: has("tx") || usual === "tx" ? endNote(csv.path, end, has(other)) : undefined,
  };
}
