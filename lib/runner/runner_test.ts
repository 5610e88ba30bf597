import { basename, join } from "node:path";
import { exists, listFolder, projectPath, writeAtomic } from "../host/files.ts";
import { readRows, writeRows } from "../tables/file_formats.ts";
import { copyOfLibrary, finish, IS_POSIX, rowsOf, start, testInFolder, waitFor } from "../test_support.ts";
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "../testing.ts";
import { executeNotebook } from "./execute.ts";
import { galleryMarkdown } from "./gallery.ts";
import { notebookId, notebookJson, notebooksIn, readNotebook, sourceOf, triesOf } from "./ipynb.ts";
import { reproduceNotebooks, selectNotebooks, sharesOf } from "./reproduce.ts";

/** Cells that start with "#" are Markdown. */
function notebook(folder, ...sources) {
  const cells = sources.map((source) => ({ cell_type: source.startsWith("#") ? "markdown" : "code", source }));
  writeAtomic(`${folder}/notebooks/toy.ipynb`, notebookJson({ cells, metadata: {} }));
  const { imports } = JSON.parse(Deno.readTextFileSync(projectPath("deno.json")));
  writeAtomic(`${folder}/deno.json`, JSON.stringify({ imports }));
  Deno.copyFileSync(projectPath("deno.lock"), `${folder}/deno.lock`);
  return `${folder}/notebooks/toy.ipynb`;
}

const savePid = (folder) => `Deno.writeTextFileSync(${JSON.stringify(`${folder}/pid`)}, String(Deno.pid));`;
function kernelIsGone(folder) {
  const { stdout } = new Deno.Command("ps", { args: ["-o", "stat=", "-p", Deno.readTextFileSync(`${folder}/pid`)] })
    .outputSync();
  return /^\s*(Z|$)/.test(new TextDecoder().decode(stdout));
}

testInFolder("no output is lost, even when a cell does not wait for it", async (folder) => {
  const burst = `for (let i = 0; i < 40; i++) { console.log(i); }
    for (let i = 0; i < 40; i++) Deno.jupyter.broadcast("display_data", { data: { "text/plain": "x".repeat(20000) }, metadata: {} });`;
  const { cells } = await executeNotebook(notebook(folder, `${burst} console.log = () => {}; void 0`, "6 * 7"));
  assertEquals(cells[0].outputs.filter((output) => output.data?.["text/plain"][0].length === 20_000).length, 40);
  assertEquals(
    cells[0].outputs.flatMap((output) => output.text ?? []).join(""),
    Array.from({ length: 40 }, (_, i) => `${i}\n`).join(""),
  );
  assertEquals(cells[1].outputs.length, 1);
  assertMatch(cells[1].outputs[0].data["text/plain"][0], /42/);
});

testInFolder(
  "a throw, a syntax error, a wrong answer and a dead kernel each name their cell, and leave no kernel",
  async (folder) => {
    const failures = [
      ['throw new Error("boom")', /toy\.ipynb failed in cell 2: .*boom/],
      ["const = 1;", /toy\.ipynb failed in cell 2/],
      ['# Exercise\n<details>\n\n```ts\nthrow new Error("wrong");\n```\n</details>', /an answer in cell 2: .*wrong/],
      ['Deno.kill(Deno.pid, "SIGKILL")', /cell 2: the kernel died/],
    ];
    for (const [cell, message] of failures) {
      await assertRejects(executeNotebook(notebook(folder, savePid(folder), cell)), message);
      assert(kernelIsGone(folder));
    }
  },
  { ignore: !IS_POSIX },
);

testInFolder("a kernel ends when its runner is killed outright", async (folder) => {
  const path = notebook(folder, `${savePid(folder)} await new Promise((resolve) => setTimeout(resolve, 600_000));`);
  const script = `(await import(${JSON.stringify(import.meta.resolve("./execute.ts"))})).executeNotebook(${
    JSON.stringify(path)
  })`;
  const runner = start([Deno.execPath(), "eval", script], { env: { TMPDIR: folder } });
  await waitFor(() => exists(`${folder}/pid`));
  runner.kill("SIGKILL");
  await finish(runner);
  await waitFor(() => kernelIsGone(folder));
}, { ignore: !IS_POSIX });

