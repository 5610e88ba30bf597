import { sweepTrials, writeTrials } from "../api/sweep.ts";
import { listFolder } from "../host/files.ts";
import { CLI, cli, start, testInFolder } from "../test_support.ts";
import { assertEquals, assertRejects } from "../testing.ts";
import { readRows } from "./file_formats.ts";
import { toRows } from "./frames.ts";

// The first batch has no `fit`, and the second no `scenario`.
const SWEEP = [{ antennas: 4, sectors: 4, trials: 4100 }, { method: "sweep", antennas: 4, fit: true, trials: 10 }];

testInFolder("trials that are written in batches are those of the whole table, in each format", async (folder) => {
  const expected = toRows(await sweepTrials(SWEEP));
  assertEquals([expected.length, expected[0].fit, expected.at(-1).fit, expected[4099].trial], [4110, null, true, 4100]);
  for (const format of ["parquet", "csv", "json"]) {
    await writeTrials(`${folder}/trials.${format}`, SWEEP);
    assertEquals(await readRows(`${folder}/trials.${format}`), expected);
  }
});

testInFolder("what is printed in batches is one table, as the file is", async (folder) => {
  for (const format of ["csv", "json"]) {
    const path = `${folder}/trials.${format}`;
    const { out } = await cli(`simulate --antennas 4 --trials 4100 --per-trial --format ${format} --out ${path}`);
    assertEquals(out, Deno.readTextFileSync(path));
  }
  const { out } = await cli("simulate --antennas 4 --trials 4100 --per-trial --format json --columns trial,pilots");
  assertEquals(JSON.parse(out).at(-1), { trial: 4100, pilots: 10 });
});

Deno.test("a column that is blank throughout keeps all its rows", async () => {
  const { out } = await cli("simulate --antennas 4 --trials 4100 --per-trial --format csv --columns phase-bits");
  assertEquals(out, `phase_bits${"\n".repeat(4101)}`);
});

Deno.test("a run ends when its reader does", async () => {
  const child = start([...CLI, ..."simulate --method multipath --trials 1000000 --antennas 4 --per-trial".split(" ")]);
  const reader = child.stdout.getReader();
  await reader.read();
  await reader.cancel();
  assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["", 0]);
});

testInFolder("a run that fails leaves the earlier file whole", async (folder) => {
  const path = `${folder}/trials.csv`;
  Deno.writeTextFileSync(path, "earlier");
  let calls = 0;
  const failing = { name: "failing", estimator: () => ++calls > 2500 ? NaN : 0 };
  await assertRejects(() => writeTrials(path, { method: failing, antennas: 4, sectors: 4 }), {
    code: "own-code-result",
  });
  assertEquals([listFolder(folder), Deno.readTextFileSync(path)], [["trials.csv"], "earlier"]);
});
