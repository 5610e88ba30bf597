// Angles and phases whose values belie the unit in their heading.
import { quote, type Warn } from "../engine/support/errors.ts";

/** With room for rounding. */
const TURN = { radians: 2 * Math.PI + 0.01, degrees: 360.01 };
/** Fewer values than this may all be small by chance. */
const FEWEST = 8;

/** The heading still holds, since small degrees and unwrapped radians do occur. `name` is for the message. */
export function warnOfAngleUnit(
  path: string,
  name: string,
  unit: "degrees" | "radians" | undefined,
  values: readonly number[],
  warn: Warn,
): void {
  const sizes = values.map(Math.abs).filter((size) => size > 0), largest = sizes.reduce((a, b) => Math.max(a, b), 0);
  if (!unit || sizes.length < FEWEST) return;
  const isDoubtful = unit === "degrees"
    ? largest <= TURN.radians
    : largest <= TURN.degrees && sizes.filter((size) => size > 2 * TURN.radians).length > sizes.length / 4;
  if (!isDoubtful) return;
  const [other, ending] = unit === "degrees" ? ["radians", "_rad"] : ["degrees", "_deg"];
  warn(
    `${quote(path)}: ${quote(name)} is read in ${unit}, but its values look like ${other}; ` +
      `if they are, end the name of each such column in "${ending}"`,
  );
}
