// The numbers of one moment of a trial, in words.
import { trueAngle, trueElevation } from "../plot/trace_chart.ts";
import { type Scene, signed } from "./picture/scene.ts";

/** On a panel: the azimuth, and then the elevation. */
function direction(azimuth: number, elevation?: number): string {
  const across = `${signed(azimuth, 2)}°`;
  return elevation === undefined ? across : `(${across}, ${signed(elevation, 2)}°)`;
}

export function readout({ trace, pilot, isSecret }: Scene, trial: number): string {
  if (isSecret) return `Trial ${trial}`;
  const step = trace.steps[pilot - 1], angle = trueAngle(trace, pilot || 1);
  const elevation = trace.elevation && trueElevation(trace, pilot || 1);
  const truth = `Trial ${trial}: true angle ${direction(angle, elevation)}`;
  if (!step) return truth;
  const error = Math.hypot(step.estimate - angle, elevation === undefined ? 0 : step.estimateElevation! - elevation);
  return `${truth}, estimate ${direction(step.estimate, step.estimateElevation)}, ${error.toFixed(2)}° off`;
}
