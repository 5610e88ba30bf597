// A channel that changes over the band and with time. At the time t, and at the offset f from the carrier,
//
//   h(t, f) = Σ αₗ · exp(j2π·(νₗ·t − f·τₗ)) · a(θₗ, f).
//
// The band is cut into subbands so narrow that a(θ, f) is constant in each, and within one the mean over the delays is
// in closed form. Delays count from the strongest path's, to which the receiver is synchronised. With an array at the
// other end too, αₗ holds that end's response. Times are in µs, and frequencies in MHz.
import type { Side } from "../align/schedule.ts";
import type { AntennaArray } from "../channel/array.ts";
import type { Direction } from "../channel/direction.ts";
import { type Complex, type ComplexVector, multiplyEach, power, zeros } from "../math/complex.ts";
import { phasorOfTurns } from "../math/phasors.ts";
import { goldenStride, maxBy, midpoints, span, sum } from "../math/sequences.ts";
import { vectorOf } from "../math/vectors.ts";
import type { Spread } from "./dispersion.ts";
import type { Band } from "./experiment.ts";
import { PathTable } from "./path_table.ts";

export type SpreadPath = Spread & { readonly gain: Complex };

/** A run of paths with one delay, such as a cluster's rays: those from `from` to `to` − 1. */
interface Tap {
  readonly from: number;
  readonly to: number;
  readonly delay: number;
}

/** A time, and an offset from the carrier with its subband. */
export interface Moment {
  readonly time: number;
  readonly offset: number;
  readonly subband: number;
}

/** A final beam is scored at about this many points of the band and the frame. */
export const SCORED_POINTS = 128;

/** The mean of exp(j2π·x·u) over u from −½ to ½. */
function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** out[l] = exp(j2π·turns(l)) */
function phasors(out: ComplexVector, turns: (path: number) => number): ComplexVector {
  for (let path = 0; path < out.re.length; path++) {
    const { re, im } = phasorOfTurns(1, turns(path) % 1);
    out.re[path] = re;
    out.im[path] = im;
  }
  return out;
}

export class DispersiveChannel {
  /** The middle of each subband. */
  readonly #offsets: readonly number[];
  /** For each end, and each subband. */
  readonly #tables: readonly (readonly PathTable[])[];
  #paths: readonly SpreadPath[] = [];
  #delays: readonly number[] = [];
  #taps: readonly Tap[] = [];
  /** The correlation of two taps over a subband, row after row, and that of each tap with the strongest. */
  #overlaps = new Float64Array(0);
  #inStep: readonly number[] = [];
  /** The end that listens, and for each subband the α·exp(−j2π·f·τ) that it faces. */
  #side: Side = 0;
  #gains: readonly ComplexVector[] = [];
  /** Room for a number for each path, and for each tap. */
  #turns = zeros(0);
  #tapSums = zeros(0);
  readonly #served: ComplexVector[][] = [[], []];

  /** `arrays` holds ours, and the other end's if it has one. */
  constructor(readonly arrays: readonly AntennaArray[], readonly band: Band) {
    const { widthMhz, carrierMhz, subbands } = band;
    this.#offsets = Array.from(midpoints(-widthMhz / 2, widthMhz / 2, subbands));
    this.#tables = arrays.map((array) => this.#offsets.map((offset) => new PathTable(array, 1 + offset / carrierMhz)));
  }

  /** Takes a slot's paths. Each end's `steer` must follow. */
  take(paths: readonly SpreadPath[]): void {
    const { widthMhz, subbands } = this.band;
    const runs = tapsOf(widthMhz > 0 ? paths.map(({ delay }) => delay) : paths.map(() => 0));
    const powerOf = ({ from, to }: Tap): number => sum(paths.slice(from, to).map(({ gain }) => power(gain)));
    const strongest = maxBy(runs, powerOf).delay;
    const taps = runs.map((tap) => ({ ...tap, delay: tap.delay - strongest }));
    const width = widthMhz / subbands;
    this.#paths = paths;
    this.#taps = taps;
    this.#delays = taps.flatMap(({ from, to, delay }) => new Array<number>(to - from).fill(delay));
    this.#inStep = taps.map(({ delay }) => sinc(width * delay));
    this.#overlaps = new Float64Array(taps.length ** 2);
    for (let row = 1; row < taps.length; row++) {
      for (let column = 0; column < row; column++) {
        this.#overlaps[row * taps.length + column] = sinc(width * (taps[row]!.delay - taps[column]!.delay));
      }
    }
    this.#turns = zeros(paths.length);
    this.#tapSums = zeros(taps.length);
    this.hold(0);
  }

  /** Where an end hears each path from. */
  steer(side: Side, directions: readonly Direction[]): void {
    for (const table of this.#tables[side]!) table.steer(directions);
  }

  /** `side` is to listen, while the other end holds this beam if it has an array. */
  hold(side: Side, beam?: ComplexVector): void {
    this.#side = side;
    this.#gains = this.#offsets.map((offset, subband) => {
      const delayed = phasors(this.#turns, (path) => -offset * this.#delays[path]!);
      const gains = this.#gainsThrough(side, subband, beam);
      return multiplyEach(gains, delayed, 1, gains);
    });
  }

