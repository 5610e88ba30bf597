import { lws } from "../beams/lws.ts";
import { compactQuestioner } from "../beams/neural.ts";
import { largestTrainedSize, paperQuestioner, splitSizes } from "../beams/paper_networks.ts";
import type { QueryQuestioner } from "../beams/questioner.ts";
import type { ReceiverConfig } from "../filters/receiver.ts";
import type { Method, Trained } from "./method.ts";
import { askingWith } from "../policies/queries.ts";

export const NEURAL: Method = {
  summary: "a trained questioner: our compact network, or the paper's with --weights",
  look: {
    label: "Our compact network",
    labelWithWeights: "Trained questioner",
    colour: "vermilion",
    symbol: "triangle",
  },
  network: "questioner",
  ...askingWith(neural, { reads: ["weights", "objective", "fallback"] }),
};

/** Our compact network takes every size of query. The paper has one for each size, and LWS takes the sizes that have none. */
function neural({ space, fallback }: ReceiverConfig, trained?: Trained): QueryQuestioner {
  const { network, recipe } = trained!;
  const bySize = recipe.architecture === "paper" ? splitSizes(network) : undefined;
  const learned = (bySize ? paperQuestioner : compactQuestioner)(space, network);
  const plain = lws(space);
  const largest = fallback ? largestTrainedSize(space.sectors) : space.sectors;
  const isLearned = (size: number): boolean => size <= largest && (bySize?.has(size) ?? true);
  return (query) => isLearned(query.length) ? learned(query) : plain(query);
}
