// An end's radio, between the world and its loop: the phase shifters as they truly are, the report, and the receiver's units.
import { BeamShaper } from "../beams/shaper.ts";
import { type Probe, type Reading, type Sample, sampleOf } from "../filters/sample.ts";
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
   * Sends a round's pilots one after another, from `startTime` on, waits for the feedback, and returns the samples.
   * `watch` is given each beam as it is truly formed, before it is measured.
   */
  measure(round: readonly Probe[], startTime: number, watch?: (beam: ComplexVector) => void): Sample[] {
    const { world } = this;
    const { scale, method: { readsPhase }, link: { report }, receiver } = this.end;
    let readings = new Array<Reading>(round.length);
    this.#hiddenShaper?.release();
    for (let pilot = 0; pilot < round.length; pilot++) {
      const { beam } = round[pilot]!;
      const { weights } = this.#hiddenShaper?.shape(beam) ?? beam;
      watch?.(weights);
      const y = world.measure(weights, readsPhase);
      readings[pilot] = scale === 1 ? y : { re: scale * y.re, im: scale * y.im };
    }
    world.clock.passWait();
    if (report) readings = reported(readings, report, receiver.noiseVariance);
    const samples = new Array<Sample>(round.length);
    for (let pilot = 0; pilot < round.length; pilot++) {
      samples[pilot] = sampleOf(round[pilot]!, readings[pilot]!, startTime + pilot);
    }
    return samples;
  }
}
