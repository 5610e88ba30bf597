// One alignment, recorded pilot by pilot.
import { inPilots, type TraceStep } from "../align/trace_step.ts";
import { distanceOfPoint, distancesOf } from "../beams/places.ts";
import { type Degrees, fromDegrees } from "../channel/direction.ts";
import { distanceOf } from "../channel/near_field.ts";
import { type Complex, power, times } from "../math/complex.ts";
import { toDegrees } from "../math/units.ts";
import { checkHasBeams, type Experiment } from "./experiment.ts";
import { Trial } from "./trial.ts";

/** What lay behind one step. */
export interface TraceTruth {
  /** The strongest first; of clusters, that alone. Angles are in degrees, a distance is in metres, and a power is |α|². */
  readonly paths: readonly {
    readonly angle: number;
    readonly elevation?: number;
    readonly distance?: number;
    readonly power: number;
  }[];
  /** y without its noise. */
  readonly signal: Complex;
}

/** One recorded alignment, beside the truth that the aligner never saw. Angles are in degrees. */
export interface Trace {
  readonly method: string;
  readonly snr: number;
  readonly range: readonly [number, number];
  /** The sector centres, which each step's `posterior` follows. */
  readonly centres: readonly number[];
  /** The subsector midpoints, which each step's `pattern` follows. */
  readonly angles: readonly number[];
  /** At the end. */
  readonly angle: number;
  readonly estimate: number;
  /** On a panel, the fields above are azimuths, and these are their elevations. */
  readonly elevation?: {
    readonly range: readonly [number, number];
    readonly centres: readonly number[];
    readonly angles: readonly number[];
    readonly angle: number;
    readonly estimate: number;
  };
  /** In the near field, in metres. With `assumeFar` it has only the range and the truth. */
  readonly distance?: {
    readonly range: readonly [number, number];
    readonly truth: number;
    readonly estimate?: number;
    /** Those of the sector centres, and of the subsector midpoints. The grid overhangs the range. */
    readonly centres?: readonly number[];
    readonly midpoints?: readonly number[];
  };
  /** One for each beam. With an array at the other end too, those in which ours listens. */
  readonly steps: readonly TraceStep[];
  /** For each step. */
  readonly truths?: readonly TraceTruth[];
  readonly noiseVariance?: number;
  /** Whether the method reads the phase of y. */
  readonly readsPhase?: boolean;
  /** As a table's `scenario` column holds it. */
  readonly scenario?: string;
}

/** `trial` counts from 1. `placed` is the first path's direction in degrees, in place of the drawn one. */
export async function recordTrial(experiment: Experiment, trial: number, placed?: Degrees): Promise<Trace> {
  const { link, receiver: { space, chains }, method, scale } = experiment;
  checkHasBeams(method);
  const player = await Trial.of(experiment, true);
  const { world } = player;
  const searched = space.shape.near;
  const truths: TraceTruth[] = [];
  const start = placed && fromDegrees(placed);
  const { direction, estimate } = player.run(trial - 1, start, (beam) => {
    const paths = link.clusters ? [{ direction: world.direction, gain: world.alpha }] : world.paths;
    truths.push({
      paths: paths.map(({ direction, gain }) => ({
        angle: toDegrees(direction.azimuth),
        ...space.elevations && { elevation: toDegrees(direction.elevation) },
        ...link.near && { distance: distanceOf(link.near, direction) },
        power: power(gain),
      })),
      signal: times(world.signalOf(beam, method.readsPhase), { re: scale, im: 0 }),
    });
  });
  return {
    method: method.name,
    snr: link.snr,
    range: space.shape.range,
    centres: space.centres().map(({ azimuth }) => toDegrees(azimuth)),
    angles: Array.from(space.azimuths, toDegrees),
    angle: toDegrees(direction.azimuth),
    estimate: toDegrees(estimate.azimuth),
    ...space.elevations && {
      elevation: {
        range: space.shape.elevation!.range,
        centres: space.centres().map(({ elevation }) => toDegrees(elevation)),
        angles: Array.from(space.elevations, toDegrees),
        angle: toDegrees(direction.elevation),
        estimate: toDegrees(estimate.elevation),
      },
    },
    ...link.near && {
      distance: {
        range: link.near.range,
        truth: distanceOf(link.near, direction),
        ...searched && {
          estimate: distanceOf(searched, estimate),
          centres: space.centres().map((centre) => distanceOfPoint(searched, centre)),
          midpoints: [...distancesOf(space)!],
        },
      },
    },
    steps: inPilots(player.ends[0]!.trace, chains),
    truths,
    noiseVariance: link.noiseVariance * scale ** 2,
    readsPhase: method.readsPhase,
  };
}
