import { writeAtomic } from "../../host/files.ts";
import { CLI, start, testInFolder } from "../../test_support.ts";
import { assertEquals } from "../../testing.ts";
import { publish } from "./publish.ts";
import { serveBook } from "./server.ts";

function bookIn(folder) {
  for (const name of ["index.html", "assets/@a b.js"]) writeAtomic(`${folder}/built/${name}`, name);
  publish(`${folder}/built`, `${folder}/out`, "/site/");
  return `${folder}/out`;
}

testInFolder("--serve prints an address that gives the book, and none of the user's files", async (folder) => {
  writeAtomic(`${bookIn(folder)}/.git/config`, "");
  const child = start([...CLI, "book", "--out", `${folder}/out`, "--base", "/site/", "--serve"]);
  const reader = child.stdout.getReader();
  try {
    const [address] = /http:\/\/127\.0\.0\.1:\d+\/site\//.exec(new TextDecoder().decode((await reader.read()).value));
    const get = async (path) => {
      const response = await fetch(address + path), text = await response.text();
      return response.ok ? [response.headers.get("content-type"), text] : response.status;
    };
    assertEquals(
      await Promise.all(["", "assets/@a b.js", ".git/config", "%"].map(get)),
      [["text/html", "index.html"], ["text/javascript", "assets/@a b.js"], 404, 404],
    );
  } finally {
    child.kill();
    reader.releaseLock();
    await child.output();
  }
});

testInFolder("a second server takes another port", async (folder) => {
  const first = serveBook(bookIn(folder), 0), second = serveBook(`${folder}/out`, first.addr.port);
  await Promise.all([first.shutdown(), second.shutdown()]);
  assertEquals(first.addr.port === second.addr.port, false);
});
