// Where a codebook's beams point, as far as their order tells: along a line, or in rows of one width.
import { greatestCommonDivisor, maxBy, mean, midpoints, span, sum } from "../math/sequences.ts";
import { type Readings, strongest } from "./readings.ts";
import { evenSample } from "./row_samples.ts";

export interface Layout {
  readonly beams: number;
  /** The beams in one row. A line has them all. */
  readonly width: number;
}

/** Powers further under a row's best than this are sidelobes or noise, and say nothing of where a beam points. */
const DEPTH_DB = 25;
/** Rows show if beams one row apart differ by under these shares of what those a column aside do, and any two do. */
const DIP = { sides: 0.9, all: 0.8 };
/** Rows also show if each one's end differs from the next one's start this many times more than neighbours do. */
const SEAM = 2;
/** The rows of readings from which a layout is judged. */
const SAMPLED_ROWS = 200;
/** The largest stride through the columns that is tried for a lattice. */
const LARGEST_STRIDE = 16;

/** The layout that the readings show. On a plane, beams a row apart hear nearly the same, and rows end in a jump. */
export function layoutOf(rows: Readings): Layout {
  const beams = rows[0]!.length;
  // For each lag, the sum and the number of the differences in dB between beams so far apart.
  const totals = new Float64Array(beams);
  const counts = new Float64Array(beams);
  // For each beam, the sum of its differences from the next.
  const jumps = new Float64Array(beams - 1);
  for (const row of evenSample(rows, SAMPLED_ROWS)) {
    const least = row[strongest(row)]! - DEPTH_DB;
    const powers = row.map((db) => Math.max(db, least));
    for (let lag = 1; lag < beams; lag++) {
      let total = totals[lag]!;
      let count = 0;
      for (let j = lag; j < beams; j++) {
        const distance = Math.abs(powers[j]! - powers[j - lag]!);
        if (Number.isNaN(distance)) continue;
        total += distance;
        count++;
        if (lag === 1) jumps[j - 1]! += distance;
      }
      totals[lag] = total;
      counts[lag]! += count;
    }
  }
  const apart = totals.map((total, lag) => total / counts[lag]!);
  const usual = sum(totals) / sum(counts);
  const dip = (width: number): number => apart[width]! / Math.min(apart[width - 1]!, apart[width + 1]!);
  const hasSeams = (width: number): boolean => {
    const seams = jumps.filter((_, j) => (j + 1) % width === 0);
    const inner = jumps.filter((_, j) => (j + 1) % width !== 0);
    return seams.length > 1 && Math.min(...seams) > SEAM * mean(inner);
  };
  const hasDip = (width: number): boolean => dip(width) < DIP.sides && apart[width]! < DIP.all * usual;
  const divisors = span(2, Math.floor(beams / 2) + 1).filter((width) => beams % width === 0);
  const widths = divisors.filter((width) => hasDip(width) || hasSeams(width));
  return { beams, width: widths.length > 0 ? maxBy(widths, (width) => -apart[width]!) : beams };
}

/** The rows and the columns from one beam to another. */
export function stepBetween({ width }: Layout, from: number, to: number): [rows: number, columns: number] {
  return [Math.floor(to / width) - Math.floor(from / width), to % width - from % width];
}

export function distanceBetween(layout: Layout, from: number, to: number): number {
  return Math.hypot(...stepBetween(layout, from, to));
}

/** All beams, by their distance from one. */
export function around(layout: Layout, centre: number): number[] {
  const distances = span(0, layout.beams).map((beam) => distanceBetween(layout, centre, beam));
  return span(0, layout.beams).sort((a, b) => distances[a]! - distances[b]!);
}

/**
 * Evenly spaced beams, as many as `wanted`. On a plane they form a lattice that steps through the rows and the columns
 * alike, and of its mirror images it is the one with the highest `score`.
 */
export function evenlySpaced(layout: Layout, wanted: number, score: (beams: number[]) => number = () => 0): number[] {
  const { beams, width } = layout;
  const count = Math.min(wanted, beams);
  const along = (length: number): number[] => Array.from(midpoints(0, length, count), Math.floor);
  if (width === beams) return along(beams);
  const rows = along(beams / width);
  const columns = along(width);
  const strides = span(1, Math.min(count, LARGEST_STRIDE) + 1).filter((stride) =>
    greatestCommonDivisor(count, stride) === 1
  );
  const lattices = strides.map((stride) => {
    const taken = new Set<number>();
    rows.forEach((row, i) => {
      const beam = row * width + columns[(i * stride + (stride >> 1)) % count]!;
      taken.add(taken.has(beam) ? around(layout, beam).find((other) => !taken.has(other))! : beam);
    });
    return [...taken];
  });
  // The mean squared distance from a beam to the nearest probe.
  const gap = (lattice: number[]): number =>
    mean(span(0, beams).map((beam) => Math.min(...lattice.map((probe) => distanceBetween(layout, beam, probe))) ** 2));
  const gaps = lattices.map(gap);
  const lattice = lattices[gaps.indexOf(Math.min(...gaps))]!;
  const mirrored = lattice.map((beam) => beam + width - 1 - 2 * (beam % width));
  const halfTurned = (each: number[]): number[] => each.map((beam) => beams - 1 - beam);
  return maxBy([lattice, halfTurned(lattice), mirrored, halfTurned(mirrored)], score);
}
