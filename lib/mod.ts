/**
 * Beam alignment by noisy twenty questions. Angles are in degrees, sectors count from 1, and the MSE is in rad².
 * What this module and the subpaths `notebook` and `paper` export keeps working in later releases; the other files
 * under `lib` may change.
 *
 * @module
 */
export { InputError, type Warn } from "./engine/support/errors.ts";
export type { Bound, Reading } from "./engine/filters/sample.ts";
export { type Complex, type ComplexVector, inner, minus, plus, polar, power, times } from "./engine/math/complex.ts";
export { steps } from "./engine/math/sequences.ts";
export { awgnChannel, bscChannel, type Channel } from "./engine/search/channels.ts";
export { noiseVariance } from "./engine/channel/fading.ts";
export type { Place } from "./engine/beams/places.ts";
export type { Aligner, RadioAligner } from "./engine/align/aligner.ts";
export type { TraceStep } from "./engine/align/trace_step.ts";
export type { CustomMethod, Evidence, Hypothesis, MethodParts, Question } from "./engine/methods/custom.ts";
export type { MethodName } from "./engine/methods/table.ts";
export type { Assessment } from "./engine/align/assessment.ts";
export type { Selector } from "./engine/select/selector.ts";
export type { Scenario, Sweep } from "./engine/scenario/scenario.ts";
export type { BeamReport } from "./engine/simulate/beam_report.ts";
export type { Trace } from "./engine/simulate/trace.ts";
export type { KnownScenario } from "./sweep/blind.ts";
export type { Batch } from "./sweep/judge.ts";
export type { RunOptions } from "./sweep/settings.ts";
export type { QuestionOptions } from "./sweep/study.ts";
export type { Versus } from "./sweep/versus.ts";
export type { Chart, Figure } from "./plot/chart.ts";
export { saveChart } from "./plot/export.ts";
export type { Drawing } from "./plot/figure.ts";
export { lossChart, type LossChartOptions } from "./plot/loss_chart.ts";
export { replayHtml } from "./plot/replay.ts";
export { selectionChart } from "./plot/selection_chart.ts";
export { spectrumChart, type SpectrumOptions } from "./plot/spectrum_chart.ts";
export { methodLabel } from "./plot/theme.ts";
export { trackChart, type TrackOptions } from "./plot/track_chart.ts";
export { traceChart } from "./plot/trace_chart.ts";
export { type AlignerOptions, createAligner } from "./api/aligner.ts";
export { designBeam, traceTrial } from "./api/inspect.ts";
export { createJudge, type Judge, type JudgeOptions } from "./api/judge.ts";
export { createSelector, selectBeams, type SelectOptions, type SelectorOptions } from "./api/select.ts";
export { type RaceOptions, raceSearches } from "./api/race.ts";
export type { TrainOptions } from "./api/training/plan.ts";
export { type RandomSource, randomSource, steeringVector } from "./api/signals.ts";
export { readScenarios, readTable, writeTable } from "./api/storage.ts";
export { bestNetRates, sweep, sweepTrials, writeTrials } from "./api/sweep.ts";
export { train } from "./api/train.ts";
export { show, type ShowOptions } from "./notebook/show.ts";
