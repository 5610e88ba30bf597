// A scan needs no posterior: it probes each part of a region in one round, and then splits the loudest part.
import type { Direction } from "../channel/direction.ts";
import type { TurnStart } from "../filters/filter.ts";
import { loudestTarget } from "../filters/loudest.ts";
import type { Probe, Sample, Target } from "../filters/sample.ts";
import type { ComplexVector } from "../math/complex.ts";
import { Memo } from "../support/memo.ts";
import type { Policy, RoundRequest } from "./policy.ts";

/** How a scan with a given number of pilots goes through the range. */
export interface ScanPlan<Region> {
  readonly whole: Region;
  /** The parts to probe at a stage, counted from 0. None ends the scan. */
  split(region: Region, stage: number): Region[];
  /** A new unit beam for a part. */
  beam(region: Region): ComplexVector;
  centre(region: Region): Direction;
}

/** The beams of later stages are kept up to about this many complex weights in all (64 MB). */
const KEPT_WEIGHTS = 2 ** 22;

/** The rounds of one plan. Each is made when it is first needed, and is then sent as it is. */
class Stages<Region> {
  readonly #regions = new WeakMap<Target, Region>();
  readonly #first: readonly Probe[];
  readonly #later: Memo<Target, readonly Probe[]>;

  constructor(readonly plan: ScanPlan<Region>, antennas: number) {
    this.#first = this.#probesOver(plan.whole, 0);
    // Later stages are about as wide as the first.
    this.#later = new Memo(KEPT_WEIGHTS / (antennas * (this.#first.length + 1)));
  }

  /** The round that follows these samples. It is empty once the scan is over. */
  after(heard: readonly Sample[]): readonly Probe[] {
    const loudest = loudestTarget(heard);
    if (!loudest) return this.#first;
    return this.#later.get(loudest, () => this.#probesOver(this.#regions.get(loudest)!, loudest.stage + 1));
  }

  #probesOver(region: Region, stage: number): Probe[] {
    const { plan } = this;
    return plan.split(region, stage).map((part) => {
      const target = { centre: plan.centre(part), stage };
      this.#regions.set(target, part);
      return { beam: { weights: plan.beam(part), isFixed: true }, query: [], target };
    });
  }
}

export class ScanPolicy<Region> implements Policy {
  readonly #byPilots = new Memo<number, Stages<Region>>(8);
  #stages!: Stages<Region>;

  /** A scan plans for its number of pilots, which is another in the later slots. */
  constructor(readonly antennas: number, readonly planFor: (pilots: number) => ScanPlan<Region>) {}

  begin({ pilots }: TurnStart): void {
    this.#stages = this.#byPilots.get(pilots, () => new Stages(this.planFor(pilots), this.antennas));
  }

  next({ heard }: RoundRequest): readonly Probe[] {
    return this.#stages.after(heard);
  }

  isFinished(heard: readonly Sample[]): boolean {
    return this.#stages.after(heard).length === 0;
  }
}
