// How many trials a judge may hold at once, and the memory that they take.
import { sum } from "../engine/math/sequences.ts";
import { costOf } from "../engine/scenario/cost.ts";
import { countsOf, peerAntennasOf } from "../engine/scenario/geometry.ts";
import { peerSetupOf } from "../engine/scenario/peer.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { hasPeer } from "../engine/scenario/scenario.ts";

/** The complex weights of one pilot of a batch, which then fit a line of `serve`. */
export const MOST_WEIGHTS = 2 ** 20;

/** A track's outcomes are kept until its last slot. */
const MOST_OUTCOMES = 500_000;

/** Each trial holds its rays, of which a clustered channel has up to this many. */
const RAYS = { clustered: 500, most: 100_000 };

/** About what each takes. A trial holds some eight complex vectors of its weights. */
const BYTES = { trial: 8000, weight: 128, ray: 300, outcome: 400, hypothesis: 32, row: 600 };

function sizesOf(
  { scenario, antennas, view, varianceReductions }: Setup,
): { rays: number; weights: number; hasPosterior: boolean } {
  const rays = scenario.channel
    ? RAYS.clustered
    : view?.snapshots.reduce((most, { length }) => Math.max(most, length), 1) ?? 1;
  const elements = antennas + peerAntennasOf(scenario); // with a peer, each ray holds a vector at both ends
  const weights = hasPeer(scenario) ? elements * Math.max(1, rays / 16) : antennas * scenario.rfChains;
  return { rays, weights, hasPosterior: varianceReductions.includes("posterior risk") };
}

export function largestBatch(setup: Setup): number {
  const { rays, weights, hasPosterior } = sizesOf(setup);
  if (hasPosterior) return 16;
  const limits = [MOST_WEIGHTS / weights, MOST_OUTCOMES / setup.scenario.slots, RAYS.most / rays];
  return Math.max(1, Math.floor(Math.min(...limits)));
}

/** That of the largest point's tables and batch, and of the rows that are kept. */
export function judgeMegabytes(setups: readonly Setup[], batchSize: number, rows: number): number {
  const atPoint = (setup: Setup): number => {
    const { scenario } = setup, { rays, weights, hasPosterior } = sizesOf(setup);
    const ends = [setup, ...hasPeer(scenario) ? [peerSetupOf(setup)] : []];
    const trial = BYTES.trial + BYTES.weight * weights + BYTES.ray * rays + BYTES.outcome * scenario.slots +
      (hasPosterior ? BYTES.hypothesis * countsOf(scenario).points : 0);
    return sum(ends.map((end) => costOf(end.scenario, end, end.antennas).megabytes)) +
      Math.min(batchSize, scenario.trials) * trial / 2 ** 20;
  };
  return Math.max(...setups.map(atPoint)) + BYTES.row * rows / 2 ** 20;
}
