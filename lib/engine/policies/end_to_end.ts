import type { Network } from "../beams/network.ts";
import { Policy } from "../beams/neural.ts";
import type { ReceiverConfig } from "../filters/receiver.ts";
import type { Direction } from "../channel/direction.ts";
import { type ComplexVector, zeros } from "../math/complex.ts";
import type { Method } from "../methods/method.ts";
import { BayesianStrategy, beliefParts } from "./queries.ts";
import { carrying, steeringTable } from "../methods/parts/common.ts";

export const END_TO_END: Method = {
  summary: "a network from posterior to beam (Sohrabi, Chen and Yu)",
  look: { label: "End-to-end network", colour: "indigo", symbol: "star" },
  composition: { rule: "full", estimator: "mean", allowsForGrid: true },
  network: "end-to-end",
  oneEndOnly: "is trained for one run of pilots at one end",
  oneAtATime: "is trained to make one beam at a time",
  oneAngleOnly: "is trained on the error of one angle",
  parts: (choices) => [{ reads: ["weights"] }, steeringTable("sums too"), ...beliefParts(choices), carrying(choices)],
  strategy: (receiver, trained) => new EndToEndStrategy(receiver, trained!.network, trained!.recipe.snrRange!),
};

/** A beam that may have been shaped ahead, for the pilot named. */
interface Ask {
  mass: Float64Array;
  readonly weights: ComplexVector;
  pilot: number;
}

/** The one loop with Sohrabi, Chen and Yu's network. Its linear readout adds a learned offset for each sector to the mean. */
class EndToEndStrategy extends BayesianStrategy {
  readonly #offsets: Float32Array;
  readonly #policy: Policy;
  readonly #ask: Ask;

  constructor(receiver: ReceiverConfig, network: Network, snrRange: readonly [number, number]) {
    const policy = new Policy(network, { pilots: receiver.pilots, snrRange }, receiver.snr);
    const ask: Ask = { mass: new Float64Array(), weights: zeros(receiver.space.array.size), pilot: -1 };
    super(receiver, (_query, _belief, pilot) => {
      if (ask.pilot !== pilot) policy.shape([ask], Math.min(pilot, receiver.pilots - 1)); // later slots count as the last
      ask.pilot = -1;
      return ask;
    });
    ask.mass = this.belief.mass;
    this.#ask = ask;
    this.#policy = policy;
    this.#offsets = network.readout!.values;
  }

  shapeTogether(strategies: readonly this[], pilot: number): void {
    const asks = strategies.map((strategy) => strategy.#ask);
    this.#policy.shape(asks, pilot);
    for (const ask of asks) ask.pilot = pilot;
  }

  override estimate(): Direction {
    const plain = super.estimate(), { mass } = this.belief;
    if (this.receiver.estimator !== "mean") return plain;
    return {
      ...plain,
      azimuth: mass.reduce((angle, each, sector) => angle + each * this.#offsets[sector]!, plain.azimuth),
    };
  }
}
