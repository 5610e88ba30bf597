// What a user's motion does to the phases of the paths. A path that leaves at the angle ψ to the user's heading has the
// Doppler shift ν·cos ψ, where ν = speed / wavelength. Times are in µs, and frequencies in MHz.
import { mean, midpoints } from "../math/sequences.ts";
import { wavelengthOf } from "../math/units.ts";

/** From this argument on, J₀²(x) is taken as its mean over a period, 1/(π·x). */
const LARGE_ARGUMENT = 30;
/** The midpoint rule over the heading is exact to rounding with this many points, under `LARGE_ARGUMENT`. */
const HEADINGS = 32;
/** The times over which a correlation is averaged. */
const TIMES = 48;

/** ν in MHz, for a speed in km/h and a carrier in GHz. */
export function largestDoppler(speed: number, carrier: number): number {
  const metresASecond = speed / 3.6;
  return metresASecond / wavelengthOf(carrier) / 1e6;
}

/** J₀²(x), where J₀(x) is the mean of cos(x·cos ψ) over ψ. */
function squaredJakes(x: number): number {
  if (x >= LARGE_ARGUMENT) return 1 / (Math.PI * x);
  const terms = midpoints(0, Math.PI, HEADINGS).map((heading) => Math.cos(x * Math.cos(heading)));
  return mean(terms) ** 2;
}

/**
 * The share of two paths' phase difference that lasts, from 0 to 1. After the time t, one path has Jakes's correlation
 * J₀(2π·ν·t), and the difference of two has its square. This is the mean of that square over the ages `from` … `to`.
 */
export function lastingShare(doppler: number, from: number, to: number): number {
  if (doppler === 0) return 1;
  const ages = midpoints(from, Math.max(from, to), TIMES);
  return mean(ages.map((age) => squaredJakes(2 * Math.PI * doppler * age)));
}