testInFolder(
  "reproduce repeats to the byte, a check notices a changed table, and a failure writes nothing",
  async (folder) => {
    const cells = [
      "# A toy",
      `import { lossChart, sweep } from ${JSON.stringify(import.meta.resolve("../mod.ts"))};
     import { figure, keep } from ${JSON.stringify(import.meta.resolve("../notebook/mod.ts"))};`,
      'await figure("toy_loss", "A caption", lossChart(await keep("toy_loss", await sweep({ snr: [0, 5], trials: 600 }))));',
    ];
    const paths = [notebook(folder, ...cells)],
      run = async (out) => (await reproduceNotebooks(paths, { source: folder, out, report() {} })).differences;
    const files = () =>
      ["notebooks", "data", "figures"].flatMap((part) =>
        listFolder(`${folder}/${part}`).map((name) => Deno.readFileSync(`${folder}/${part}/${name}`))
      );
    await run(folder);
    const first = files();
    assertEquals(first.length, 5);
    assertEquals(readNotebook(paths[0]).cells[2].outputs.map(({ data }) => data["text/plain"][0]), [
      "1,200 trials",
      "Chart",
      "A caption",
    ]);
    await run(folder);
    assertEquals([await run(null), files()], [[], first]);

    const table = `${folder}/data/toy_loss.parquet`;
    await writeRows(table, (await readRows(table)).map((row) => ({ ...row, mse: 1.001 * row.mse })));
    const tampered = Deno.readFileSync(table);
    assertMatch((await run(null)).join(), /toy_loss\.parquet: row 1 has mse/);
    notebook(folder, ...cells, "undefined.x");
    await assertRejects(run(folder), /cell 4/);
    assertEquals(Deno.readFileSync(table), tampered);
  },
);

testInFolder("an answer must pass its starter's check, which the starter must fail", async (folder) => {
  const run = (starter, answer) =>
    executeNotebook(notebook(
      folder,
      `import { check } from ${JSON.stringify(import.meta.resolve("../notebook/mod.ts"))};`,
      `const x = ${starter};\n\n// The check\nawait check("x", x, 2);`,
      `# Exercise\n<details>\n\n\`\`\`ts\nconst x = ${answer};\n\`\`\`\n</details>`,
    ));
  assertMatch(JSON.stringify((await run(1, 2)).cells[1].outputs), /not yet/);
  await assertRejects(run(1, 3), /an answer in cell 3/);
  await assertRejects(run(2, 2), /cell 2/);
});

Deno.test("each thing to try names code that stands in its notebook", () => {
  for (const file of notebooksIn(projectPath("notebooks"))) {
    const read = readNotebook(projectPath("notebooks", file));
    const code = read.cells.filter((cell) => cell.cell_type === "code").map(sourceOf).join("\n");
    for (const { from } of triesOf(read)) assert(code.includes(from), `${file} has no ${from}`);
  }
});

Deno.test("notebooks are chosen by the start of their names", () => {
  assertEquals(
    selectNotebooks(projectPath(), ["fig1", "fig15"]).map((path) => /fig\d+/.exec(basename(path))[0]),
    ["fig01", "fig15"],
  );
  assertThrows(() => selectNotebooks(projectPath(), ["whatf"]), {
    code: "unknown-name",
    value: "whatf",
    message: /did you mean whatif/,
  });
});

Deno.test("a notebook's number is read whole, and sets its place", () => {
  const ids = (...names) => selectNotebooks(projectPath(), names).map(notebookId);
  assertEquals(ids("ours1"), ["ours1"]);
  assertEquals(ids("ours11_code", "ours10", "ours9"), ["ours9", "ours10", "ours11"]);
  assertEquals(ids("ours").length, 12);
});

testInFolder("the gallery shows a figure under its own notebook alone, in the order of the numbers", async (folder) => {
  for (const id of ["ours1", "ours2", "ours10"]) {
    const cells = [{ cell_type: "markdown", source: `# ${id}` }];
    writeAtomic(`${folder}/notebooks/${id}_toy.ipynb`, notebookJson({ cells, metadata: {} }));
    writeAtomic(`${folder}/figures/${id}_loss.svg`, "<title>A caption</title>");
  }
  const shown = (await galleryMarkdown(folder)).match(/\w+(?=_loss\.png)/g);
  assertEquals(shown, ["ours1", "ours2", "ours10"]);
});

