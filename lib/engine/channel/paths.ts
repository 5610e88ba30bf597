import { type Complex, polar } from "../math/complex.ts";
import type { Random } from "../math/random.ts";
import { clamp, goldenStride, maxBy, mean, sum } from "../math/sequences.ts";
import { estimateMean } from "../math/statistics.ts";
import { fromDb, toDb, toDegrees, toRadians, wrapAngle } from "../math/units.ts";
import { FieldError, quote, type Warn } from "../support/errors.ts";
import { type Direction, directionAt, errorOf, horizontal } from "./direction.ts";

/** The way to where a ray comes from, in a scene's own frame. In radians. */
export interface Bearing {
  readonly azimuth: number;
  /** The angle from the zenith: π/2 is horizontal. */
  readonly zenith: number;
}

/** A path as a ray tracer gives it, with its bearing at our end. */
export interface Ray extends Bearing {
  readonly gainDb: number;
  readonly phase: number;
  /** In seconds, if it is known. */
  readonly delay?: number;
  /** The ray's bearing at the other end. */
  readonly peer?: Bearing;
}

/** The rays of one link at each time. */
export interface Scene {
  readonly snapshots: readonly (readonly Ray[])[];
  /** Names the link, if the file has several. */
  readonly link?: string;
  /** Whether the file's azimuths may already be measured from the array's broadside. */
  readonly mayBeRelative: boolean;
}

/** Which of a file's channels to read, and at what frequency in GHz (null for no delay term). */
export interface PathsWanted {
  readonly link: string | null;
  readonly pathRows: string | null;
  readonly carrier: number | null;
  /** The end that has our array. By default that depends on the file's format. */
  readonly arrayAt?: "tx" | "rx" | null;
  /** The receiver's and the transmitter's antenna in a trace with several, as "RX:TX". The strongest by default. */
  readonly port?: string | null;
  /** Whether each ray must have its bearing at the other end too. If not, none has. */
  readonly bothEnds?: boolean;
}

/** A path as the array sees it: h = Σ gain · a(direction). */
export interface Path {
  readonly direction: Direction;
  /** Where the path really comes from, if a line places it elsewhere and its elements can tell. */
  readonly heardFrom?: Direction;
  /** The path's bearing at the other end, if that is known. */
  readonly peer?: Bearing;
  /** In seconds, if it is known. */
  readonly delay?: number;
  readonly gain: Complex;
}

/** The paths at one time. The first is the strongest, and is the truth. */
export type Snapshot = readonly Path[];

/** A scene's usable snapshots, each with its strongest ray first and its gains scaled. */
export interface View {
  readonly snapshots: readonly (readonly Ray[])[];
  /** The azimuth that the array faces, in radians. Null if each trial draws its own. */
  readonly facing: number | null;
  /** Whether the array senses both angles. */
  readonly hasElevation?: boolean;
}

type Range = readonly [number, number];

interface Viewpoint {
  /** An azimuth in degrees, or null for the default. */
  readonly boresight: number | null;
  /** The searched azimuths, in degrees. */
  readonly range: Range;
  /** The searched elevations in degrees, if the array senses both angles. */
  readonly elevation?: Range;
  /** What has |α| = 1: the strongest path of each snapshot, or of the whole scene. */
  readonly pathScale: "snapshot" | "scene";
  /** The file, for messages. */
  readonly path: string;
}

/** Angles whose standard deviation is under this share of the range can be guessed with no pilot at all. */
const LEAST_SPREAD = 1 / 12;
/** A difference in level between snapshots that is worth a notice when it is scaled away, in dB. */
const NOTABLE_DB = 3;
/** All paths together are worth a notice if they are stronger than the strongest by more than this, in dB. */
const NOTABLE_ECHOES_DB = 2 * NOTABLE_DB;
/** An angle this far outside a range, in degrees, is outside it by rounding alone. */
const ROUNDING = 1e-9;
/** A weaker snapshot is as lost in the noise as this one, and would overflow single precision. */
const WEAKEST_DB = -150;

/** A path whose zenith angle is under this, in radians, comes from overhead. */
export const OVERHEAD = Math.PI / 4;

function isWithin(degrees: number, [low, high]: Range): boolean {
  return degrees >= low - ROUNDING && degrees <= high + ROUNDING;
}

/** The elevation of a snapshot's strongest ray, in degrees. */
function leadingElevation([strongest]: readonly Ray[]): number {
  return 90 - toDegrees(strongest!.zenith);
}

