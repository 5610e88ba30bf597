import type { DataFrame } from "nodejs-polars";
import { beamDesigner, type BeamReport, reportBeam, setupOf } from "../experiment/inspect.ts";
import type { Scenario } from "../experiment/scenario.ts";
import { curveTable } from "../experiment/train.ts";
import { planTraining, runTraining, type TrainOptions } from "../experiment/training.ts";
import { liveDisplay } from "../io/jupyter.ts";
import { toSvg } from "../plot/render.ts";
import { spectrumChart } from "../plot/spectrum_chart.ts";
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
