// All that the explorer shows, and its form in a URL.
import { quote } from "../io/errors.ts";
import { isQuery } from "../search/query.ts";
import { type PlayerName, PLAYERS, TRAINED_SIZE } from "./players.ts";
import { CHAPTERS, controlsOf } from "./story.ts";

export interface Setting {
  /** The chapter of the story, from 1. At 0, two methods stand side by side. */
  readonly story: number;
  readonly a: PlayerName;
  readonly b: PlayerName;
  readonly array: "line" | "panel";
  readonly snr: number;
  /** Of a line. A panel has its own. */
  readonly antennas: number;
  readonly sectors: number;
  readonly pilots: number;
  /** Keys the noise, and the angle unless that is placed. */
  readonly trial: number;
  /** In degrees. */
  readonly angle: number | null;
  /** With that angle, on a panel. */
  readonly elevation: number | null;
  /** The drone's speed, in degrees a slot. At 0 it hovers. */
  readonly speed: number;
  /** The pilot that is shown. At 0, none has been sent. */
  readonly step: number;
  /** The reader's own questions, as sectors from 1. */
  readonly asked: readonly (readonly number[])[];
}

export const DEFAULT_SETTING: Setting = {
  ...{ story: 0, a: "lws-1bit", b: "weighted", array: "line", snr: 5, antennas: 64, sectors: 64, pilots: 10 },
  ...{ trial: 1, angle: null, elevation: null, speed: 0, step: 1, asked: [] },
};

/** How a chapter begins, or at 0 the view after the last. */
export function openingOf(story: number): Setting {
  return story === 0
    ? DEFAULT_SETTING
    : { ...DEFAULT_SETTING, story, b: "lws-1bit", step: 0, ...CHAPTERS[story - 1]!.setting };
}

/** The least, the most, and the step of each number. */
export const BOUNDS = {
  story: [0, CHAPTERS.length, 1],
  snr: [-15, 30, 1],
  antennas: [4, 128, 1],
  sectors: [4, 128, 1],
  pilots: [1, 24, 1],
  trial: [1, 1e6, 1],
  angle: [-60, 60, 0.1],
  elevation: [-30, 30, 0.1],
  speed: [0, 4, 0.5],
  step: [0, 1000, 1],
} as const;

/** Mends what does not go together, with a sentence on each change. */
export function settle(wanted: Setting): { setting: Setting; notes: string[] } {
  let setting = wanted;
  const notes: string[] = [],
    change = (isNeeded: boolean, to: Partial<Setting>, note: string): void => {
      if (!isNeeded) return;
      setting = { ...setting, ...to };
      notes.push(note);
    };
  const plays = (name: PlayerName): boolean => setting.a === name || setting.b === name;
  const replace = (name: PlayerName, isNeeded: boolean, why: string): void => {
    const [a, b] = [setting.a, setting.b].map((each) => each === name ? "lws-1bit" : each);
    change(isNeeded && plays(name), { a, b }, `${why}, so sortPM plays instead.`);
  };
  const isPanel = wanted.array === "panel", size = TRAINED_SIZE;
  change(wanted.b === "you", { b: "lws-1bit" }, "You play as the first method.");
  replace("you", isPanel, "You can play only on a line");
  replace("neural-1bit", isPanel, "The trained questioner knows only a line");
  replace("neighbours", isPanel || plays("you"), "Neighbouring pencils need a drone that flies along a line");
  change(isPanel && wanted.speed > 0, { speed: 0 }, "Over a panel, the drone hovers.");
  change(!isPanel && wanted.elevation !== null, { elevation: null }, "A line has no elevation.");
  change(
    plays("neural-1bit") && (wanted.antennas !== size || wanted.sectors !== size),
    { antennas: size, sectors: size },
    `The trained questioner knows only ${size} antennas and ${size} sectors.`,
  );
  change(
    plays("you") && (wanted.speed > 0 || wanted.angle !== null),
    { speed: 0, angle: null },
    "While you play, the drone hides and hovers.",
  );
  change(
    plays("neighbours") && wanted.speed === 0,
    { speed: BOUNDS.speed[2] },
    "Neighbouring pencils only follow a drone, so it has to fly.",
  );
  const fits = setting.asked.length <= setting.pilots &&
    setting.asked.every((query) => isQuery(query, setting.sectors));
  change(
    setting.asked.length > 0 && (!plays("you") || !fits),
    { asked: [] },
    "The questions in the link do not fit its setting.",
  );
  return { setting, notes };
}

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
    const [least, most, step] = isOpen && Object.hasOwn(BOUNDS, name) ? BOUNDS[name as keyof typeof BOUNDS] : [];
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
