import { basename } from "node:path";
import { projectPath } from "../host/files.ts";
import { findPython } from "../test_support.ts";
import { assert, assertEquals } from "../testing.ts";
import { docPaths, EXAMPLE, outputOf } from "./doc_examples.ts";

Deno.test("each guide opens with an example and its output", () => {
  const table = Deno.readTextFileSync(projectPath("README.md")).split(/\| (?:Guide|Reference) +\|/)[1];
  const guides = table.match(/docs\/[\w-]+\.md/g);
  assert(guides.length > 10);
  for (const guide of guides) {
    assert(Deno.readTextFileSync(projectPath(guide)).split("\n## ")[0].match(EXAMPLE), guide);
  }
});

const python = findPython("pandas");
for (const path of docPaths()) {
  for (const [i, [, command, output]] of [...Deno.readTextFileSync(path).matchAll(EXAMPLE)].entries()) {
    const ignore = Deno.build.os === "windows" || (command.includes("python3") && !python);
    Deno.test(`example ${i + 1} of ${basename(path)} gives its output`, { ignore }, async () => {
      assertEquals(
        await outputOf(command, python ?? "python3"),
        output,
        "run `deno task examples`, and read the text around it",
      );
    });
  }
}
