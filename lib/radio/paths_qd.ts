// The output of NIST's Q-D Realization software: JSON Lines, a line for each link, arrays indexed [time][path].
import { FieldError, fileError, quote, type Warn } from "../io/errors.ts";
import { isRecord, parseJson } from "../io/text.ts";
import { toRadians } from "../math/units.ts";
import type { Ray, Scene } from "./paths.ts";

const FIELDS = ["Gain", "Phase", "AOAAZ", "AOAEL"] as const;
/** In one link, over all its snapshots. */
const MOST_PATHS = 1_000_000;

interface Link {
  readonly record: unknown;
  readonly line?: number;
}

/** `wanted` is `TX:RX` or `TX:RX:PAA_TX:PAA_RX`. Null takes the first link that has a path. */
export function parseQd(path: string, text: string, wanted: string | null, warn: Warn): Scene {
  const names: string[] = [];
  let scene: Scene | undefined;
  for (const { record, line } of links(path, text)) {
    if (!isRecord(record) || record.TX === undefined || record.RX === undefined) {
      throw fileError(path, 'this is not a link with "TX" and "RX"; give a qdOutput.json', line);
    }
    const name = [record.TX, record.RX, record.PAA_TX ?? 0, record.PAA_RX ?? 0].join(":");
    const link = name.replace(/:0:0$/, "");
    names.push(link);
    if (scene || (wanted !== null && !`${name}:`.startsWith(`${wanted}:`))) continue;
    const snapshots = snapshotsOf(path, record, line, warn);
    if (wanted !== null || snapshots.some((rays) => rays.length > 0)) scene = { snapshots, link, mayBeRelative: false };
  }
  if (scene) return scene;
  if (wanted === null) throw fileError(path, "no link has any path; trace the scene again");
  const shown = names.slice(0, 20).join(", ") + (names.length > 20 ? ", …" : "");
  throw new FieldError("link", wanted, `${quote(path)} has no such link; choose from ${shown}`);
}

/** One link at a time. A file that was saved again as one indented JSON value is read whole. */
function* links(path: string, text: string): Generator<Link> {
  const lines = text.split("\n"), first = lines.find((line) => line.trim() !== "")!.trim();
  if (first.startsWith("[") || first === "{") {
    for (const record of [parseJson(path, text)].flat()) yield { record };
    return;
  }
  for (const [index, line] of lines.entries()) {
    if (line.trim() !== "") yield { record: parseJson(path, line, index + 1), line: index + 1 };
  }
}

function snapshotsOf(path: string, record: Record<string, unknown>, line: number | undefined, warn: Warn): Ray[][] {
  const tables = FIELDS.map((field) => {
    if (record[field] === undefined) throw fileError(path, `the link has no "${field}"; give a qdOutput.json`, line);
    // MATLAB writes a list of one as a bare number, and pads with null.
    const value = [record[field]].flat(), isFlat = value.length > 0 && !value.some(Array.isArray);
    if (isFlat && value.length > 1 && field === "Gain") {
      warn(`${quote(path)}: "Gain" is a flat list, which is read as the paths of one snapshot`);
    }
    return (isFlat ? [value] : value).map((paths) => [paths].flat());
  });
  const [gains] = tables as [unknown[][]];
  const count = gains.reduce((sum, paths) => sum + paths.length, 0);
  if (count > MOST_PATHS) {
    throw fileError(path, `the link has ${count} paths and the limit is ${MOST_PATHS}; split it`, line);
  }
  tables.forEach((table, i) => {
    if (table.length === gains.length && table.every((paths, time) => paths.length === gains[time]!.length)) return;
    throw fileError(path, `"${FIELDS[i]}" and "Gain" differ in shape; both must be [time][path]`, line);
  });
  return gains.map((paths, time) =>
    paths.flatMap((_, index) => {
      if (tables.every((table) => table[time]![index] === null)) return [];
      const [gainDb, phase, azimuth, zenith] = tables.map((table, i) => {
        const value = table[time]![index];
        if (typeof value === "number" && Number.isFinite(value)) return value;
        throw fileError(path, `${FIELDS[i]}[${time}][${index}] is ${quote(value)}; it must be a number`, line);
      }) as [number, number, number, number];
      return [{ gainDb, phase, azimuth: toRadians(azimuth), zenith: toRadians(zenith) }];
    })
  );
}
