// What a slot of time does to a posterior over a grid: a step along each axis in turn, and a drift along the first.
import { span, sum } from "../math/sequences.ts";
import { type Grid, stridesOf } from "./grid.ts";
import { type MotionModel, motionModelOf, RECOVERY } from "./motion_model.ts";

/** The cells first, first + stride, … along one axis, with the model that moves their probability. */
interface Row {
  readonly first: number;
  readonly stride: number;
  readonly model: MotionModel;
  readonly scratch: Float64Array;
}

/** `motion` is the rms step along each axis, and `drift` the largest steady one, both in the axes' unit. */
export function motionOver(grid: Grid, motion: number, drift: number): MotionModel {
  if (grid.axes.length === 1) return motionAlong(grid, 0, motion, drift);
  const { places } = grid;
  const rows = grid.axes.flatMap((_, axis) => rowsAlong(grid, axis, motion, drift));
  const out = new Float64Array(grid.count);

  function spread({ first, stride, model, scratch }: Row): void {
    for (let i = 0; i < scratch.length; i++) scratch[i] = out[places[first + i * stride]!]!;
    const mass = sum(scratch);
    if (mass < RECOVERY ** 2) return;
    for (let i = 0; i < scratch.length; i++) scratch[i]! /= mass;
    const moved = model.predict(scratch);
    for (let i = 0; i < scratch.length; i++) out[places[first + i * stride]!] = mass * moved[i]!;
  }

  return {
    reset: () => rows.forEach(({ model }) => model.reset()),
    predict(probabilities: ArrayLike<number>): Float64Array {
      out.set(probabilities);
      rows.forEach(spread);
      for (let i = 0; i < out.length; i++) out[i] = (1 - RECOVERY) * out[i]! + RECOVERY / out.length;
      return out;
    },
  };
}

function motionAlong(grid: Grid, axis: number, motion: number, drift: number): MotionModel {
  const { low, high, cells } = grid.axes[axis]!;
  const width = (high - low) / cells;
  return motionModelOf(cells, motion / width, drift / width);
}

/** Each row along the first axis learns the drift by itself. Rows along another axis have none, and share one model. */
function rowsAlong(grid: Grid, axis: number, motion: number, drift: number): Row[] {
  const { cells } = grid.axes[axis]!;
  const stride = stridesOf(grid.axes.map((each) => each.cells))[axis]!;
  const shared = axis > 0 ? motionAlong(grid, axis, motion, 0) : undefined;
  const scratch = new Float64Array(cells);
  const firsts = span(0, grid.count).filter((cell) => Math.floor(cell / stride) % cells === 0);
  return firsts.map((first) => ({ first, stride, scratch, model: shared ?? motionAlong(grid, axis, motion, drift) }));
}
