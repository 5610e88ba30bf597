import { projectPath } from "../host/files.ts";
import { assert, assertEquals } from "../testing.ts";
import { notebooksIn, readNotebook, snippetsOf } from "./ipynb.ts";

/** Numbers that no parameter changes: an interval's level, a rule's name, a year. */
const CONSTANT = /95%|1-bit|\b20\d\d\b|3GPP|σ² = 1|102°\/N|0° to 30°|Sector 3/g;

Deno.test("no caption or title types a number that a parameter could change", () => {
  const texts = notebooksIn(projectPath("notebooks")).flatMap((name) =>
    snippetsOf(readNotebook(projectPath("notebooks", name))).flatMap(({ code }) =>
      Array.from(
        code.matchAll(/(?:figure\(\s*"\w+",\s*|title: |caption: )("[^"]*"|`[^`]*`)/g),
        ([, text]) => `${name}: ${text}`,
      )
    )
  );
  assert(texts.length > 60);
  const typed = texts.filter((text) => /\d/.test(text.replace(/^\S+|\$\{[^}]*\}/g, "").replace(CONSTANT, "")));
  assertEquals(typed, []);
});
