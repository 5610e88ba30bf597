// Makes each edit that a notebook invites, one at a time, and runs the notebook with it. Writes nothing.
import { projectPath } from "../host/files.ts";
import { reason } from "../io/errors.ts";
import { executeNotebook } from "../runner/execute.ts";
import { notebookName, readNotebook, sourceOf, triesOf } from "../runner/ipynb.ts";
import { selectNotebooks } from "../runner/reproduce.ts";

const queue = selectNotebooks(projectPath(), Deno.args).flatMap((path) =>
  triesOf(readNotebook(path)).map((edit) => ({ path, ...edit }))
);

async function work(): Promise<void> {
  for (let next = queue.shift(); next; next = queue.shift()) {
    const { path, from, to } = next, notebook = readNotebook(path);
    const cells = notebook.cells.map((cell) =>
      cell.cell_type === "code" ? { ...cell, source: sourceOf(cell).replace(from, () => to) } : cell
    );
    const outcome = await executeNotebook(path, {}, { ...notebook, cells }).then(() => "ok", (error) => {
      Deno.exitCode = 1;
      return reason(error);
    });
    console.log(`${notebookName(path)}: ${to}: ${outcome}`);
  }
}

await Promise.all([work(), work()]);
