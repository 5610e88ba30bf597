// One alignment, recorded pilot by pilot.
import type { TraceStep } from "../align/aligner.ts";
import { toDegrees } from "../math/units.ts";
import { methodName } from "../scenario/scenario.ts";
import { alignerOf, type Setup } from "../scenario/setup.ts";
import { Simulator } from "./simulator.ts";

/** One recorded alignment, beside the truth that the aligner never saw. Angles are in degrees. */
export interface Trace {
  readonly method: string;
  readonly snr: number;
  readonly range: readonly [number, number];
  /** The sector centres, which each step's `posterior` follows. */
  readonly centres: readonly number[];
  /** The subsector midpoints, which each step's `pattern` follows. */
  readonly angles: readonly number[];
  readonly angle: number;
  readonly estimate: number;
  readonly steps: readonly TraceStep[];
}

/** `trial` counts from 1. */
export async function recordTrial(setup: Setup, trial: number): Promise<Trace> {
  const aligner = await alignerOf(setup, true), { centres, angles } = aligner.receiver.grid;
  const { angle, estimate } = new Simulator(setup, aligner).run(trial - 1);
  return {
    method: methodName(setup.scenario),
    snr: setup.scenario.snr,
    range: setup.scenario.range,
    centres: Array.from(centres, toDegrees),
    angles: Array.from(angles, toDegrees),
    angle: toDegrees(angle),
    estimate: toDegrees(estimate),
    steps: aligner.trace,
  };
}
