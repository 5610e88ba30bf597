// Two additions to the highlighter: links from library names to the API, and anchors on a source file's lines.
import type { MarkdownOptions } from "vitepress";

type Transformer = NonNullable<MarkdownOptions["codeTransformers"]>[number];

/** A block's fence lists the names that its notebook imports bare, as in `ts names=show,sum`. */
export function linkNames(anchors: Readonly<Record<string, string>>, page: string): Transformer {
  return {
    preprocess(code, options): void {
      const bare = /\bnames=(\S*)/.exec(options.meta?.__raw ?? "")?.[1]?.split(",");
      if (!bare) return;
      const words = code.matchAll(/\/\/.*|"[^"\n]*"|(?<![\w.])(?:(lib|paper)\.)?(\w+)/g);
      options.decorations = Array.from(words).flatMap(({ 0: whole, 1: owner, 2: name, index }) => {
        const end = index + whole.length,
          isUsed = /^[(`]/.test(code.slice(end)) || /^[\w, ]*\} from/.test(code.slice(end));
        if (!name || !Object.hasOwn(anchors, name) || !(owner || (bare.includes(name) && isUsed))) return [];
        const properties = { href: `${page}#${anchors[name]}`, class: "api-link" };
        return [{ start: end - name.length, end, tagName: "a", properties }];
      });
    },
  };
}

export const numberLines: Transformer = {
  line(node, line): void {
    if (/\bsource\b/.test(this.options.meta?.__raw ?? "")) node.properties.id = `L${line}`;
  },
};
