import { assert, assertMatch } from "../testing.ts";
import { reportOn } from "./exercise.ts";

Deno.test("a check says where an answer is wrong", async () => {
  assertMatch(await reportOn("A", { re: [1, 2] }, { re: Float64Array.of(1, 2.00001) }), /^✓/);
  assertMatch(await reportOn("A", { re: [1, 3] }, { re: [1, 2] }), /^✗.*item \[1\] of re is 3 and should be 2/);
  for (const answer of [NaN, undefined, [1], Infinity]) assertMatch(await reportOn("A", answer, 1), /^✗/);
});

Deno.test("a small value is held to its own size, and a list's zero to the size of the rest", async () => {
  assertMatch(await reportOn("A", 1.09e-6, 1e-6), /^✗/);
  assertMatch(await reportOn("A", [1.09e-9, 1e-9], [1e-9, 1e-9]), /^✗/);
  assertMatch(await reportOn("A", [1, 1e-9], [1, 0]), /^✓/);
  assertMatch(await reportOn("A", Math.sin(Math.PI), 0), /^✓/);
});

Deno.test("a known mistake and a common slip get a hint, and another wrong value none", async () => {
  assertMatch(await reportOn("Eight cells", 0.243, 0.271), /Hint: .*exactly one lie/);
  assertMatch(await reportOn("A", -2, 2), /Hint: Only the sign/);
  assertMatch(await reportOn("A", Math.PI, 180), /Hint: .*radians/);
  assert(!(await reportOn("Eight cells", 0.9, 0.271)).includes("Hint"));
});
