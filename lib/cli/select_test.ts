import { cli } from "../test_support.ts";
import { assertEquals, assertMatch } from "../testing.ts";

Deno.test("the help of select says what calibrates, and its first example runs as it stands", async () => {
  const { out } = await cli("select --help");
  assertMatch(out, /--calibration X +calibration rows per beam, or a share of all rows, as in 50% \[default: 20\]/);
  const example = await cli(/Examples:\n {2}deno task (.*)/.exec(out)[1]);
  assertEquals(example.code, 0, example.err);
  assertMatch(example.out, /adaptive +6/);
});
