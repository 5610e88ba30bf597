// The explorer's story. Each chapter adds one control, and after the last come two methods side by side.
import type { Scenario } from "../engine/scenario/scenario.ts";
import { DEFAULT_SETTING, type Setting } from "./setting.ts";

export type Control = "snr" | "sectors" | "keeps" | "array";

export interface Chapter {
  readonly title: string;
  readonly text: string;
  /** The control that it adds to those of the chapters before. */
  readonly adds?: Control;
  /** How it begins. */
  readonly setting: Partial<Setting>;
}

/** In dB: no answer is ever wrong. */
export const NO_NOISE = 60;

/** Beams that fill their sectors evenly, and a receiver that trusts an answer as far as the noise allows. */
export const STORY_RECEIVER: Partial<Scenario> = { method: "centred", threshold: "ideal" };

export const CHAPTERS: readonly Chapter[] = [
  {
    title: "Find the drone",
    text: "A drone hides in one of eight sectors. Pick some, and ask: is it there? The station points a beam at " +
      "them and listens. The bars show the chance of each sector. Three questions can always find it. How?",
    setting: { a: "you", antennas: 32, sectors: 8, pilots: 3, snr: NO_NOISE },
  },
  {
    title: "Now with noise",
    text: "Noise can pass for the drone, or drown it, so some answers are wrong. No bar falls to zero now: they only " +
      "lean. The bars are called the posterior. A wide beam is a weak one. You have eight questions.",
    adds: "snr",
    setting: { a: "you", antennas: 32, sectors: 8, pilots: 8, snr: 3 },
  },
  {
    title: "Let a rule play",
    text: "The rule sortPM takes the likeliest sectors until they hold half of the chance, and asks about those. " +
      "Press Play: we picked a game whose first answer is wrong, and the search comes back. Then try new drones.",
    adds: "sectors",
    setting: { a: "lws-1bit", antennas: 32, sectors: 16, pilots: 10, snr: 5, trial: 8 },
  },
  {
    title: "More than yes or no",
    text: "What the station hears is a complex number, y. A yes or no keeps only whether it was loud. Its size and " +
      "phase also tell where in the beam the drone is. Play these four questions. Then let it keep only yes or " +
      "no: how many sectors are still in doubt?",
    adds: "keeps",
    setting: { a: "lws", antennas: 32, sectors: 32, pilots: 4, snr: 5 },
  },
  {
    title: "The whole sky",
    text: "A line of antennas tells only left from right. A panel of 8 × 8 also tells up from down. It plays the " +
      "same game over 128 patches of sky, and the dots show the posterior.",
    adds: "array",
    setting: { a: "lws", antennas: 32, sectors: 32, pilots: 10, snr: 0, array: "panel" },
  },
];

/** What follows the last chapter, as the story hands it over. */
export const LAST = {
  title: "Two methods side by side",
  note: "Both rules meet the same drone and noise. The curve is their error over many drones. Press ? for the words.",
  setting: { ...DEFAULT_SETTING, b: "lws" },
} as const;

/** How a chapter begins, or at 0 the view after the last. */
export function openingOf(story: number): Setting {
  return story === 0
    ? DEFAULT_SETTING
    : { ...DEFAULT_SETTING, story, b: "lws-1bit", step: 0, ...CHAPTERS[story - 1]!.setting };
}

/** Those in sight in a chapter, counted from 1. */
export function controlsOf(chapter: number): Control[] {
  return CHAPTERS.slice(0, chapter).flatMap(({ adds }) => adds ?? []);
}