  /** Each path's α in a subband, as `side` faces it. */
  #gainsThrough(side: Side, subband: number, beam?: ComplexVector): ComplexVector {
    const gains = vectorOf(this.#paths.map(({ gain }) => gain));
    if (!beam) return gains;
    return multiplyEach(gains, this.#tables[1 - side]![subband]!.respond(beam), 1, gains);
  }

  /** The mean of wᴴh over the band, which is the impulse response at the strongest path's delay. */
  tapAt(beam: ComplexVector, time: number): Complex {
    const { subbands } = this.band;
    let re = 0;
    let im = 0;
    this.#turnTo(time);
    for (let subband = 0; subband < subbands; subband++) {
      const sums = this.#sumTaps(beam, subband);
      for (let tap = 0; tap < sums.re.length; tap++) {
        re += this.#inStep[tap]! * sums.re[tap]!;
        im += this.#inStep[tap]! * sums.im[tap]!;
      }
    }
    return { re: re / subbands, im: im / subbands };
  }

  /** The mean of |wᴴh|² over the band. In a subband of the width b, that is Σ xₖ·conj(xₘ)·sinc(b·(τₖ − τₘ)) over its taps. */
  powerAt(beam: ComplexVector, time: number): number {
    const { subbands } = this.band;
    const overlaps = this.#overlaps;
    let total = 0;
    this.#turnTo(time);
    for (let subband = 0; subband < subbands; subband++) {
      const { re, im } = this.#sumTaps(beam, subband);
      for (let row = 0; row < re.length; row++) {
        let othersRe = 0;
        let othersIm = 0;
        for (let column = 0, at = row * re.length; column < row; column++, at++) {
          othersRe += overlaps[at]! * re[column]!;
          othersIm += overlaps[at]! * im[column]!;
        }
        total += re[row]! * (re[row]! + 2 * othersRe) + im[row]! * (im[row]! + 2 * othersIm);
      }
    }
    return Math.max(0, total / subbands);
  }

  #turnTo(time: number): void {
    phasors(this.#turns, (path) => this.#paths[path]!.doppler * time);
  }

  /** What a beam hears of each tap in the middle of a subband, at the time of the last `#turnTo`. */
  #sumTaps(beam: ComplexVector, subband: number): ComplexVector {
    const responses = this.#tables[this.#side]![subband]!.respond(beam);
    const gains = this.#gains[subband]!;
    const turns = this.#turns;
    const sums = this.#tapSums;
    for (let tap = 0; tap < sums.re.length; tap++) {
      const { from, to } = this.#taps[tap]!;
      let re = 0;
      let im = 0;
      for (let path = from; path < to; path++) {
        const gainRe = gains.re[path]! * turns.re[path]! - gains.im[path]! * turns.im[path]!;
        const gainIm = gains.re[path]! * turns.im[path]! + gains.im[path]! * turns.re[path]!;
        re += gainRe * responses.re[path]! - gainIm * responses.im[path]!;
        im += gainRe * responses.im[path]! + gainIm * responses.re[path]!;
      }
      sums.re[tap] = re;
      sums.im[tap] = im;
    }
    return sums;
  }

  /** Points that cover the band and a stretch of time evenly: a lattice, in which no two share a time or a frequency. */
  momentsOver(from: number, to: number, least: number = SCORED_POINTS): Moment[] {
    const { widthMhz, subbands } = this.band;
    const inSubband = Math.ceil(least / subbands);
    const count = inSubband * subbands;
    const stride = goldenStride(count);
    const offsets = midpoints(-widthMhz / 2, widthMhz / 2, count);
    const times = midpoints(from, to, count);
    return span(0, count).map((point) => ({
      time: times[point * stride % count]!,
      offset: offsets[point]!,
      subband: Math.floor(point / inSubband),
    }));
  }

  /** h at these points, as `side` faces it while the other end holds a beam. They last until that side's next call. */
  channelsAt(moments: readonly Moment[], side: Side = 0, beam?: ComplexVector): ComplexVector[] {
    const room = this.#served[side]!;
    const gainsBySubband = new Map<number, ComplexVector>();
    const terms = zeros(this.#paths.length);
    return moments.map(({ time, offset, subband }, point) => {
      const table = this.#tables[side]![subband]!;
      if (!gainsBySubband.has(subband)) gainsBySubband.set(subband, this.#gainsThrough(side, subband, beam));
      phasors(terms, (path) => this.#paths[path]!.doppler * time - offset * this.#delays[path]!);
      multiplyEach(terms, gainsBySubband.get(subband)!, 1, terms);
      table.terms.re.set(terms.re);
      table.terms.im.set(terms.im);
      room[point] = table.combine(room[point]);
      return room[point];
    });
  }
}

function tapsOf(delays: readonly number[]): Tap[] {
  const starts = span(0, delays.length).filter((path) => delays[path] !== delays[path - 1]);
  return starts.map((from, tap) => ({ from, to: starts[tap + 1] ?? delays.length, delay: delays[from]! }));
}
