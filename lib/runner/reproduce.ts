// Runs the project's notebooks. Each writes into a folder of its own, and its files are published only if it succeeds.
import { rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join, resolve } from "node:path";
import { planTraining } from "../api/training/plan.ts";
import { trainToFile } from "../api/training/run.ts";
import { sum } from "../engine/math/sequences.ts";
import { InputError, quote, reason } from "../engine/support/errors.ts";
import { suggest } from "../engine/support/suggest.ts";
import { exists, listFolder, projectPath, writeAtomic } from "../host/files.ts";
import { COUNTS_FILE, type RowCounts } from "../notebook/row_counts.ts";
import type { ReadingName } from "../paper/networks/readings.ts";
import { planOf } from "../paper/networks/weights.ts";
import { SHIPPED_MODELS } from "../paper/shipped_models.ts";
import { rowsDifference } from "../tables/difference.ts";
import { readRows } from "../tables/file_formats.ts";
import { executeNotebook } from "./execute.ts";
import { galleryMarkdown } from "./gallery.ts";
import { type Notebook, notebookId, notebookJson, notebookName, notebooksIn, readNotebook } from "./ipynb.ts";
import { Kernel } from "./kernel.ts";

/** A kernel spends part of its time waiting, so there is one more of them than there are cores. More would only cost memory. */
const AT_ONCE = Math.min(availableParallelism() + 1, 4);
const SIGNALS: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];

interface Reproduction {
  /** The folder that holds the notebooks and the committed tables. */
  readonly source: string;
  /** Where to write, or null to compare with the committed tables and write nothing. */
  readonly out: string | null;
  readonly long: boolean;
  readonly retrain: boolean;
  /** Whether each figure is written as a PDF too. */
  readonly pdf?: boolean;
  /** The most threads that compute, over all kernels. */
  readonly workers?: number;
  readonly report: (line: string) => void;
}

/** A number counts whole: "ours1" is no start of "ours10". */
function startsWith(file: string, start: string): boolean {
  const splitsNumber = /\d$/.test(start) && /\d/.test(file.charAt(start.length));
  return file.startsWith(start) && !splitsNumber;
}

/** The notebooks whose names start with one of `names` ("fig9" is "fig09"), or all of them. */
export function selectNotebooks(source: string, names: readonly string[]): string[] {
  const all = notebooksIn(join(source, "notebooks"));
  const chosen = names.flatMap((name) => {
    const start = notebookName(name).replace(/^fig(\d)(?!\d)/, "fig0$1"),
      found = all.filter((file) => startsWith(file, start));
    if (found.length > 0) return found;
    const known = all.map(notebookId);
    throw new InputError(
      `Unknown notebook ${quote(name)}: ${suggest(name, known, `choose from ${known.join(", ")}`)}`,
      { code: "unknown-name", value: name },
    );
  });
  return all.filter((file) => names.length === 0 || chosen.includes(file)).map((file) =>
    join(source, "notebooks", file)
  );
}

/** The workers of each kernel that runs at once. They add up to `workers`. */
export function sharesOf(workers: number, notebooks: number): number[] {
  const kernels = Math.min(workers, notebooks, AT_ONCE);
  return Array.from({ length: kernels }, (_, i) => Math.floor((workers + i) / kernels));
}

interface Reproduced {
  /** From the committed tables. There are none when writing. */
  readonly differences: string[];
  readonly rows: RowCounts;
}

