// Where a codebook's beams point, as far as their order tells: along a line, or in rows of one width.
import { maxBy, mean, midpoints, span, sum } from "../math/sequences.ts";
import { type Readings, strongest } from "./readings.ts";
import { evenSample } from "./row_samples.ts";

export interface Layout {
  readonly beams: number;
  /** The beams in one row. A line has them all. */
  readonly width: number;
}

/** Powers further under a row's best than this are sidelobes or noise, and say nothing of where a beam points. */
const DEPTH_DB = 25;
/** Beams one row apart must be this much more alike than those a column to either side, and than any two. */
const DIP = { sides: 0.9, all: 0.8 };
/** Or each row's end must be this much less like the next row's start than neighbours in a row are like each other. */
const SEAM = 2;

/** In a planar codebook, beams a whole row apart hear nearly the same, and there is a jump from each row to the next. */
export function layoutOf(rows: Readings): Layout {
  const beams = rows[0]!.length, totals = new Float64Array(beams), counts = new Float64Array(beams);
  const jumps = new Float64Array(beams - 1);
  for (const row of evenSample(rows, 200)) {
    const least = row[strongest(row)]! - DEPTH_DB, powers = row.map((db) => Math.max(db, least));
    for (let lag = 1; lag < beams; lag++) {
      let total = totals[lag]!, count = 0;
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
  const apart = totals.map((total, lag) => total / counts[lag]!), usual = sum(totals) / sum(counts);
  const dip = (width: number): number => apart[width]! / Math.min(apart[width - 1]!, apart[width + 1]!);
  const hasSeams = (width: number): boolean => {
    const [seams, inner] = [true, false].map((isSeam) => jumps.filter((_, j) => ((j + 1) % width === 0) === isSeam));
    return seams!.length > 1 && Math.min(...seams!) > SEAM * mean(inner!);
  };
  const widths = span(2, beams / 2 + 0.5).filter((width) =>
    beams % width === 0 && ((dip(width) < DIP.sides && apart[width]! < DIP.all * usual) || hasSeams(width))
  );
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
 * So many evenly spaced beams. On a plane they form a lattice that steps through the rows and the columns alike, and of
 * its mirror images it is the one with the highest `score`.
 */
export function evenlySpaced(layout: Layout, wanted: number, score: (beams: number[]) => number = () => 0): number[] {
  const { beams, width } = layout,
    count = Math.min(wanted, beams),
    along = (length: number): number[] => Array.from(midpoints(0, length, count), Math.floor);
  if (width === beams) return along(beams);
  const rows = along(beams / width), columns = along(width);
  const divisor = (a: number, b: number): number => b === 0 ? a : divisor(b, a % b);
  const strides = span(1, Math.min(count, 16) + 1).filter((stride) => divisor(count, stride) === 1);
  const lattices = strides.map((stride) => {
    const taken = new Set<number>();
    rows.forEach((row, i) => {
      const beam = row * width + columns[(i * stride + (stride >> 1)) % count]!;
      taken.add(taken.has(beam) ? around(layout, beam).find((other) => !taken.has(other))! : beam);
    });
    return [...taken];
  });
  const gap = (lattice: number[]): number =>
    mean(span(0, beams).map((beam) => Math.min(...lattice.map((probe) => distanceBetween(layout, beam, probe))) ** 2));
  const gaps = lattices.map(gap);
  const lattice = lattices[gaps.indexOf(Math.min(...gaps))]!,
    across = lattice.map((beam) => beam + width - 1 - 2 * (beam % width));
  return maxBy([lattice, across].flatMap((each) => [each, each.map((beam) => beams - 1 - beam)]), score);
}
