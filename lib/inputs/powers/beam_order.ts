// Sweeps and tracking take beams that stand side by side for neighbours, so their order matters.
import { span } from "../../engine/math/sequences.ts";
import { fileError } from "../../engine/support/errors.ts";
import { listValues } from "../row_choice.ts";
import { isOutOfOrder, numberedOrder } from "./beam_names.ts";
import type { PowerTable } from "./power_table.ts";

/** Whether the beams lie in space as the file's columns do, or as the numbers in their names do. */
export type BeamOrder = "file" | "number";

/** The table's columns in the order of their directions. Names that were sorted as text, as `b1,b10,b2`, tell nothing. */
export function columnsInOrder({ source, names, rows }: PowerTable, given: BeamOrder | null): number[] {
  const order = given ?? (!isOutOfOrder(names) ? "file" : names.join() === names.toSorted().join() ? "number" : null);
  if (order === "number" && names.length > 0) return numberedOrder(names);
  if (order) return span(0, rows[0]!.length);
  const remedy =
    "give --beam-order number if their numbers follow their directions, or --beam-order file if the columns do";
  throw fileError(
    "ambiguous-layout",
    source,
    `its beams (${listValues(names)}) are not in the order of their numbers; ${remedy}`,
  );
}
