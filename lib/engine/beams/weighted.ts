import { clear, copy32, leadingVector, normalise, zeros } from "../math/complex.ts";
import { Arena } from "../math/simd/arena.ts";
import { centredTerms } from "../math/simd/moments.ts";
import { doublesBeside, padded } from "../math/simd/vectors.ts";
import { stretchOver } from "../math/stretch.ts";
import { likeliest } from "../search/query.ts";
import type { Beam } from "./beam.ts";
import { coveringBeam } from "./covering.ts";
import type { Questioner } from "./questioner.ts";
import type { Space } from "./space.ts";

/** Terms this far below the sum of all are left out of the beam. The posterior keeps them, so they can return. */
const NEGLIGIBLE = 1e-6;
/** A posterior whose peak is this many times the uniform one's is narrow. */
const NARROW = 3;
/** A hypothesis with more than this probability outweighs all others together, and gets a pencil beam. */
const DOMINANT = 0.5;

/**
 * w ∝ Σ ρᵢ (θᵢ − μ) αᵢ a(θᵢ): the beam whose output covaries most with the angle. Two axes give two such
 * columns, and the beam is their leading vector. The query is ignored.
 * `space` holds the belief's hypotheses. A known α is common to all terms, and drops out.
 */
export function weightedQuestioner(space: Space): Questioner {
  const { axes, array, count, steering } = space;
  const arena = new Arena((5 + 2 * axes.length) * padded(count));
  const masses = arena.floats(count);
  const alphas = arena.complex(count);
  const terms = arena.complex(count);
  const angles = axes.map(({ values }) => doublesBeside(masses, values));
  const columns = axes.map(() => zeros(array.size));
  const weights = columns[0]!;
  const beam: Beam = {
    weights,
    response: (asked, stretch) => asked === space ? steering.transform?.(weights, stretch) : undefined,
  };
  const whole = stretchOver(0, count);
  alphas.re.fill(1);
  return (_query, { probabilities, gains, live = whole }) => {
    masses.set(probabilities);
    if (gains) copy32(gains, alphas);
    terms.re.fill(0);
    terms.im.fill(0);
    for (let axis = 0; axis < axes.length; axis++) {
      const size = centredTerms(live, masses, angles[axis]!, alphas, terms);
      if (size > 0) steering.combine(terms, columns[axis]!, NEGLIGIBLE * size, live);
      else clear(columns[axis]!);
    }
    if (normalise(leadingVector(columns)) > 0) return beam;
    // The sum vanishes when the posterior is one point, or when no hypothesis has an estimate of α yet.
    const peak = likeliest(probabilities);
    const top = probabilities[peak]!;
    if (top > DOMINANT) normalise(space.vectorAt(peak, weights));
    else if (top * count > NARROW) coveringBeam(space, probabilities, weights);
    else return { weights: space.design.chirp(1) };
    return beam;
  };
}
