import { assertEquals } from "../testing.ts";
import { toPdf } from "./pdf.ts";
import { tableChart } from "./table/table_chart.ts";

async function warningsOf(title, name) {
  const said = [], rows = [1, 2].flatMap((x) => [name, "b"].map((kind) => ({ kind, x, value: x })));
  await toPdf({ ...tableChart(rows), title }, (_, details) => said.push(details));
  return said;
}

Deno.test("a character that the PDF's font lacks gets a warning", async () => {
  assertEquals(await warningsOf("波束 σ²", "北"), [{ code: "missing-glyphs", value: "波束北" }]);
  assertEquals(await warningsOf("|wᴴa(θ)|² <&> 10⁻³", "Луч"), []);
});
