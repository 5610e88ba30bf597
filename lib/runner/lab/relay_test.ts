import { exists, listFolder, projectPath } from "../../host/files.ts";
import { testInFolder, waitFor } from "../../test_support.ts";
import { assert, assertEquals, assertMatch } from "../../testing.ts";
import { decode, encode, isSignedWith, newHeader } from "../wire.ts";
import { Inspector } from "./inspector.ts";
import { makeOwnCopy } from "./own_copy.ts";
import { Relay } from "./relay.ts";

/** A relay before a kernel that fails on "throw", and that prints after it has reported idle. */
function rig() {
  const sent = [], ran = [], relay = new Relay((message) => sent.push(message));
  const line = {
    toClient: (message) => sent.push(message),
    toKernel({ header: parent, content: { code } }) {
      const make = (type, content) => ({ header: newHeader(type), parent, content });
      ran.push(code);
      if (code === "throw") relay.outputFromKernel(make("error", {}));
      relay.replyFromKernel(make("execute_reply", { status: code === "throw" ? "error" : "ok" }), line);
      relay.outputFromKernel(make("status", { execution_state: "idle" }));
      queueMicrotask(() => relay.outputFromKernel(make("stream", { text: "late" })));
    },
  };
  const run = (code, options = {}) =>
    relay.fromClient({ header: newHeader("execute_request"), parent: {}, content: { code, ...options } }, line);
  const replies = async (count) => {
    const found = () => sent.filter(({ header }) => header.msg_type === "execute_reply");
    await waitFor(() => found().length === count);
    return found().map(({ content }) => content.status);
  };
  return { relay, sent, ran, run, replies };
}

Deno.test("an error aborts the cells that are queued, and not those that are sent after it was shown", async () => {
  const { ran, run, replies } = rig();
  for (const code of ["a", "throw", "b"]) run(code);
  await replies(3);
  run("c");
  assertEquals([await replies(4), ran], [["ok", "error", "aborted", "ok"], ["a", "throw", "c"]]);
});

Deno.test("a client may ask to run on after an error, but not after an interrupt", async () => {
  const { relay, run, replies } = rig();
  for (const code of ["throw", "a"]) run(code, { stop_on_error: false });
  assertEquals(await replies(2), ["error", "ok"]);
  for (const code of ["b", "c"]) run(code, { stop_on_error: false });
  await relay.interrupt();
  assertEquals((await replies(4)).slice(2), ["ok", "aborted"]);
});

Deno.test("late output reaches the client before the cell is over", async () => {
  const { sent, run, replies } = rig();
  run("a");
  await replies(1);
  assertEquals(sent.map(({ header }) => header.msg_type), ["stream", "execute_reply", "status"]);
});

Deno.test("a message is known by its key", () => {
  const message = { header: newHeader("status"), parent: {}, content: { text: "σ²" } }, frames = encode("key", message);
  assertEquals([decode(frames), isSignedWith("key", frames), isSignedWith("other", frames)], [message, true, false]);
});

Deno.test("Shift-Tab finds the name at the cursor or the call around it, and nothing of the reader's own", async () => {
  const inspector = new Inspector(), at = (marked) => inspector.helpAt(marked.replace("|", ""), marked.indexOf("|"));
  inspector.note(
    'import * as Plot from "@observablehq/plot";\nimport * as b from "@beam20q/beam20q";\nfunction power(z) {}',
  );
  for (const code of ["lib.sw|eep", "await sweep(|", "b.sweep({ snr: Math.abs(1), |", 'sweep({ array: "a)" |']) {
    assertMatch(await at(code), /^async function sweep\(.*Runs every combination/s);
  }
  assertMatch(await at("sweep({ phase|Bits: 2 })"), /round each weight's phase/);
  assertMatch(await at("aligner.nextBeams(|)"), /rest of this round/);
  assertMatch(await at("lib.power|"), /^function power/);
  for (
    const code of [
      "power(|",
      "Plot.plot(|",
      "Math.min(|",
      "Plot.plot({ x: { range|: 1",
      "Plot.steps|",
      "const sum = 1; sum|",
      "|",
    ]
  ) {
    assertEquals(await at(code), undefined, code);
  }
  assert((await inspector.answer({ code: "'𝑥𝑥𝑥𝑥𝑥𝑥'; show + 1", cursor_pos: 12 })).found);
});

testInFolder(
  "her copy keeps her work, follows the project where she has done none, and comes back once deleted",
  (folder) => {
    const write = (name, text) => Deno.writeTextFileSync(`${folder}/${name}`, text);
    const hers = () => ["a", "b"].map((name) => Deno.readTextFileSync(`${folder}/own/notebooks/${name}.ipynb`));
    for (const name of ["notebooks", "docs", "figures", "data", "lib"]) Deno.mkdirSync(`${folder}/${name}`);
    for (
      const name of ["README.md", "CHANGELOG.md", "CITATION.cff", "lib/x.ts", "notebooks/a.ipynb", "notebooks/b.ipynb"]
    ) {
      write(name, "old");
    }
    makeOwnCopy(folder, `${folder}/own`);
    write("own/notebooks/a.ipynb", "her work");
    assertEquals(makeOwnCopy(folder, `${folder}/own`), []);
    for (const name of ["a", "b"]) write(`notebooks/${name}.ipynb`, "new");
    assertEquals([makeOwnCopy(folder, `${folder}/own`), hers()], [["notebooks/a.ipynb"], ["her work", "new"]]);
    Deno.removeSync(`${folder}/own/notebooks/a.ipynb`);
    makeOwnCopy(folder, `${folder}/own`);
    assertEquals([hers(), exists(`${folder}/own/lib/x.ts`)], [["new", "new"], true]);
  },
);

testInFolder("no link in her copy of the manual leads to a file that was left behind", (folder) => {
  makeOwnCopy(projectPath(), folder);
  const targets = listFolder(`${folder}/docs`).filter((name) => name.endsWith(".md")).flatMap((name) =>
    Array.from(Deno.readTextFileSync(`${folder}/docs/${name}`).matchAll(/\]\(\.\.\/([^)#]+)/g), ([, path]) => path)
  );
  assert(targets.length > 0);
  assertEquals(targets.filter((path) => !exists(`${folder}/${path}`)), []);
});
