import type { DataFrame } from "nodejs-polars";
import { beamDesigner, type BeamReport, reportBeam, setupOf } from "../api/inspect.ts";
import { planTraining, runTraining, type TrainOptions } from "../api/recipe.ts";
import { curveTable } from "../api/train.ts";
import { liveDisplay } from "../host/jupyter.ts";
import { toSvg } from "../plot/render.ts";
import { spectrumChart } from "../plot/spectrum_chart.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { chartBundle } from "./show.ts";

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
      await output.update(await chartBundle(toSvg(spectrumChart(beam, { title: `After ${step} steps` }))));
    },
  });
  await output.close();
  return snapshots;
}

/** The learning curve that is stored with the weights that a scenario uses. */
export function learningCurve(scenario: Partial<Scenario>): DataFrame {
  return curveTable(setupOf(scenario).model!);
}
