import * as Plot from "@observablehq/plot";
import { DOMParser } from "linkedom";
import pl from "nodejs-polars";
import { saveChart } from "../mod.ts";
import { testInFolder } from "../test_support.ts";
import { assert, assertEquals, assertMatch, assertRejects } from "../testing.ts";
import { toSvg } from "./render.ts";
import { PALETTE } from "./theme.ts";

const frame = pl.DataFrame({ x: [1, 2, 1, 2], y: [0.1, 0.4, 0.01, 0.2], who: ["<a> & b", "<a> & b", "c", "c"] });
const parse = (drawing) => new DOMParser().parseFromString(toSvg(drawing), "image/svg+xml");
const texts = (drawing) => Array.from(parse(drawing).querySelectorAll("text"), (text) => text.textContent);

Deno.test("ordinary Plot draws a polars frame, with its facets, legend, title and caption, in our theme", () => {
  const options = { title: "T", caption: "C", y: { type: "log" }, color: { legend: true } };
  const marks = [Plot.line(frame, { x: "x", y: "y", stroke: "who" })];
  for (const drawing of [Plot.plot({ ...options, marks }), { ...options, marks }]) {
    for (const text of ["T", "C", "<a> & b", "c", "0.1"]) assert(texts(drawing).includes(text), text);
    assertEquals(
      Array.from(parse(drawing).querySelectorAll('[aria-label="line"] path'), (path) => path.getAttribute("stroke")),
      PALETTE.slice(0, 2),
    );
  }
  const faceted = Plot.plot({ facet: { data: frame, x: "who" }, marks: [Plot.dot(frame, { x: "x", y: "y" })] });
  assertEquals([parse(faceted).querySelectorAll("circle").length, texts(faceted).includes("c")], [4, true]);
  assertEquals(parse(Plot.barY([1, 2, 3])).querySelectorAll('[aria-label="bar"] rect').length, 3);
  assertEquals(typeof globalThis.window, "undefined");
});

testInFolder("a continuous legend, a raster and a user's text save as standalone SVG and PNG", async (folder) => {
  const drawings = [
    Plot.plot({ color: { legend: true, label: "Level" }, marks: [Plot.cell(frame, { x: "x", y: "who", fill: "y" })] }),
    Plot.raster([1, 2, 3, 4], { width: 2, height: 2 }).plot(),
    Plot.dot(frame, { x: "x", y: "y", ariaLabel: "who", title: "who", symbol: "who" }).plot({
      symbol: { legend: true },
    }),
  ];
  for (const drawing of drawings.slice(0, 2)) assertMatch(toSvg(drawing), /<image[^>]* href="data:image\/png;base64,/);
  assert(texts(drawings[0]).includes("Level"));
  for (const drawing of drawings) await saveChart(`${folder}/a.png`, drawing); // the renderer refuses broken XML
  await assertRejects(saveChart(`${folder}/a.png`, frame), { code: "invalid-value", value: frame });
});
