// VitePress's configuration. `build.ts` copies this folder to `.vitepress`, beside the pages and `contents.json`.
import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitepress";
import { linkNames, numberLines } from "./code_links.ts";
import type { Contents } from "./types.ts";

const { base, sidebar, anchors } = JSON.parse(readFileSync("contents.json", "utf8")) as Contents;

export default defineConfig({
  base,
  title: "beam20q",
  description: "Millimetre-wave beam alignment by noisy twenty questions: a course, a reproduction and a manual.",
  lang: "en-GB",
  head: [["link", { rel: "icon", href: "data:," }], ["link", { rel: "stylesheet", href: `${base}book.css` }], [
    "script",
    {},
    diskNotice(base),
  ]],
  // The search box and its index load with the page, so that they open after the connection has dropped.
  transformHead: ({ siteConfig: { outDir } }) =>
    readdirSync(`${outDir}/assets/chunks`).filter((name) => /localSearch/i.test(name)).map((name) => [
      "link",
      { rel: "modulepreload", fetchpriority: "low", href: `${base}assets/chunks/${name}` },
    ]),
  ignoreDeadLinks: true, // link_check.ts follows every link of the built site, with its fragment
  markdown: {
    math: true,
    // As on GitHub, so that the docs' links serve in both places.
    anchor: {
      slugify: (text: string) => text.trim().toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-"),
    },
    codeTransformers: [linkNames(anchors, `${base}api.html`), numberLines],
  },
  vite: { logLevel: "error" },
  themeConfig: {
    nav: [
      { text: "Course", link: "/notebooks/" },
      { text: "Gallery", link: "/figures/" },
      { text: "Explorer", link: "/figures/explorer.html", target: "_self", noIcon: true },
      { text: "Manual", link: "/#docs" },
      { text: "API", link: "/api" },
    ],
    sidebar,
    search: { provider: "local", options: { detailedView: false } },
  },
});

/** A script for each page's head. From disk a page finds neither its style nor its scripts, so the notice is inline. */
function diskNotice(base: string): string {
  const command = `deno task book --out FOLDER${base === "/" ? "" : ` --base ${base}`} --serve`;
  const notice =
    `<p role="alert" style="padding: 1em; border: 2px solid; font: 20px/1.5 sans-serif">This book needs a web
    server, and does not work when it is opened as a file. With the book's folder for FOLDER, run
    <code>${command}</code> and open the address that it prints.</p>`;
  return `if (location.protocol === "file:") addEventListener("DOMContentLoaded", () =>
    document.body.insertAdjacentHTML("afterbegin", ${JSON.stringify(notice)}));`;
}
