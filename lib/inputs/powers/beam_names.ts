// Names of beams: their stems and signed numbers, and from those their families, their order and their matches.
import { span } from "../../engine/math/sequences.ts";
import { normaliseName } from "../../io/csv.ts";

/** Names cannot hold a minus everywhere, so people spell it. The word for plus counts only beside its minus. */
const SIGN_WORDS = [["m", "p"], ["n", "p"], ["neg", "pos"], ["minus", "plus"]] as const;

interface Name {
  /** With "#" for each number, and with no spaces or marks. */
  readonly stem: string;
  readonly numbers: readonly number[];
}

function wordBeforeNumber(word: string): RegExp {
  return new RegExp(`(?<![\\p{L}\\d])${word}_?(?=\\d)`, "gu");
}

/** In lower case, with signs as signs, and with pandas' repeats `x`, `x.1`, … all numbered. */
function spelled(titles: readonly string[]): string[] {
  const lower = titles.map((title) => title.toLowerCase().replaceAll("−", "-")), all = new Set(lower);
  const used = SIGN_WORDS.filter(([minus]) => lower.some((title) => title.match(wordBeforeNumber(minus))));
  return lower.map((title) =>
    used.reduce(
      (text, [minus, plus]) => text.replace(wordBeforeNumber(minus), "-").replace(wordBeforeNumber(plus), ""),
      all.has(`${title}.1`) && !/\d$/.test(title) ? `${title}.0` : title,
    )
  );
}