/** Points an upright array into a scene, and keeps the snapshots whose strongest path is in range. Reports how. */
export function viewScene(scene: Scene, viewpoint: Viewpoint, warn: Warn): View {
  const { boresight, range, elevation, path } = viewpoint;
  const source = quote(path) + (scene.link ? `, link ${scene.link}` : "");
  const lit = scene.snapshots
    .filter((rays) => rays.length > 0)
    .map((rays) => rays.toSorted((a, b) => b.gainDb - a.gainDb));
  const level = lit.filter((rays) => !elevation || isWithin(leadingElevation(rays), elevation));
  if (lit.length > 0 && level.length === 0) {
    const angles = lit.map((rays) => Math.round(leadingElevation(rays))).sort((a, b) => a - b);
    const remedy = `the strongest paths of ${source} lie at ${angles[0]}° to ${angles.at(-1)}°; include those`;
    throw new FieldError("elevation", elevation, remedy, "no-usable-snapshot");
  }

  const azimuths = lit.map((rays) => wrapAngle(rays[0]!.azimuth));
  const isRelative = scene.mayBeRelative && azimuths.every((azimuth) => Math.abs(azimuth) <= Math.PI / 2);
  const facing = boresight ?? (isRelative ? 0 : centralAzimuth(azimuths, range));
  const leadOf = ([strongest]: Ray[]): Bearing => sensed(strongest!, elevation !== undefined);
  const angleOf = (rays: Ray[]): number => toDegrees(seenAt(leadOf(rays), toRadians(facing)));
  const inRange = level.filter((rays) => isWithin(angleOf(rays), range));
  const spread = estimateMean(inRange.map(angleOf)).se * Math.sqrt(inRange.length);
  const isNarrow = spread < LEAST_SPREAD * (range[1] - range[0]);
  const isDrawn = isNarrow && boresight === null && !isRelative;
  const kept = isDrawn ? level.filter((rays) => reachOf(leadOf(rays), range) !== undefined) : inRange;

  const total = scene.snapshots.length;
  const counts = `${total - lit.length} empty, ${lit.length - kept.length} outside the range`;
  if (kept.length === 0) {
    const remedy = lit.length > 0 ? `try ${centralAzimuth(azimuths, range)}` : "choose another link or file";
    throw new FieldError(
      "boresight",
      facing,
      `${source} has no usable snapshot (${counts}); ${remedy}`,
      "no-usable-snapshot",
    );
  }
  const stance = isDrawn
    ? "its angles barely spread, so each trial draws its own facing (--boresight fixes one)"
    : `boresight ${facing}°`;
  const sample = `the trials are an even sample of ${kept.length} of ${total} snapshots (${counts})`;
  warn(`${source}, ${stance}: ${sample}`, { code: "scene-view", path });
  if (!elevation && kept.every(([strongest]) => strongest!.zenith < OVERHEAD)) {
    const doubt = "every strongest path comes from overhead, where a line can barely tell azimuths apart";
    warn(`${source}: ${doubt}`, { code: "overhead-paths", path });
  } else if (isNarrow && !isDrawn) {
    const doubt = "its angles barely spread at this facing, so a blind guess may score well at a low SNR";
    warn(`${source}: ${doubt}`, { code: "narrow-angles", field: "boresight", value: facing, path });
  }

  const snapshots = scaleSnapshots(kept, viewpoint, source, warn);
  return { snapshots, facing: isDrawn ? null : toRadians(facing), ...elevation && { hasElevation: true } };
}

/** Gives |α| = 1 to the strongest path of each snapshot, or of them all. `source` names the scene in warnings. */
function scaleSnapshots(kept: readonly Ray[][], { pathScale, path }: Viewpoint, source: string, warn: Warn): Ray[][] {
  const levels = kept.map((rays) => rays[0]!.gainDb);
  const top = maxBy(levels, (db) => db);
  const depth = top - maxBy(levels, (db) => -db);
  if (pathScale === "snapshot" && depth > NOTABLE_DB) {
    warn(
      `${source}: every snapshot is scaled to the same SNR, which removes up to ${depth.toFixed(0)} dB between them; ` +
        "--path-scale scene keeps that",
      { code: "snapshots-levelled", field: "pathScale", value: pathScale, path },
    );
  }
  const snapshots = kept.map((rays, i) => {
    const wantedDb = pathScale === "scene" ? Math.max(levels[i]! - top, WEAKEST_DB) : 0;
    const shift = wantedDb - levels[i]!;
    return rays.map((ray) => ({ ...ray, gainDb: ray.gainDb + shift }));
  });
  const excess = toDb(scenePower({ snapshots }));
  if (excess > NOTABLE_ECHOES_DB) {
    warn(
      `${source}: the SNR is that of the strongest path, and all paths together are ${excess.toFixed(1)} dB stronger`,
      { code: "strong-echoes", path },
    );
  }
  return snapshots;
}

/** An array that senses both angles finds a ray's azimuth where a line would find it if the ray were level. */
export function sensed(ray: Bearing, hasElevation = false): Bearing {
  return hasElevation ? { azimuth: ray.azimuth, zenith: Math.PI / 2 } : ray;
}

