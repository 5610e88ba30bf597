// The unit of a table's numbers. The user or a heading gives it, or else only dB is possible.
import { FieldError, fileError, quote } from "../../engine/support/errors.ts";
import { formatNumber } from "../../engine/support/markup.ts";
import { normaliseName } from "../../io/csv.ts";
import { hasNegativeCode } from "./markers.ts";
import type { PowerTable, PowerUnits } from "./power_table.ts";
import type { UnitChoice } from "./unit_choice.ts";

/** Each matches a heading in lower case, with "_" between its words. */
const HEADINGS = {
  db: /(^|_)db[a-z]{0,2}(_|\d|$)/,
  dbm: /rsrp|rssi|(^|_)dbm(_|\d|$)/,
  linear: /_([munpµμ]?w|watts?|lin(ear)?)(_|$)/,
  amplitude: /(^|_)(amp(l(itude)?)?|mag(nitude)?|abs)(_|\d)/,
  loss: /loss|attenuation|^(pl|att(en)?)(_|\d)/,
};
/** No receiver takes in this many dBm, which is 10 W. */
const LOUDEST_DBM = 40;
/** The dB of a codebook reach further from 0 than this. Amplitudes, or powers less their noise, may not. */
const NARROWEST_DB = 1.5;
/** Powers in dB do not reach over this top and also span this much. Computed nulls lie deeper under a lower top. */
const WIDEST_DB = { top: 60, span: 150 };

const MEANINGS: Readonly<Record<PowerUnits, string>> = {
  db: "powers or SNRs in dB",
  linear: "linear powers",
  amplitude: "amplitudes",
  loss: "losses in dB, or dBm without their minus sign",
};

function says({ headings = [] }: PowerTable, what: keyof typeof HEADINGS): boolean {
  return headings.length > 0 && headings.every((heading) => HEADINGS[what].test(normaliseName(heading)));
}

function statedUnits(table: PowerTable): PowerUnits | undefined {
  if (says(table, "db")) return "db";
  if (says(table, "linear")) return says(table, "amplitude") ? "amplitude" : "linear";
}

/** Linear powers from which the noise was subtracted dip under 0, but only by a small share of their top. */
export function mayBeLessNoise(least: number, most: number): boolean {
  return -least < most / 20;
}

/** The units that some values could have. `values` are a table's different ones, rising. */
function possibleUnits(values: Float64Array, isComplex: boolean): PowerUnits[] {
  const least = values[Number(hasNegativeCode(values))]!;
  // The two largest values may be markers.
  const most = values.at(-3) ?? values.at(-1)!;
  if (least >= 0) return ["db", "linear", "amplitude", "loss"];
  if (mayBeLessNoise(least, most)) return ["db", "linear"];
  const mayBeSigned = most > 0 && (isComplex || Math.max(-least, most) <= NARROWEST_DB);
  return mayBeSigned ? ["db", "amplitude"] : ["db"];
}

/** `values` are the table's different ones, rising. */
export function unitsOf(table: PowerTable, values: Float64Array, given: UnitChoice): PowerUnits {
  const least = values[0]!, most = values.at(-1)!;
  const refuse = (cause: string, choices: readonly PowerUnits[]): never => {
    const remedies = choices.map((units) => `${given.flagFor(units)} for ${MEANINGS[units]}`);
    throw fileError("ambiguous-unit", table.source, `${cause}; give ${remedies.join("; or ")}`);
  };
  if (table.complex === "squared") {
    if (given.units !== "db" && given.units !== "loss") return "linear";
    const cause = `${quote(table.source)} is complex, and its powers are |x|²`;
    throw new FieldError("units", given.text, `${cause}; give ${given.flagFor("amplitude")}`, "wrong-unit");
  }
  const known = given.units ?? statedUnits(table);
  // Up to two values at each end may be markers.
  const low = values.at(2) ?? most, high = values.at(-3) ?? least;
  if (known === "db" && low >= 0 && says(table, "loss")) return "loss";
  const range = `its values, ${formatNumber(least)} to ${formatNumber(most)},`;
  if (!given.units && known === "db" && says(table, "dbm") && low >= LOUDEST_DBM) {
    refuse(`${range} are no received powers in dBm`, ["loss", "db"]);
  }
  if (known) return known;
  const possible = possibleUnits(values, table.complex === "real");
  if (possible.length > 1) refuse(`${range} have no unit`, possible);
  if (high > WIDEST_DB.top && high - low > WIDEST_DB.span) {
    throw fileError(
      "wrong-unit",
      table.source,
      `${range} span too much for powers in dB; choose the columns of powers with --beams`,
    );
  }
  return "db";
}
