// The paths of one trial, and how they change from slot to slot.
import { angleAtShare, pointAtShare } from "../channel/angle_prior.ts";
import type { ClusterModel } from "../channel/cdl_tables.ts";
import { drawRays, leadingBearing } from "../channel/clusters.ts";
import type { Direction } from "../channel/direction.ts";
import { drawGain, FADING } from "../channel/fading.ts";
import { focusAt } from "../channel/near_field.ts";
import {
  drawFacing,
  type Path,
  pathOf,
  type Ray,
  seenByPanel,
  sensed,
  snapshotOrder,
  type View,
} from "../channel/paths.ts";
import { type Complex, ONE, plus, polar, power, times } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { span } from "../math/sequences.ts";
import { fromDb } from "../math/units.ts";
import type { Link } from "./experiment.ts";

/** A direction that moves, with its steady step in azimuth, in radians a slot. */
export interface Walker {
  readonly direction: Direction;
  readonly drift: number;
}

/** A path keeps its `index` from slot to slot, though the paths are sorted by their strength. */
export type DrawnPath = Path & { readonly index: number };

/** A path that moves and fades by itself. The channel has the product of its `gain` and its `fade`. */
interface Source extends Path, Walker {
  readonly fade: Complex;
}

/** Folds a place back into low … high, and says whether it then heads the other way. */
function reflect(place: number, low: number, high: number): { place: number; isTurned: boolean } {
  const width = high - low;
  const period = 2 * width;
  // The remainder is NaN for a range of no width.
  const along = ((place - low) % period + period) % period || 0;
  if (along > width) return { place: high - (along - width), isTurned: true };
  return { place: low + along, isTurned: false };
}

/** The drift or its opposite, with even chances. */
export function eitherWay(drift: number, random: Random): number {
  return random.uniform() < 0.5 ? -drift : drift;
}

/** The walker after one slot: a normal step along each axis, and the drift. The ends of the range turn it back. */
export function walked({ direction: from, drift }: Walker, { space, dynamics }: Link, random: Random): Walker {
  const direction = space.point(({ name, low, high }) => {
    const drifts = name === "azimuth";
    const step = dynamics.motion * random.normal();
    const { place, isTurned } = reflect(from[name] + (drifts ? drift : 0) + step, low, high);
    if (drifts && isTurned) drift = -drift;
    return place;
  });
  return { direction, drift };
}

export class Propagation {
  /** Among clusters, the centre of the strongest one, which is then the truth. */
  centre?: Pick<Path, "direction" | "heardFrom" | "peer">;
  /** This trial's amplitude, over that which the link's SNR stands for. */
  strength = 1;
  /** The number of paths in this trial. */
  #count = 1;
  readonly #snapshotOf: (trial: number) => number;
  #sources: readonly Source[] = [];
  #motion!: Random;
  #fading!: Random;
  /** In a traced scene: how far the walk has come, counted in snapshots, and where the array faces. */
  #walked = 0;
  #facing = 0;
  /** Among clusters: the rays, which keep their bearings and phases, and where our array sees the strongest cluster. */
  #rays: readonly Ray[] = [];
  #lead!: Walker;

  constructor(readonly link: Link, readonly seed: number) {
    this.#snapshotOf = snapshotOrder(link.view?.snapshots.length ?? 1, new Random(seed, 0, STREAM.snapshots));
  }

