// All that the explorer shows, and its form in a URL.
import { quote } from "../io/errors.ts";
import { isQuery } from "../search/query.ts";
import { type PlayerName, PLAYERS, TRAINED_SIZE } from "./players.ts";

export interface Setting {
  readonly a: PlayerName;
  readonly b: PlayerName;
  readonly snr: number;
  readonly antennas: number;
  readonly sectors: number;
  readonly pilots: number;
  /** Keys the noise, and the angle unless that is placed. */
  readonly trial: number;
  /** In degrees. */
  readonly angle: number | null;
  /** The drone's speed, in degrees a slot. At 0 it hovers. */
  readonly speed: number;
  /** The pilot that is shown. */
  readonly step: number;
  /** The reader's own questions, as sectors from 1. */
  readonly asked: readonly (readonly number[])[];
}

export const DEFAULT_SETTING: Setting = {
  ...{ a: "lws-1bit", b: "weighted", snr: 5, antennas: 64, sectors: 64, pilots: 10 },
  ...{ trial: 1, angle: null, speed: 0, step: 1, asked: [] },
};

/** The least, the most, and the step of each number. */
export const BOUNDS = {
  snr: [-15, 30, 1],
  antennas: [4, 128, 1],
  sectors: [4, 128, 1],
  pilots: [1, 24, 1],
  trial: [1, 1e6, 1],
  angle: [-60, 60, 0.1],
  speed: [0, 4, 0.5],
  step: [1, 1000, 1],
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
  const { a, b, antennas, sectors, speed, angle } = wanted, size = TRAINED_SIZE;
  change(b === "you", { b: "lws-1bit" }, "You play as the first method.");
  change(
    [a, b].includes("neural-1bit") && (antennas !== size || sectors !== size),
    { antennas: size, sectors: size },
    `The trained questioner knows only ${size} antennas and ${size} sectors.`,
  );
  change(
    a === "you" && (speed > 0 || angle !== null),
    { speed: 0, angle: null },
    "While you play, the drone hides and hovers.",
  );
  const fits = setting.asked.length <= setting.pilots &&
    setting.asked.every((query) => isQuery(query, setting.sectors));
  change(
    setting.asked.length > 0 && (a !== "you" || !fits),
    { asked: [] },
    "The questions in the link do not fit its setting.",
  );
  return { setting, notes };
}

/** From the part of a URL after "#". What cannot be used is named in the notes. */
export function readSetting(hash: string): { setting: Setting; notes: string[] } {
  const given: Record<string, unknown> = {}, faults: string[] = [];
  for (const [name, text] of new URLSearchParams(hash.replace(/^#/, ""))) {
    const [least, most, step] = Object.hasOwn(BOUNDS, name) ? BOUNDS[name as keyof typeof BOUNDS] : [],
      value = Number(text || NaN);
    if ((name === "a" || name === "b") && Object.hasOwn(PLAYERS, text)) given[name] = text;
    else if (name === "asked") given.asked = text.split("_").map((query) => query.split(".").map(Number));
    else if (value >= least! && value <= most! && (step! < 1 || Number.isInteger(value))) given[name] = value;
    else faults.push(`The link's ${name}=${quote(text)} is not used${step ? `: give ${least} to ${most}` : ""}.`);
  }
  const { setting, notes } = settle({ ...DEFAULT_SETTING, ...given });
  return { setting, notes: [...faults, ...notes] };
}

export function writeSetting({ asked, ...rest }: Setting): string {
  const pairs = Object.entries({ ...rest, asked: asked.map((query) => query.join(".")).join("_") });
  return `#${pairs.filter(([, value]) => value !== null && value !== "").map((pair) => pair.join("=")).join("&")}`;
}
