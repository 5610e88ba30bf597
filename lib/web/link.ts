// A setting's form in a URL.
import { quote } from "../engine/support/errors.ts";
import { PLAYERS } from "./players.ts";
import { DEFAULT_SETTING, type Setting, settle } from "./setting.ts";
import { boundsIn, CHAPTERS, controlsOf, openingOf, ROUNDS_CHAPTER } from "./story.ts";

function numbersIn(story: number): Readonly<Record<string, readonly [number, number, number]>> {
  return { ...boundsIn(story), story: [0, CHAPTERS.length, 1] };
}

/** What a chapter lets its reader change, and so what its link holds. */
function namesIn(story: number): readonly string[] {
  if (story === 0) return Object.keys(DEFAULT_SETTING).filter((name) => name !== "delay");
  const controls = controlsOf(story).map((control) => control === "keeps" ? "a" : control);
  if (story === ROUNDS_CHAPTER) return ["story", ...controls];
  return ["story", ...controls, "trial", "angle", "elevation", "step", "asked"];
}

/** A typeset minus or a dash counts as a minus: the page itself prints one. NaN if it is no number. */
function numberIn(text: string): number {
  return Number(text.trim().replace(/^[\u2010-\u2015\u2212]/, "-") || NaN);
}

/** The value of one pair of the address, or else what would be accepted. */
function readPair(story: number, name: string, text: string): { value: unknown } | { remedy: string } {
  const names = namesIn(story);
  if (!names.includes(name)) return { remedy: `${story > 0 ? "this chapter" : "this view"} takes ${names.join(", ")}` };
  if (name === "asked") return { value: text.split("_").map((query) => query.split(".").map(Number)) };
  const numbers = numbersIn(story);
  if (!Object.hasOwn(numbers, name)) {
    const words = name === "array" ? ["line", "panel"] : story > 0 ? ["lws-1bit", "lws"] : Object.keys(PLAYERS);
    return words.includes(text) ? { value: text } : { remedy: `give one of ${words.join(", ")}` };
  }
  const [least, most, step] = numbers[name]!, value = numberIn(text), isWhole = step >= 1;
  if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return { value };
  return { remedy: `give a ${isWhole ? "whole " : ""}number from ${least} to ${most}` };
}

/** From the part of a URL after "#". With none, the story begins. What cannot be used is named in the notes. */
export function readSetting(hash: string): { setting: Setting; notes: string[] } {
  const pairs = new URLSearchParams(hash.replace(/^#/, "") || "story=1"), story = Number(pairs.get("story"));
  const opening = openingOf(CHAPTERS[story - 1] ? story : 0),
    given: Record<string, unknown> = {},
    faults: string[] = [];
  for (const [name, text] of pairs) {
    const read = readPair(opening.story, name, text);
    if ("value" in read) given[name] = read.value;
    else faults.push(`The link's ${name}=${quote(text)} is not used: ${read.remedy}.`);
  }
  const { setting, notes } = settle({ ...opening, ...given });
  return { setting, notes: [...faults, ...notes] };
}

export function writeSetting({ asked, ...rest }: Setting): string {
  const pairs = Object.entries({ ...rest, asked: asked.map((query) => query.join(".")).join("_") });
  const kept = pairs.filter(([name, value]) => namesIn(rest.story).includes(name) && value !== null && value !== "");
  return `#${kept.map((pair) => pair.join("=")).join("&")}`;
}
