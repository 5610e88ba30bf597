// Whether some angle explains an alignment's measurements, and if none does, what would.
import jStat from "jstat";
import type { Grid } from "../beams/grid.ts";
import { type Complex, type ComplexVector, inner, minus, power, times, zeros, zeros32 } from "../math/complex.ts";
import { maxBy, midpoints, sum } from "../math/sequences.ts";
import { span } from "../search/query.ts";

/** One pilot, in the receiver's units. */
export interface Heard {
  readonly beam: ComplexVector;
  readonly y: Complex;
}

/** What a receiver takes for granted. */
export interface Assumptions {
  readonly grid: Grid;
  readonly noiseVariance: number;
  /** What one path must explain: y, or |y|. Undefined if the receiver has another model than one path. */
  readonly reads?: "phase" | "power";
  /** Undefined if the receiver estimates it. */
  readonly alpha?: Complex;
  /** No |α| that it allows for is larger. */
  readonly largestAlpha: number;
  /** The angle that it finds likeliest, in radians. */
  readonly likeliest: number;
}

export const CAUSES = {
  "no phase":
    "every y is real, as a power or a level in dB is. Give those to observePower, with the method noncoherent",
  scale:
    "the measurements are not at the scale that the scenario implies. Check their units, and give noiseFloorDb in the same ones",
  gain:
    'one path explains them, but with another α than the receiver was told. Give the right one to reset, or use gain "kalman". If the phase may drift, use the method noncoherent',
  "unsteady phase": "one path explains their powers, but not their phases. Use the method noncoherent",
  model:
    "no single path explains them. There may be more noise than assumed, an echo, motion, or another array than the scenario's",
} as const;

export type Cause = keyof typeof CAUSES;

/** The chance that noise alone fails one test. */
const FALSE_ALARM = 1e-4;
/** No pattern is exact: these shares of a pilot's own power, and of the strongest pilot's, count as noise. */
const OWN_SHARE = 0.01, STRONGEST_SHARE = 0.001;
/** The best hypothesis is refined on this many points between its neighbours. */
const REFINEMENT = 17;

/** Σ|z|²/σ² over `count` pilots is under this with that chance. */
function noiseBound(count: number, chance: number): number {
  return jStat.gamma.inv(chance, count, 1);
}

/** The hypotheses at the few lowest dips of a misfit. */
function bestAngles(
  { angles, steering }: Grid,
  pilots: readonly Heard[],
  misfit: (responseTo: (pilot: number) => Complex) => number,
): number[] {
  const responses = pilots.map(({ beam }) => steering.respond(beam, zeros32(angles.length)));
  const totals = angles.map((_, i) =>
    misfit((pilot) => ({ re: responses[pilot]!.re[i]!, im: responses[pilot]!.im[i]! }))
  );
  const dips = span(0, angles.length).filter((i) => !(totals[i - 1]! < totals[i]!) && !(totals[i + 1]! < totals[i]!));
  return dips.sort((a, b) => totals[a]! - totals[b]!).slice(0, 4).map((i) => angles[i]!);
}

/** Each pilot's squared miss over its variance, at the angle where their sum is least: anywhere, or beside `guess`. */
function misses(
  pilots: readonly Heard[],
  { grid, noiseVariance, reads, alpha }: Assumptions,
  guess?: number,
): number[] {
  const strongest = Math.max(...pilots.map(({ y }) => power(y)));
  const weights = pilots.map(({ y }) => 1 / (noiseVariance + OWN_SHARE * power(y) + STRONGEST_SHARE * strongest));
  const kept = (z: Complex): Complex => reads === "phase" ? z : { re: Math.sqrt(power(z)), im: 0 };
  const ys = pilots.map(({ y }) => kept(y)), told = alpha && kept(alpha);
  const fit = (responseTo: (pilot: number) => Complex): number[] => {
    const cs = ys.map((_, pilot) => kept(responseTo(pilot)));
    let re = 0, im = 0, size = 1e-30;
    cs.forEach((c, pilot) => {
      const y = ys[pilot]!, weight = weights[pilot]!;
      re += weight * (c.re * y.re + c.im * y.im);
      im += weight * (c.re * y.im - c.im * y.re);
      size += weight * power(c);
    });
    const gain = told ?? { re: re / size, im: im / size };
    return cs.map((c, pilot) => weights[pilot]! * power(minus(ys[pilot]!, times(gain, c))));
  };
  const step = grid.sectorWidth / grid.subsectors, a = zeros(grid.array.size);
  const centres = guess === undefined ? bestAngles(grid, pilots, (responseTo) => sum(fit(responseTo))) : [guess];
  const fits = centres.flatMap((centre) => [...midpoints(centre - step, centre + step, REFINEMENT)]).map((angle) => {
    grid.array.steer(angle, a);
    return fit((pilot) => inner(pilots[pilot]!.beam, a));
  });
  return maxBy(fits, (each) => -sum(each));
}

/** The pilots, from 1, that the receiver's model cannot explain, and the likely cause. Undefined if it explains them. */
export function diagnose(
  pilots: readonly Heard[],
  assumed: Assumptions,
): { cause: Cause; pilots: number[] } | undefined {
  const count = pilots.length, all = span(1, count + 1), { noiseVariance, largestAlpha, reads, alpha } = assumed;
  if (count === 0 || (!reads && largestAlpha === Infinity)) return undefined; // it assumes nothing
  const powers = pilots.map(({ y }) => power(y) / noiseVariance), most = noiseBound(count, 1 - FALSE_ALARM);
  const isReal = reads === "phase" && count > 1 && pilots.every(({ y }) => y.im === 0);
  const tooLoud = all.filter((pilot) => powers[pilot - 1]! > (largestAlpha / Math.sqrt(noiseVariance) + 5) ** 2);
  if (tooLoud.length > 0) return { cause: isReal ? "no phase" : "scale", pilots: tooLoud };
  if (sum(powers) < noiseBound(count, FALSE_ALARM)) return { cause: "scale", pilots: all };
  if (!reads || sum(misses(pilots, assumed, assumed.likeliest)) <= most) return undefined; // the usual case, and quick
  const own = misses(pilots, assumed);
  if (sum(own) <= most) return undefined;

  const explains = (change: Partial<Assumptions>): boolean => sum(misses(pilots, { ...assumed, ...change })) <= most;
  const cause = isReal
    ? "no phase"
    : alpha && explains({ alpha: undefined })
    ? "gain"
    : reads === "phase" && explains({ alpha: undefined, reads: "power" })
    ? "unsteady phase"
    : "model";
  return { cause, pilots: all.filter((pilot) => own[pilot - 1]! > most / count) };
}
