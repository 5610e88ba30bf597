// Which of some names are beams: those that the user chose, or else the largest family of like names.
import { normaliseName } from "../../io/csv.ts";
import { FieldError, fileError, quote } from "../../io/errors.ts";
import { spell } from "../../io/markup.ts";
import { span } from "../../search/query.ts";
import { listValues } from "../row_choice.ts";
import type { BeamChoice } from "./power_table.ts";

const NUMBER = /(?<!\d)[-−+]?\d+(\.\d+)?|\d+/g;

/** Words that tell where or when a row was measured, or sum it up. */
const DESCRIPTION = new RegExp(
  "^(|unnamed_\\d+|i|n|no|nr|seq|[txyz]|t_m?s|rssi|snr|sinr|mean|avg|total|noise)$|(^|_)(id|index|idx|[xyz](_[cm]?m)?)$|" +
    "(^|_)(row|sample|time(stamp)?|date|pos(ition)?|loc(ation)?|lat(itude)?|lon(gitude)?|dist(ance)?|speed|freq(uency)?|label|best|max|scene|frame)(_|$)",
);
const ANGLE = /^(angle|azimuth|az|pan|tilt|theta|phi|elevation|el|aoa)(_?(deg(rees?)?|rad(ians?)?))?$/;

export function isAngleName(title: string): boolean {
  return ANGLE.test(normaliseName(title));
}

export function statesDecibels(title: string): boolean {
  return /(^|_)db[mi]?(_|\d|$)/.test(normaliseName(title));
}

export function isDescription(title: string): boolean {
  return DESCRIPTION.test(normaliseName(title)) || isAngleName(title);
}

/** Equal for two spellings of one name, such as "Beam 07" and "beam_7". A sign counts only before an angle. */
export function nameKey(title: string): string {
  const numbered = title.replace(NUMBER, (number, _, at: number) => {
    const value = Number(number.replace("−", "-")), isHyphen = /\p{L}/u.test(title[at - 1] ?? "");
    return ` ${value < 0 && !isHyphen ? "minus" : ""}${Math.abs(value)} `;
  });
  return normaliseName(numbered);
}

/** Names that differ only in their numbers. With none of those: in a lone letter, from A on. The largest comes first. */
export function familiesOf(titles: readonly string[]): number[][] {
  const all = span(0, titles.length).filter((i) => !/^unnamed/i.test(titles[i]!));
  const group = (pattern: RegExp): number[][] => {
    const stems = titles.map((title) => title.toLowerCase().replace(pattern, "#"));
    return [...Map.groupBy(all.filter((i) => stems[i] !== titles[i]!.toLowerCase()), (i) => stems[i]).values()];
  };
  const letter = /(?<!\p{L})[a-z](?!\p{L})/u;
  const lettered = (): number[][] =>
    group(letter).map((members) => {
      const ranks = members.map((i) => letter.exec(titles[i]!.toLowerCase())![0].charCodeAt(0) - 97);
      return members.filter((_, m) => span(0, ranks[m]!).every((rank) => ranks.includes(rank)));
    });
  const numbered = group(NUMBER).filter(({ length }) => length > 1);
  return (numbered.length > 0 ? numbered : lettered().filter(({ length }) => length > 1)).sort((a, b) =>
    b.length - a.length
  );
}

/** The indices that a choice names, in the source's order. */
export function chosenBy({ field, text }: BeamChoice, source: string, titles: readonly string[]): number[] {
  const all = span(0, titles.length);
  const chosen = text!.split(",").map((part) => part.trim()).flatMap((part) => {
    const glob = new RegExp(`^${part.split("*").map((piece) => RegExp.escape(piece)).join(".*")}$`, "i");
    const named = all.filter((i) => glob.test(titles[i]!) || glob.test(normaliseName(titles[i]!)));
    const [, first = 0, last = first] = /^(\d+)(?::(\d+))?$/.exec(part)?.map((digits) => digits && Number(digits)) ??
      [];
    const found = named.length > 0 || Number(last) > all.length || !first
      ? named
      : span(Number(first) - 1, Number(last));
    if (found.length > 0) return found;
    const known = titles.some(Boolean) ? `names from ${listValues(titles.filter(Boolean))}, or ` : "";
    throw new FieldError(
      field,
      text,
      `${quote(source)} has no ${quote(part)}; give ${known}columns from 1:${all.length}`,
    );
  });
  return all.filter((i) => chosen.includes(i));
}

export function howToName({ field }: BeamChoice, example: string): string {
  return `--${spell(field, "-")} ${/^[\w:]+$/.test(example) ? example : `'${example}'`} (${field} in the library)`;
}

/** A family as a choice would name it. */
export function globOf(titles: readonly string[], family: readonly number[]): string {
  return titles[family[0]!]!.replace(NUMBER, "*");
}

/** The beams among columns that hold numbers. */
export function beamsAmong(
  titles: readonly string[],
  numeric: readonly number[],
  source: string,
  choice: BeamChoice,
): number[] {
  if (choice.text !== undefined) return chosenBy(choice, source, titles);
  const [family, rival] = familiesOf(titles.map((title, i) => numeric.includes(i) ? title : ""));
  if (family && family.length === rival?.length) {
    const [one, other] = [globOf(titles, family), globOf(titles, rival)];
    throw fileError(
      source,
      `its beams may be ${quote(one)} or ${quote(other)}; choose, as in ${howToName(choice, one)}`,
    );
  }
  return family ?? numeric.filter((i) => !isDescription(titles[i]!));
}

/** As in `took 4 beams ("b1" to "b4"), and left out "x", "y"`. */
export function tookAndLeft(titles: readonly string[], taken: readonly number[]): string {
  const label = (i: number): string => titles[i] ? quote(titles[i]) : `column ${i + 1}`;
  const left = span(0, titles.length).filter((i) => !taken.includes(i)).map(label);
  const more = left.length > 20 ? ` and ${left.length - 20} more` : "";
  return `took ${taken.length} beams (${label(taken[0]!)} to ${label(taken.at(-1)!)}), and left out ${
    left.slice(0, 20).join(", ") || "nothing"
  }${more}`;
}

/** The names that a selector shows: in lower case with "_", unless that would lose a sign or a decimal point. */
export function shownNames(titles: readonly string[]): string[] {
  const plain = titles.map(normaliseName), isWhole = plain.every((name, i) => nameKey(name) === nameKey(titles[i]!));
  return isWhole ? plain : [...titles];
}

/**
 * For each of `wanted`, its place among `given`: by whole names, or else by the numbers in them. Undefined if the
 * names do not settle it.
 */
export function matchNames(wanted: readonly string[], given: readonly string[]): number[] | undefined {
  const numbers = (name: string): string => nameKey(name).match(/(minus)?\d+/g)?.join() ?? "";
  for (const keyOf of [nameKey, numbers]) {
    const keys = given.map(keyOf), places = wanted.map((name) => keys.indexOf(keyOf(name)));
    if (wanted.length > 0 && !places.includes(-1) && new Set(places).size === wanted.length) return places;
  }
}
