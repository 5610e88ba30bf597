/**
 * All that is about one paper: Chunsong Sun and Lin Zhou, "Adaptive Beam Alignment using Noisy Twenty Questions
 * Estimation with Trained Questioner". Its claims, the studies and drawings behind its figures, and its benchmarks.
 *
 * @module
 */
export { claims } from "./claims/report.ts";
export { loopChart, polarChart, sectorChart } from "./diagrams.ts";
export { architectureTable } from "./networks/architectures.ts";
export { WEIGHTS } from "./networks/readings.ts";
export { storedBeams, storedCurves, storedStudy, storedSweep } from "./networks/tables.ts";
export { wavefrontChart } from "./wavefront_chart.ts";
export {
  publishedBothEnds,
  publishedLoss,
  publishedMissRate,
  publishedThreePaths,
  SOHRABI_SETTING,
} from "./published.ts";
export { querySizeChart } from "./query_size_chart.ts";
export { against, gainInDb } from "./studies/comparison.ts";
export { learningCurve } from "./studies/learning_curve.ts";
export { beamTable, errorRegions, nuSpectrum, peakWidths } from "./studies/peaks.ts";
export { querySizeStudy } from "./studies/query_size.ts";
export { runTimes } from "./studies/run_time.ts";
