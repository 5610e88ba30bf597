import { span, sum } from "../math/sequences.ts";
import { type MotionModel, motionModelOf, RECOVERY } from "./motion_model.ts";
import type { Axis } from "../beams/space.ts";

/**
 * A step along each row of cells, and then along each column. Each row learns the drift by itself.
 * `places` has the hypothesis of each cell, row after row. `motion` and `drift` are in radians.
 */
export function skyMotionModel(
  [across, up]: readonly [Axis, Axis],
  places: Int32Array,
  motion: number,
  drift: number,
): MotionModel {
  const alongRows = span(0, up.cells).map(() => motionModelOf(across.cells, motion / across.step, drift / across.step));
  const alongColumn = motionModelOf(up.cells, motion / up.step, 0), out = new Float64Array(places.length);
  const row = new Float64Array(across.cells), column = new Float64Array(up.cells);
  const spreadLine = (motionModel: MotionModel, line: Float64Array, first: number, stride: number): void => {
    for (let i = 0; i < line.length; i++) line[i] = out[places[first + i * stride]!]!;
    const mass = sum(line);
    if (mass < RECOVERY ** 2) return;
    for (let i = 0; i < line.length; i++) line[i]! /= mass;
    const spread = motionModel.predict(line);
    for (let i = 0; i < line.length; i++) out[places[first + i * stride]!] = mass * spread[i]!;
  };
  return {
    reset: () => alongRows.forEach((each) => each.reset()),
    predict(probabilities: ArrayLike<number>): Float64Array {
      out.set(probabilities);
      alongRows.forEach((motionModel, i) => spreadLine(motionModel, row, i * across.cells, 1));
      for (let i = 0; i < across.cells; i++) spreadLine(alongColumn, column, i, across.cells);
      for (let i = 0; i < out.length; i++) out[i] = (1 - RECOVERY) * out[i]! + RECOVERY / out.length;
      return out;
    },
  };
}
