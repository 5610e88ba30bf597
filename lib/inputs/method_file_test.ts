import { createAligner } from "../api/aligner.ts";
import { InputError } from "../engine/support/errors.ts";
import { CLI, cli, finish, rowsOf, start, testInFolder } from "../test_support.ts";
import { assert, assertEquals, assertMatch, assertRejects } from "../testing.ts";

Deno.test("a part that throws is named with its method, and what it threw is kept", async () => {
  for (const part of ["search", "questioner", "logLikelihood", "estimator"]) {
    for (const cause of [new RangeError("boom"), new InputError("boom"), "boom"]) {
      const fail = () => {
        throw cause;
      };
      await assertRejects(rowsOf({ method: { name: "mine", [part]: fail }, trials: 2 }), {
        code: "own-code-failed",
        field: part,
        message: /"mine".*: boom$/,
        cause,
      });
    }
  }
});

testInFolder("a refusal that is raised on a worker arrives with its code and field", async (folder) => {
  const method = `${folder}/mine.ts`;
  // The search is sound on the main thread, so only a worker can be the one to refuse it.
  Deno.writeTextFileSync(
    method,
    'export default { name: "mine", search: () => "WorkerGlobalScope" in globalThis ? [0] : [1] };',
  );
  assertEquals((await rowsOf({ method, trials: 2 }, { workers: 1 })).length, 1);
  const refused = rowsOf({ method, trials: 2 }, { workers: 2 });
  await assertRejects(refused, InputError);
  await assertRejects(refused, { code: "own-code-result", field: "search", message: /gave \[0\]/ });
});

testInFolder("a method that tries to exit fails by name, on this thread and on a worker", async (folder) => {
  Deno.writeTextFileSync(`${folder}/helper.ts`, "export const leave = () => Deno.exit(0);");
  const ways = ["Deno.exit(0)", "process.exit(0)", "exit(0)", "close()"].map((call) => `() => ${call}`);
  for (const [i, search] of [...ways, "leave"].entries()) {
    const method = `${folder}/mine${i}.ts`;
    Deno.writeTextFileSync(
      method,
      `import process, { exit } from "node:process"; import { leave } from "./helper.ts";
       export default { name: "mine", search: ${search} };`,
    );
    for (const workers of i === 2 ? [2] : [1, 2]) {
      await assertRejects(
        rowsOf({ method, trials: 2 }, { workers }),
        { code: "own-code-failed", field: "search", message: /"mine" in ".*mine\d.ts".*end the program/ },
      );
    }
  }
});

testInFolder("a file that exits as it is loaded is no success", async (cwd) => {
  Deno.writeTextFileSync(`${cwd}/mine.ts`, "Deno.exit(0);");
  const { code, err } = await cli("simulate --method ./mine.ts", { cwd });
  assertMatch(err, /mine\.ts".*end the program/);
  assertEquals(code, 2);
});

testInFolder("the program that runs a method may still exit, also through a file that they share", async (cwd) => {
  Deno.writeTextFileSync(`${cwd}/helper.ts`, "export const leave = () => Deno.exit(7);");
  Deno.writeTextFileSync(`${cwd}/mine.ts`, 'import "./helper.ts"; export default { name: "mine", search: "hiepm" };');
  Deno.writeTextFileSync(
    `${cwd}/main.ts`,
    `import { loadMethodFile } from ${JSON.stringify(import.meta.resolve("./method_file.ts"))};
     import { leave } from "./helper.ts";
     await loadMethodFile("mine.ts");
     leave();`,
  );
  assertEquals((await finish(start([...CLI.slice(0, -1), "main.ts"], { cwd }))).code, 7);
});

testInFolder("a file's list of methods runs as each would alone, on workers and from the cache", async (folder) => {
  const list = `[0.5, 1].map((p) => ({
    name: "power " + p,
    questioner: ({ sumSteering }) => sumSteering((h) => h.queried ? h.probability ** p : 0),
  }))`;
  Deno.writeTextFileSync(`${folder}/list.ts`, `export default ${list};`);
  Deno.writeTextFileSync(`${folder}/last.ts`, `export default ${list}[1];`);
  Deno.writeTextFileSync(`${folder}/twice.ts`, `export default [${list}[0], ${list}[0]];`);
  const place = { cwd: folder, env: { BEAM20Q_CACHE: `${folder}/cache` } };
  const run = (words) => cli(`simulate --antennas 8 --snr 0,5 --trials 600 --workers 2 --format json ${words}`, place);
  const { out } = await run("--method ./list.ts");
  const rows = JSON.parse(out), alone = JSON.parse((await run("--method ./last.ts")).out);
  assertEquals(rows.map(({ method }) => method), ["power 0.5", "power 0.5", "power 1", "power 1"]);
  assertEquals(rows.slice(2).map(({ mse }) => mse), alone.map(({ mse }) => mse));
  assert(rows[0].mse !== rows[2].mse && rows[0].inputs !== rows[2].inputs);
  assertEquals((await run("--method ./list.ts")).out, out);
  await assertRejects(() => rowsOf({ method: `${folder}/twice.ts` }), { code: "duplicate-entry" });
  await assertRejects(() => createAligner({ method: `${folder}/list.ts` }), { code: "unsupported", field: "method" });
});
