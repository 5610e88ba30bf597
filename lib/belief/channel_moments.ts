// The first two moments of the channel h = Σ α·a(θ), averaged over the chains. Within a chain, paths count as independent.
import type { Space } from "../beams/space.ts";
import { addScaled, type ComplexVector, copy, inner, normalise, ONE, times, zeros, zeros32 } from "../math/complex.ts";
import type { PathBelief } from "./path_chains.ts";

/** Rounds of the power method. */
const ROUNDS = 7;

export type Chains = readonly (readonly PathBelief[])[];

/** Σ over these paths of the probability of each angle, times E|α|² there. */
export function powerOver(paths: readonly PathBelief[]): Float32Array {
  const total = new Float32Array(paths[0]!.powers.length);
  for (const { powers } of paths) for (let i = 0; i < total.length; i++) total[i]! += powers[i]!;
  return total;
}

export function channelOf(paths: readonly PathBelief[]): ComplexVector {
  return paths.reduce((sum, { channel }) => addScaled(sum, channel, ONE), zeros(paths[0]!.channel.re.length));
}

/** The top eigenvector of E[h·hᴴ], or of h's covariance, by the power method from `start`. */
export function topEigenvector(
  { steering }: Space,
  chains: Chains,
  of: "power" | "covariance",
  start: ComplexVector,
): ComplexVector {
  const paths = chains.flat(), powers = powerOver(paths), terms = zeros32(powers.length);
  /** The terms v·vᴴ that E[h·hᴴ] has beside Σ powers·a·aᴴ, with their factors. */
  const outers = [
    ...chains.map((chain) => ({ v: channelOf(chain), factor: 1 })),
    ...paths.map(({ channel }) => ({ v: channel, factor: -1 })),
    ...of === "covariance" ? [{ v: channelOf(paths), factor: -1 / chains.length }] : [],
  ];
  let vector = copy(start), next = copy(start);
  normalise(vector);
  for (let round = 0; round < ROUNDS; round++) {
    const { re, im } = steering.respond(vector, terms);
    for (let i = 0; i < powers.length; i++) {
      re[i]! *= powers[i]!;
      im[i]! *= -powers[i]!;
    }
    steering.combine(terms, next);
    for (const { v, factor } of outers) addScaled(next, v, times(inner(v, vector), { re: factor, im: 0 }));
    normalise(next);
    [vector, next] = [next, vector];
  }
  return vector;
}
