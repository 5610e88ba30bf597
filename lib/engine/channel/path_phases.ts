// A path's phase at the receiver is its reflections' phase − 2π·f·delay. Most traces store the first term alone, and
// leave the second to the reader. Some store a phase that holds the path's length already, and do not say so.
import { maxBy, mean } from "../math/sequences.ts";
import { fromDb, wrapAngle } from "../math/units.ts";
import type { Ray } from "./paths.ts";

export const DEFAULT_CARRIER_GHZ = 60;
/** Diffuse rays have random phases, so only a snapshot's strongest few can show the kind of file. */
const TELLING_RAYS = 3;
/** A phase within this many radians of a multiple of π is that of reflections alone. */
const BARE_TOLERANCE = 1e-3;
/** A phase fits a path's length to so many radians, plus a share of it, since delays are stored in single precision. */
const FIT_TOLERANCE = { radians: 0.01, share: 2e-7 };
/** Phases hold the length only if the strongest ray fits it in this share of the snapshots. */
const LEAST_FITTING = 0.8;
/** The rays that fit only the length must outnumber those that fit only reflections by more than this factor. */
const MAJORITY = 4;
/** A frequency is round if it lies within this share of a number with so many digits. */
const ROUND_CARRIER = { digits: 3, share: 1e-5 };
/** The share of the snapshots that must show one round frequency. */
const CARRIER_QUORUM = 1 / 4;

/** How far an angle is from the nearest multiple of π. */
function offHalfTurn(radians: number): number {
  return Math.abs(wrapAngle(2 * radians)) / 2;
}

/** Whether the phase is that of reflections alone: π for each. */
function isBare({ phase }: Ray): boolean {
  return offHalfTurn(phase) < BARE_TOLERANCE;
}

/** Whether the phases already hold ±2π·f·delay. */
function holdLength(snapshots: readonly (readonly Ray[])[], hertz: number): boolean {
  const telling = snapshots.map((rays) => rays.toSorted((a, b) => b.gainDb - a.gainDb).slice(0, TELLING_RAYS));
  return [1, -1].some((sign) => {
    const length = ({ delay }: Ray): number => sign * 2 * Math.PI * hertz * delay!;
    const fits = (ray: Ray): boolean =>
      offHalfTurn(ray.phase - length(ray)) < FIT_TOLERANCE.radians + FIT_TOLERANCE.share * Math.abs(length(ray));
    const fitting = mean(telling.map(([strongest]) => Number(fits(strongest!))));
    if (fitting < LEAST_FITTING) return false;
    const rays = telling.flat();
    const against = rays.filter((ray) => isBare(ray) && !fits(ray)).length;
    const inFavour = rays.filter((ray) => !isBare(ray) && fits(ray)).length;
    if (inFavour + against > 0) return inFavour > MAJORITY * against;
    // Delays of whole half cycles fit both kinds. Then the strongest echo decides: it has been reflected once.
    return telling.some(([, echo]) => echo && fits(echo) && Math.cos(echo.phase) > 0 && Math.cos(length(echo)) < 0);
  });
}

/** The round frequency in GHz at which a direct path's gain is that of free space, (4π·f·delay)⁻², if there is one. */
function freeSpaceCarrier(snapshots: readonly (readonly Ray[])[]): number | undefined {
  const found = snapshots.map((rays) => {
    const { gainDb, delay } = maxBy(rays, (ray) => -ray.delay!);
    const ghz = Math.sqrt(fromDb(-gainDb)) / (4 * Math.PI * delay!) / 1e9;
    const round = Number(ghz.toPrecision(ROUND_CARRIER.digits));
    return Math.abs(ghz / round - 1) < ROUND_CARRIER.share ? round : NaN;
  });
  const byCarrier = [...Map.groupBy(found, (each) => each)];
  const [ghz, votes] = maxBy(byCarrier, ([each, all]) => each > 0 ? all.length : 0);
  return ghz > 0 && votes.length >= CARRIER_QUORUM * snapshots.length ? ghz : undefined;
}

/**
 * The rays with their phases at the receiver, and a note on what was assumed. `carrier` is in GHz, or null for no
 * delay term. `usual` is what the format's phase holds when the numbers do not tell.
 */
export function atCarrier(
  snapshots: readonly (readonly Ray[])[],
  carrier: number | null,
  usual: "reflection" | "total",
): { snapshots: Ray[][]; note: string } {
  const turned = (ghz: number, note: string): ReturnType<typeof atCarrier> => ({
    snapshots: snapshots.map((rays) =>
      rays.map((ray) => ({ ...ray, phase: ray.phase - 2 * Math.PI * (ghz * 1e9 * (ray.delay ?? 0) % 1) }))
    ),
    note,
  });
  const lit = snapshots.filter((rays) => rays.length > 0);
  const rays = lit.flat();
  const asGiven = "phases are used as they are";
  if (rays.length === 0) return turned(0, "");
  if (rays[0]!.delay === undefined) {
    const isExpected = usual === "total" && (carrier === null || carrier === DEFAULT_CARRIER_GHZ);
    return turned(0, isExpected ? "" : `it has no delays, so ${asGiven}`);
  }
  if (carrier === null) return turned(0, `${asGiven}, with no delay term`);
  const traced = freeSpaceCarrier(lit) ?? carrier;
  const held = [carrier, traced].find((ghz) => holdLength(lit, ghz * 1e9));
  if (held) return turned(0, `its phases already hold each path's length at ${held} GHz, so no delay term is added`);
  if (usual === "total" && !rays.every(isBare)) {
    return turned(0, `its phases are not those of reflections alone, so ${asGiven}, with no delay term`);
  }
  const notes = [
    `its phases are taken as the reflections' alone, so −2π·f·delay is added at ${carrier} GHz ` +
    "(--carrier none adds nothing)",
  ];
  if (traced !== carrier) {
    notes.push(`its direct path has the free-space loss of ${traced} GHz, so you may want --carrier ${traced}`);
  }
  const hasEchoes = rays.length > lit.length;
  if (hasEchoes && rays.every(({ phase }) => phase === 0)) notes.push("every phase is 0, so no reflection turns one");
  return turned(carrier, notes.join("; "));
}
