// Algorithm 1 of Sun and Zhou, "Adaptive Beam Alignment using Noisy Twenty Questions Estimation with Trained
// Questioner", in plain loops. Numbers in brackets are the paper's equations. The engine gives the same answers faster.
// docs/model.md gives the reason for each place marked "our reading".
import { type Complex, minus, plus, polar, power, times } from "../engine/math/complex.ts";
import { span, sum } from "../engine/math/sequences.ts";

export interface Setting {
  /** Antennas, sectors, subsectors in each, and the most pilots. */
  readonly N: number;
  readonly M: number;
  readonly k: number;
  readonly n: number;
  /** The range of θ, in radians. */
  readonly θmin: number;
  readonly θmax: number;
  /** The path's gain, which the receiver knows, and the noise's variance. */
  readonly α: Complex;
  readonly σ2: number;
  readonly rule: "1bit" | "full";
  /** The assumed probability of a wrong bit, and the doubt at which to stop. */
  readonly p: number;
  readonly ε: number;
}

/** Probabilities this close are equal, so that rounding decides no tie. */
const TIE = 1e-9;

/** (1) The steering vector of a half-wavelength line. */
function a(θ: number, N: number): Complex[] {
  return span(0, N).map((i) => polar(1 / Math.sqrt(N), Math.PI * i * Math.sin(θ)));
}

/** wᴴv */
function dot(w: Complex[], v: Complex[]): Complex {
  return w.map(({ re, im }, i) => times({ re, im: -im }, v[i]!)).reduce(plus);
}

/** sortPM: the likeliest sectors, as many as bring their mass nearest ½. */
function sortPM(ρ: number[]): number[] {
  const order = span(0, ρ.length).sort((i, j) => Math.abs(ρ[i]! - ρ[j]!) <= TIE * ρ[i]! ? i - j : ρ[j]! - ρ[i]!);
  const offHalf = (size: number): number => Math.abs(sum(order.slice(0, size).map((m) => ρ[m]!)) - 0.5);
  let size = 1;
  while (size < ρ.length && offHalf(size + 1) < offHalf(size) - TIE) size++;
  return order.slice(0, size);
}

/** (15) The linear weighted sum of these steering vectors, with unit norm. */
function lws(vectors: Complex[][]): Complex[] {
  const w = vectors.reduce((total, vector) => total.map((weight, i) => plus(weight, vector[i]!)));
  const norm = Math.sqrt(sum(w.map(power)));
  return w.map(({ re, im }) => ({ re: re / norm, im: im / norm }));
}

/** Returns the estimate of θ. `measure` sends a pilot, and gives (3) y = α·wᴴa(θ) + z for the beam w. */
export function algorithm1(setting: Setting, measure: (w: Complex[]) => Complex): number {
  const { N, M, k, n, θmin, θmax, α, σ2, rule, p, ε } = setting;
  const angleAt = (u: number): number => θmin + u * (θmax - θmin); // the inverse of (12)
  const steering = span(0, M * k).map((i) => a(angleAt((i + 0.5) / (M * k)), N));
  // Our reading: each subsector's midpoint is a hypothesis, and a sector's probability ρ is the sum of its k.
  let hypotheses = steering.map(() => 1 / (M * k));
  let ρ = span(0, M).map(() => 1 / M);

  for (let t = 1; t <= n && Math.max(...ρ) <= 1 - ε + TIE; t++) {
    // Beamforming vector generation
    const query = sortPM(ρ);
    const isAsked = (i: number): boolean => query.includes(Math.floor(i / k));
    const w = lws(steering.filter((_, i) => isAsked(i)));
    const expected = steering.map((vector) => times(α, dot(w, vector)));

    // Signal sampling
    const y = measure(w);

    // Posterior update
    let logLikelihoods: number[];
    if (rule === "1bit") {
      const ι = Math.min(...expected.filter((_, i) => isAsked(i)).map(power)); // (16) the least power in the query
      const yes = power(y) > ι; // (5)
      logLikelihoods = expected.map((_, i) => Math.log(isAsked(i) === yes ? 1 - p : p)); // (7)
    } else {
      logLikelihoods = expected.map((mean) => -power(minus(y, mean)) / σ2); // (20) log ν; σ² is our reading
    }
    const logs = hypotheses.map((prior, i) => Math.log(prior) + logLikelihoods[i]!), top = Math.max(...logs);
    const weights = logs.map((log) => Math.exp(log - top)), total = sum(weights);
    hypotheses = weights.map((weight) => weight / total); // (8) and (19): Bayes' rule
    ρ = ρ.map((_, m) => sum(hypotheses.slice(m * k, (m + 1) * k)));
  }

  // Decoding: (9) the centre of the likeliest sector
  const best = ρ.findIndex((mass) => mass >= Math.max(...ρ) * (1 - TIE));
  return angleAt((best + 0.5) / M);
}
