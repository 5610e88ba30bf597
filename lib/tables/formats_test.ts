// Files as version 1 of each format stored them. They are never written again, and must always open.
import { readScenarios, readTable } from "../api/storage.ts";
import { projectPath } from "../host/files.ts";
import { mergeShards } from "../sweep/shards.ts";
import { rowsOf } from "../test_support.ts";
import { assert, assertEquals } from "../testing.ts";
import { toRows } from "./frames.ts";

const stored = (name) => projectPath("lib/tables/testdata/v1", name);

Deno.test("version 1 tables and shards open with every stored cell", async () => {
  const expected = JSON.parse(Deno.readTextFileSync(stored("table.json")));
  const tables = await Promise.all(
    ["parquet", "csv", "json"].map(async (type) => toRows(await readTable(stored(`table.${type}`)))),
  );
  for (const rows of [...tables, mergeShards([stored("only.shard")])]) {
    assertEquals(rows.map((row, i) => ({ ...row, ...expected[i] })), rows);
    assertEquals(rows.length, expected.length);
  }
});

Deno.test("version 1 scenarios and weights still run", async () => {
  const [scenario] = await readScenarios(stored("scenario.json"));
  assertEquals(await rowsOf(await readScenarios(stored("table.parquet"))), await rowsOf(scenario));
  const [, strong] = await rowsOf({ ...scenario, method: "neural", weights: stored("model.safetensors"), trials: 200 });
  assert(strong.miss_rate < 0.2);
});