Deno.test("the committed notebooks have been run, are under 1 MB and are listed, and the gallery is theirs", async () => {
  const order = Deno.readTextFileSync(projectPath("notebooks/README.md"));
  for (const file of notebooksIn(projectPath("notebooks"))) {
    const path = projectPath("notebooks", file),
      code = readNotebook(path).cells.filter((cell) => cell.cell_type === "code");
    assert(
      code.every((cell) => cell.execution_count > 0) && Deno.statSync(path).size < 1e6 && order.includes(file),
      file,
    );
  }
  assertEquals(Deno.readTextFileSync(projectPath("figures/README.md")), await galleryMarkdown(projectPath()));
});

testInFolder("an interrupt stops a sweep or a training, and the kernel keeps its variables", async (folder) => {
  const interrupted = (call) =>
    `setTimeout(() => Deno.kill(Deno.pid, "SIGINT"), 1500);
     await ${call}.then(() => "finished", (error) => error.message + kept)`;
  const calls = [
    "sweep({ trials: 1e8 }, { workers: 2 })",
    "sweep({ trials: 1e8 }, { workers: 1 })",
    'sweepTrials({ method: "calibrated", trials: 1e6 })',
    `train({ antennas: 8, sectors: 8 }, { steps: 1e6, out: ${JSON.stringify(`${folder}/model`)} })`,
  ];
  const opening = `import { sweep, sweepTrials, train } from ${JSON.stringify(import.meta.resolve("../mod.ts"))};
    const kept = 42;`;
  const { cells } = await executeNotebook(notebook(folder, opening, ...calls.map(interrupted)), {
    BEAM20Q_CACHE: "off",
  });
  for (const { outputs } of cells.slice(1)) assertMatch(JSON.stringify(outputs), /Interrupted.*42/);
}, { ignore: !IS_POSIX });

testInFolder("a live kernel says that an edit to lib needs a restart", async (folder) => {
  const path = notebook(
    folder,
    'import { sweep, traceTrial } from "../lib/mod.ts"; const file = "../lib/engine/channel/fading.ts", text = Deno.readTextFileSync(file);',
    'Deno.writeTextFileSync(file, text.replace("return 1 /", "return 100 /")); await traceTrial(); 0',
    "await sweep({ trials: 10 }, { onWarning() {} }).catch((error) => error.message)",
    "Deno.writeTextFileSync(file, text); (await sweep({ trials: 10 })).height",
  );
  copyOfLibrary(folder);
  const { cells } = await executeNotebook(path, { BEAM20Q_CACHE: "off" });
  assertEquals(cells.map(({ outputs }) => /Restart the kernel/.test(JSON.stringify(outputs))), [
    false,
    true,
    true,
    false,
  ]);
});

testInFolder(
  "a stored table serves only its own scenarios, and a check notices an edited engine or table",
  async (folder) => {
    const cell = (snr, weight = 1) =>
      `import { stored } from "../lib/notebook/mod.ts";
     const mine = { name: "mine", questioner: ({ sumSteering }) => sumSteering((h) => h.queried * ${weight}) };
     (await stored("toy_long", { method: ["lws", mine], snr: ${snr}, trials: 60 })).height`;
    const run = (out, ...args) =>
      reproduceNotebooks([notebook(folder, "# A toy", cell(...args))], { source: folder, out, report() {} });
    const { edit } = copyOfLibrary(folder), table = `${folder}/data/toy_long.parquet`;
    await run(folder, "[-5]");
    await assertRejects(run(null, "[-5, 0]"), /2 of its 4 rows are not stored/);
    await assertRejects(run(null, "[-5]", 2), /1 of its 2 rows/);
    await run(folder, "[-5, 0]");
    const rows = await readRows(table);
    assertEquals(rows.slice(0, 2), await rowsOf({ snr: [-5, 0], trials: 60 }));
    assertEquals(await run(null, "[-5, 0]"), { differences: [], rows: { computed: 0, read: 4 } });
    assertEquals((await run(folder, "[-5, 0, 20]")).rows, { computed: 2, read: 4 });

    // No first trial at 20 dB is near an outage, and yet its row is not served.
    const restore = edit("engine/simulate/outcome.ts", "const LOST = 0.1;", "const LOST = 0.11;");
    await assertRejects(run(null, "[20]"), /2 of its 2 rows no longer begin/);
    restore();
    const keep = edit("engine/results/summary.ts", "miss_rate_se: miss?.se ??", "miss_rate_se: miss?.mean ??");
    await assertRejects(run(null, "[-5, 0]"), /no longer begin/);
    keep();

    const undo = edit("engine/channel/fading.ts", "return 1 / (", "return 2 / (");
    await assertRejects(run(null, "[-5, 0]"), /no longer begin as the stored ones did/);
    await run(folder, "[-5, 0]"); // a plain run notices too, and computes them anew
    assert((await readRows(table))[0].mse !== rows[0].mse);
    undo();
    await run(folder, "[-5, 0]");
    const mend = edit("engine/results/summary.ts", "gain_loss_db: gain ? ", "gain_loss_db: gain ? 2 * ");
    await run(folder, "[-5, 0]");
    assertEquals((await readRows(table))[0].gain_loss_db, 2 * rows[0].gain_loss_db);
    mend();
    await run(folder, "[-5, 0]");
    await writeRows(table, rows.map((row) => ({ ...row, mse: 1.001 * row.mse })));
    await assertRejects(run(null, "[-5, 0]"), /4 of its 4 rows/);
  },
);

