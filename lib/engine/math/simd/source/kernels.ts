// AssemblyScript; `deno task kernels` compiles it to ../compiled.ts. Arguments of type usize are byte addresses or byte
// counts, and `from` and `to` bound a stretch of a vector in bytes. Relaxed SIMD is not used, so every processor gives
// the same bits. Each kernel has a plain form, which its test holds it to.
export { addRows, combineBatch, combineRows, combineRowsComplex, rectify } from "./matrix.ts";
export { unfold } from "./mirror.ts";
export { interpolate, spread, transform } from "./fourier.ts";
export { softmax, subtractDistance, sumSteps } from "./posterior.ts";
export { meanAngle, weightedTerms } from "./moments.ts";
export { expectedPower, kalmanStep, plugIn } from "./gains.ts";
export { addTabulated, histogram, magnitudes, scaleWithMoments } from "./bits.ts";
export { addLevelMoments, gainsAndBlurs, riceStep, scaleAndAdd, sumBands } from "./levels.ts";
export { addColumns, addPilot, explainAway, quantile, scorePath, weighGains } from "./paths.ts";
export { accumulate, addOuters, raise, weighConjugate } from "./paths.ts";
export { evaluateRow, sumRowPowers } from "./polynomials.ts";
export { readingSums, rootSums } from "./acquisition.ts";
export { adamStep, multiply, multiplyScratch } from "./training.ts";
