// Tracking as deployed systems do it: probe the pencil beams beside the last one, and move to the strongest.
import type { Beam } from "../beams/questioner.ts";
import { type Complex, normalise, power, zeros } from "../math/complex.ts";
import { clamp } from "../math/sequences.ts";
import type { Successor } from "./handover.ts";
import type { Receiver } from "./receiver.ts";

/** A round has at least the last pencil and one on each side. With fewer pilots than that, it spans several slots. */
const LEAST_ROUND = 3;

export function neighbourProbing({ grid: { array, low, high }, tracking }: Receiver): Successor {
  const round = Math.max(LEAST_ROUND, tracking.pilots), beam = { weights: zeros(array.size) };
  // The pencils lie as far apart as suits the speed, from half a beamwidth to a whole one.
  const width = 1 / (array.size * (array.spacing ?? 0.5));
  const step = Math.hypot(tracking.motion, tracking.drift / 2) * Math.sqrt(round / tracking.pilots);
  let angle = 0, probed = 0, best = { angle, power: -1 };
  const candidate = (): number => {
    const beamwidth = width / Math.max(Math.abs(Math.cos(angle)), 0.3),
      gap = clamp(1.2 * step, beamwidth / 2, beamwidth);
    return clamp(angle + gap * Math.ceil(probed / 2) * (probed % 2 === 0 ? 1 : -1), low, high);
  };
  return {
    query: [],
    reset(): void {
      probed = 0;
    },
    startAt: (start) => void (angle = start),
    advance(): void {},
    isFinished: () => false,
    nextBeam(): Beam {
      normalise(array.steer(candidate(), beam.weights));
      return beam;
    },
    update(_beam: Beam, y: Complex): undefined {
      if (probed === 0 || power(y) > best.power) best = { angle: candidate(), power: power(y) };
      probed = (probed + 1) % round;
      if (probed === 0) angle = best.angle;
    },
    estimate: () => angle,
  };
}
