// The final beam for one path: the pencil w with the most expected gain, Σᵢ ρᵢ·|wᴴa(θᵢ)|², as the hardware forms it.
// The gain is a share of ‖h‖², as the gain loss counts it, so the size of α does not weigh in.
import { type Direction, squaredSeparation } from "../channel/direction.ts";
import type { PhaseShifters } from "../channel/phase_shifters.ts";
import { likeliest } from "../search/query.ts";
import type { Belief } from "./belief.ts";
import { type Lobes, PencilLobes } from "./pencil_lobes.ts";
import type { Space } from "./space.ts";

/** A posterior whose standard deviation is under this many grid steps lies within one beam, so its mean is best. */
const NARROW_STEPS = 1.5;
/** A posterior that narrow has at least this much mass in one sector, if a sector has several hypotheses. */
const NARROW_MASS = 0.2;
/** The most peaks of the posterior that are tried, and the most moves uphill from each. */
const MOST_PEAKS = 6;
const MOST_MOVES = 4;
/** A hypothesis lies in a main lobe if it is heard with this share of the peak gain. */
const MAIN_LOBE = 0.1;
/** With so few phase bits, rounding suits some pencils far better than their neighbours. */
const COARSE_BITS = 3;
/** With coarse phases, up to `most` neighbours are tried too, among those heard with this `share` of the peak gain. */
const NEIGHBOURS = { most: 24, share: 0.5 };
/** With coarse phases, the peak gain of one pencil may be this many times that of another. */
const ROUNDING_LUCK = 2.5;

interface Pencil {
  readonly hypothesis: number;
  readonly lobes: Lobes;
  /** Σᵢ ρᵢ·|wᴴa(θᵢ)|² */
  readonly gain: number;
  /** Where the pencil is to point: at its hypothesis, or between that and the next. */
  readonly direction: Direction;
}

/** Climbs from a few peaks of a posterior, since its mean may lie between them, where nothing is heard. */
export class PencilSearch {
  /** ρᵢ, and what is left of it outside the main lobes that were tried. */
  readonly #probabilities: Float32Array;
  readonly #untried: Float32Array;
  readonly #untriedMass: Float64Array;

  constructor(readonly space: Space, readonly shifters: PhaseShifters) {
    this.#probabilities = new Float32Array(space.count);
    this.#untried = new Float32Array(space.count);
    this.#untriedMass = new Float64Array(space.sectors);
  }

  /** Where the best pencil points. A belief about whole sectors is spread evenly over their subsectors. */
  aim(belief: Belief): Direction {
    const isCoarse = (this.shifters.phaseBits ?? Infinity) <= COARSE_BITS;
    const mean = isCoarse ? undefined : this.#meanIfNarrow(belief);
    if (mean) return mean;

    this.#take(belief);
    const lobes = PencilLobes.of(this.space, this.shifters);
    let best: Pencil | undefined;
    let massLeft = 1;
    for (let peak = 0; peak < MOST_PEAKS; peak++) {
      const top = this.#climb(lobes, this.#untriedPeak());
      const pencil = isCoarse ? this.#bestBeside(lobes, top) : top;
      if (!best || pencil.gain > best.gain) best = pencil;
      // No untried pencil can gain more than all the mass that is left, heard at the peak gain.
      massLeft -= this.#strikeOut(top.lobes);
      const highestPeak = best.lobes.peakGain * (isCoarse ? ROUNDING_LUCK : 1);
      if (massLeft * highestPeak <= best.gain) break;
    }
    return best!.direction;
  }

