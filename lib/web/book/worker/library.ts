// As much of the three public modules as runs in a browser. It is the library's own code, but for the few functions here.
import type { DataFrame } from "nodejs-polars";
import { createAligner } from "../../../api/aligner.ts";
import { designBeam, traceTrial } from "../../../api/inspect.ts";
import { raceSearches } from "../../../api/race.ts";
import { randomSource, steeringVector } from "../../../api/signals.ts";
import { noiseVariance } from "../../../engine/channel/fading.ts";
import { inner, minus, plus, polar, power, times } from "../../../engine/math/complex.ts";
import { steps, sum } from "../../../engine/math/sequences.ts";
import { EMPTY_TALLY, runChunk } from "../../../engine/results/tally.ts";
import { buildExperiment } from "../../../engine/scenario/build.ts";
import { trialsToRun } from "../../../engine/scenario/plan.ts";
import type { Sweep } from "../../../engine/scenario/scenario.ts";
import { expand } from "../../../engine/scenario/validate.ts";
import { awgnChannel, bscChannel } from "../../../engine/search/channels.ts";
import { trialRunner } from "../../../engine/simulate/runner.ts";
import { escapeMarkup } from "../../../engine/support/markup.ts";
import { Loader } from "../../../inputs/loader.ts";
import { check } from "../../../notebook/exercise.ts";
import { help } from "../../../notebook/help.ts";
import { say, show } from "../../../notebook/show.ts";
import { loopChart, polarChart, sectorChart } from "../../../paper/diagrams.ts";
import { beamTable } from "../../../paper/studies/peaks.ts";
import { querySizeStudy } from "../../../paper/studies/query_size.ts";
import { wavefrontChart } from "../../../paper/wavefront_chart.ts";
import type { Drawing } from "../../../plot/figure.ts";
import { heldFixed } from "../../../plot/held_fixed.ts";
import { lossChart } from "../../../plot/loss_chart.ts";
import { spectrumChart } from "../../../plot/spectrum_chart.ts";
import { methodLabel } from "../../../plot/theme.ts";
import { traceChart } from "../../../plot/trace_chart.ts";
import { summaryRows } from "../../../sweep/result_rows.ts";
import { asModule, postOutput, toFrame } from "./stand_ins.ts";

/** On this one thread, and with no cache. */
async function sweep(scenarios: Sweep | readonly Sweep[]): Promise<DataFrame> {
  const setups = await new Loader().loadAll(expand(scenarios)), tallies = [];
  for (const setup of setups) {
    const end = trialsToRun(setup);
    tallies.push(
      end > 0 ? runChunk(await trialRunner(buildExperiment(setup)), { start: 0, end, done: EMPTY_TALLY }) : EMPTY_TALLY,
    );
  }
  return toFrame(summaryRows(setups, tallies));
}

async function figure(_name: string, caption: string, drawing: Drawing): Promise<void> {
  await show(drawing);
  postOutput({ kind: "html", content: `<p><i>${escapeMarkup(caption)}</i></p>` });
}

export const lib = asModule("lib", {
  ...{ inner, minus, plus, polar, power, times, steps, randomSource, steeringVector, noiseVariance },
  ...{ awgnChannel, bscChannel, raceSearches, createAligner, designBeam, traceTrial, sweep },
  ...{ lossChart, spectrumChart, traceChart, methodLabel, show },
});
export const paper = asModule("paper", {
  loopChart,
  polarChart,
  sectorChart,
  wavefrontChart,
  beamTable,
  querySizeStudy,
});
export const notebook = asModule("notebook", { check, figure, heldFixed, help, say, show, sum });
