import { escapeMarkup } from "../engine/support/markup.ts";
import { Memo } from "../engine/support/memo.ts";
import { assertEquals } from "../testing.ts";
import { parseCsv } from "./csv.ts";
import { readNumbers } from "./csv_numbers.ts";

Deno.test("numbers are read with typographic minus signs, decimal commas and thousands", () => {
  const csv = parseCsv("a.csv", "a;b;c\n−1,5;–2;1 234,25", () => undefined, "a");
  assertEquals([...readNumbers(csv, [0, 1, 2])[0]], [-1.5, -2, 1234.25]);
});

Deno.test("text stays text in markup", () => {
  assertEquals(escapeMarkup('<a href="x">&'), "&lt;a href=&quot;x&quot;&gt;&amp;");
});

Deno.test("a memo forgets its oldest key when it is full", () => {
  const memo = new Memo(2), made = [];
  for (const key of "ababca") memo.get(key, () => made.push(key));
  assertEquals(made.join(""), "abca");
});
