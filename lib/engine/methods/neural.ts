import { lws } from "../beams/lws.ts";
import { indicatorEncoding, neuralQuestioner, steeringEncoding } from "../beams/neural.ts";
import type { QueryQuestioner } from "../beams/questioner.ts";
import type { ReceiverConfig } from "../belief/receiver.ts";
import type { Method, Trained } from "./method.ts";
import { askingWith } from "./parts/bayesian.ts";

export const NEURAL: Method = {
  summary: "the paper's trained questioner",
  look: { label: "Trained questioner", colour: "vermilion", symbol: "triangle" },
  network: "questioner",
  ...askingWith(neural, { reads: ["weights", "objective", "fallback"] }),
};

/** A network of the paper's architecture takes one query size, and leaves the others to LWS. */
function neural({ space, fallback }: ReceiverConfig, trained?: Trained): QueryQuestioner {
  const { network, recipe: { querySize } } = trained!;
  const encoding = querySize === null ? indicatorEncoding(space) : steeringEncoding(space, querySize);
  const learned = neuralQuestioner(space, network, encoding), plain = lws(space);
  const largest = fallback ? space.sectors / 4 : space.sectors;
  return (query) =>
    query.length <= largest && query.length === (querySize ?? query.length) ? learned(query) : plain(query);
}
