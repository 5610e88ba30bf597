import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom/worker";
import type { Element } from "../../plot/element.ts";

const ORIGIN = "http://book.invalid";
/** The explorer keeps its setting in the fragment. */
const IS_APPLICATION = /^figures\/(?!index)\w+\.html$/;

/** Each link and picture of a built site that leads to no file of it, or to no place in that file. Other sites are not asked. */
export function brokenLinks(folder: string, base: string): string[] {
  const files = new Set(readdirSync(folder, { recursive: true }).map((name) => String(name).replaceAll("\\", "/")));
  const pages = new Map(
    [...files].filter((name) => name.endsWith(".html") && !IS_APPLICATION.test(name)).map((name) => {
      const { document } = parseHTML(Deno.readTextFileSync(join(folder, name))) as unknown as { document: Element };
      const values = (attribute: string): string[] =>
        Array.from(document.querySelectorAll(`[${attribute}]`), (element) => element.getAttribute(attribute)!);
      return [name, { ids: new Set(values("id")), links: new Set([...values("href"), ...values("src")]) }];
    }),
  );
  return [...pages].flatMap(([name, { links }]) =>
    [...links].filter((link) => {
      const { origin, pathname, hash } = new URL(link, ORIGIN + base + name);
      const file = decodeURIComponent(pathname).replace(/\/$/, "/index.html").slice(base.length);
      const isFound = pathname.startsWith(base) && files.has(file);
      return origin === ORIGIN &&
        (!isFound || (hash !== "" && pages.get(file)?.ids.has(decodeURIComponent(hash.slice(1))) === false));
    }).map((link) => `${name}: ${link}`)
  );
}
