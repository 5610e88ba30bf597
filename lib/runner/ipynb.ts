import { basename } from "node:path";
import { fileError } from "../engine/support/errors.ts";
import { isRecord, parseJson } from "../engine/support/json.ts";
import { listFolder } from "../host/files.ts";
import { readText } from "../host/text_file.ts";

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
      /** Whether it should start first, so that the quick ones fill the time beside it. */
      readonly slow?: boolean;
    };
  };
}

/** A piece of code in a notebook. */
interface Snippet {
  /** The cell's place among all cells, from 0. */
  readonly cell: number;
  readonly code: string;
  /** An exercise has a starter cell that ends in a check, and its answer folded into the Markdown cell below. */
  readonly role: "cell" | "starter" | "answer";
  /** An answer's parts. */
  readonly exercise?: Exercise;
}

export interface Exercise {
  /** The first name that the answer declares. */
  readonly name: string;
  readonly answer: string;
  readonly check: string;
}

export function notebookName(path: string): string {
  return basename(path, ".ipynb");
}

/** What a notebook shares with its tables and figures: the start of the name, as "ours1" of "ours1_weighted.ipynb". */
export function notebookId(path: string): string {
  return basename(path).split(/[_.]/)[0]!;
}

/** In the order of their numbers, so that ours10 follows ours9. */
export function notebooksIn(folder: string): string[] {
  const { compare } = new Intl.Collator("en", { numeric: true });
  return listFolder(folder).filter((name) => name.endsWith(".ipynb")).sort(compare);
}

export function readNotebook(path: string): Notebook {
  const notebook = parseJson(path, readText(path, 100));
  if (isRecord(notebook) && Array.isArray(notebook.cells) && isRecord(notebook.metadata)) {
    return notebook as unknown as Notebook;
  }
  throw fileError("wrong-format", path, "it is not a Jupyter notebook; restore it");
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

const CHECK = "// The check";

/** The code cells, and the `ts` blocks inside `<details>` in Markdown cells, in order. An answer gets its starter's check. */
export function snippetsOf({ cells }: Notebook): Snippet[] {
  return cells.flatMap((each, cell): Snippet[] => {
    const source = sourceOf(each);
    if (each.cell_type === "code") return [{ cell, code: source, role: source.includes(CHECK) ? "starter" : "cell" }];
    const folded = source.match(/<details>.*?<\/details>/gs)?.join("\n") ?? "",
      check = cell > 0 ? checkOf(sourceOf(cells[cell - 1]!)) : "";
    return Array.from(folded.matchAll(/^```ts\n(.*?)^```/gms), ([, answer = ""]) => ({
      cell,
      code: `await (async () => {\n${answer}${check}})();`,
      role: "answer",
      exercise: { name: /(?:function|const) (\w+)/.exec(answer)?.[1] ?? "", answer, check },
    }));
  });
}

/** A starter's check, without the brace that closes the cell's block. */
function checkOf(starter: string): string {
  if (!starter.includes(CHECK)) return "";
  const check = starter.slice(starter.indexOf(CHECK)).trimEnd();
  return `${starter.startsWith("{") ? check.slice(0, -1) : check}\n`;
}

/** What an exercise is called in the table of mistakes. */
export function exerciseKey(path: string, { name }: Exercise): string {
  return `${notebookId(path)} ${name}`;
}

/** The edits that a notebook invites, each written as: change `this` to `that`. */
export function triesOf({ cells }: Notebook): { from: string; to: string }[] {
  const prose = cells.filter((cell) => cell.cell_type === "markdown").map(sourceOf).join("\n");
  return Array.from(prose.matchAll(/change `([^`]+)` to `([^`]+)`/gi), ([, from, to]) => ({ from: from!, to: to! }));
}
