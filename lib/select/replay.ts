// Plays the twenty questions on rows that were measured in full, and scores the beam that is named.
import type { Row } from "../io/rows.ts";
import { clamp, mean, midpoints } from "../math/sequences.ts";
import { estimateMean, quantile, Z95 } from "../math/statistics.ts";
import type { Calibration } from "./calibration.ts";
import { type Readings, strongest, type Survey } from "./readings.ts";
import { BayesianSelector, type Probing } from "./selector.ts";

export type SelectMethod = Probing | "sweep";

/** For each count of pilots, the beam that is named at each row, from 0. `pause` is awaited between rows. */
export async function namedBeams(
  method: SelectMethod,
  calibration: Calibration,
  { beams, probes = beams }: Survey,
  pilots: readonly number[],
  pause: () => Promise<void>,
): Promise<number[][]> {
  if (method === "sweep") return pilots.map((count) => beams.map((row) => swept(row, count)));
  const selector = new BayesianSelector(calibration, method, Math.max(...pilots)),
    named = pilots.map((): number[] => []);
  for (const row of probes) {
    await pause();
    selector.reset();
    while (!selector.done) {
      const reading = row[selector.nextProbe() - 1]!;
      selector.observePower(Number.isNaN(reading) ? null : reading);
      pilots.forEach((count, i) => count === selector.pilotsUsed && named[i]!.push(selector.best() - 1));
    }
  }
  return named;
}

/** The strongest of `pilots` evenly spaced beams. */
function swept(row: Float64Array, pilots: number): number {
  const count = Math.min(pilots, row.length), probed = Array.from(midpoints(0, row.length, count), Math.floor);
  return probed[Math.max(0, strongest(probed.map((beam) => row[beam]!)))]!;
}

/**
 * How often the best beam is named, and the gain that is lost, with 95% intervals: Wilson's for the share, the normal
 * one for the mean, and order statistics for the 90th percentile.
 */
export function scoreBeams(beams: Readings, named: readonly number[]): Row {
  const count = beams.length,
    losses = beams.map((row, i) => {
      const power = row[named[i]!]!, best = row[strongest(row)]!;
      // A beam with no reading counts as the weakest that has one.
      const loss = best - (Number.isFinite(power) ? power : Math.min(...row.filter(Number.isFinite)));
      return { isBest: power === best, loss };
    });
  const top1 = mean(losses.map(({ isBest }) => Number(isBest))), z2 = Z95 ** 2 / count;
  const wilson = (side: number): number =>
    clamp((top1 + z2 / 2 + side * Math.sqrt(z2 * top1 * (1 - top1) + z2 * z2 / 4)) / (1 + z2), 0, 1);
  const lost = losses.map(({ loss }) => loss), { mean: loss, se } = estimateMean(lost);
  const p90 = (side: number): number => quantile(lost, clamp(0.9 + side * Math.sqrt(0.09 * z2), 0, 1));
  return {
    top1,
    top1_low: wilson(-1),
    top1_high: wilson(1),
    gain_loss_db: loss,
    gain_loss_db_low: Math.max(0, loss - Z95 * se),
    gain_loss_db_high: loss + Z95 * se,
    gain_loss_p90_db: p90(0),
    gain_loss_p90_db_low: p90(-1),
    gain_loss_p90_db_high: p90(1),
  };
}
