import { assertEquals } from "../../testing.ts";
import { UNRESOLVED } from "../curves.ts";
import { toSvg } from "../render.ts";
import { tableChart } from "./table_chart.ts";

Deno.test("an unresolved loss is hollow on an axis of names too", () => {
  const chartOf = (highs) =>
    tableChart(
      ["lws", "weighted", "sweep"].map((method, i) => ({
        method,
        snr_db: 0,
        trials: 9,
        mse: 1e-3,
        mse_low: 9e-4,
        mse_high: highs[i],
      })),
      { x: "method" },
    );
  const hollowIn = (chart) =>
    toSvg({ ...chart, legend: [] }).match(/fill="white" aria-label="dot"><(path|circle)/g)?.length ?? 0;
  const [open, sure] = [[0.02, 1.1e-3, 0.02], [1.1e-3, 1.1e-3, 1.1e-3]].map(chartOf);
  assertEquals([hollowIn(open), open.legend], [2, [UNRESOLVED]]);
  assertEquals([hollowIn(sure), sure.legend], [0, []]);
});

Deno.test("a selection's methods keep their looks on any axes", () => {
  const rows = [["adaptive", 1], ["adaptive", 2], ["fixed", null], ["sweep", null]].flatMap(([method, rounds]) =>
    [4, 6, 8].map((pilots) => ({
      method,
      pilots,
      rounds,
      top1: 0.5,
      top1_low: 0,
      top1_high: 1,
      gain_loss_db: 2,
      seed: 1,
    }))
  );
  assertEquals(tableChart(rows, { y: "gain_loss_db" }).legend, tableChart(rows)[0][0].legend);
  const { legend } = tableChart([...rows, ...rows.map((row) => ({ ...row, seed: 2 }))], { y: "gain_loss_db" });
  assertEquals(new Set(legend.map(({ style }) => JSON.stringify(style))).size, 8);
});
