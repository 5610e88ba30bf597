/**
 * Beam alignment by noisy twenty questions. Angles are in degrees, sectors count from 1, and the loss is in rad².
 * What this module exports keeps working in later releases; the other files under `lib` may change.
 *
 * @module
 */

export { InputError } from "./io/errors.ts";
export type { Complex, ComplexVector } from "./math/complex.ts";
export { steps } from "./math/sequences.ts";
export { awgnChannel, bscChannel, type Channel } from "./search/channels.ts";
export type { CustomMethod, Hypothesis, Question } from "./beams/custom.ts";
export type { Aligner, TraceStep } from "./align/aligner.ts";
export type { MethodName } from "./align/methods.ts";
export { type BeamReport, createAligner, designBeam, type Trace, traceTrial } from "./api/inspect.ts";
export { type RaceOptions, raceSearches } from "./simulate/race.ts";
export type { RunOptions } from "./sweep/run.ts";
export type { Scenario, Sweep } from "./scenario/scenario.ts";
export { sweep, sweepTrials } from "./api/sweep.ts";
export { readScenarios, readTable, writeTable } from "./api/storage.ts";
export { train } from "./api/train.ts";
export type { TrainOptions } from "./api/recipe.ts";
export type { Chart, Figure } from "./plot/chart.ts";
export { saveChart } from "./plot/export.ts";
export { lossChart, type LossChartOptions } from "./plot/loss_chart.ts";
export { replayHtml } from "./plot/replay.ts";
export { spectrumChart, type SpectrumOptions } from "./plot/spectrum_chart.ts";
export { show } from "./notebook/show.ts";
