// The explorer's story. Each chapter adds one control, and after the last come two methods side by side.
import type { Scenario } from "../engine/scenario/scenario.ts";
import { firstGame, fullMeasurement, noisyGame, ruleGame, wholeSky } from "./narration.ts";
import type { Scene } from "./picture/scene.ts";
import { BOUNDS, DEFAULT_SETTING, type Setting } from "./setting.ts";

export type Control = "snr" | "sectors" | "keeps" | "array" | "delay";

export interface Chapter {
  readonly title: string;
  /** Its text at this moment of its trial. The chapter on rounds shows no single trial. */
  readonly narrate?: (setting: Setting, scene: Scene) => string;
  /** The control that it adds to those of the chapters before. */
  readonly adds?: Control;
  /** Those of the chapters before that do not act in it. */
  readonly drops?: readonly Control[];
  /** How it begins. */
  readonly setting: Partial<Setting>;
}

/** In dB: no answer is ever wrong. */
export const NO_NOISE = 60;

/** Beams that fill their sectors evenly, and a receiver that trusts a yes or no as far as the noise allows. */
export function inStory(scenario: Partial<Scenario>): Partial<Scenario> {
  return { ...scenario, method: "centred", ...scenario.rule === "1bit" && { threshold: "ideal" } };
}

/** Addresses hold a chapter's number, so a new one goes last. */
export const CHAPTERS: readonly Chapter[] = [
  {
    title: "Find the drone",
    narrate: firstGame,
    setting: { a: "you", antennas: 32, sectors: 8, pilots: 3, snr: NO_NOISE },
  },
  {
    title: "Now with noise",
    narrate: noisyGame,
    adds: "snr",
    setting: { a: "you", antennas: 32, sectors: 8, pilots: 8, snr: 3 },
  },
  {
    title: "Let a rule play",
    narrate: ruleGame,
    adds: "sectors",
    setting: { a: "lws-1bit", antennas: 32, sectors: 16, pilots: 10, snr: 5, trial: 8 },
  },
  {
    title: "More than yes or no",
    narrate: fullMeasurement,
    adds: "keeps",
    setting: { a: "lws", antennas: 32, sectors: 32, pilots: 4, snr: 5 },
  },
  {
    title: "The whole sky",
    narrate: wholeSky,
    adds: "array",
    setting: { a: "lws", antennas: 32, sectors: 32, pilots: 10, snr: 0, array: "panel" },
  },
  {
    title: "Rounds take time",
    adds: "delay",
    drops: ["sectors", "keeps", "array"],
    setting: { snr: -20 },
  },
];

export const ROUNDS_CHAPTER = 1 + CHAPTERS.findIndex(({ adds }) => adds === "delay");

/** In dB: a signal so weak that pilots are dear even after their gain, which only the chapter on rounds gives them. */
const WEAKEST_IN_ROUNDS = -25;

/** The least, the most, and the step of each number in a chapter, or at 0 in the view after the last. */
export function boundsIn(story: number): Readonly<Record<keyof typeof BOUNDS, readonly [number, number, number]>> {
  const [, most, step] = BOUNDS.snr;
  return story === ROUNDS_CHAPTER ? { ...BOUNDS, snr: [WEAKEST_IN_ROUNDS, most, step] } : BOUNDS;
}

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
  const added = CHAPTERS.slice(0, chapter).flatMap(({ adds }) => adds ?? []);
  return added.filter((control) => !CHAPTERS[chapter - 1]!.drops?.includes(control));
}
