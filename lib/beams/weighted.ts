import { copy32, normalise, zeros } from "../math/complex.ts";
import { Arena, padded, stretchOver } from "../math/simd/arena.ts";
import { centredTerms } from "../math/simd/moments.ts";
import { likeliest } from "../search/query.ts";
import type { Space } from "./space.ts";
import type { Questioner } from "./questioner.ts";
import { chirp, coveringBeam } from "./wide_beams.ts";

/** Terms this far below the sum of all are left out of the beam. The posterior keeps them, so they can return. */
const NEGLIGIBLE = 1e-6;
/** A posterior whose peak is this many times the uniform one's is narrow. */
const NARROW = 3;

/**
 * w ∝ Σ ρᵢ (θᵢ − μ) αᵢ a(θᵢ): the beam whose output covaries most with the angle. It ignores the query.
 * `space` holds the belief's hypotheses. A known α is common to all terms, and drops out.
 */
export function weightedQuestioner(space: Space): Questioner {
  const { angles, array } = space, count = angles.length, arena = new Arena(8 * padded(count));
  const masses = arena.floats(count),
    points = arena.doubles(padded(count)),
    alphas = arena.complex(count),
    terms = arena.complex(count);
  const beam = { weights: zeros(array.size) }, whole = stretchOver(0, count);
  points.set(angles);
  alphas.re.fill(1);
  return (_query, { probabilities, gains, live = whole }) => {
    masses.set(probabilities);
    if (gains) copy32(gains, alphas);
    terms.re.fill(0);
    terms.im.fill(0);
    const size = centredTerms(arena, live, masses, points, alphas, terms);
    if (size > 0 && normalise(space.steering.combine(terms, beam.weights, NEGLIGIBLE * size, live)) > 0) return beam;
    // The sum vanishes when the posterior is one point, or when no hypothesis has an estimate of α yet.
    const peak = likeliest(probabilities);
    if (probabilities[peak]! > 0.5) normalise(array.steer(angles[peak]!, beam.weights));
    else if (probabilities[peak]! * count > NARROW) coveringBeam(space, probabilities, beam.weights);
    else return space.derive("chirp", () => ({ weights: chirp(array, angles) }));
    return beam;
  };
}
