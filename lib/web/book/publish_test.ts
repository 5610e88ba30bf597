import { readdirSync } from "node:fs";
import { isFolder, writeAtomic } from "../../host/files.ts";
import { testInFolder } from "../../test_support.ts";
import { assertEquals, assertThrows } from "../../testing.ts";
import { MARK } from "./mark.ts";
import { checkFolder, publish } from "./publish.ts";

function write(folder, files) {
  for (const [name, text] of Object.entries(files)) writeAtomic(`${folder}/${name}`, text);
  return folder;
}

/** Each file's text, and null for each folder. */
function read(folder) {
  const text = (path) => isFolder(path) ? null : Deno.readTextFileSync(path);
  return Object.fromEntries(
    readdirSync(folder, { recursive: true }).map((name) => [name.replaceAll("\\", "/"), text(`${folder}/${name}`)]),
  );
}

testInFolder("a rebuild replaces the earlier book's files, and keeps the user's", (folder) => {
  const out = `${folder}/out`, own = { ".git/HEAD": "main", CNAME: "example.org", "docs/mine.pdf": "slides" };
  publish(write(`${folder}/1`, { "index.html": "1", "docs/old.html": "1", "gone/deep/a.js": "1" }), out, "/");
  checkFolder(write(out, own));
  publish(write(`${folder}/2`, { "index.html": "2", "new.html": "2" }), out, "/");
  const { [MARK]: _, ...files } = read(out);
  assertEquals(files, { ...own, ".git": null, docs: null, "index.html": "2", "new.html": "2" });
});

testInFolder("a book that needs the place of a user's file leaves the folder as it was", (folder) => {
  const out = `${folder}/out`;
  publish(write(`${folder}/1`, { "index.html": "1", "old.html": "1" }), out, "/");
  const before = read(write(out, { notes: "mine" }));
  assertThrows(() => publish(write(`${folder}/2`, { "index.html": "2", notes: "2" }), out, "/"), {
    code: "would-overwrite",
    field: "out",
    value: out,
    message: /notes"/,
  });
  assertEquals(read(out), before);
  assertThrows(() => publish(write(`${folder}/3`, { "index.html": "3", "a/b": "3", "notes/a": "3" }), out, "/"));
  assertEquals(read(out), before);
});

testInFolder("a mark with no list, or with a file outside its folder, is not trusted", (folder) => {
  for (const mark of ["", JSON.stringify({ version: 1, base: "/", files: ["../thesis.tex"] })]) {
    assertThrows(() => checkFolder(write(folder, { [MARK]: mark, "index.html": "" })), {
      code: "would-overwrite",
      field: "out",
      value: folder,
    });
  }
});
