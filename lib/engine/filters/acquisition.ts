import type { Belief } from "../beams/belief.ts";
import type { ComplexVector32 } from "../math/complex.ts";
import { Acquisition } from "../math/simd/acquisition.ts";
import type { Stretch } from "../math/stretch.ts";

/** The acquisition scores under the belief as it is now. A space has one set of scores, which the next call overwrites. */
export function acquisitionOf({ space, probabilities }: Pick<Belief, "space" | "probabilities">): Acquisition {
  const acquisition = space.derive("acquisition", () => new Acquisition(space.axes.map(({ values }) => values)));
  acquisition.probabilities.set(probabilities);
  return acquisition;
}

/** response ·= gain, for each hypothesis in the stretch. */
export function applyGains({ re, im }: ComplexVector32, gains: ComplexVector32, { from, to }: Stretch): void {
  const end = Math.min(to, re.length);
  for (let i = from; i < end; i++) {
    const x = re[i]!;
    const y = im[i]!;
    re[i] = x * gains.re[i]! - y * gains.im[i]!;
    im[i] = x * gains.im[i]! + y * gains.re[i]!;
  }
}
