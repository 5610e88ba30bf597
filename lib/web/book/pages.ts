// The site's sources, made from the README, the notebooks, the gallery, the docs and the JSDoc. They keep their places, and so their links.
import { extname, posix } from "node:path";
import { exists, isFolder, listFolder, projectPath } from "../../host/files.ts";
import { apiEntries } from "../../notebook/api_entries.ts";
import { notebookName, notebooksIn, readNotebook, sourceOf } from "../../runner/ipynb.ts";
import { MOVED_NOTEBOOKS } from "../../runner/moved.ts";
import { anchorOf, apiPage } from "./api_page.ts";
import { isLesson } from "./live_cells.ts";
import { notebookPage } from "./notebook_page.ts";
import type { Contents } from "./site/types.ts";

const LANGUAGES: Readonly<Record<string, string>> = {
  ".ts": "ts",
  ".py": "python",
  ".m": "matlab",
  ".json": "json",
  ".cff": "yaml",
};

const read = (path: string): string => Deno.readTextFileSync(projectPath(path));
const titleOf = (markdown: string): string => /^# (.*)/m.exec(markdown)![1]!.replaceAll("`", "");

function sourcePage(path: string): string {
  const fence = "````";
  return `---\nsearch: false\npageClass: source\n---\n\n# \`${path}\`\n\n${fence}${
    LANGUAGES[extname(path)] ?? "text"
  }:line-numbers source\n${read(path)}${fence}\n`;
}

/** Stands at the address of a notebook that has moved, for those who kept a link to it. */
function movedPage(parts: readonly string[]): string {
  const links = parts.map((part) => {
    const opening = sourceOf(readNotebook(projectPath("notebooks", `${part}.ipynb`)).cells[0]!);
    return `- [${titleOf(opening)}](${part}.ipynb)\n`;
  });
  return `---\nsearch: false\n---\n\n# This lesson has moved\n\nRead it here:\n\n${links.join("")}`;
}

/**
 * Turns the links of the page at `path` into the site's, and adds to `sources` each other file that it links to. Every
 * path starts at the root, since a click changes the address at once, and the old page stays until the next has come.
 */
function relink(path: string, markdown: string, base: string, sources: Set<string>): string {
  const folder = posix.dirname(path);
  const served = (target: string): string => posix.join(base, folder, target); // VitePress adds the base only for its pages
  const linked = (target: string, fragment = ""): string => {
    if (/\.(html|svg|png)$/.test(target)) return `](${served(target)}${fragment}){target="_self"}`;
    const file = posix.join(folder, target);
    if (/\.(md|ipynb)$/.test(file)) {
      return `](/${file.replace(/README\.md$/, "index.md").replace(/ipynb$/, "md")}${fragment})`;
    }
    if (!exists(projectPath(file)) || isFolder(projectPath(file))) {
      throw new Error(`${path} links to ${target}, which is no file`);
    }
    sources.add(file);
    return `](/source/${file}.md${fragment})`;
  };
  return markdown.replace(
    /^(`{3,})[^]*?^\1|^cells: .*|`[^`\n]*`|\]\(([^\s():#]+)(#[^\s)]*)?\)|<img src="([^"]+)"|<a href="([^":#]+\.svg)"/gm,
    (whole, _, target, fragment, image, chart) => {
      if (image) return `<img loading="lazy" :src="'${served(image)}'"`; // Vite would bundle a plain `src` as a module
      if (chart) return `<a href="${served(chart)}"`;
      return target ? linked(target, fragment) : whole;
    },
  );
}

export function sidebarOf(notebooks: readonly string[]): Contents["sidebar"] {
  const item = (file: string): { text: string; link: string } => {
    const title = titleOf(sourceOf(readNotebook(projectPath("notebooks", file)).cells[0]!)).replace(
      "Beyond the paper: ",
      "",
    );
    return { text: title[0]!.toUpperCase() + title.slice(1), link: `/notebooks/${notebookName(file)}` };
  };
  const { lessons = [], results = [], beyond = [] } = Object.groupBy(
    notebooks,
    (file) => isLesson(file) ? "lessons" : file.startsWith("fig") ? "results" : "beyond",
  );
  // The text calls a lesson by its place in the reading order.
  const order = read("notebooks/README.md"), place = (file: string): number => order.indexOf(`(${file})`);
  const numbered = lessons.toSorted((a, b) => place(a) - place(b)).map(item).map(({ text, link }, i) => ({
    text: `Lesson ${i + 1}: ${text.replace(/^Fig\. \d+: /, "")}`,
    link,
  }));
  // In the order of the README's table.
  const docs = new Set(read("README.md").split("\n## Docs")[1]!.match(/docs\/[\w-]+(?=\.md)/g));
  return [
    { text: "Lessons", items: [{ text: "Reading order", link: "/notebooks/" }, ...numbered] },
    {
      text: "The paper's results",
      collapsed: true,
      items: [{ text: "Gallery and verdicts", link: "/figures/" }, ...results.map(item)],
    },
    { text: "Beyond the paper", collapsed: true, items: beyond.map(item) },
    {
      text: "Manual",
      collapsed: false,
      items: [...Array.from(docs, (path) => ({ text: titleOf(read(`${path}.md`)), link: `/${path}` })), {
        text: "API reference",
        link: "/api",
      }],
    },
  ];
}

/** Each file's content, by its path in the generator's folder. What lies under `public` is served as it is. */
export async function siteSources(base: string): Promise<Map<string, string | Uint8Array>> {
  const entries = await apiEntries(), notebooks = notebooksIn(projectPath("notebooks"));
  const files = new Map<string, string | Uint8Array>(),
    pages = new Map([["api.md", apiPage(entries)]]),
    sources = new Set<string>();
  const docs = listFolder(projectPath("docs")).filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`);
  for (const path of ["README.md", "CHANGELOG.md", "notebooks/README.md", "figures/README.md", ...docs]) {
    pages.set(path.replace("README", "index"), read(path));
  }
  for (const file of notebooks) {
    const { markdown, charts } = notebookPage(projectPath("notebooks", file));
    pages.set(`notebooks/${notebookName(file)}.md`, markdown);
    for (const [name, svg] of charts) files.set(`public/notebooks/${name}`, svg);
  }
  for (const [name, { parts }] of Object.entries(MOVED_NOTEBOOKS)) pages.set(`notebooks/${name}.md`, movedPage(parts));
  for (const [path, markdown] of pages) files.set(path, relink(path, markdown, base, sources));
  for (const path of sources) files.set(`source/${path}.md`, sourcePage(path));
  for (const name of listFolder(projectPath("figures")).filter((name) => !name.endsWith(".md"))) {
    files.set(`public/figures/${name}`, Deno.readFileSync(projectPath("figures", name)));
  }
  const anchors = Object.fromEntries(entries.map((entry) => [entry.name, anchorOf(entry)]));
  return files.set(
    "contents.json",
    JSON.stringify({ base, sidebar: sidebarOf(notebooks), anchors } satisfies Contents),
  );
}