export async function reproduceNotebooks(paths: readonly string[], job: Reproduction): Promise<Reproduced> {
  const settings = (path: string): NonNullable<Notebook["metadata"]["beam20q"]> =>
    readNotebook(path).metadata.beam20q ?? {};
  const models = job.retrain && job.out !== null ? resolve(job.out, "data", "models") : projectPath("data", "models");
  if (job.retrain) await retrain(new Set(paths.flatMap((path) => settings(path).models ?? [])), models, job);

  const results: Reproduced[] = [], failures: unknown[] = [];
  const work = async (queue: string[], workers: string): Promise<void> => {
    for (let path = queue.shift(); path && failures.length === 0; path = queue.shift()) {
      await runOne(path, { BEAM20Q_MODELS: models, BEAM20Q_WORKERS: workers }, settings(path).timings ?? [], job).then(
        (result) => results.push(result),
        (error) => failures.push(error),
      );
    }
  };
  const timed = paths.filter((path) => settings(path).timings), others = paths.filter((path) => !timed.includes(path));
  // An interrupt stops the kernels. Each notebook then fails, and cleans up after itself.
  const interrupt = (): void => {
    failures.push(new Error("Interrupted: no unfinished notebook has written anything"));
    Kernel.stopAll();
  };
  for (const signal of SIGNALS) Deno.addSignalListener(signal, interrupt);
  others.sort((a, b) => Number(settings(b).slow ?? false) - Number(settings(a).slow ?? false));
  // Where the kernels fill the cores, each computes on its own thread, whose tables and compiled code are warm.
  const isCrowded = !job.long && others.length > 2 * AT_ONCE && availableParallelism() <= AT_ONCE;
  const shares = job.workers
    ? sharesOf(job.workers, others.length).map(String)
    : Array<string>(AT_ONCE).fill(isCrowded ? "1" : "");
  await Promise.all(shares.map((share) => work(others, share)));
  await work(timed, String(job.workers ?? ""));
  for (const signal of SIGNALS) Deno.removeSignalListener(signal, interrupt);
  if (failures.length > 0) throw failures[0];
  if (job.out !== null) writeAtomic(join(job.out, "figures", "README.md"), await galleryMarkdown(job.out));
  const total = (kind: keyof RowCounts): number => sum(results.map(({ rows }) => rows[kind]));
  const differences = results.flatMap((result) => result.differences);
  return { differences, rows: { computed: total("computed"), read: total("read") } };
}

/** Until all are trained, a file lists those that are, so that an interrupted run need not repeat them. */
async function retrain(names: ReadonlySet<string>, folder: string, { report }: Reproduction): Promise<void> {
  const list = join(folder, "retrained.checkpoint");
  const done = new Set(exists(list) ? Deno.readTextFileSync(list).split("\n") : []);
  for (const name of names.difference(done)) {
    const shipped = SHIPPED_MODELS[name];
    const plan = shipped ? planTraining(shipped, { force: true }) : planOf(name as ReadingName);
    const path = join(folder, basename(plan.path));
    const onProgress = plan.sizes ? report : undefined;
    await trainToFile({ ...plan, path }, { onStart: (line) => report(`${name}: ${line}`), onProgress });
    done.add(name);
    writeAtomic(list, [...done].join("\n"));
  }
  rmSync(list, { force: true });
}

async function runOne(
  path: string,
  env: Record<string, string>,
  timings: readonly string[],
  job: Reproduction,
): Promise<Reproduced> {
  const stage = Deno.makeTempDirSync({ prefix: "beam20q-stage-" }),
    start = performance.now(),
    differences: string[] = [];
  let rows: RowCounts = { computed: 0, read: 0 };
  try {
    const notebook = await executeNotebook(path, {
      BEAM20Q_STAGE: stage,
      BEAM20Q_CACHE: "off",
      ...env,
      BEAM20Q_DATA: join(job.source, "data"),
      BEAM20Q_FLAGS: [
        job.long && "--long",
        job.retrain && "--retrain",
        job.out === null && "--check",
        job.pdf && "--pdf",
      ].join(),
    });
    if (exists(join(stage, COUNTS_FILE))) rows = JSON.parse(Deno.readTextFileSync(join(stage, COUNTS_FILE)));
    if (job.out === null) {
      for (
        const file of listFolder(join(stage, "data")).filter((file) => !timings.includes(basename(file, ".parquet")))
      ) {
        const fresh = await readRows(join(stage, "data", file));
        const difference = await readRows(join(job.source, "data", file)).then(
          (committed) => rowsDifference(committed, fresh),
          reason,
        );
        if (difference) differences.push(`data/${file}: ${difference}`);
      }
    } else {
      for (const [from, to] of [["data", "data"], ["samples", "data/samples"], ["figures", "figures"]] as const) {
        for (const file of listFolder(join(stage, from))) {
          writeAtomic(join(job.out, to, file), Deno.readFileSync(join(stage, from, file)));
        }
      }
      writeAtomic(join(job.out, "notebooks", basename(path)), notebookJson(notebook));
    }
  } finally {
    Deno.removeSync(stage, { recursive: true });
  }
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const verdict = differences.length > 0 ? "differs" : "ok";
  const counts = `${rows.computed} rows computed, ${rows.read} read`;
  job.report(`${notebookName(path).padEnd(28)} ${seconds.padStart(6)} s  ${verdict.padEnd(7)}  ${counts}`);
  return { differences, rows };
}
