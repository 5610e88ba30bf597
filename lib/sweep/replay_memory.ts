// A calibration grows with the square of the beams, to 150 MB at 2,000. So the workers read one copy of it.
import { sum } from "../engine/math/sequences.ts";
import type { Calibration } from "../engine/select/calibration.ts";

function sharedRows(rows: readonly Float64Array[]): Float64Array[] {
  const all = new Float64Array(new SharedArrayBuffer(sum(rows.map(({ byteLength }) => byteLength))));
  let end = 0;
  return rows.map((row) => {
    all.set(row, end);
    return all.subarray(end, end += row.length);
  });
}

export function inSharedMemory(calibration: Calibration): Calibration {
  const { places, motion, examples } = calibration, powers = sharedRows(examples.map(({ powers }) => powers));
  const means = sharedRows(places.map(({ means }) => means)),
    variances = sharedRows(places.map(({ variances }) => variances));
  return {
    ...calibration,
    places: places.map((place, i) => ({ ...place, means: means[i]!, variances: variances[i]! })),
    motion: { ...motion, moves: sharedRows(motion.moves) },
    examples: examples.map((example, i) => ({ ...example, powers: powers[i]! })),
  };
}