testInFolder("a stored difference serves only as long as its baseline does", async (folder) => {
  const cell = (weight, options = `{ versus: "mine" }`) =>
    `import { stored } from "../lib/notebook/mod.ts";
     const mine = { name: "mine", questioner: ({ sumSteering }) => sumSteering((h) => h.queried * h.probability ** ${weight}) };
     (await stored("toy_long", { method: ["lws", mine], antennas: 8, trials: 60 }, ${options})).height`;
  const run = async (...args) =>
    (await reproduceNotebooks([notebook(folder, "# A toy", cell(...args))], {
      source: folder,
      out: folder,
      report() {},
    })).rows;
  copyOfLibrary(folder);
  await run(1);
  assertEquals([await run(1), await run(2)], [{ computed: 0, read: 2 }, { computed: 2, read: 0 }]);
  const [lws, mine] = await readRows(`${folder}/data/toy_long.parquet`);
  assertEquals(lws.gain_loss_db_diff, lws.gain_loss_db - mine.gain_loss_db);
  assertEquals(await run(2, "{}"), { computed: 2, read: 0 });
});

testInFolder("a gallery written elsewhere still links to the docs", async (folder) => {
  writeAtomic(`${folder}/data/fig11_claims.parquet`, Deno.readFileSync(projectPath("data/fig11_claims.parquet")));
  const links = Array.from((await galleryMarkdown(folder)).matchAll(/\]\(([^)#]*docs\/[^)#]*)/g), ([, link]) => link);
  assert(links.length > 0);
  for (const link of links) assert(exists(join(folder, "figures", decodeURIComponent(link))), link);
});

Deno.test("the kernels that run at once share the workers, and each has one", () => {
  for (const workers of [1, 2, 3, 7, 64]) {
    for (const notebooks of [1, 2, 30]) {
      const shares = sharesOf(workers, notebooks);
      assertEquals(shares.reduce((a, b) => a + b), workers);
      assert(shares.length <= notebooks && shares.every((share) => share >= 1));
    }
  }
});

testInFolder("reproduce can write each figure as a PDF too, and hands its workers to the kernel", async (folder) => {
  const path = notebook(
    folder,
    "# A toy",
    `import { lossChart } from ${JSON.stringify(import.meta.resolve("../mod.ts"))};
     import { figure } from ${JSON.stringify(import.meta.resolve("../notebook/mod.ts"))};
     await figure("toy_loss", "A caption", lossChart([{ method: "lws", snr_db: 0, mse: 0.1 }]));`,
    'console.log(Deno.env.get("BEAM20Q_WORKERS"));',
  );
  await reproduceNotebooks([path], { source: folder, out: folder, pdf: true, workers: 5, report() {} });
  assertMatch(Deno.readTextFileSync(`${folder}/figures/toy_loss.pdf`), /^%PDF-.*MediaBox \[0 0 252 /s);
  assertEquals(readNotebook(path).cells[2].outputs[0].text, ["5\n"]);
});