  /** The posterior's mean, if its spread along every axis is under `NARROW_STEPS`. */
  #meanIfNarrow({ space, mass, probabilities, live }: Belief): Direction | undefined {
    if (space.subsectors === 1 || mass[likeliest(mass)]! < NARROW_MASS) return undefined;
    const mean = space.mean(probabilities, live);
    const from = live?.from ?? 0;
    const to = Math.min(live?.to ?? Infinity, space.count);
    for (const { name, values, step } of space.axes) {
      const centre = mean[name];
      let variance = 0;
      for (let i = from; i < to; i++) variance += probabilities[i]! * (values[i]! - centre) ** 2;
      if (variance >= (NARROW_STEPS * step) ** 2) return undefined;
    }
    return mean;
  }

  /** Copies a belief, with all of it untried. */
  #take({ mass, probabilities }: Belief): void {
    const { subsectors, count } = this.space;
    const own = this.#probabilities;
    if (probabilities.length === count) own.set(probabilities);
    else {
      for (let sector = 0; sector < mass.length; sector++) {
        const share = mass[sector]! / subsectors;
        const end = (sector + 1) * subsectors;
        for (let i = sector * subsectors; i < end; i++) own[i] = share;
      }
    }
    this.#untried.set(own);
    this.#untriedMass.set(mass);
  }

  /** The likeliest hypothesis, and of equals the middle one, in the sector with the most mass that is still untried. */
  #untriedPeak(): number {
    const { subsectors } = this.space;
    const first = likeliest(this.#untriedMass) * subsectors;
    let peak = first + (subsectors >> 1);
    for (let i = first; i < first + subsectors; i++) if (this.#untried[i]! > this.#untried[peak]!) peak = i;
    return peak;
  }

  /** Mean shift: moves to the mean of what the main lobe hears, for as long as that raises the gain. */
  #climb(lobes: PencilLobes, start: number): Pencil {
    let best = this.#pencilAt(lobes, start);
    for (let move = 0; move < MOST_MOVES; move++) {
      const mean = this.#meanIn(best.lobes);
      if (!Number.isFinite(mean.azimuth)) break;
      const nearest = this.#nearestTo(mean);
      if (nearest === best.hypothesis) return this.space.shape.onGrid ? best : { ...best, direction: mean };
      const next = this.#pencilAt(lobes, nearest);
      if (next.gain <= best.gain) break;
      best = next;
    }
    return best;
  }

  /** The best among a pencil and an even sample of its neighbours. */
  #bestBeside(lobes: PencilLobes, pencil: Pencil): Pencil {
    const { hypotheses, gains, peakGain } = pencil.lobes;
    const near = hypotheses.filter((_, k) => gains[k]! >= NEIGHBOURS.share * peakGain);
    const stride = Math.ceil(near.length / NEIGHBOURS.most);
    let best = this.#pencilAt(lobes, pencil.hypothesis);
    for (let k = 0; k < near.length; k += stride) {
      const other = this.#pencilAt(lobes, near[k]!);
      if (other.gain > best.gain) best = other;
    }
    return best;
  }

  #pencilAt(allLobes: PencilLobes, hypothesis: number): Pencil {
    const lobes = allLobes.at(hypothesis);
    const { hypotheses, gains } = lobes;
    const probabilities = this.#probabilities;
    let gain = 0;
    for (let k = 0; k < gains.length; k++) gain += probabilities[hypotheses[k]!]! * gains[k]!;
    return { hypothesis, lobes, gain, direction: this.space.at(hypothesis) };
  }

  /** The mean of the posterior, weighted by the gain; NaN if the lobes hold no probability. */
  #meanIn({ hypotheses, gains }: Lobes): Direction {
    const probabilities = this.#probabilities;
    return this.space.point(({ values }) => {
      let moment = 0;
      let total = 0;
      for (let k = 0; k < gains.length; k++) {
        const weight = probabilities[hypotheses[k]!]! * gains[k]!;
        moment += weight * values[hypotheses[k]!]!;
        total += weight;
      }
      return moment / total;
    });
  }

  /** The nearest hypothesis within the direction's own sector. */
  #nearestTo(direction: Direction): number {
    const { space } = this;
    const first = space.sectorOf(direction) * space.subsectors;
    let nearest = first;
    let least = Infinity;
    for (let i = first; i < first + space.subsectors; i++) {
      const distance = squaredSeparation(space.at(i), direction);
      if (distance >= least) continue;
      nearest = i;
      least = distance;
    }
    return nearest;
  }

  /** Marks a pencil's main lobes as tried, and returns the mass that this takes from the untried. */
  #strikeOut({ hypotheses, gains, peakGain }: Lobes): number {
    const { subsectors } = this.space;
    let struck = 0;
    for (let k = 0; k < gains.length; k++) {
      if (gains[k]! < MAIN_LOBE * peakGain) continue;
      const i = hypotheses[k]!;
      struck += this.#untried[i]!;
      this.#untriedMass[Math.floor(i / subsectors)]! -= this.#untried[i]!;
      this.#untried[i] = 0;
    }
    return struck;
  }
}