  /** The paths with their fading. The first is the strongest. */
  get paths(): DrawnPath[] {
    const paths = this.#sources.map(({ direction, heardFrom, peer, delay, gain, fade }, index) => ({
      index,
      direction,
      heardFrom,
      peer,
      delay,
      gain: times(fade, { re: this.strength * gain.re, im: this.strength * gain.im }),
    }));
    const { pathCount, fading } = this.link;
    return pathCount > 1 && fading ? paths.sort((a, b) => power(b.gain) - power(a.gain)) : paths;
  }

  /** `fade` is that of the first path, or of all if they fade together. `placed` places the first path by hand. */
  begin(trial: number, fade: Complex, placed?: Direction): void {
    const { seed } = this;
    const { space, view, clusters, band } = this.link;
    const { slots, drift } = this.link.dynamics;
    this.#drawStrengthAndCount(trial);
    if (view) {
      this.#walked = this.#snapshotOf(trial);
      const rays = view.snapshots[this.#walked]!;
      this.#facing = view.facing ??
        drawFacing(sensed(rays[0]!, view.hasElevation), space.shape.range, new Random(seed, trial, STREAM.angle));
      this.#sources = this.#traced(view, fade);
    } else if (clusters) {
      this.#lead = { direction: placed ?? this.#drawDirection(new Random(seed, trial, STREAM.angle)), drift: 0 };
      this.#rays = drawRays(clusters, new Random(seed, trial, STREAM.secondPath), band.delaySpreadUs / 1e6);
      this.#sources = this.#clustered(clusters);
    } else {
      this.#sources = this.#atDistances(this.#drawn(trial, fade, placed), trial);
    }
    if (slots === 1) return;
    this.#motion = new Random(seed, trial, STREAM.motion);
    this.#fading = new Random(seed, trial, STREAM.laterFading);
    if (clusters) this.#lead = { ...this.#lead, drift: eitherWay(drift, this.#motion) };
    else this.#sources = this.#sources.map((source) => ({ ...source, drift: eitherWay(drift, this.#motion) }));
  }

  /** Moves and fades the paths by one slot. */
  advance(): void {
    const { pathCount, view, clusters } = this.link;
    if (clusters) {
      this.#lead = walked(this.#lead, this.link, this.#motion);
      this.#sources = this.#clustered(clusters);
      return;
    }
    const common = this.#faded(this.#sources[0]!.fade);
    this.#walked++;
    if (view) {
      this.#sources = this.#traced(view, common);
      return;
    }
    this.#sources = this.#sources.map((source, i) => ({
      ...walked(source, this.link, this.#motion),
      gain: source.gain,
      fade: pathCount > 1 && i > 0 ? this.#faded(source.fade) : common,
    }));
  }

  /** The strength is uniform in dB over the SNR's spread, and the count is uniform from the fewest paths to the most. */
  #drawStrengthAndCount(trial: number): void {
    const { snrSpread, fewestPaths, pathCount } = this.link;
    const varies = snrSpread > 0 || fewestPaths < pathCount;
    if (!varies) {
      this.strength = 1;
      this.#count = pathCount;
      return;
    }
    const random = new Random(this.seed, trial, STREAM.link);
    this.strength = Math.sqrt(fromDb(random.between(-snrSpread / 2, snrSpread / 2)));
    this.#count = pathCount - random.index(pathCount - fewestPaths + 1);
  }

  /** A Gauss–Markov step that keeps the fading's law CN(m, v): the next fade is m + ρ·(fade − m) + CN(0, (1 − ρ²)·v). */
  #faded({ re, im }: Complex): Complex {
    const { mean, variance } = this.link.fading ?? FADING.none;
    const rho = this.link.dynamics.fadingMemory;
    const remembered = { re: mean + rho * (re - mean), im: rho * im };
    return plus(remembered, this.#fading.complexNormal((1 - rho * rho) * variance));
  }

  /** The paths of the snapshot that the walk has reached. The walk turns back at each end of the trace. */
  #traced({ snapshots }: View, fade: Complex): Source[] {
    const { place } = reflect(this.#walked, 0, snapshots.length - 1);
    const rays = snapshots[Math.round(place)]!;
    return rays.map((ray) => this.#seen(ray, fade));
  }

  #seen(ray: Ray, fade: Complex): Source {
    const { space, hasPattern } = this.link;
    const truly = hasPattern ? seenByPanel(ray, this.#facing) : undefined;
    const { direction, heardFrom, peer, delay, gain } = pathOf(ray, space.geometry.locate!(ray, this.#facing), truly);
    return { direction, heardFrom, peer, delay, gain, fade, drift: 0 };
  }

  /** The array turns so that the strongest cluster's azimuth is drawn, and moves, as one path's would. */
  #clustered(model: ClusterModel): Source[] {
    const lead = leadingBearing(model);
    this.#facing = lead.azimuth - this.#lead.direction.azimuth;
    this.centre = this.#seen({ ...lead, gainDb: 0, phase: 0 }, ONE);
    return this.#rays.map((ray) => this.#seen(ray, ONE));
  }

  #drawDirection(random: Random): Direction {
    const { space, prior } = this.link;
    if (space.shape.onGrid) {
      const centres = space.derive("centres", () => space.centres());
      return pointAtShare(prior, centres, random.uniform());
    }
    return space.point(({ name, low, high }) =>
      name === "curvature" ? 0 : angleAtShare(name === "azimuth" ? prior : undefined, low, high, random.uniform())
    );
  }

  /** In the near field, each path comes from a distance of its own. Its angle is the one that it has in the far field. */
  #atDistances(sources: Source[], trial: number): Source[] {
    const { near } = this.link;
    if (!near) return sources;
    const random = new Random(this.seed, trial, STREAM.distance);
    return sources.map((source) => ({
      ...source,
      direction: focusAt(near, source.direction.azimuth, random.between(...near.range)),
    }));
  }

  /** Paths in directions that are drawn: one path, one path and its echo, or several of equal mean power. */
  #drawn(trial: number, fade: Complex, placed?: Direction): Source[] {
    const { seed } = this;
    const { space, echo, fading = FADING.none } = this.link;
    const pathCount = this.#count;
    const size = 1 / Math.sqrt(pathCount);
    const direction = placed ?? this.#drawDirection(new Random(seed, trial, STREAM.angle));
    const first = { direction, gain: { re: size, im: 0 }, fade, drift: 0 };
    if (echo === undefined && pathCount === 1) return [first];
    const random = new Random(seed, trial, STREAM.secondPath);
    const turned = (by: number): Complex => polar(by, random.between(0, 2 * Math.PI));
    if (echo !== undefined) {
      const direction = space.point(({ name, low, high }) => name === "curvature" ? 0 : random.between(low, high));
      return [first, { ...first, direction, gain: turned(echo) }];
    }
    const others = span(1, pathCount).map(() => ({
      direction: this.#drawDirection(random),
      gain: turned(size),
      fade: drawGain(fading, random),
      drift: 0,
    }));
    return [first, ...others];
  }
}
