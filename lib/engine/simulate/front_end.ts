// An end's radio, between the world and its loop: the phase shifters as they truly are, the chains, the report, and the receiver's units.
import { BeamShaper } from "../beams/shaper.ts";
import type { Probe, Reading } from "../filters/sample.ts";
import type { ComplexVector } from "../math/complex.ts";
import type { End } from "./experiment.ts";
import { reported } from "./report.ts";
import type { World } from "./world.ts";

export class FrontEnd {
  /** It rounds the phases of a receiver that does not know that they are rounded. */
  readonly #hiddenShaper?: BeamShaper;

  constructor(readonly world: World, readonly end: End) {
    const { link, receiver } = end;
    if (link.shifters.phaseBits !== receiver.shifters.phaseBits) this.#hiddenShaper = new BeamShaper(link.shifters);
  }

  /**
   * Sends a round's pilots one after another, waits for the feedback, and returns a reading for each beam. `watch` is given
   * each beam as it is truly formed, before it is measured.
   */
  measure(round: readonly Probe[], watch?: (beam: ComplexVector) => void): Reading[] {
    const { world } = this;
    const { scale, method: { readsPhase }, link: { report, chains }, receiver } = this.end;
    const ys = new Array<Reading>(round.length);
    this.#hiddenShaper?.release();
    for (let first = 0; first < round.length; first += chains) {
      if (chains === 1) {
        ys[first] = world.measure(this.#formed(round[first]!, watch), readsPhase);
        continue;
      }
      const beams = round.slice(first, first + chains).map((probe) => this.#formed(probe, watch));
      ys.splice(first, beams.length, ...world.measureTogether(beams, readsPhase));
    }
    world.clock.passWait();
    const readings = scale === 1 ? ys : ys.map(({ re, im }) => ({ re: scale * re, im: scale * im }));
    return report ? reported(readings, report, receiver.noiseVariance) : readings;
  }

  #formed({ beam }: Probe, watch?: (beam: ComplexVector) => void): ComplexVector {
    const { weights } = this.#hiddenShaper?.shape(beam) ?? beam;
    watch?.(weights);
    return weights;
  }
}
