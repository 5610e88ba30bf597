// Tables whose numbers are no received powers in dB, though they would pass as such.
import { fileError, quote, type Warn } from "../../engine/support/errors.ts";
import { formatNumber } from "../../engine/support/markup.ts";
import type { Readings } from "../../engine/select/readings.ts";
import { howToName } from "./beam_choice.ts";
import type { BeamChoice } from "./power_table.ts";

const SAMPLED = 20_000;
/** A usual value above this, with none negative, is a loss or has lost its minus sign. */
const UNSIGNED_DB = 40;
/** Nine readings in ten span less than this. Computed nulls may lie deeper, but then the top is not this high. */
const WIDEST = { span: 150, top: 60 };
/** The beams of a codebook differ by more dB than this. Linear powers over their peak, or in watts, do not. */
const NARROWEST_DB = 1.5;

export function isTooNarrowForDb(least: number, most: number): boolean {
  return least >= 0 && most - least <= NARROWEST_DB;
}

/** Finite values from all over the table, rising. */
export function sampleOf(rows: Readings): Float64Array {
  const width = rows[0]!.length, size = rows.length * width, count = Math.min(size, SAMPLED);
  return new Float64Array(count).map((_, i) => {
    const at = Math.floor((i + i * 0.618034 % 1) * size / count); // uneven steps meet no period of the table
    return rows[Math.floor(at / width)]![at % width]!;
  }).filter(Number.isFinite).sort();
}

/** For numbers that were taken as dB. `isStated` is whether a heading or the user said so. */
export function checkDecibels(source: string, rows: Readings, isStated: boolean, choice: BeamChoice, warn: Warn): void {
  const sorted = sampleOf(rows), at = (share: number): number => sorted[Math.floor(share * sorted.length)] ?? NaN;
  if (at(0) >= 0 && at(0.5) > UNSIGNED_DB) {
    warn(
      `${quote(source)}: its usual value is +${formatNumber(at(0.5))}, which in dBm is no received power. If these ` +
        "are losses, or have lost their minus sign, the weakest beam is taken for the best; negate them",
    );
  }
  if (at(0.95) > WIDEST.top && at(0.95) - at(0.05) > WIDEST.span) {
    const remedy = choice.text === undefined
      ? `if some columns hold powers, choose them, as in ${howToName(choice, "3:66")}`
      : `check that ${quote(choice.text)} names only powers`;
    const cause = `its values run from ${formatNumber(at(0))} to ${formatNumber(sorted.at(-1)!)}, and no powers span ` +
      `${Math.round(sorted.at(-1)! - at(0))} dB; ${remedy}`;
    if (!isStated) throw fileError(source, cause);
    warn(`${quote(source)}: ${cause}`);
  }
}
