import * as Plot from "@observablehq/plot";
import pl from "nodejs-polars";
import { designBeam } from "../api/inspect.ts";
import { sweep } from "../api/sweep.ts";
import { assert, assertEquals, assertMatch, assertRejects } from "../testing.ts";
import { show } from "./show.ts";

async function printed(action) {
  const { log } = console, lines = [];
  console.log = (line) => lines.push(line);
  try {
    await action();
  } finally {
    console.log = log;
  }
  return lines.join("\n");
}

Deno.test("show takes what a person would pass it, or says what it cannot show", async () => {
  const frame = pl.DataFrame({ a: [1.5, 2] }),
    cases = [
      [[{ a: 1.5 }, { a: 2, b: "x" }], /^ {2}a {2}b\n1.5\n {2}2 {2}x$/],
      ...[frame, frame.lazy(), frame.getColumn("a"), Promise.resolve(frame), { a: Float64Array.of(1.5, 2) }].map((
        each,
      ) => [each, /^ {2}a\n1.5\n {2}2$/]),
      [[0.123456, 2], /^0.123, 2$/],
      [7, /^7$/],
      [null, /^null$/],
      [[], /no rows/],
      [{ re: 1, im: 2 }, /re {2}im\n 1 {3}2/],
      [Plot.barY([1]), /saveChart/],
      [await designBeam([1]), /saveChart/],
    ];
  for (const [content, expected] of cases) assertMatch(await printed(() => show(content)), expected);
  await assertRejects(show(undefined), { code: "invalid-value", value: undefined });
  await assertRejects(show(Math.sin), { code: "invalid-value", value: Math.sin, message: /call it/ });
});

Deno.test("a result table shows its main columns with units, and the rest on request", async () => {
  const table = await sweep({ method: ["lws", "weighted"], trials: 20 }, { cache: false, workers: 1 });
  const [names, units, ...rows] = (await printed(() => show(table))).split("\n");
  assertEquals(
    names.replace(/ +/g, " "),
    "method estimator gain_loss_db p95 lost_rate mse",
  );
  assert(units.includes("rad²") && /^lws +map /.test(rows[0]) && /^weighted +mean /.test(rows[1]));
  assertMatch(
    await printed(() => show(table, { caption: "Mine." })),
    /Mine\. In every row: SNR 0 dB, told SNR and α\./,
  );
  assertMatch(await printed(() => show(table, { columns: "all" })), /mse_floor/);
  await assertRejects(show(table, { columns: ["msee"] }), {
    code: "invalid-value",
    field: "columns",
    value: "msee",
    message: /did you mean mse/,
  });
});
