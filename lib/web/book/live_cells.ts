// Which of a notebook's cells can run in a page.
import { sha256 } from "../../engine/support/digest.ts";
import { exerciseKey, type Notebook, notebookName, snippetsOf } from "../../runner/ipynb.ts";
import type { LiveCell } from "./site/types.ts";

/** Polars, tfjs, stored tables and files. */
const NEEDS_INSTALLING =
  /\b(pl|tf)\.|\.(pivot|select|partitionBy)\(|\b(stored|keep|keepFile|examplePath|loadTensorflow)\(/;

export function isLesson(path: string): boolean {
  return /^fig0[1-8]/.test(notebookName(path));
}

/** Whether `code` uses a name that `cell` declares at its top level, and that it does not declare itself. */
function uses(code: string, cell: string): boolean {
  const bare = code.replace(/\/\/.*|"[^"\n]*"/g, "");
  return Array.from(cell.matchAll(/^(?:async function|function|const|let) (\w+)/gm)).some(([, name]) =>
    new RegExp(`(?<![\\w.])${name}\\b|\\.\\.\\.${name}\\b`).test(bare) &&
    !new RegExp(`(?:function|const|let) ${name}\\b|\\b${name}:`).test(bare)
  );
}

/** By their places among all cells. In a lesson they are all that can run, and elsewhere the exercises and what those use. */
export function liveCells(path: string, notebook: Notebook): Map<number, LiveCell> {
  const snippets = snippetsOf(notebook),
    stored: string[] = [],
    solved: string[] = [],
    live = new Map<number, LiveCell>();
  for (const { cell, code, role } of snippets) {
    if (role === "answer" || code.startsWith("import ")) continue;
    const exercise = role === "starter" ? snippets.find((next) => next.cell === cell + 1)?.exercise : undefined;
    const whole = code + (exercise?.answer ?? "");
    if (NEEDS_INSTALLING.test(whole) || stored.some((other) => uses(whole, other))) {
      stored.push(code);
      continue;
    }
    if (exercise) solved.push(whole);
    const key = exercise ? exerciseKey(path, exercise) : `${notebookName(path)} ${sha256(code).slice(0, 8)}`;
    live.set(cell, { key, code: code.trimEnd(), isExercise: exercise !== undefined });
  }
  return new Map(
    [...live].filter(([, cell]) => isLesson(path) || cell.isExercise || solved.some((code) => uses(code, cell.code))),
  );
}
