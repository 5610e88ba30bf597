// Tracking as deployed systems do it: probe the pencil beams to each side of the last one, and move towards the strongest.
// The constants were tuned from 0.5° to 3° a slot and from −10 to 10 dB, on other draws than any that are reported.
import type { ReceiverConfig } from "../filters/receiver.ts";
import { horizontal } from "../channel/direction.ts";
import { type Complex, normalise, power, zeros } from "../math/complex.ts";
import { clamp, maxBy, span, sum } from "../math/sequences.ts";
import type { Method } from "./method.ts";
import { noncoherent, noncoherentParts } from "../policies/flat_tops.ts";
import { AcquireThenTrack, type Tracker } from "./parts/acquire_then_track.ts";
import { type Probe, probeWith } from "../policies/policy.ts";
import { weighted, weightedParts } from "../policies/weighted.ts";

/** A round has at least the last pencil and one on each side. With fewer pilots than that, it spans several slots. */
const LEAST_ROUND = 3;
/** The pencils lie this many expected steps apart, but within these numbers of beamwidths. */
const GAP = { steps: 1.2, centroid: [0.6, 1.3], strongest: [0.5, 1] } as const;
/** A pencil counts in the centroid by its power to this exponent. */
const SHARPNESS = 1.5;
/** If a steady drift is allowed for, this share of each move is added to the drift that is expected. */
const LEARNING = 0.25;

export const NEIGHBOURS: Method = {
  summary: "tracks by probing the pencils beside the last beam; the first slot is weighted's or noncoherent's",
  look: { label: "Neighbouring pencils", colour: "orange", symbol: "cross" },
  composition: { estimator: "mean", allowsForGrid: true },
  adjust: ({ rule }) => rule === "1bit" ? { rule: "power" } : {}, // it compares whole powers
  oneAngleOnly: "probes to the left and right",
  oneAtATime: "acquires one pilot at a time",
  inOneSlot: "acts from the second slot on, so this is its first slot's method alone",
  parts: (choices) => [
    ...(choices.rule === "full" ? weightedParts : noncoherentParts)({ ...choices, isTracking: false }),
    { reads: ["assumedMotion", "assumedDrift"] },
  ],
  strategy: (receiver) => {
    const probing = neighbourProbing(receiver);
    return new AcquireThenTrack((receiver.rule === "full" ? weighted : noncoherent)(receiver), () => probing);
  },
};

interface Pencil {
  angle: number;
  readonly power: number;
}

function centroid(pencils: readonly Pencil[]): number {
  const weights = pencils.map(({ power }) => power ** SHARPNESS + Number.MIN_VALUE), total = sum(weights);
  return sum(pencils.map(({ angle }, i) => angle * (weights[i]! / total)));
}

/** Under the estimator `mean` it moves to the centroid of the latest readings, and otherwise to a round's strongest. */
function neighbourProbing(
  { space: { array, axes: [{ low, high }] }, tracking, estimator }: ReceiverConfig,
): Tracker {
  const round = Math.max(LEAST_ROUND, tracking.pilots);
  const beams = span(0, round).map(() => ({ weights: zeros(array.size) })),
    isSliding = estimator === "mean" && tracking.pilots < round;
  const width = 1 / (array.size * (array.spacing ?? 0.5));
  const step = Math.hypot(tracking.motion, tracking.drift / 2) * Math.sqrt(round / tracking.pilots);
  const latest: Pencil[] = [];
  let angle = 0, probed = 0, drift = 0;
  const candidate = (probed: number): number => {
    const beamwidth = width / Math.max(Math.abs(Math.cos(angle)), 0.3);
    const [least, most] = GAP[estimator === "mean" ? "centroid" : "strongest"];
    const gap = clamp(GAP.steps * step, least * beamwidth, most * beamwidth);
    return clamp(angle + gap * Math.ceil(probed / 2) * (probed % 2 === 0 ? 1 : -1), low, high);
  };
  return {
    reset(): void {
      latest.length = probed = drift = 0;
    },
    startAt: ({ azimuth }) => void (angle = azimuth),
    predict(): void {
      angle = clamp(angle + drift, low, high);
      for (const pencil of latest) pencil.angle += drift;
      if (drift > 0 ? angle === high : angle === low) drift = -drift;
    },
    isFinished: () => false,
    propose(_pilot: number, most: number): Probe[] {
      const count = isSliding && latest.length === round ? 1 : Math.min(most, round - probed);
      return span(probed, probed + count).map((place) => {
        normalise(array.steer(horizontal(candidate(place)), beams[place]!.weights));
        return probeWith(beams[place]!);
      });
    },
    update(_probe: Probe, y: Complex): undefined {
      latest[probed] = { angle: candidate(probed), power: power(y) };
      probed = (probed + 1) % round;
      const isDue = probed === 0 || (isSliding && latest.length === round);
      if (!isDue) return;
      const next = estimator === "mean" ? centroid(latest) : maxBy(latest, ({ power }) => power).angle;
      drift = clamp(drift + LEARNING * (next - angle), -tracking.drift, tracking.drift);
      angle = clamp(next, low, high);
    },
    estimate: () => horizontal(angle),
  };
}
