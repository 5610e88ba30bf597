// The gain of one MSE curve over another: the horizontal distance between them, in dB.
import { Random, STREAM } from "../../engine/math/random.ts";
import { quantile } from "../../engine/math/statistics.ts";

export interface LossRow {
  readonly snr_db: number;
  readonly mse: number;
  readonly mse_se?: number | null;
}

/** In dB, with a 95% interval. */
export interface Gain {
  readonly db: number;
  readonly low: number;
  readonly high: number;
}

const LEVELS = 12;
const RESAMPLES = 1000;
/** An MSE is compared only where its standard error is within this share of it. */
const WELL_MEASURED = 0.25;
/** A curve is too flat for a horizontal distance within these factors of its ends. */
const END_MARGIN = { top: 1.25, bottom: 2 };

/** The SNR at which a curve first falls to `loss`, interpolating the log of the MSE. */
function snrAt(curve: readonly LossRow[], loss: number): number {
  const i = curve.findIndex(({ mse }) => mse <= loss);
  if (i <= 0) return curve.at(i)!.snr_db;
  const above = curve[i - 1]!, below = curve[i]!;
  return above.snr_db + (below.snr_db - above.snr_db) * Math.log(above.mse / loss) / Math.log(above.mse / below.mse);
}

/**
 * The least and the most SNR that `ours` saves over `theirs`, at MSEs that both reach. Undefined if there is none.
 * Intervals come from redrawing each point within its standard error. That ignores the pairing of trials, so they are wide.
 */
export function gainOver(
  ours: readonly LossRow[],
  theirs: readonly LossRow[],
): { least: Gain; most: Gain } | undefined {
  const curves = [ours, theirs].map((curve) => curve.toSorted((a, b) => a.snr_db - b.snr_db));
  const top = Math.min(...curves.map((curve) => curve[0]!.mse / END_MARGIN.top)),
    bottom = Math.max(...curves.map(lowestUsable));
  if (!(bottom < top)) return undefined;
  const levels = Array.from({ length: LEVELS }, (_, i) => top * (bottom / top) ** (i / (LEVELS - 1)));
  const gains = ([a, b]: readonly LossRow[][]): number[] => levels.map((loss) => snrAt(b!, loss) - snrAt(a!, loss));
  const random = new Random(1, 0, STREAM.resampling);
  const redrawn = Array.from(
    { length: RESAMPLES },
    () =>
      gains(
        curves.map((curve) =>
          curve.map(({ snr_db, mse, mse_se }) => ({
            snr_db,
            mse: mse * Math.exp(random.normal() * (mse_se ?? 0) / mse),
          }))
        ),
      ),
  );
  const extreme = (pick: (...values: number[]) => number): Gain => {
    const draws = redrawn.map((draw) => pick(...draw));
    return { db: pick(...gains(curves)), low: quantile(draws, 0.025), high: quantile(draws, 0.975) };
  };
  return { least: extreme(Math.min), most: extreme(Math.max) };
}

function lowestUsable(curve: readonly LossRow[]): number {
  const firstPoor = curve.findIndex(({ mse, mse_se }) => (mse_se ?? 0) > WELL_MEASURED * mse);
  const lowest = (rows: readonly LossRow[]): number => Math.min(...rows.map(({ mse }) => mse));
  return Math.max(END_MARGIN.bottom * lowest(curve), lowest(firstPoor < 0 ? curve : curve.slice(0, firstPoor)));
}

export function describeGain({ db, low, high }: Gain): string {
  return `${db.toFixed(1)} dB [${low.toFixed(1)}, ${high.toFixed(1)}]`;
}

export function describeGains(gains: ReturnType<typeof gainOver>): string {
  return gains ? `${describeGain(gains.least)} to ${describeGain(gains.most)}` : "no common MSE";
}
