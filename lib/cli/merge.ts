import { warnOnConsole } from "../engine/support/errors.ts";
import { mergeShards } from "../sweep/shards.ts";
import { QUESTION_FIELDS, questionOf } from "../sweep/study.ts";
import type { Command } from "./command.ts";
import { emitResults, OUTPUT_FIELDS, outputOf } from "./output.ts";

export const merge: Command = {
  summary: "Join the files of `simulate --shard` into the table that one unsharded run gives.",
  positionals: "SHARD …",
  groups: { Output: { versus: QUESTION_FIELDS.versus, ...OUTPUT_FIELDS } },
  examples: ["shards/*.shard --out loss.parquet"],
  run: (flags, paths) => {
    const output = outputOf(flags);
    const { versus } = questionOf({ versus: flags.versus as string | undefined });
    return emitResults(mergeShards(paths, warnOnConsole, versus), output);
  },
};
