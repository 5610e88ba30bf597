import * as Plot from "@observablehq/plot";
import type { DataFrame } from "nodejs-polars";
import { beamDesigner } from "../api/inspect.ts";
import { planTraining, type TrainOptions } from "../api/recipe.ts";
import { runTraining } from "../api/train.ts";
import { liveDisplay } from "../host/jupyter.ts";
import { axes, type Chart, frame } from "../plot/chart.ts";
import { toSvg } from "../plot/render.ts";
import { spectrumChart } from "../plot/spectrum_chart.ts";
import { COLOURS } from "../plot/theme.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { type BeamReport, reportBeam } from "../simulate/beam_report.ts";
import { toRows } from "../tables/frames.ts";
import { where } from "./claims/claim.ts";
import type { LossRow } from "./claims/gain.ts";

/** Trains a questioner in memory, and redraws its beam for `query` below the cell after each epoch. */
export async function watchTraining(
  query: readonly number[],
  scenario: Partial<Scenario>,
  options: TrainOptions,
): Promise<{ step: number; beam: BeamReport }[]> {
  const neural = { ...scenario, method: "neural", rule: scenario.rule ?? "1bit" } as const;
  const output = liveDisplay(), snapshots: { step: number; beam: BeamReport }[] = [];
  await runTraining(planTraining(neural, { ...options, progress: false }), {
    async onEpoch(model): Promise<void> {
      const { step } = model.curve.at(-1)!, beam = reportBeam(await beamDesigner(neural, model), query);
      snapshots.push({ step, beam });
      await output.update({ "image/svg+xml": toSvg(spectrumChart(beam, { title: `After ${step} steps` })) });
    },
  });
  await output.close();
  return snapshots;
}

/** A posterior over a few cells, counted from 1, with some of them marked as the next query. */
export function cellsChart(
  mass: readonly number[],
  { title = "", query = [] }: { title?: string; query?: readonly number[] },
): Chart {
  const bars = mass.map((value, i) => ({ cell: i + 1, value })), at = { x: "cell", y: "value" };
  return {
    title,
    marks: [
      Plot.barY(bars.filter(({ cell }) => !query.includes(cell)), { ...at, fill: "#b5b5b5" }),
      Plot.barY(bars.filter(({ cell }) => query.includes(cell)), { ...at, fill: COLOURS.blue }),
      frame(),
    ],
    options: {
      ...axes({ label: "Cell", grid: false, domain: bars.map(({ cell }) => cell) }, {
        label: "Posterior",
        domain: [0, 1],
        ticks: 2,
        labelOffset: 46,
      }),
      height: 140,
      marginLeft: 52,
    },
    legend: [],
  };
}

/** The loss in the first row that has all the wanted values. */
export function lossAt(table: DataFrame, wanted: Readonly<Record<string, unknown>>): number {
  return where(toRows<LossRow>(table), wanted)[0]!.mse;
}
