import { createHash } from "node:crypto";
import { exists, projectPath, writeAtomic } from "../../host/files.ts";
import { testInFolder } from "../../test_support.ts";
import { assert, assertEquals } from "../../testing.ts";
import { notebookJson, readNotebook, sourceOf } from "../ipynb.ts";
import { makeOwnCopy } from "./own_copy.ts";

const RELEASED = "notebooks/ours3_real_radios.ipynb";
const SUCCESSOR = "notebooks/ours11_codebooks.ipynb";
/** As version 1 had it. */
const STARTER = `{
  function withBestProbe(asked: number[], candidates: number[]): number[] {
    return [...asked, candidates[1]]; // a guess
  }

  // The check
  const chosen = withBestProbe([0, 1], [4, 6, 9, 7, 3]).toSorted((a, b) => a - b);
  await check("The three probes", chosen, [0, 1, 7]);
}
`;
const ANSWER = STARTER.replace("candidates[1]]; // a guess", "7]; // her own");

const releasedWith = (source) => notebookJson({ cells: [{ cell_type: "code", id: "cell-2", source }], metadata: {} });
const sourcesOf = (path) => readNotebook(path).cells.map(sourceOf);

/** Leaves `folder` as version 1 did, but for her saving `text` over its notebook, and then starts the lab. */
function upgrade(folder, text) {
  const copied = createHash("sha256").update(releasedWith(STARTER)).digest("hex");
  writeAtomic(`${folder}/.copied.json`, JSON.stringify({ [RELEASED]: copied }));
  writeAtomic(`${folder}/${RELEASED}`, text);
  return makeOwnCopy(projectPath(), folder);
}

testInFolder("her answer to an exercise that has moved opens in its new place, and stays there", (folder) => {
  const kept = upgrade(folder, releasedWith(ANSWER));
  assertEquals(kept, [`${RELEASED} (continued in ours3_powers, ours10_real_link, ours11_codebooks)`]);
  makeOwnCopy(projectPath(), folder);
  const expected = sourcesOf(projectPath(SUCCESSOR)).map((source) => source === STARTER ? ANSWER : source);
  assert(expected.includes(ANSWER));
  assertEquals(sourcesOf(`${folder}/${SUCCESSOR}`), expected);
  assertEquals(new Set(readNotebook(`${folder}/${SUCCESSOR}`).cells.map(({ id }) => id)).size, expected.length);
  assertEquals(sourcesOf(`${folder}/${RELEASED}`), [ANSWER]);
});

testInFolder("she can still start the new notebook afresh by deleting it", (folder) => {
  upgrade(folder, releasedWith(ANSWER));
  Deno.removeSync(`${folder}/${SUCCESSOR}`);
  makeOwnCopy(projectPath(), folder);
  assertEquals(sourcesOf(`${folder}/${SUCCESSOR}`), sourcesOf(projectPath(SUCCESSOR)));
});

testInFolder("a moved notebook that she never changed is removed", (folder) => {
  assertEquals(upgrade(folder, releasedWith(STARTER)), []);
  assert(!exists(`${folder}/${RELEASED}`));
  assertEquals(Deno.readTextFileSync(`${folder}/${SUCCESSOR}`), Deno.readTextFileSync(projectPath(SUCCESSOR)));
});

testInFolder("a damaged copy of a moved notebook is kept, and stops nothing", (folder) => {
  assertEquals(upgrade(folder, "{ half a file").length, 1);
  assertEquals(Deno.readTextFileSync(`${folder}/${RELEASED}`), "{ half a file");
  assertEquals(sourcesOf(`${folder}/${SUCCESSOR}`), sourcesOf(projectPath(SUCCESSOR)));
});
