// Percentiles of the gain loss, from a histogram. Histograms add up, so chunks and shards need not keep their trials.
import { sum } from "../math/sequences.ts";
import { Z95 } from "../math/statistics.ts";

/** The bins are even in the logarithm of the loss in dB. Each is 0.54% wide, which bounds a percentile's error. */
const BINS_AN_OCTAVE = 128;
/** Bin 0 holds the losses under this many dB, which count as none. */
const LEAST_LOSS_DB = 2 ** -14;
/** More digits would only show the order in which weights were added. */
const DIGITS = 5;

type Bins = Record<number, number>;

/** The trials in each bin that holds any. */
export interface Histogram {
  /** Σw. */
  readonly weights: Bins;
  /** Σw² − Σw, which is empty under plain sampling. */
  readonly excess: Bins;
}

export function emptyHistogram(): Histogram {
  return { weights: {}, excess: {} };
}

export function addLoss({ weights, excess }: Histogram, lossDb: number, weight: number): void {
  if (Number.isNaN(lossDb)) return;
  const bin = lossDb < LEAST_LOSS_DB ? 0 : 1 + Math.floor(BINS_AN_OCTAVE * Math.log2(lossDb / LEAST_LOSS_DB));
  weights[bin] = (weights[bin] ?? 0) + weight;
  if (weight !== 1) excess[bin] = (excess[bin] ?? 0) + weight * weight - weight;
}

export function addHistograms(a: Histogram, b: Histogram): Histogram {
  return { weights: addBins(a.weights, b.weights), excess: addBins(a.excess, b.excess) };
}

function addBins(a: Bins, b: Bins): Bins {
  const total = { ...a };
  for (const [key, weight] of Object.entries(b)) {
    const bin = Number(key);
    total[bin] = (total[bin] ?? 0) + weight;
  }
  return total;
}

/** A percentile in dB, with its 95% interval. `high` is null if the trials are too few to bound it. */
export interface Percentile {
  readonly value: number;
  readonly low: number;
  readonly high: number | null;
}

/**
 * The loss that the `share` p of the trials' weight W does not exceed. Undefined if the histogram is empty.
 * The interval is Woodruff's: the share below the true percentile has the variance Σw²·(1[below] − p)² / W², and the
 * percentiles at the ends of that share's interval are the ends of this one.
 */
export function percentileOf({ weights, excess }: Histogram, share: number): Percentile | undefined {
  // Whole numbers as keys come in rising order.
  const bins = Object.keys(weights).map(Number);
  const total = sum(Object.values(weights));
  if (!(total > 0)) return undefined;

  /** Where the running weight reaches this share: the bin, plus the part of it that is needed. */
  const positionOf = (wanted: number): number => {
    let left = Math.max(0, wanted) * total;
    for (const bin of bins) {
      const weight = weights[bin]!;
      if (weight > 0 && left <= weight) return bin + left / weight;
      left -= weight;
    }
    return bins.at(-1)! + 1;
  };
  const position = positionOf(share);
  const squaresOf = (bin: number): number => weights[bin]! + (excess[bin] ?? 0);
  const squares = sum(bins.map(squaresOf));
  const squaresBelow = sum(bins.map((bin) => squaresOf(bin) * Math.min(1, Math.max(0, position - bin))));
  const variance = (1 - share) ** 2 * squaresBelow + share ** 2 * (squares - squaresBelow);
  // The share moves in steps of one trial, and half a step is added for that.
  const halfStep = squares / total / 2;
  const reach = (Z95 * Math.sqrt(variance) + halfStep) / total;
  return {
    value: lossAt(position),
    low: share - reach > 0 ? lossAt(positionOf(share - reach)) : 0,
    high: share + reach < 1 ? lossAt(positionOf(share + reach)) : null,
  };
}

function lossAt(position: number): number {
  if (position <= 1) return 0;
  const lossDb = LEAST_LOSS_DB * 2 ** ((position - 1) / BINS_AN_OCTAVE);
  return Number(lossDb.toPrecision(DIGITS));
}
