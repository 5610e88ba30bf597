// The angle that a tracker holds, with the steady drift that it has learned. The constants were tuned from 0.5° to 3° a
// slot and from −10 to 10 dB, on other draws than any that are reported.
import type { Direction } from "../channel/direction.ts";
import type { Receiver } from "../filters/receiver.ts";
import { clamp } from "../math/sequences.ts";

/** If a steady drift is allowed for, this share of each move is added to the drift that is expected. */
const LEARNING = 0.25;
/** A beam widens as 1/cos θ towards the ends of the array, but is not taken to widen past this cosine. */
const LEAST_COSINE = 0.3;

export class Track {
  /** In radians, and in radians a slot. */
  angle = 0;
  drift = 0;

  constructor(readonly receiver: Receiver) {}

  /** d sin θ / dθ at the angle. */
  get cosine(): number {
    return Math.max(Math.abs(Math.cos(this.angle)), LEAST_COSINE);
  }

  startAt({ azimuth }: Direction): void {
    this.angle = azimuth;
    this.drift = 0;
  }

  /** A slot passes. The ends of the range turn the drift back. */
  coast(): void {
    const [{ low, high }] = this.receiver.space.axes;
    this.angle = this.inRange(this.angle + this.drift);
    const end = this.drift > 0 ? high : low;
    if (this.angle === end) this.drift = -this.drift;
  }

  /** Takes a new angle from the pilots, which lies `move` from the last. */
  moveTo(angle: number, move: number): void {
    const largest = this.receiver.tracking.drift;
    this.drift = clamp(this.drift + LEARNING * move, -largest, largest);
    this.angle = this.inRange(angle);
  }

  inRange(angle: number): number {
    const [{ low, high }] = this.receiver.space.axes;
    return clamp(angle, low, high);
  }
}
