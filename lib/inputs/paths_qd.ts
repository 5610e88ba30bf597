// The output of NIST's Q-D Realization software: JSON Lines, a line for each link, arrays indexed [time][path].
import { atCarrier } from "../engine/channel/path_phases.ts";
import type { PathsWanted, Ray, Scene } from "../engine/channel/paths.ts";
import { toRadians } from "../engine/math/units.ts";
import { FieldError, fileError, quote, type Warn } from "../engine/support/errors.ts";
import { isRecord, parseJson } from "../engine/support/json.ts";
import { endNote } from "./path_ends.ts";
import { canonical, listValues, mixedRowsError, wantedCells } from "./row_choice.ts";

/** The azimuth and the zenith angle at each end. */
const BEARINGS = { rx: ["AOAAZ", "AOAEL"], tx: ["AODAZ", "AODEL"] } as const;
/** In one link, over all its snapshots. */
const MOST_PATHS = 1_000_000;

interface Link {
  readonly record: unknown;
  readonly line?: number;
}

/** The sensing scenes spell `PAA_TX` as `paaTx`, and `AOAAZ` as `aoaAz`. */
function plainKey(key: string): string {
  return key.toLowerCase().replaceAll("_", "");
}

/** The link is `TX:RX` or `TX:RX:PAA_TX:PAA_RX`. Null takes the first that has a path. */
export function parseQd(
  path: string,
  text: string,
  { link: wanted, pathRows, carrier, arrayAt, bothEnds }: PathsWanted,
  warn: Warn,
): Scene {
  const choice = { field: "pathRows", text: pathRows }, cells = wantedCells(choice), names = new Set<string>();
  const [ours, theirs] = arrayAt === "tx" ? [BEARINGS.tx, BEARINGS.rx] : [BEARINGS.rx, BEARINGS.tx];
  let chosen: { link: string; target: string; snapshots: Ray[][] } | undefined;
  for (const { record: raw, line } of links(path, text)) {
    const record = Object.fromEntries(
      Object.entries(isRecord(raw) ? raw : {}).map(([key, value]) => [plainKey(key), value]),
    );
    if (record.tx === undefined || record.rx === undefined) {
      throw fileError("wrong-format", path, 'this is not a link with "TX" and "RX"; give a qdOutput.json', line);
    }
    if (!cells.every(([name, value]) => canonical(String(record[plainKey(name)])) === value)) continue;
    const name = [record.tx, record.rx, record.paatx ?? 0, record.paarx ?? 0].join(":");
    const link = name.replace(/:0:0$/, ""), target = String(record.target);
    names.add(link);
    if (chosen?.link === link) {
      if (target !== chosen.target) throw mixedRowsError(path, "target", [chosen.target, target], choice);
      throw fileError("duplicate-entry", path, `the link ${link} is there twice; keep one`, line);
    }
    if (chosen || (wanted !== null && !`${name}:`.startsWith(`${wanted}:`))) continue;
    const snapshots = snapshotsOf(path, record, line, ours, bothEnds ? theirs : [], warn);
    if (wanted !== null || snapshots.some((rays) => rays.length > 0)) chosen = { link, target, snapshots };
  }
  if (names.size === 0) {
    throw new FieldError("pathRows", pathRows, `no link of ${quote(path)} has that; use --link`, "not-in-file");
  }
  if (!chosen && wanted === null) throw fileError("no-data", path, "no link has any path; trace the scene again");
  if (!chosen) {
    throw new FieldError(
      "link",
      wanted,
      `${quote(path)} has no such link; choose from ${listValues([...names])}`,
      "not-in-file",
    );
  }
  const { snapshots, note } = atCarrier(chosen.snapshots, carrier, "reflection");
  if (note) warn(`${quote(path)}: ${note}`, { code: "path-phases", path });
  const others = wanted === null && names.size > 1 ? ` (of ${names.size}; --link chooses)` : "";
  if (arrayAt) warn(endNote(path, arrayAt), { code: "array-end", path });
  return { snapshots, link: chosen.link + others, mayBeRelative: false };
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

function snapshotsOf(
  path: string,
  record: Record<string, unknown>,
  line: number | undefined,
  ours: readonly string[],
  theirs: readonly string[],
  warn: Warn,
): Ray[][] {
  const fields = ["Gain", "Phase", ...ours, ...theirs, ...record.delay === undefined ? [] : ["Delay"]];
  const tables = fields.map((field) => {
    if (record[plainKey(field)] === undefined) {
      const need = theirs.includes(field) ? ", which an array at the other end needs" : "";
      throw fileError("missing-column", path, `the link has no "${field}"${need}; give a qdOutput.json`, line);
    }
    if (field === "Gain" && isFlat([record.gain].flat()) && [record.gain].flat().length > 1) {
      warn(`${quote(path)}: "Gain" is a flat list, which is read as the paths of one snapshot`, {
        code: "assumed-layout",
        path,
        line,
      });
    }
    return tableOf(record, field);
  });
  const [gains] = tables as [unknown[][]];
  const count = gains.reduce((sum, paths) => sum + paths.length, 0);
  if (count > MOST_PATHS) {
    throw fileError("too-large", path, `the link has ${count} paths and the limit is ${MOST_PATHS}; split it`, line);
  }
  tables.forEach((table, i) => {
    if (table.length === gains.length && table.every((paths, time) => paths.length === gains[time]!.length)) return;
    throw fileError("wrong-shape", path, `"${fields[i]}" and "Gain" differ in shape; both must be [time][path]`, line);
  });
  return gains.map((paths, time) =>
    paths.flatMap((_, index) => {
      if (tables.every((table) => table[time]![index] === null)) return [];
      const [gainDb, phase, azimuth, zenith, ...more] = tables.map((table, i) => {
        const value = table[time]![index];
        if (typeof value === "number" && Number.isFinite(value)) return value;
        throw fileError(
          "bad-cell",
          path,
          `${fields[i]}[${time}][${index}] is ${quote(value)}; it must be a number`,
          line,
        );
      }) as [number, number, number, number, ...number[]];
      return [{
        gainDb,
        phase,
        ...more.length > theirs.length && { delay: more[theirs.length] },
        azimuth: toRadians(azimuth),
        zenith: toRadians(zenith),
        ...theirs.length > 0 && { peer: { azimuth: toRadians(more[0]!), zenith: toRadians(more[1]!) } },
      }];
    })
  );
}

function isFlat(value: readonly unknown[]): boolean {
  return value.length > 0 && !value.some(Array.isArray);
}

/** [time][path]. MATLAB writes a list of one as a bare number, and pads with null. */
function tableOf(record: Record<string, unknown>, field: string): unknown[][] {
  const value = [record[plainKey(field)]].flat();
  return (isFlat(value) ? [value] : value).map((paths) => [paths].flat());
}
