// A notebook as a page: its text, its code and its stored outputs.
import { escapeMarkup } from "../../engine/support/markup.ts";
import { type NotebookCell, notebookName, readNotebook, sourceOf } from "../../runner/ipynb.ts";
import { isLesson, liveCells } from "./live_cells.ts";

interface StoredOutput {
  readonly text?: string | readonly string[];
  readonly data?: Readonly<Record<string, string | readonly string[]>>;
}

const HOW_TO_RUN =
  "::: tip\nThe cells with a Run button run in this page, with nothing installed. Your edits stay in this browser.\n:::";
const HOW_TO_TRY =
  "::: tip\nThis page shows stored results. To change them, as under “Things to try”, open the notebook in Jupyter with `deno task lab`.\n:::";
const STORED_ONLY =
  '<p class="output"><small>This cell needs polars, tfjs or files, so it runs only in Jupyter: <code>deno task lab</code>.</small></p>';

/** Vue reads nothing inside `v-pre`, and Markdown nothing in a block with no blank line. */
function verbatim(tag: string, html: string): string {
  return `<${tag} v-pre class="output">${html.replaceAll("\n", "&#10;")}</${tag}>`;
}

/** `keepChart` stores an SVG beside the page, and returns its name. */
function outputsOf({ outputs = [] }: NotebookCell, keepChart: (svg: string) => string): string {
  return (outputs as StoredOutput[]).map(({ text, data = {} }) => {
    const [svg, html, plain] = ["image/svg+xml", "text/html", "text/plain"].map((type) =>
      [data[type] ?? []].flat().join("")
    );
    if (html) return verbatim("div", html.replace(/>\n+</g, "><").trimEnd());
    if (!svg) return verbatim("pre", escapeMarkup(plain || [text].flat().join("")).trimEnd());
    const size = / width="[^"]+" height="[^"]+"/.exec(svg)![0],
      caption = /<title>(.*?)<\/title>/.exec(svg)![1]!,
      name = keepChart(svg);
    return `<a href="${name}" target="_self"><img src="${name}" class="chart"${size} alt="${caption}"></a>`;
  }).join("\n\n");
}

export function notebookPage(path: string): { markdown: string; charts: Map<string, string> } {
  const notebook = readNotebook(path), live = liveCells(path, notebook), charts = new Map<string, string>();
  const imported = Array.from(notebook.cells.map(sourceOf).join("\n").matchAll(/import \{([^}]*)\} from "@beam20q/g));
  const fence = `\`\`\`ts names=${imported.flatMap(([, names]) => names!.match(/\w+/g)).join()}\n`;
  const keepChart = (svg: string): string => {
    const name = `${notebookName(path)}_${charts.size + 1}.svg`;
    charts.set(name, svg);
    return name;
  };
  const parts = notebook.cells.map((cell, i) => {
    const source = sourceOf(cell).trimEnd();
    if (cell.cell_type === "markdown") return source.replaceAll("```ts\n", fence);
    const code = `${fence}${source}\n\`\`\``, outputs = outputsOf(cell, keepChart), index = [...live.keys()].indexOf(i);
    if (index >= 0) {
      const slot = outputs && `<template #output>\n\n${outputs}\n\n</template>\n`;
      return `<LiveCell :index="${index}">\n\n${code}\n\n${slot}</LiveCell>`;
    }
    const isMissed = source.includes("// The check") ||
      (isLesson(path) && live.size > 0 && !source.startsWith("import "));
    return [code, isMissed ? STORED_ONLY : "", outputs].join("\n\n");
  });
  if (isLesson(path) && live.size > 1) parts.splice(1, 0, HOW_TO_RUN);
  if (!isLesson(path)) parts.splice(1, 0, HOW_TO_TRY);
  return { markdown: [`---\ncells: ${JSON.stringify([...live.values()])}\n---`, ...parts].join("\n\n"), charts };
}
