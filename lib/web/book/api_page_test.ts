import { apiEntries } from "../../notebook/api_entries.ts";
import { assert, assertMatch } from "../../testing.ts";
import { apiPage } from "./api_page.ts";

Deno.test("the API page lists a function's parameters before its example, one an item", async () => {
  const pageOf = async (name) => apiPage((await apiEntries()).filter((entry) => entry.name === name));
  assertMatch(await pageOf("train"), /epoch\.\n\n- `scenario`: The array.*\n- `options`: .*\n\n```ts\nimport /);
  assertMatch(await pageOf("querySizeStudy"), /\n- `measure`: .*`uniformAccuracy`\)\.\n- `scenarios`: /);
  assert(!(await pageOf("publishedBothEnds")).includes("\n\n\n"));
});
