import { FieldError, quote, type Warn } from "../io/errors.ts";
import { type Complex, polar } from "../math/complex.ts";
import { maxBy } from "../math/sequences.ts";
import { fromDb, toDegrees, toRadians, wrapAngle } from "../math/units.ts";

/** A path as a ray tracer gives it. Angles are in radians. */
export interface Ray {
  readonly azimuth: number;
  /** From the zenith: π/2 is horizontal. */
  readonly zenith: number;
  readonly gainDb: number;
  readonly phase: number;
}

/** The rays of one link at each time. */
export interface Scene {
  readonly snapshots: readonly (readonly Ray[])[];
  /** Names the link, if the file has several. */
  readonly link?: string;
  /** Whether the file's azimuths may already be measured from the array's broadside. */
  readonly mayBeRelative: boolean;
}

/** A path as the array sees it: h = Σ gain · a(angle). */
interface Path {
  readonly angle: number;
  readonly gain: Complex;
}

/** The paths at one time. The first is the strongest, has |gain| = 1, and is the truth. */
export type Snapshot = readonly Path[];

/**
 * Points a horizontal array at `boresight` (an azimuth in degrees, or null for the default), and keeps the
 * snapshots whose strongest path lies in `range` (degrees). Reports what it kept.
 */
export function viewScene(
  scene: Scene,
  { boresight, range, path }: { boresight: number | null; range: readonly [number, number]; path: string },
  warn: Warn,
): Snapshot[] {
  const lit = scene.snapshots.filter((rays) => rays.length > 0).map((rays) =>
    rays.toSorted((a, b) => b.gainDb - a.gainDb)
  );
  const azimuths = lit.map((rays) => wrapAngle(rays[0]!.azimuth));
  const isRelative = scene.mayBeRelative && azimuths.every((azimuth) => Math.abs(azimuth) <= Math.PI / 2);
  const facing = boresight ?? (isRelative ? 0 : centralAzimuth(azimuths, range));
  const kept = lit.map((rays) => seenFrom(rays, toRadians(facing))).filter(([strongest]) => {
    const angle = toDegrees(strongest!.angle);
    return angle >= range[0] - 1e-9 && angle <= range[1] + 1e-9;
  });
  const total = scene.snapshots.length, link = scene.link ? `, link ${scene.link}` : "";
  const counts = `${total - lit.length} empty, ${lit.length - kept.length} outside the range`;
  if (kept.length === 0) {
    const remedy = lit.length > 0 ? `try ${centralAzimuth(azimuths, range)}` : "choose another link or file";
    throw new FieldError("boresight", facing, `${quote(path)}${link} has no usable snapshot (${counts}); ${remedy}`);
  }
  warn(`${quote(path)}${link}, boresight ${facing}°: using ${kept.length} of ${total} snapshots (${counts})`);
  return kept;
}

/** A line array senses only sin θ = sin(azimuth) · sin(zenith). A path from behind gets |θ| > 90°. */
function seenFrom(rays: readonly Ray[], boresight: number): Snapshot {
  return rays.map(({ azimuth, zenith, gainDb, phase }) => {
    const bearing = azimuth - boresight, front = Math.asin(Math.sin(bearing) * Math.sin(zenith));
    return {
      angle: Math.cos(bearing) >= 0 ? front : wrapAngle(Math.PI - front),
      gain: polar(Math.sqrt(fromDb(gainDb - rays[0]!.gainDb)), phase),
    };
  });
}

/** The whole degree that puts the most azimuths in range; of those, the one that centres them best. */
function centralAzimuth(azimuths: readonly number[], [low, high]: readonly [number, number]): number {
  const counts = new Float64Array(360), centre = (low + high) / 2;
  for (const azimuth of azimuths) counts[(Math.round(toDegrees(azimuth)) + 360) % 360]!++;
  const score = (facing: number): number =>
    counts.reduce((sum, count, degree) => {
      const offset = toDegrees(wrapAngle(toRadians(degree - facing - centre)));
      return Math.abs(offset) < (high - low) / 2 ? sum + count * (1 - (offset / 360) ** 2 / azimuths.length) : sum;
    }, 0);
  const scores = Array.from(counts, (_, facing) => ({ facing, score: score(facing) }));
  return maxBy(scores, ({ score }) => score).facing;
}
