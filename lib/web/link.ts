// A setting's form in a URL.
import { quote } from "../engine/support/errors.ts";
import { PLAYERS } from "./players.ts";
import { BOUNDS, DEFAULT_SETTING, type Setting, settle } from "./setting.ts";
import { CHAPTERS, controlsOf, openingOf } from "./story.ts";

const NUMBERS: Readonly<Record<string, readonly number[]>> = { ...BOUNDS, story: [0, CHAPTERS.length, 1] };

/** What a chapter lets its reader change, and so what its link holds. */
function namesIn(story: number): readonly string[] {
  if (story === 0) return Object.keys(DEFAULT_SETTING);
  const controls = controlsOf(story).map((control) => control === "keeps" ? "a" : control);
  return ["story", ...controls, "trial", "angle", "elevation", "step", "asked"];
}

/** From the part of a URL after "#". With none, the story begins. What cannot be used is named in the notes. */
export function readSetting(hash: string): { setting: Setting; notes: string[] } {
  const pairs = new URLSearchParams(hash.replace(/^#/, "") || "story=1"), story = Number(pairs.get("story"));
  const opening = openingOf(CHAPTERS[story - 1] ? story : 0),
    given: Record<string, unknown> = {},
    faults: string[] = [];
  const players = opening.story > 0 ? ["lws-1bit", "lws"] : Object.keys(PLAYERS);
  for (const [name, text] of pairs) {
    const isOpen = namesIn(opening.story).includes(name), value = Number(text || NaN);
    const [least, most, step] = isOpen && Object.hasOwn(NUMBERS, name) ? NUMBERS[name]! : [];
    const words = name === "a" || name === "b" ? players : name === "array" ? ["line", "panel"] : [];
    if (isOpen && words.includes(text)) given[name] = text;
    else if (name === "asked") given.asked = text.split("_").map((query) => query.split(".").map(Number));
    else if (value >= least! && value <= most! && (step! < 1 || Number.isInteger(value))) given[name] = value;
    else faults.push(`The link's ${name}=${quote(text)} is not used${step ? `: give ${least} to ${most}` : ""}.`);
  }
  const { setting, notes } = settle({ ...opening, ...given });
  return { setting, notes: [...faults, ...notes] };
}

export function writeSetting({ asked, ...rest }: Setting): string {
  const pairs = Object.entries({ ...rest, asked: asked.map((query) => query.join(".")).join("_") });
  const kept = pairs.filter(([name, value]) => namesIn(rest.story).includes(name) && value !== null && value !== "");
  return `#${kept.map((pair) => pair.join("=")).join("&")}`;
}
