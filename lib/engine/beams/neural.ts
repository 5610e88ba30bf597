import { type ComplexVector, zeros } from "../math/complex.ts";
import { clamp } from "../math/sequences.ts";
import type { Query } from "../search/query.ts";
import { ForwardPass, type Network } from "./network.ts";
import { keepingSmallQueries, type QueryQuestioner } from "./questioner.ts";
import type { Space } from "./space.ts";

/** How a query is shown to a network. */
export interface QueryEncoding {
  readonly width: number;
  write(query: Query, out: Float32Array): Float32Array;
}

/** The compact network's input: 1 for each queried sector, 0 for the others. */
export function indicatorEncoding(space: Space): QueryEncoding {
  return {
    width: space.sectors,
    write(query: Query, out: Float32Array): Float32Array {
      out.fill(0);
      for (const sector of query) out[sector] = 1;
      return out;
    },
  };
}

/** The paper's input for queries of one size K: the k·K steering vectors, real and imaginary parts. */
export function steeringEncoding(space: Space, querySize: number): QueryEncoding {
  const { array, subsectors } = space, vector = zeros(array.size);
  return {
    width: 2 * subsectors * querySize * array.size,
    write(query: Query, out: Float32Array): Float32Array {
      let at = 0;
      for (const sector of query.toSorted((a, b) => a - b)) {
        for (let i = sector * subsectors; i < (sector + 1) * subsectors; i++, at += 2 * array.size) {
          space.vectorAt(i, vector);
          out.set(vector.re, at);
          out.set(vector.im, at + array.size);
        }
      }
      return out;
    },
  };
}

/** A trained questioner. */
export function neuralQuestioner(space: Space, network: Network, encoding: QueryEncoding): QueryQuestioner {
  const pass = ForwardPass.of(network);
  const beam = { weights: zeros(space.array.size) };
  return keepingSmallQueries(space, 2, (query) => {
    encoding.write(query, pass.inputs[0]!);
    pass.run(1);
    pass.beam(0, beam.weights);
    return beam;
  });
}

/** What the end-to-end network was trained over, which also scales its inputs. */
interface PolicyDomain {
  readonly pilots: number;
  /** In dB. */
  readonly snrRange: readonly [number, number];
}

/** A sector's mass ρ enters the end-to-end network as gain · √(ρ + offset): unit norm, and a finite slope. */
export const MASS_INPUT = { gain: 4, offset: 1e-6 } as const;

/** The SNR and the pilot's index, each scaled to ±1. An SNR outside the trained range reads as its edge. */
export function contextInputs({ pilots, snrRange }: PolicyDomain, snrDb: number, pilot: number): number[] {
  const [low, high] = snrRange;
  return [2 * (clamp(snrDb, low, high) - low) / (high - low) - 1, (2 * pilot + 1) / pilots - 1];
}

/** Sohrabi, Chen and Yu's network: from the sector posterior straight to a beam, with no query. */
export class Policy {
  readonly #pass: ForwardPass;

  constructor(network: Network, readonly domain: PolicyDomain, readonly snrDb: number) {
    this.#pass = ForwardPass.of(network);
  }

  /** Writes the beam for each of up to `BATCH` posteriors at one pilot. */
  shape(asks: readonly { mass: Float64Array; weights: ComplexVector }[], pilot: number): void {
    const pass = this.#pass, context = contextInputs(this.domain, this.snrDb, pilot);
    asks.forEach(({ mass }, lane) => {
      const input = pass.inputs[lane]!;
      for (let i = 0; i < mass.length; i++) input[i] = MASS_INPUT.gain * Math.sqrt(mass[i]! + MASS_INPUT.offset);
      input.set(context, mass.length);
    });
    pass.run(asks.length);
    asks.forEach(({ weights }, lane) => pass.beam(lane, weights));
  }
}
