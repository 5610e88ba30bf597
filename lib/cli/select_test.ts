import { cli } from "../test_support.ts";
import { assertEquals, assertMatch } from "../testing.ts";

Deno.test("the help of select says what calibrates, and its first example runs as it stands", async () => {
  const { out } = await cli("select --help");
  assertMatch(out, /--calibration X +the share of all rows that calibrates[^[]*\[default: 0.5\]/);
  const example = await cli(/Examples:\n {2}deno task (.*)/.exec(out)[1]);
  assertEquals(example.code, 0, example.err);
  assertMatch(example.out, /adaptive +6/);
});
