// Brings a reader's answer along when its exercise has moved to another notebook.
import { join } from "node:path";
import { type Notebook, type NotebookCell, notebookJson, readNotebook, sourceOf } from "../ipynb.ts";
import { MOVED_NOTEBOOKS } from "../moved.ts";

/**
 * The fresh copy `file` in her `folder` of notebooks, with her answers from the moved ones in the place of its starters.
 * Nothing if she has none for it.
 */
export function carryAnswers(folder: string, file: string): string | undefined {
  const path = join(folder, file);
  let carried: Notebook | undefined;
  for (const [released, { exercises }] of Object.entries(MOVED_NOTEBOOKS)) {
    for (const [exercise, part] of Object.entries(exercises)) {
      if (file !== `${part}.ipynb`) continue;
      const answers = cellsOf(join(folder, `${released}.ipynb`)).filter((cell) => mentions(cell, exercise));
      carried = withAnswers(carried ?? readNotebook(path), exercise, answers) ?? carried;
    }
  }
  return carried && notebookJson(carried);
}

/** A notebook that is missing or damaged has no answer to give, and must not keep the lab from starting. */
function cellsOf(path: string): readonly NotebookCell[] {
  try {
    return readNotebook(path).cells;
  } catch {
    return [];
  }
}

function mentions(cell: NotebookCell, exercise: string): boolean {
  return cell.cell_type === "code" && sourceOf(cell).includes(exercise);
}

/** Nothing if she has left the starter as it was. */
function withAnswers(notebook: Notebook, exercise: string, answers: readonly NotebookCell[]): Notebook | undefined {
  const place = notebook.cells.findIndex((cell) => mentions(cell, exercise));
  const starter = sourceOf(notebook.cells[place]!).trim();
  if (answers.every((cell) => sourceOf(cell).trim() === starter)) return undefined;
  // Her cells' own ids may be taken in this notebook.
  const renamed = answers.map((cell, i) => ({ ...cell, id: `${exercise}-${i + 1}` }));
  return { ...notebook, cells: notebook.cells.toSpliced(place, 1, ...renamed) };
}
