// The paper's questioner: a network for each size K of query. Its input is the k steering vectors of each queried
// sector, in rising order of the sectors, so it has K slots of 2kN numbers. A slot takes only M values.
import { type ComplexVector, zeros } from "../math/complex.ts";
import { Matrix } from "../math/simd/matrix.ts";
import type { Query } from "../search/query.ts";
import { Memo } from "../support/memo.ts";
import { joinParts, type Network, partOf, type Tensor } from "./network.ts";
import { beamAt } from "./neural.ts";
import { keepingSmallQueries, type QueryQuestioner } from "./questioner.ts";
import type { Space } from "./space.ts";

/** The largest query that the paper gives to a network: M/4. LWS takes the larger ones. */
export function largestTrainedSize(sectors: number): number {
  return Math.floor(sectors / 4);
}

/** What each sector puts in a slot, [M, 2kN]: for each subsector, the real and then the imaginary parts of a(θ). */
export function slotValues(space: Space): Tensor {
  const { size } = space.array;
  const values = new Float32Array(space.count * 2 * size);
  const vector = zeros(size);
  for (let i = 0; i < space.count; i++) {
    space.vectorAt(i, vector);
    values.set(vector.re, 2 * size * i);
    values.set(vector.im, 2 * size * i + size);
  }
  return { shape: [space.sectors, 2 * space.subsectors * size], values };
}

/** The rows of a tabulated first layer that add up to its output for a query: slot · M + sector, for each slot. */
export function tableRows(query: Query, sectors: number): number[] {
  return query.toSorted((a, b) => a - b).map((sector, slot) => slot * sectors + sector);
}

/**
 * A network with its first layer applied beforehand to every sector in every slot. The kernel [2kKN, width]
 * becomes a table [KM, width], which at the paper's sizes is a twentieth as large.
 */
export function tabulated(space: Space, network: Network): Network {
  const inputs = slotValues(space);
  const [sectors, slotWidth] = inputs.shape as [number, number];
  const kernel = network.kernel0!.values;
  const width = network.bias0!.values.length;
  const slots = kernel.length / (slotWidth * width);
  const table = new Float32Array(slots * sectors * width);
  const block = new Matrix(slotWidth, width);
  for (let slot = 0; slot < slots; slot++) {
    block.setAll(kernel.subarray(slot * slotWidth * width, (slot + 1) * slotWidth * width));
    for (let sector = 0; sector < sectors; sector++) {
      block.input.re.set(inputs.values.subarray(sector * slotWidth, (sector + 1) * slotWidth));
      table.set(block.combine(), (slot * sectors + sector) * width);
    }
  }
  return { ...network, kernel0: { shape: [slots * sectors, width], values: table } };
}

/** Tabulated networks as one set of tensors, in which those for K = 3 are named `k3/kernel0` and so on. */
export function joinSizes(networks: ReadonlyMap<number, Network>): Network {
  return joinParts(Object.fromEntries(Array.from(networks, ([size, network]) => [`k${size}/`, network])));
}

const splitBefore = new WeakMap<Network, Map<number, Network>>();

/** The networks that `joinSizes` joined, by their K. Each call gives the same objects, since their layouts are kept. */
export function splitSizes(joined: Network): ReadonlyMap<number, Network> {
  if (!splitBefore.has(joined)) {
    const sizes = Object.keys(joined).flatMap((name) => /^k(\d+)\/kernel0$/.exec(name)?.[1] ?? []).map(Number);
    splitBefore.set(joined, new Map(sizes.map((size) => [size, partOf(joined, `k${size}/`)])));
  }
  return splitBefore.get(joined)!;
}

/** The beams of one set of networks are kept up to this many complex weights in all (32 MB). */
const KEPT_WEIGHTS = 2 ** 21;
/** The size of query up to which the questioner also keeps whole answers. */
const LARGEST_KEPT_QUERY = 2;
const keptBeams = new WeakMap<Network, Memo<string, ComplexVector>>();

/**
 * Takes each query to the network for its size. A pass reads megabytes of weights, and a search asks the same runs of
 * neighbours again and again, so the beams are kept from one point of a sweep to the next.
 */
export function paperQuestioner(space: Space, joined: Network): QueryQuestioner {
  const { size } = space.array;
  const bySize = splitSizes(joined);
  if (!keptBeams.has(joined)) keptBeams.set(joined, new Memo(KEPT_WEIGHTS / size));
  const kept = keptBeams.get(joined)!;
  return keepingSmallQueries(space, LARGEST_KEPT_QUERY, (query) => {
    const rows = tableRows(query, space.sectors);
    const network = bySize.get(query.length)!;
    return { weights: kept.get(rows.join(), () => beamAt(network, rows, zeros(size))) };
  });
}
