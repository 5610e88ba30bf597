/**
 * What the notebooks call beside the library: named results, exercises, and a few conveniences.
 *
 * @module
 */

export { sum } from "../engine/math/sequences.ts";
export { examplePath, loadTensorflow } from "./materials.ts";
export { check } from "./exercise.ts";
export { heldFixed } from "../plot/held_fixed.ts";
export { help } from "./help.ts";
export { figure, keep, keepFile } from "./results.ts";
export { say, show } from "./show.ts";
export { stored } from "./stored.ts";
export { withInterval } from "./intervals.ts";