/** A line array senses only sin θ = sin(azimuth) · sin(zenith). A path from behind gets |θ| > 90°. */
function seenAt({ azimuth, zenith }: Bearing, facing: number): number {
  const bearing = azimuth - facing;
  const front = Math.asin(Math.sin(bearing) * Math.sin(zenith));
  return Math.cos(bearing) >= 0 ? front : wrapAngle(Math.PI - front);
}

/** The direction on the horizon that a line takes a ray for, when it faces this azimuth. */
export function seenByLine(bearing: Bearing, facing: number): Direction {
  return horizontal(seenAt(bearing, facing));
}

/** A ray's own azimuth and elevation, for an array that faces this azimuth. */
export function seenByPanel({ azimuth, zenith }: Bearing, facing: number): Direction {
  return directionAt(wrapAngle(azimuth - facing), Math.PI / 2 - zenith);
}

export function pathOf({ gainDb, phase, peer, delay }: Ray, direction: Direction, heardFrom?: Direction): Path {
  return { direction, heardFrom, peer, delay, gain: polar(Math.sqrt(fromDb(gainDb)), phase) };
}

/** E‖h‖² over the snapshots, with the rays' phases averaged out: the sum of their powers. */
export function scenePower({ snapshots }: Pick<View, "snapshots">): number {
  return mean(snapshots.map((rays) => sum(rays.map(({ gainDb }) => fromDb(gainDb)))));
}

/** A step larger than this is a change of path, and no motion. */
const LARGEST_STEP = toRadians(10);

/** The rms step of the strongest path's angle from one snapshot to the next along an axis, in radians. */
export function sceneMotion({ snapshots, facing, hasElevation }: View): number {
  const steps = snapshots.slice(1).map(([now], i) => {
    const before = snapshots[i]![0]!;
    const towards = facing ?? before.azimuth;
    // A step over two axes has twice the mean square of one along either.
    if (hasElevation) return errorOf(seenByPanel(now!, towards), seenByPanel(before, towards)) / Math.SQRT2;
    return Math.abs(seenAt(now!, towards) - seenAt(before, towards));
  });
  const squares = steps.filter((step) => step < LARGEST_STEP).map((step) => step * step);
  return Math.sqrt(mean(squares) || 0);
}

/** The angles of the range, in radians, at which some facing shows the ray. A steep ray stays near broadside. */
function reachOf({ zenith }: Bearing, range: Range): Range | undefined {
  const most = Math.asin(Math.abs(Math.sin(zenith)));
  const low = Math.max(toRadians(range[0]), -most);
  const high = Math.min(toRadians(range[1]), most);
  return low <= high ? [low, high] : undefined;
}

/** A facing at which the ray's angle is uniform over the part of the range that it can reach; else straight at it. */
export function drawFacing(ray: Bearing, range: Range, random: Random): number {
  const [low, high] = reachOf(ray, range) ?? [0, 0];
  const angle = random.between(low, high);
  // sin θ = sin(azimuth − facing) · sin(zenith), solved for the facing.
  const sine = Math.sin(angle) / Math.sin(ray.zenith) || 0;
  return ray.azimuth - Math.asin(clamp(sine, -1, 1));
}

/**
 * The snapshot of each trial. From a random start, the walk strides by the golden share of the scene, so any
 * number of trials is spread over all of it, and each full round visits every snapshot once.
 */
export function snapshotOrder(count: number, random: Random): (trial: number) => number {
  const start = random.index(count);
  const stride = goldenStride(count);
  return (trial) => (start + trial % count * stride) % count;
}

/** The whole degree that puts the most azimuths in range; of those, the one that centres them best. */
function centralAzimuth(azimuths: readonly number[], [low, high]: Range): number {
  const counts = new Float64Array(360);
  const centre = (low + high) / 2;
  for (const azimuth of azimuths) counts[(Math.round(toDegrees(azimuth)) + 360) % 360]!++;
  // An azimuth in range scores 1, less a charge for its offset. The charges sum to under 1, so they only break ties.
  const score = (facing: number): number =>
    counts.reduce((total, count, degree) => {
      const offset = toDegrees(wrapAngle(toRadians(degree - facing - centre)));
      const charge = (offset / 360) ** 2 / azimuths.length;
      return Math.abs(offset) < (high - low) / 2 ? total + count * (1 - charge) : total;
    }, 0);
  const scores = Array.from(counts, (_, facing) => ({ facing, score: score(facing) }));
  return maxBy(scores, ({ score }) => score).facing;
}

/** The scene as the other end sees it along a walk, for which it faces the middle of its strongest paths. */
export function fromPeer(view: View, hasElevation: boolean): View {
  const snapshots = view.snapshots.map((rays) => rays.map((ray) => ({ ...ray, ...ray.peer })));
  const first = snapshots[0]![0]!.azimuth;
  const turns = snapshots.map(([lead]) => wrapAngle(lead!.azimuth - first)).sort((a, b) => a - b);
  return { ...view, snapshots, hasElevation, facing: first + (turns[0]! + turns.at(-1)!) / 2 };
}
