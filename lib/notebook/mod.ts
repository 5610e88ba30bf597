/**
 * What the notebooks call beside the library: named results, exercises, and a few conveniences.
 *
 * @module
 */
export { formatNumber as digits } from "../io/markup.ts";
export { sum } from "../math/sequences.ts";
export { examplePath, loadTensorflow } from "./materials.ts";
export { check } from "./exercise.ts";
export { figure, keep, keepFile } from "./results.ts";
export { show } from "./show.ts";
export { stored } from "./stored.ts";