/** Names are read together: a hyphen that joins every one of a stem to its number, as in `beam-1`, is no minus. */
function parseNames(titles: readonly string[]): Name[] {
  const number = /(-*)(\d+(?:\.\d+)?)/g;
  const names = spelled(titles).map((text) => ({
    stem: text.replace(number, "#").replace(/[^\p{L}#]/gu, ""),
    parts: Array.from(text.matchAll(number), ({ 1: hyphens, 2: digits, index }) => ({
      size: Number(digits),
      hyphens: hyphens!.length,
      isJoined: /[\p{L}\d]/u.test(text[index - 1] ?? ""),
    })),
  }));
  const joints = new Map<string, number[]>();
  for (const { stem, parts } of names) {
    const least = joints.get(stem);
    joints.set(stem, parts.map(({ hyphens, isJoined }, i) => Math.min(isJoined ? hyphens : 0, least?.[i] ?? 1)));
  }
  return names.map(({ stem, parts }) => ({
    stem,
    numbers: parts.map(({ size, hyphens }, i) => hyphens > joints.get(stem)![i]! ? -size : size),
  }));
}

/** Names that differ only in their numbers, or else in a lone letter from A on. The largest family comes first. */
export function familiesOf(titles: readonly string[]): number[][] {
  const all = span(0, titles.length).filter((i) => !/^unnamed/i.test(titles[i]!)), names = parseNames(titles);
  const groups = (members: number[], stemOf: (i: number) => string): number[][] =>
    [...Map.groupBy(members, stemOf).values()].filter(({ length }) => length > 1);
  const numbered = groups(all.filter((i) => names[i]!.numbers.length > 0), (i) => names[i]!.stem);
  const letter = /(?<!\p{L})[a-z](?!\p{L})/iu, taken = new Set(numbered.flat());
  const rankOf = (i: number): number => letter.exec(titles[i]!)![0].toLowerCase().charCodeAt(0) - 97;
  const lettered = groups(
    all.filter((i) => !taken.has(i) && letter.test(titles[i]!)),
    (i) => titles[i]!.replace(letter, "#").toLowerCase(),
  ).map((members) => {
    const ranks = new Set(members.map(rankOf));
    return members.filter((i) => span(0, rankOf(i)).every((rank) => ranks.has(rank)));
  });
  return [...numbered, ...lettered.filter(({ length }) => length > 1)].sort((a, b) => b.length - a.length);
}

/** The families that some of a table's columns form. */
export function familiesAmong(titles: readonly string[], columns: readonly number[]): number[][] {
  return familiesOf(titles.map((title, i) => columns.includes(i) ? title : ""));
}

/** What a family's names begin and end with, around a `*`. */
export function globOf(family: readonly string[]): string {
  const first = family[0]!, cuts = span(0, first.length + 1);
  const start = first.slice(0, cuts.findLast((cut) => family.every((name) => name.startsWith(first.slice(0, cut)))));
  const end = first.slice(cuts.find((cut) => family.every((name) => name.endsWith(first.slice(cut)))));
  return `${start.replace(/\d+$/, "")}*${end.replace(/^\d+/, "")}`;
}

/** The names that a selector shows: in lower case with "_", unless that would lose a sign or a decimal point. */
export function shownNames(titles: readonly string[]): string[] {
  const plain = titles.map(normaliseName);
  return JSON.stringify(parseNames(plain)) === JSON.stringify(parseNames(titles)) ? plain : [...titles];
}

/** The places of some names, by their signed numbers. Names that are not all numbered alike keep their order. */
export function numberedOrder(titles: readonly string[]): number[] {
  const numbers = parseNames(titles).map((name) => name.numbers), all = span(0, titles.length);
  if (numbers.some(({ length }) => length !== numbers[0]!.length)) return all;
  return all.sort((a, b) => numbers[a]!.map((value, i) => value - numbers[b]![i]!).find((step) => step !== 0) ?? 0);
}

/** Whether one family's numbers neither rise nor fall, as when they were sorted as text. Each axis of a plane counts alone. */
export function isOutOfOrder(titles: readonly string[]): boolean {
  const names = parseNames(titles), [first] = names;
  if (!first || names.some(({ stem }) => stem !== first.stem)) return false;
  return first.numbers.some((_, axis) => {
    const values = [...new Set(names.map(({ numbers }) => numbers[axis]!))];
    return new Set(values.slice(1).map((value, i) => value > values[i]!)).size > 1;
  });
}

/** Without those that all the names share, such as a frequency. */
function varyingNumbers(titles: readonly string[]): number[][] {
  const all = parseNames(titles).map(({ numbers }) => numbers);
  return all.map((numbers) => numbers.filter((value, axis) => all.some((other) => other[axis] !== value)));
}

function placesBy(wanted: readonly string[], given: readonly string[]): number[] | undefined {
  const places = wanted.map((key) => given.indexOf(key));
  return wanted.length > 0 && !places.includes(-1) && new Set(places).size === wanted.length ? places : undefined;
}

/**
 * For each of `wanted`, its place among `given`: by whole names in any spelling, such as "Beam 07" and "beam_7", or
 * else by the numbers in them. Undefined if the names do not settle it.
 */
export function matchNames(wanted: readonly string[], given: readonly string[]): number[] | undefined {
  const [ours, theirs] = [parseNames(wanted), parseNames(given)];
  const by = (keyOf: (name: Name) => string): number[] | undefined => placesBy(ours.map(keyOf), theirs.map(keyOf));
  return placesBy(wanted, given) ?? by(({ stem, numbers }) => stem + numbers.join()) ??
    by(({ numbers }) => numbers.join()) ??
    placesBy(varyingNumbers(wanted).map(String), varyingNumbers(given).map(String));
}

/** The same for as many beams, of which one side counts from 0 and the other from 1. */
export function matchShifted(wanted: readonly string[], given: readonly string[]): number[] | undefined {
  const counted = (titles: readonly string[]): string[] => {
    const numbers = varyingNumbers(titles);
    const firsts = (numbers[0] ?? []).map((_, axis) => Math.min(...numbers.map((each) => each[axis]!)));
    return numbers.map((each) => each.map((value, axis) => value - Number(firsts[axis] === 1)).join());
  };
  return wanted.length === given.length ? placesBy(counted(wanted), counted(given)) : undefined;
}
