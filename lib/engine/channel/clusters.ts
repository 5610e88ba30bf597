// One draw of a clustered channel, for one polarisation. Our end takes the angles of departure.
import type { Random } from "../math/random.ts";
import { maxBy, sum } from "../math/sequences.ts";
import { fromDb, toDb, toRadians } from "../math/units.ts";
import type { ClusterModel } from "./cdl_tables.ts";
import type { Bearing, Ray } from "./paths.ts";

/** The offsets of a cluster's 20 rays from its centre, in units of its spread (TR 38.901, Table 7.5-3). */
const OFFSETS = [0.0447, 0.1413, 0.2492, 0.3715, 0.5129, 0.6797, 0.8844, 1.1481, 1.5195, 2.1551]
  .flatMap((offset) => [offset, -offset]);

/** The centre of the strongest row. */
export function leadingBearing({ rows }: ClusterModel): Bearing & { readonly peer: Bearing } {
  const [, azimuth, zenith, peerAzimuth, peerZenith] = maxBy(rows, ([db]) => db);
  return {
    azimuth: toRadians(azimuth),
    zenith: toRadians(zenith),
    peer: { azimuth: toRadians(peerAzimuth), zenith: toRadians(peerZenith) },
  };
}

/**
 * Rays whose powers sum to 1. Each has a uniform phase, and the offsets of its four angles are paired at random.
 * `delaySpread` is in seconds.
 */
export function drawRays(
  { hasDirectPath, spreads, rows, delays }: ClusterModel,
  random: Random,
  delaySpread = 0,
): Ray[] {
  const totalDb = toDb(sum(rows.map(([db]) => fromDb(db))));
  return rows.flatMap(([db, ...centre], row) => {
    const isSpecular = hasDirectPath && row === 0;
    const own = isSpecular ? [0] : OFFSETS;
    const gainDb = db - totalDb - toDb(own.length);
    const delay = delaySpread * delays[row]!;
    const offsets = centre.map((_, angle) => angle === 0 ? own : shuffled(own, random));
    return own.map((_, ray) => {
      const at = (angle: number): number => toRadians(centre[angle]! + spreads[angle]! * offsets[angle]![ray]!);
      const phase = random.between(0, 2 * Math.PI);
      return { azimuth: at(0), zenith: at(1), peer: { azimuth: at(2), zenith: at(3) }, gainDb, phase, delay };
    });
  });
}

/** A copy in random order, by the inside-out form of Fisher and Yates's shuffle. */
function shuffled(items: readonly number[], random: Random): number[] {
  const out: number[] = [];
  items.forEach((item, i) => {
    const place = random.index(i + 1);
    out[i] = out[place] ?? item;
    out[place] = item;
  });
  return out;
}
