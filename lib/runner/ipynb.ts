import { basename } from "node:path";
import { listFolder } from "../host/files.ts";
import { readText } from "../host/text_file.ts";
import { fileError } from "../io/errors.ts";
import { isRecord, parseJson } from "../io/json.ts";

export interface NotebookCell {
  readonly cell_type: string;
  readonly source: string | readonly string[];
  readonly execution_count?: number | null;
  readonly outputs?: readonly object[];
}

export interface Notebook {
  readonly cells: readonly NotebookCell[];
  readonly metadata: {
    readonly beam20q?: {
      /** Its tables that hold run times. They are not checked, and it runs with no other notebook beside it. */
      readonly timings?: readonly string[];
      /** The shipped networks that it uses. */
      readonly models?: readonly string[];
    };
  };
}

/** A piece of code in a notebook. */
interface Snippet {
  /** The cell's place among all cells, from 0. */
  readonly cell: number;
  readonly code: string;
  /** Whether it is an exercise's answer, folded into a Markdown cell. */
  readonly isAnswer: boolean;
}

export function notebookName(path: string): string {
  return basename(path, ".ipynb");
}

export function notebooksIn(folder: string): string[] {
  return listFolder(folder).filter((name) => name.endsWith(".ipynb"));
}

export function readNotebook(path: string): Notebook {
  const notebook = parseJson(path, readText(path, 100));
  if (isRecord(notebook) && Array.isArray(notebook.cells) && isRecord(notebook.metadata)) {
    return notebook as unknown as Notebook;
  }
  throw fileError(path, "it is not a Jupyter notebook; restore it");
}

/** Each cell's source ends in a line break: `deno fmt` strips it, but `deno fmt --check` fails without it. */
export function notebookJson(notebook: Notebook): string {
  const cells = notebook.cells.map((cell) => ({ ...cell, source: toLines(`${sourceOf(cell).trimEnd()}\n`) }));
  return `${JSON.stringify({ ...notebook, cells }, null, 1)}\n`;
}

/** Text as nbformat stores it. */
export function toLines(text: string): string[] {
  return text.split(/(?<=\n)/);
}

export function sourceOf({ source }: NotebookCell): string {
  return [source].flat().join("");
}

/** The code cells, and the `ts` blocks inside `<details>` in Markdown cells, in order. */
export function snippetsOf({ cells }: Notebook): Snippet[] {
  return cells.flatMap((each, cell): Snippet[] => {
    if (each.cell_type === "code") return [{ cell, code: sourceOf(each), isAnswer: false }];
    const folded = sourceOf(each).match(/<details>.*?<\/details>/gs)?.join("\n") ?? "";
    return Array.from(
      folded.matchAll(/^```ts\n(.*?)^```/gms),
      ([, code]) => ({ cell, code: `{\n${code}}`, isAnswer: true }),
    );
  });
}
