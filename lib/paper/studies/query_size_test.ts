import { designBeam } from "../../api/inspect.ts";
import { testQueries } from "../../engine/learn/queries.ts";
import { mean } from "../../engine/math/sequences.ts";
import { assertAlmostEquals, assertEquals } from "../../testing.ts";
import { querySizeStudy } from "./query_size.ts";

Deno.test("a study takes the test queries across its batches, and only the sizes that fit", async () => {
  const setting = { antennas: 16, sectors: 16 }, gaps = [];
  const rows = (await querySizeStudy("gap", setting, { sizes: [5, 6, 16], randomQueries: 45 })).toRecords();
  assertEquals(rows.map((row) => `${row.queries} ${row.size} ${row.trials}`), [
    "comb 5 1",
    "random 5 45",
    "random 6 45",
  ]);
  for (const query of testQueries(16, 6, 45, 1)) gaps.push((await designBeam(query.map((i) => i + 1), setting)).gap);
  assertAlmostEquals(rows[2].value, mean(gaps), 1e-6);
});
