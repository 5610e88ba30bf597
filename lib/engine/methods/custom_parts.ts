// A user's own functions as parts of the engine. They speak in degrees and count from 1, and what they give is checked.
import { respond } from "../beams/beam.ts";
import type { Belief } from "../beams/belief.ts";
import { directionOfPlace, distancesOf, isDistance, type Place } from "../beams/places.ts";
import type { Questioner } from "../beams/questioner.ts";
import type { Space } from "../beams/space.ts";
import { type Estimator, PosteriorFilter } from "../filters/posterior_filter.ts";
import { posteriorOver } from "../filters/prior.ts";
import type { Receiver } from "../filters/receiver.ts";
import type { Sample } from "../filters/sample.ts";
import { type CoherentSpec, hypothesisSpace } from "../filters/spec.ts";
import {
  type Complex,
  type ComplexVector,
  type ComplexVector32,
  copy,
  energy,
  normalise,
  ONE,
  times,
  zeros,
  zeros32,
} from "../math/complex.ts";
import { maxBy, mean, sum } from "../math/sequences.ts";
import { toDegrees } from "../math/units.ts";
import type { FinePosterior } from "../search/fine_posterior.ts";
import { isQuery, type Query, type Search } from "../search/query.ts";
import { InputError, quote, reason } from "../support/errors.ts";
import type { Evidence, Hypothesis, OwnEstimator, OwnMethod, PartName } from "./custom.ts";

/** An impossible hypothesis keeps this log, so that sums of logs stay numbers. */
const LEAST_LOG = -1e30;

export class OwnParts {
  constructor(readonly method: OwnMethod, readonly receiver: Receiver) {}

  search(): Search {
    const search = this.#named("search", this.method.search as (posterior: readonly number[]) => readonly number[]);
    return (mass) => {
      const sectors = search(Array.from(mass));
      if (isQuery(sectors, mass.length)) return sectors.map((sector) => sector - 1);
      const remedy = `return sectors from 1 to ${mass.length}, each at most once`;
      throw unusable("search", sectors, `The search of "${this.method.name}" gave ${quote(sectors)}: ${remedy}`);
    };
  }

  questioner(): Questioner {
    const { space, chains } = this.receiver;
    const { size } = space.array;
    const questioner = this.#named("questioner", this.method.questioner!);
    const terms = zeros32(space.count);
    const beam = { weights: zeros(size) };
    return (query, belief, earlierBeams) => {
      const pilot = Math.floor(earlierBeams / chains) + 1;
      const hypotheses = hypothesesOf(space, belief, query);
      const weights = questioner({
        sectors: query.map((sector) => sector + 1).sort((a, b) => a - b),
        pilot,
        chain: earlierBeams % chains + 1,
        chains,
        antennas: size,
        hypotheses,
        steer: (angle, elevation) => this.#steer(typeof angle === "object" ? angle : { azimuth: angle, elevation }),
        sumSteering: (weight) => this.#sumSteering(hypotheses, weight, terms),
      });
      const hasSize = weights?.re?.length === size && weights.im?.length === size;
      if (!hasSize || !(energy(weights) > 0 && energy(weights) < Infinity)) {
        const fault = `The questioner "${this.method.name}" gave no usable beam at pilot ${pilot}`;
        throw unusable(
          "questioner",
          undefined,
          `${fault}: return { re, im } with ${size} finite numbers each, not all zero`,
        );
      }
      normalise(copy(weights, beam.weights));
      return beam;
    };
  }

  #steer(place: Place): ComplexVector {
    const { space } = this.receiver;
    const { near } = space.shape;
    const { elevation, distance } = place;
    const hasUsableDistance = distance === undefined || (near && isDistance(distance));
    // A distance that is given as the second argument would pass for an elevation.
    if (hasUsableDistance && !(near && elevation)) return space.array.steer(directionOfPlace(space, place));
    const remedy = near
      ? "give an angle, or { azimuth, distance } with a distance in metres above 0"
      : "this receiver searches no distance; leave that out";
    throw unusable("questioner", place, `The questioner "${this.method.name}" steered at ${quote(place)}: ${remedy}`);
  }

  #sumSteering(
    hypotheses: readonly Hypothesis[],
    weight: (hypothesis: Hypothesis) => number | Complex,
    terms: ComplexVector32,
  ): ComplexVector {
    for (let i = 0; i < hypotheses.length; i++) {
      const term = weight(hypotheses[i]!);
      terms.re[i] = typeof term === "number" ? term : term?.re;
      terms.im[i] = typeof term === "number" ? 0 : term?.im;
      if (Number.isFinite(terms.re[i]! + terms.im[i]!)) continue;
      const fault = `The questioner "${this.method.name}" gave no finite weight at ${hypotheses[i]!.angle}°`;
      throw unusable("questioner", term, fault);
    }
    const { steering, array } = this.receiver.space;
    return steering.combine(terms, zeros(array.size));
  }

  filter(spec: CoherentSpec): PosteriorFilter {
    const logLikelihood = this.#named("logLikelihood", this.method.logLikelihood!);
    return new OwnFilter(this.receiver, spec, (evidence) => {
      const log = logLikelihood(evidence);
      if (typeof log === "number" && log < -LEAST_LOG) return Math.max(log, LEAST_LOG);
      const fault = `The logLikelihood of "${this.method.name}" gave ${quote(log)} at ${evidence.angle}°`;
      throw unusable("logLikelihood", log, `${fault}: return a number, or -Infinity`);
    });
  }

  estimator(): Estimator {
    const { space } = this.receiver;
    const estimator = this.#named("estimator", this.method.estimator as OwnEstimator);
    const isAngle = (angle: unknown): angle is number => typeof angle === "number" && Math.abs(angle) <= 180;
    return (belief, query) => {
      const given = estimator(hypothesesOf(space, belief, query));
      const place: Place = typeof given === "object" ? given : { azimuth: given };
      const azimuth = place?.azimuth;
      const elevation = space.elevations ? place?.elevation : 0;
      if (isAngle(azimuth) && isAngle(elevation)) {
        if (!space.shape.near) return directionOfPlace(space, { azimuth, elevation });
        const { distance = distanceAtAngle(space, belief, azimuth) } = place;
        if (isDistance(distance)) return directionOfPlace(space, { azimuth, distance });
      }
      const angles = space.elevations ? "{ azimuth, elevation }, each" : "an angle";
      const orPlace = space.shape.near ? ", or { azimuth, distance } with a distance in metres above 0" : "";
      const remedy = `return ${angles} from -180 to 180 degrees${orPlace}`;
      throw unusable("estimator", given, `The estimator of "${this.method.name}" gave ${quote(given)}: ${remedy}`);
    };
  }

  /** What a user's code throws does not say whose it is, and a sweep may hold many methods. So it fails under its name. */
  #named<Given, Result>(part: PartName, run: (given: Given) => Result): (given: Given) => Result {
    const { name, loadedFrom } = this.method;
    const whose = loadedFrom ? `"${name}" in ${quote(loadedFrom.path)}` : `"${name}"`;
    return (given) => {
      try {
        return run(given);
      } catch (cause) {
        if (cause instanceof InputError && cause.code === "own-code-result") throw cause;
        const message = `The ${part} of ${whose} failed: ${reason(cause)}`;
        throw new InputError(message, { code: "own-code-failed", field: part, cause });
      }
    };
  }
}

