// A path's phase at the receiver is its reflections' phase − 2π·f·delay. Most traces store the first term alone, and
// leave the second to the reader. Some store a phase that holds the path's length already, and do not say so.
import { maxBy, mean } from "../math/sequences.ts";
import { fromDb, wrapAngle } from "../math/units.ts";
import type { Ray } from "./paths.ts";

/** A ray as a file gives it, with its delay in seconds if the file has one. */
export type TracedRay = Ray & { readonly delay?: number };

export const DEFAULT_CARRIER_GHZ = 60;
/** Diffuse rays have random phases, so only a snapshot's strongest few can show the kind of file. */
const TELLING_RAYS = 3;

/** How far an angle is from the nearest multiple of π. */
function offHalfTurn(radians: number): number {
  return Math.abs(wrapAngle(2 * radians)) / 2;
}

/** Whether the phase is that of reflections alone: π for each. */
function isBare({ phase }: TracedRay): boolean {
  return offHalfTurn(phase) < 1e-3;
}

/** Whether the phases already hold ±2π·f·delay. */
function holdLength(snapshots: readonly (readonly TracedRay[])[], hertz: number): boolean {
  const telling = snapshots.map((rays) => rays.toSorted((a, b) => b.gainDb - a.gainDb).slice(0, TELLING_RAYS));
  return [1, -1].some((sign) => {
    const length = ({ delay }: TracedRay): number => sign * 2 * Math.PI * hertz * delay!;
    // Delays are stored in single precision.
    const fits = (ray: TracedRay): boolean =>
      offHalfTurn(ray.phase - length(ray)) < 0.01 + 2e-7 * Math.abs(length(ray));
    if (mean(telling.map(([strongest]) => Number(fits(strongest!)))) < 0.8) return false;
    const rays = telling.flat(), against = rays.filter((ray) => isBare(ray) && !fits(ray)).length;
    const inFavour = rays.filter((ray) => !isBare(ray) && fits(ray)).length;
    if (inFavour + against > 0) return inFavour > 4 * against;
    // Delays of whole half cycles fit both kinds. Then the strongest echo decides: it has been reflected once.
    return telling.some(([, echo]) => echo && fits(echo) && Math.cos(echo.phase) > 0 && Math.cos(length(echo)) < 0);
  });
}

/** The round frequency in GHz at which a direct path's gain is that of free space, (4π·f·delay)⁻², if there is one. */
function freeSpaceCarrier(snapshots: readonly (readonly TracedRay[])[]): number | undefined {
  const found = snapshots.map((rays) => {
    const { gainDb, delay } = maxBy(rays, (ray) => -ray.delay!);
    const ghz = Math.sqrt(fromDb(-gainDb)) / (4 * Math.PI * delay!) / 1e9, round = Number(ghz.toPrecision(3));
    return Math.abs(ghz / round - 1) < 1e-5 ? round : NaN;
  });
  const [ghz, votes] = maxBy([...Map.groupBy(found, (each) => each)], ([each, all]) => each > 0 ? all.length : 0);
  return ghz > 0 && votes.length >= snapshots.length / 4 ? ghz : undefined;
}

/**
 * The rays with their phases at the receiver, and a note on what was assumed. `carrier` is in GHz, or null for no
 * delay term. `usual` is what the format's phase holds when the numbers do not tell.
 */
export function atCarrier(
  snapshots: readonly (readonly TracedRay[])[],
  carrier: number | null,
  usual: "reflection" | "total",
): { snapshots: Ray[][]; note: string } {
  const turned = (ghz: number, note: string): ReturnType<typeof atCarrier> => ({
    snapshots: snapshots.map((rays) =>
      rays.map(({ delay = 0, ...ray }) => ({ ...ray, phase: ray.phase - 2 * Math.PI * (ghz * 1e9 * delay % 1) }))
    ),
    note,
  });
  const lit = snapshots.filter((rays) => rays.length > 0), rays = lit.flat(), asGiven = "phases are used as they are";
  if (rays.length === 0) return turned(0, "");
  if (rays[0]!.delay === undefined) {
    const isExpected = usual === "total" && (carrier === null || carrier === DEFAULT_CARRIER_GHZ);
    return turned(0, isExpected ? "" : `it has no delays, so ${asGiven}`);
  }
  if (carrier === null) return turned(0, `${asGiven}, with no delay term`);
  const traced = freeSpaceCarrier(lit) ?? carrier, held = [carrier, traced].find((ghz) => holdLength(lit, ghz * 1e9));
  if (held) return turned(0, `its phases already hold each path's length at ${held} GHz, so no delay term is added`);
  if (usual === "total" && !rays.every(isBare)) {
    return turned(0, `its phases are not those of reflections alone, so ${asGiven}, with no delay term`);
  }
  const notes = [
    `its phases are taken as the reflections' alone, so −2π·f·delay is added at ${carrier} GHz (--carrier none adds nothing)`,
    traced !== carrier &&
    `its direct path has the free-space loss of ${traced} GHz, so you may want --carrier ${traced}`,
    rays.length > lit.length && rays.every(({ phase }) => phase === 0) &&
    "every phase is 0, so no reflection turns one",
  ];
  return turned(carrier, notes.filter(Boolean).join("; "));
}
