// Makes each edit that a notebook invites, one at a time, and runs the notebook with it.
// With `--out FOLDER` it saves what each edit changes, as text and PNG, to be read against what the notebook promises.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { fromBase64 } from "../engine/support/base64.ts";
import { reason } from "../engine/support/errors.ts";
import { projectPath, writeAtomic } from "../host/files.ts";
import { executeNotebook } from "../runner/execute.ts";
import { type Notebook, notebookName, readNotebook, sourceOf, triesOf } from "../runner/ipynb.ts";
import { selectNotebooks } from "../runner/reproduce.ts";

interface Output {
  readonly text?: readonly string[];
  readonly data?: Readonly<Record<string, readonly string[]>>;
}

const { values: { out }, positionals } = parseArgs({
  args: Deno.args,
  options: { out: { type: "string" } },
  allowPositionals: true,
});

const queue = selectNotebooks(projectPath(), positionals).flatMap((path) =>
  triesOf(readNotebook(path)).map((edit, i) => ({ path, name: `${notebookName(path)}_${i + 1}`, ...edit }))
);

/** Writes `stem`.txt, and a PNG for each chart, of the outputs that the committed notebook lacks. */
function saveChanges(stem: string, heading: string, before: Notebook, after: Notebook): void {
  const texts = after.cells.flatMap(({ outputs = [] }, cell) => {
    const known = new Set(before.cells[cell]!.outputs?.map((output) => JSON.stringify(output)));
    return outputs.filter((output) => !known.has(JSON.stringify(output))).map(({ text, data }: Output, i) => {
      const png = data?.["image/png"], file = `${stem}_cell${cell + 1}_${i + 1}.png`;
      if (png) writeAtomic(file, fromBase64(png.join("")));
      return `Cell ${cell + 1}:\n${png ? file : (text ?? data?.["text/plain"])?.join("")}`;
    });
  });
  writeAtomic(`${stem}.txt`, `${[heading, ...texts].join("\n\n")}\n`);
}

async function work(): Promise<void> {
  for (let next = queue.shift(); next; next = queue.shift()) {
    const { path, name, from, to } = next, notebook = readNotebook(path);
    const cells = notebook.cells.map((cell) =>
      cell.cell_type === "code" ? { ...cell, source: sourceOf(cell).replace(from, () => to) } : cell
    );
    try {
      const edited = await executeNotebook(path, {}, { ...notebook, cells });
      if (out) saveChanges(join(out, name), `${from} → ${to}`, notebook, edited);
      console.log(`${notebookName(path)}: ${to}: ok`);
    } catch (error) {
      Deno.exitCode = 1;
      console.log(`${notebookName(path)}: ${to}: ${reason(error)}`);
    }
  }
}

await Promise.all([work(), work()]);
