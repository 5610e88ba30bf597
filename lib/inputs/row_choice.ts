// A table may hold several arrays or channels, told apart by a column such as the tilt or the receiver.
import { FieldError, fileError, type InputError, quote } from "../engine/support/errors.ts";
import { spell } from "../engine/support/markup.ts";
import { suggest } from "../engine/support/suggest.ts";
import { type Csv, normaliseName } from "../io/csv.ts";

/** The field that chooses rows, and its value: `name=value`, joined by commas. */
export interface RowChoice {
  readonly field: string;
  readonly text: string | null;
}

/** The wanted value of each named column. */
export function wantedCells({ text }: RowChoice): [name: string, value: string][] {
  return (text?.split(/,(?=[^,=]+=)/) ?? []).map((part) => {
    const [name = "", value = ""] = part.split("=");
    return [normaliseName(name), canonical(value.trim())];
  });
}

/** A label with one spelling for each value: 28, 28.0 and 28,0 are the same, as are V and v. */
export function canonical(cell: string): string {
  const number = Number(cell.replace(/[−–]/g, "-").replace(",", "."));
  return cell !== "" && Number.isFinite(number) ? String(Number(number.toPrecision(12))) : cell.toLowerCase();
}

/** The different values of a column, without blanks. */
export function valuesIn({ rows }: Pick<Csv, "rows">, column: number): string[] {
  return [...new Set(rows.map(({ cells }) => canonical(cells[column] ?? "")))].filter((value) => value !== "");
}

export function listValues(values: readonly string[]): string {
  return values.slice(0, 8).join(", ") + (values.length > 8 ? ", …" : "");
}

/** The table with the chosen rows only. The value `any` keeps them all. */
export function chooseRows(csv: Csv, choice: RowChoice, any?: string): Csv {
  return wantedCells(choice).reduce((table, [name, value]) => {
    const refuse = (remedy: string): never => {
      throw new FieldError(choice.field, choice.text, `${quote(csv.path)} has no ${remedy}`, "not-in-file");
    };
    if (value === any) return table;
    const column = csv.names.indexOf(name);
    if (column < 0) refuse(`column ${quote(name)}; ${suggest(name, csv.names, `it has ${listValues(csv.names)}`)}`);
    const rows = table.rows.filter(({ cells }) => canonical(cells[column] ?? "") === value);
    if (rows.length === 0) refuse(`row with that ${name}; choose from ${listValues(valuesIn(table, column))}`);
    return { ...table, rows };
  }, csv);
}

/** Names the option that picks one value of a column. */
export function howToChoose({ field }: RowChoice, name: string, value: string): string {
  return `--${spell(field, "-")} ${name}=${value} (${field} in the library)`;
}

/** For a column whose values must not be mixed. */
export function mixedRowsError(
  path: string,
  name: string,
  values: readonly string[],
  choice: RowChoice,
  other = "",
): InputError {
  const remedy = `choose one, as in ${howToChoose(choice, name, values[0]!)}${other}`;
  return fileError(
    "mixed-rows",
    path,
    `its rows have ${values.length} values of ${quote(name)} (${listValues(values)}); ${remedy}`,
  );
}
