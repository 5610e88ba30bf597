import { join } from "node:path";
import { checkFields, field, FILE, SWITCH } from "../engine/scenario/field.ts";
import { FieldError, InputError } from "../engine/support/errors.ts";
import { checkWritable, projectPath } from "../host/files.ts";
import { commandName } from "../inputs/model_store.ts";
import { countsSentence } from "../notebook/row_counts.ts";
import { reproduceNotebooks, selectNotebooks } from "../runner/reproduce.ts";
import { RUN_FIELDS } from "../sweep/settings.ts";
import type { Command } from "./command.ts";
import { type Flags, valuesOf } from "./flags.ts";

const WORKERS = { workers: { ...RUN_FIELDS.workers, help: "threads that compute, over all notebooks; all cores" } };

export const reproduce: Command = {
  summary: "Run the notebooks in Deno's Jupyter kernel, and write their outputs, tables and figures.",
  positionals: "[NOTEBOOK …]",
  groups: {
    Flags: {
      out: field(
        { ...FILE, expects: "a folder" },
        null,
        "write notebooks/, data/ and figures/ under this folder; the checkout",
      ),
      check: field(SWITCH, false, "write nothing, and exit 1 if a table differs from the committed one"),
      long: field(SWITCH, false, "also recompute the tables of many trials, which are otherwise read from data/"),
      pdf: field(SWITCH, false, "also write each figure as a PDF, for a journal"),
      ...WORKERS,
      retrain: field(
        SWITCH,
        false,
        "first train the networks that these notebooks use, the paper's too; it takes hours",
      ),
    },
  },
  examples: ["", "fig15 fig16 --out results --pdf --workers 2", "--check", "ours --long"],
  async run(flags: Flags, names: readonly string[]): Promise<number> {
    const source = projectPath(), paths = selectNotebooks(source, names), out = destination(flags);
    const { workers } = checkFields<{ workers: number | null }>(WORKERS, valuesOf(flags, WORKERS, "single"));
    // Training runs in this process, and not in a kernel.
    if (workers !== null) Deno.env.set("BEAM20Q_WORKERS", String(workers));
    const job = {
      source,
      out,
      long: flags.long === true,
      retrain: flags.retrain === true,
      pdf: flags.pdf === true,
      workers: workers ?? undefined,
      report: console.error,
    };
    const { differences, rows } = await reproduceNotebooks(paths, job);
    if (differences.length > 0) {
      console.error(differences.join("\n"));
      return 1;
    }
    const count = `${paths.length} notebook${paths.length > 1 ? "s" : ""}`;
    console.log(
      out === null ? `The tables of ${count} match the committed ones.` : `Ran ${count}: see figures/README.md.`,
    );
    console.log(countsSentence(rows) + (rows.read > 0 ? " With --long it computes all that need no training." : ""));
    return 0;
  },
};

function destination({ out, check, retrain, pdf }: Flags): string | null {
  if (check) {
    if (out !== undefined || retrain || pdf) {
      const other = retrain ? "--retrain" : pdf ? "--pdf" : "--out";
      throw new InputError(`Cannot use --check with ${other}: a check writes nothing`, {
        code: "conflict",
        field: "check",
        value: check,
      });
    }
    return null;
  }
  if (out === undefined && commandName() === "deno task") return projectPath();
  if (typeof out !== "string" || out === "") {
    const code = out === undefined ? "missing-field" : "invalid-value";
    throw new FieldError("out", out ?? null, "name a folder for the results, as in --out results", code);
  }
  checkWritable("out", join(out, "figures", "README.md"));
  return out;
}
