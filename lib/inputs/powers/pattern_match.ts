// Which pattern belongs to which measured beam.
import { FieldError, type Warn } from "../../engine/support/errors.ts";
import { listValues } from "../row_choice.ts";
import { matchNames, matchShifted } from "./beam_names.ts";
import type { PowerTable } from "./power_table.ts";

/** For each of `wanted` measured beams, its column of the patterns; undefined if they pair off in order. `given` is for messages. */
export function patternOrder(
  given: unknown,
  patterns: PowerTable,
  names: readonly string[],
  wanted: number,
  warn: Warn,
): number[] | undefined {
  const count = patterns.rows[0]!.length, [ours, theirs] = [names, patterns.names].map(listValues);
  const both = `the patterns (${theirs}) and the measurements (${ours})`;
  const named = matchNames(names, patterns.names), shifted = matchShifted(names, patterns.names);
  if (named) {
    if (wanted < count) {
      warn(`${count - wanted} of the ${count} patterns were not measured, and are left out`, {
        code: "unread-data",
        field: "patterns",
        value: given,
      });
    }
    return named;
  }
  if (shifted) {
    warn(
      `of ${both}, one counts from 0 and the other from 1; ${names[0]} is matched to ${patterns.names[shifted[0]!]}`,
      { code: "matched-patterns", field: "patterns", value: given },
    );
    return shifted;
  }
  if (count !== wanted || names.some((name) => patterns.names.includes(name))) {
    const held = `${count} beams${theirs && ` (${theirs})`} and the measurements ${wanted}${ours && ` (${ours})`}`;
    throw new FieldError("patterns", given, `they hold ${held}; give the same beams`, "mismatched-inputs");
  }
  if (ours && theirs) {
    warn(`${both} have other names, and are matched in order`, {
      code: "matched-patterns",
      field: "patterns",
      value: given,
    });
  }
}
