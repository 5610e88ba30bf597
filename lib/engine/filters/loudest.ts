// The receiver of a plain sweep. It keeps no posterior, and names the part of the range whose beam was loudest.
import type { Space } from "../beams/space.ts";
import type { Direction } from "../channel/direction.ts";
import { power } from "../math/complex.ts";
import type { Filter, TurnStart } from "./filter.ts";
import type { Sample, Target } from "./sample.ts";

/** The target of the loudest beam in the latest stage; the first of equals. A reading of "at most" yields to any other. */
export function loudestTarget(heard: readonly Sample[]): Target | undefined {
  const stage = heard.at(-1)?.target?.stage;
  let loudest: Target | undefined;
  let most = -Infinity;
  for (const { target, reading } of heard) {
    const level = reading.bound === "at most" ? -1 : power(reading);
    if (target?.stage !== stage || level <= most) continue;
    loudest = target;
    most = level;
  }
  return loudest;
}

export class LoudestFilter implements Filter {
  #heard: readonly Sample[] = [];

  constructor(readonly space: Space) {}

  reset({ heard }: TurnStart): void {
    this.#heard = heard;
  }

  predict(turn: TurnStart): void {
    this.reset(turn);
  }

  /** The history holds all that it needs. */
  update(): void {}

  estimate(): Direction {
    return loudestTarget(this.#heard)?.centre ?? this.space.point(({ low, high }) => low + (high - low) / 2);
  }
}
