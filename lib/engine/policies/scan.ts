// Baselines with no posterior: probe each part of a region, keep the strongest, and split that.
import type { Beam } from "../beams/questioner.ts";
import type { ReceiverConfig } from "../filters/receiver.ts";
import type { Direction } from "../channel/direction.ts";
import { type Complex, power } from "../math/complex.ts";
import { Memo } from "../support/memo.ts";
import { type Probe, probeWith, type Strategy } from "./policy.ts";
import { AcquireThenTrack } from "../methods/parts/acquire_then_track.ts";

interface Plan<Region> {
  readonly whole: Region;
  /** The parts to probe at a stage, counted from 0. None ends the scan. */
  split(region: Region, stage: number): Region[];
  /** Each part has a beam of its own. */
  beam(region: Region): Beam;
  centre(region: Region): Direction;
}

export class Scan<Region> implements Strategy {
  #region: Region;
  #parts: Region[] = [];
  #stage = 0;
  #probed = 0;
  #strongest = 0;

  constructor(readonly plan: Plan<Region>) {
    this.#region = plan.whole;
  }

  reset(): void {
    this.#region = this.plan.whole;
    this.#begin(0);
  }

  predict(): void {
    this.reset();
  }

  isFinished(): boolean {
    return this.#parts.length === 0;
  }

  /** The rest of this stage. */
  propose(_pilot: number, most: number): Probe[] {
    return this.#parts.slice(this.#probed, this.#probed + most).map((part) => probeWith(this.plan.beam(part)));
  }

  update(_probe: Probe, y: Complex): undefined {
    if (power(y) > this.#strongest) {
      this.#strongest = power(y);
      this.#region = this.#parts[this.#probed]!;
    }
    if (++this.#probed === this.#parts.length) this.#begin(this.#stage + 1);
  }

  estimate(): Direction {
    return this.plan.centre(this.#region);
  }

  #begin(stage: number): void {
    this.#stage = stage;
    this.#parts = this.plan.split(this.#region, stage);
    this.#probed = 0;
    this.#strongest = -1;
  }
}

/** A scan plans for its number of pilots, which is another in the later slots. */
export function replanned({ pilots }: ReceiverConfig, plan: (pilots: number) => Strategy): Strategy {
  const plans = new Memo<number, Strategy>(8);
  return new AcquireThenTrack(plan(pilots), (later) => plans.get(later, () => plan(later)));
}
