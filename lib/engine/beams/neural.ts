import { type ComplexVector, zeros } from "../math/complex.ts";
import { clamp } from "../math/sequences.ts";
import { ForwardPass, type Network } from "./network.ts";
import { keepingSmallQueries, type QueryQuestioner } from "./questioner.ts";
import type { Space } from "./space.ts";

/** Writes the unit beam for an input that has a 1 at each of the `places` and a 0 elsewhere. */
export function beamAt(network: Network, places: readonly number[], out: ComplexVector): ComplexVector {
  const pass = ForwardPass.of(network);
  const input = pass.inputs[0]!.fill(0);
  for (const place of places) input[place] = 1;
  pass.run(1);
  return pass.beam(0, out);
}

/** Beams from the compact network, whose input is the query's indicator. */
export function compactQuestioner(space: Space, network: Network): QueryQuestioner {
  const beam = { weights: zeros(space.array.size) };
  return keepingSmallQueries(space, 2, (query) => {
    beamAt(network, query, beam.weights);
    return beam;
  });
}

/** What the end-to-end network was trained over, which also scales its inputs. */
interface PolicyDomain {
  readonly pilots: number;
  /** The least and the largest SNR, in dB. */
  readonly snrRange: readonly [number, number];
}

/** A sector's mass ρ enters the end-to-end network as gain · √(ρ + offset): unit norm, and a finite slope. */
export const MASS_INPUT = { gain: 4, offset: 1e-6 } as const;

/** The SNR and the pilot's index, each scaled to ±1. An SNR outside the trained range reads as its edge. */
export function contextInputs({ pilots, snrRange }: PolicyDomain, snrDb: number, pilot: number): number[] {
  const [low, high] = snrRange;
  const snrInput = 2 * (clamp(snrDb, low, high) - low) / (high - low) - 1;
  const pilotInput = (2 * pilot + 1) / pilots - 1;
  return [snrInput, pilotInput];
}

/** Sohrabi, Chen and Yu's network: from the sector posterior straight to a beam, with no query. */
export class EndToEndNetwork {
  readonly #pass: ForwardPass;

  constructor(network: Network, readonly domain: PolicyDomain, readonly snrDb: number) {
    this.#pass = ForwardPass.of(network);
  }

  /** Writes the beam for each of up to `BATCH` posteriors at one pilot. */
  shape(asks: readonly { mass: Float64Array; weights: ComplexVector }[], pilot: number): void {
    const pass = this.#pass;
    const context = contextInputs(this.domain, this.snrDb, pilot);
    asks.forEach(({ mass }, lane) => {
      const input = pass.inputs[lane]!;
      for (let i = 0; i < mass.length; i++) input[i] = MASS_INPUT.gain * Math.sqrt(mass[i]! + MASS_INPUT.offset);
      input.set(context, mass.length);
    });
    pass.run(asks.length);
    asks.forEach(({ weights }, lane) => pass.beam(lane, weights));
  }
}
