import { mergeShards } from "../sweep/shards.ts";
import type { Command } from "./command.ts";
import { emitResults, OUTPUT_FIELDS, outputOf } from "./output.ts";

export const merge: Command = {
  summary: "Join the files of `simulate --shard` into the table that one unsharded run gives.",
  positionals: "SHARD …",
  groups: { Output: OUTPUT_FIELDS },
  examples: ["shards/*.shard --out loss.parquet"],
  run: (flags, paths) => {
    const output = outputOf(flags);
    return emitResults(mergeShards(paths), output);
  },
};
