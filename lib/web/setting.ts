// All that the explorer shows.
import { isQuery } from "../engine/search/query.ts";
import { type PlayerName, TRAINED_SIZE } from "./players.ts";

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
  /** The wait for feedback after each round, in µs. Only the chapter on rounds has one. */
  readonly delay: number;
  /** The pilot that is shown. At 0, none has been sent. */
  readonly step: number;
  /** The reader's own questions, as sectors from 1. */
  readonly asked: readonly (readonly number[])[];
}

export const DEFAULT_SETTING: Setting = {
  ...{ story: 0, a: "lws-1bit", b: "weighted", array: "line", snr: 5, antennas: 64, sectors: 64, pilots: 10 },
  ...{ trial: 1, angle: null, elevation: null, speed: 0, delay: 0, step: 1, asked: [] },
};

/** The least, the most, and the step of each number. */
export const BOUNDS = {
  snr: [-15, 30, 1],
  antennas: [4, 128, 1],
  sectors: [4, 128, 1],
  pilots: [1, 24, 1],
  trial: [1, 1e6, 1],
  angle: [-60, 60, 0.1],
  elevation: [-30, 30, 0.1],
  speed: [0, 4, 0.5],
  delay: [0, 500, 1],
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
  replace("neural-1bit", isPanel, "Our compact network knows only a line");
  replace("neighbours", isPanel || plays("you"), "Neighbouring pencils need a drone that flies along a line");
  change(isPanel && wanted.speed > 0, { speed: 0 }, "Over a panel, the drone hovers.");
  change(!isPanel && wanted.elevation !== null, { elevation: null }, "A line has no elevation.");
  change(
    plays("neural-1bit") && (wanted.antennas !== size || wanted.sectors !== size),
    { antennas: size, sectors: size },
    `Our compact network knows only ${size} antennas and ${size} sectors.`,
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
    `The link's questions are not used: with a=you, give up to ${setting.pilots}, each of different sectors from 1 to ` +
      `${setting.sectors}, as in asked=1.2_3.`,
  );
  return { setting, notes };
}
