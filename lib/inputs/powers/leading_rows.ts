// Rows of bare numbers above the readings, as pandas writes the angles of its columns. Only their values show them.
import { evenSample } from "../../engine/select/row_samples.ts";
import { fileError } from "../../engine/support/errors.ts";
import { MOST_HEADER_ROWS } from "./header_rows.ts";
import type { PowerTable } from "./power_table.ts";

/** Fewer rows than this do not show the range of the readings. */
const FEWEST_OTHERS = 10;
const SAMPLED_ROWS = 200;

/**
 * Refuses first rows that have most of their values beyond the range of the later ones, by the width of those rows'
 * middle half. They may also be readings, since a route may begin beside the transmitter.
 */
export function checkLeadingRows({ source, rows }: PowerTable): void {
  const first = Math.min(MOST_HEADER_ROWS, rows.length - FEWEST_OTHERS);
  if (first < 1) return;
  const later = evenSample(rows.slice(first), SAMPLED_ROWS, rows.length);
  const sample = Float64Array.from(later.flatMap((row) => [...row.filter(Number.isFinite)])).sort();
  const [least = 0, lower = 0, upper = 0, most = 0] = [0, 0.25, 0.75, 1].map((share) =>
    sample[Math.round(share * (sample.length - 1))]
  );
  const isFar = (value: number): boolean =>
    Number.isFinite(value) && Math.max(least - value, value - most) > upper - lower;
  const count = 1 + rows.slice(0, first).findLastIndex((row) => {
    const far = row.filter(isFar);
    // One value throughout is a marker, or a row that is left out anyway for having no best beam.
    return far.length > row.length / 2 && new Set(far).size > 1;
  });
  if (count === 0) return;
  const remedy = `give --skip-rows ${count} if they describe the beams, or --skip-rows 0 if they are powers`;
  throw fileError(
    "ambiguous-layout",
    source,
    `the values of its first ${count > 1 ? `${count} rows` : "row"} lie far from all others; ${remedy}`,
  );
}
