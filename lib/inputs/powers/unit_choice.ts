// What `units` says of each file of a run. Patterns are often linear where the measurements are in dBm.
import { FieldError } from "../../engine/support/errors.ts";
import type { PowerUnits } from "./power_table.ts";

/** One unit for all files; or that of the measurements, and that of the probes or patterns. */
export type UnitsOption = PowerUnits | `${PowerUnits | "auto"},${PowerUnits | "auto"}`;

/** PowerShell hands a list over with a space for its comma. */
export const UNITS_PATTERN = /^(db|linear|amplitude|loss|auto)([, ](db|linear|amplitude|loss|auto))?$/;

export interface UnitChoice {
  /** The option as it was given, for messages. */
  readonly text: string | null;
  /** Of this file. Null if it must state them itself. */
  readonly units: PowerUnits | null;
  /** The flag that gives this file those units, and leaves any other as it is. */
  flagFor(units: PowerUnits): string;
}

/** For a run that reads one kind of file, or the first or second of two. */
export function unitChoice(text: string | null, place: "only" | "first" | "second" = "only"): UnitChoice {
  const parts = text?.split(/[, ]/) ?? ["auto"], both = [parts[0]!, parts.at(-1)!], at = Number(place === "second");
  if (place === "only" && parts.length > 1) {
    throw new FieldError(
      "units",
      text,
      "a second unit is for probes or patterns beside the measurements; give one",
      "missing-field",
    );
  }
  return {
    text,
    units: both[at] === "auto" ? null : both[at] as PowerUnits,
    flagFor: (units) => `--units ${place === "only" ? units : both.with(at, units).join()}`,
  };
}
