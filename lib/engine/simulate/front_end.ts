// An end's radio, between the world and its loop: the phase shifters as they truly are, the band, and the receiver's units.
import { BeamShaper } from "../beams/shaper.ts";
import { type Probe, type Sample, sampleOf } from "../filters/sample.ts";
import type { ComplexVector } from "../math/complex.ts";
import type { End } from "./experiment.ts";
import type { World } from "./world.ts";

export class FrontEnd {
  /** It rounds the phases of a receiver that does not know that they are rounded. */
  readonly #hiddenShaper?: BeamShaper;

  constructor(readonly world: World, readonly end: End) {
    const { link, receiver } = end;
    if (link.shifters.phaseBits !== receiver.shifters.phaseBits) this.#hiddenShaper = new BeamShaper(link.shifters);
  }

  /**
   * Sends a round's pilots one after another, from `startTime` on, and returns their samples. `watch` is given each beam
   * as it is truly formed, before it is measured.
   */
  measure(round: readonly Probe[], startTime: number, watch?: (beam: ComplexVector) => void): Sample[] {
    const { world } = this;
    const { scale, link: { subbands } } = this.end;
    // Each subband has its share of a pilot's energy.
    const variance = subbands * world.link.noiseVariance;
    const samples = new Array<Sample>(round.length * subbands);
    this.#hiddenShaper?.release();
    for (let pilot = 0; pilot < round.length; pilot++) {
      const probe = round[pilot]!;
      const { weights } = this.#hiddenShaper?.shape(probe.beam) ?? probe.beam;
      watch?.(weights);
      for (let subband = 0; subband < subbands; subband++) {
        const y = world.hear(weights, variance);
        const reading = scale === 1 ? y : { re: scale * y.re, im: scale * y.im };
        samples[pilot * subbands + subband] = sampleOf(probe, reading, startTime + pilot, subband);
      }
      world.carrier.passPilot();
    }
    return samples;
  }
}
