import { lossChart } from "../plot/loss_chart.ts";
import { rowsOf } from "../test_support.ts";
import { assert, assertEquals } from "../testing.ts";
import { displayOf, toText } from "./display.ts";

const SMALL = { antennas: 8, sectors: 8, trials: 20 };

Deno.test("a printed table shows each setting in which its rows' receivers differ, and no other", async () => {
  const labelsOf = async (scenario) => {
    const { names, cells } = displayOf(await rowsOf({ ...SMALL, ...scenario }));
    const end = names.indexOf("snr_db");
    return [names, ...cells].map((line) => line.slice(0, end).join(" "));
  };
  assertEquals(await labelsOf({ method: ["lws", "centred", "sweep"] }), ["method", "lws", "centred", "sweep"]);
  assertEquals(await labelsOf({ method: ["lws", "hiepm", "noncoherent", "sweep"] }), [
    "method rule search estimator",
    "lws full sortpm map",
    "hiepm full hiepm peak",
    "noncoherent power  mean",
    "sweep   ",
  ]);
  assertEquals(await labelsOf({ phaseDrift: [5, 180] }), ["method phase_drift rule", "lws 5 full", "lws 180 power"]);
  assertEquals(displayOf(await rowsOf(SMALL), ["final_beam", "pilots"]).cells, [["best", "10"]]);
});

Deno.test("a table that is wider than the terminal is printed in blocks, with every cell", async () => {
  const display = displayOf(await rowsOf({ ...SMALL, method: ["lws", "weighted"] }));
  const text = toText(display, 60), blocks = text.split("\n\n");
  assert(blocks.length > 2 && text.split("\n").every((line) => line.length <= 60));
  const headings = blocks.map((block) => block.split("\n")[0].split(/ +/));
  assertEquals(["method", ...headings.flatMap(([, ...others]) => others)], display.names);
});

Deno.test("a chart draws a row's own interval, and a normal one for a table that has none", async () => {
  const [row] = await rowsOf({ ...SMALL, snr: 20 });
  const drawn = (each) => lossChart([each], { y: "lost_rate" }).marks[3][0][0].data.map(({ low, high }) => [low, high]);
  assertEquals(drawn(row), [[0, row.lost_rate_high]]);
  assertEquals(drawn({ ...row, lost_rate_low: null, lost_rate_high: null }), [[0, 0]]);
});
