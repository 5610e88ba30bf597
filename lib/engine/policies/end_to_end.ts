// Sohrabi, Chen and Yu's network: from the posterior straight to a beam, with no query.
import type { Network } from "../beams/network.ts";
import { EndToEndNetwork } from "../beams/neural.ts";
import type { BeliefFilter } from "../filters/filter.ts";
import type { Estimator } from "../filters/posterior_filter.ts";
import type { Receiver } from "../filters/receiver.ts";
import { type Probe, probeWith } from "../filters/sample.ts";
import { type ComplexVector, zeros } from "../math/complex.ts";
import { AdaptivePolicy } from "./adaptive.ts";

export class EndToEndPolicy extends AdaptivePolicy {
  readonly #network: EndToEndNetwork;
  readonly #weights: ComplexVector;
  /** Whether `shapeTogether` has left the next beam in `#weights`. */
  #isShaped = false;

  /** `snrRange` is the range that the network was trained over, in dB. */
  constructor(receiver: Receiver, filter: BeliefFilter, network: Network, snrRange: readonly [number, number]) {
    super(receiver, filter);
    this.#network = new EndToEndNetwork(network, { pilots: receiver.pilots, snrRange }, receiver.snr);
    this.#weights = zeros(receiver.space.array.size);
  }

  shapeTogether(policies: readonly this[], pilot: number): void {
    const asks = policies.map((policy) => ({ mass: policy.filter.belief.mass, weights: policy.#weights }));
    // A pilot of a later slot counts as the first slot's last.
    this.#network.shape(asks, Math.min(pilot, this.receiver.pilots - 1));
    for (const policy of policies) policy.#isShaped = true;
  }

  protected one(pilot: number): Probe {
    if (!this.#isShaped) this.shapeTogether([this], pilot);
    this.#isShaped = false;
    return probeWith({ weights: this.#weights });
  }

  protected several(): never {
    throw new TypeError("The end-to-end network is trained to make one beam at a time");
  }
}

/** The network's own estimate: the posterior mean, and a learned offset for each sector by its probability. */
export function readoutOf({ readout }: Network): Estimator {
  const offsets = readout!.values;
  return ({ space, mass, probabilities, live }) => {
    const mean = space.mean(probabilities, live);
    return { ...mean, azimuth: mass.reduce((angle, each, sector) => angle + each * offsets[sector]!, mean.azimuth) };
  };
}