function unusable(part: PartName, value: unknown, message: string): InputError {
  return new InputError(message, { code: "own-code-result", field: part, value });
}

/** Every subsector. A belief about whole sectors is spread evenly over them. */
function hypothesesOf(space: Space, { probabilities }: Belief, query: Query): Hypothesis[] {
  const { subsectors, elevations } = space;
  const degrees = space.derive("degrees", () => Array.from(space.azimuths, toDegrees));
  const isQueried = new Uint8Array(space.sectors);
  for (const sector of query) isQueried[sector] = 1;
  const share = probabilities.length / degrees.length;
  const hypotheses = degrees.map((angle, i) => {
    const sector = Math.floor(i / subsectors);
    return { angle, probability: share * probabilities[share === 1 ? i : sector]!, queried: isQueried[sector] === 1 };
  });
  const distances = distancesOf(space);
  if (distances) return hypotheses.map((each, i) => ({ ...each, distance: distances[i]! }));
  return elevations ? hypotheses.map((each, i) => ({ ...each, elevation: toDegrees(elevations[i]!) })) : hypotheses;
}

/**
 * The harmonic mean of the distance over the hypotheses of the nearest angle, since a beam's focus goes with 1/distance.
 * Where they have no probability left, it is the middle of the range.
 */
function distanceAtAngle(space: Space, belief: Belief, azimuth: number): number {
  const hypotheses = hypothesesOf(space, belief, []);
  const nearest = maxBy(hypotheses, ({ angle }) => -Math.abs(angle - azimuth));
  const column = hypotheses.filter(({ angle }) => angle === nearest.angle);
  const total = sum(column.map(({ probability }) => probability));
  const inverse = sum(column.map(({ probability, distance }) => probability / total / distance!));
  return total > 0 ? 1 / inverse : mean(space.shape.near!.range);
}

/** Bayes' rule with a user's likelihood. The receiver is told α. */
class OwnFilter extends PosteriorFilter {
  readonly belief: Belief;
  readonly #posterior: FinePosterior;
  #alpha = ONE;

  constructor(receiver: Receiver, spec: CoherentSpec, readonly logLikelihood: (evidence: Evidence) => number) {
    super(receiver, spec);
    const space = hypothesisSpace(receiver.space, spec);
    this.#posterior = posteriorOver(space, receiver.prior);
    this.belief = { mass: this.#posterior.mass, probabilities: this.#posterior.probabilities, space };
  }

  protected start(alpha: Complex, carried?: Float64Array): void {
    this.#alpha = alpha;
    if (carried) this.#posterior.restartFrom(carried);
    else this.#posterior.reset();
  }

  update(samples: readonly Sample[]): void {
    for (const sample of samples) this.#hear(sample);
  }

  #hear({ beam, query, reading }: Sample): void {
    const { space } = this.belief;
    const { azimuths, elevations, subsectors } = space;
    const { logs, response } = this.#posterior;
    const { re, im } = respond(space, beam, response);
    const distances = distancesOf(space);
    const asked = new Set(query);
    for (let i = 0; i < space.count; i++) {
      logs[i]! += this.logLikelihood({
        y: reading,
        expected: times(this.#alpha, { re: re[i]!, im: im[i]! }),
        noiseVariance: this.receiver.noiseVariance,
        angle: toDegrees(azimuths[i]!),
        elevation: elevations && toDegrees(elevations[i]!),
        distance: distances?.[i],
        queried: asked.has(Math.floor(i / subsectors)),
      });
    }
    this.#posterior.refresh();
  }
}
