import { type ComplexVector, normalise } from "../math/complex.ts";

export interface PhaseShifters {
  /** All weights have the same magnitude. */
  readonly constantModulus: boolean;
  /** Phases are multiples of 2π / 2^phaseBits; null for any phase. */
  readonly phaseBits: number | null;
}

export function limitsBeams({ constantModulus, phaseBits }: PhaseShifters): boolean {
  return constantModulus || phaseBits !== null;
}

/** The nearest unit beam that the hardware can form. */
export function realise(beam: ComplexVector, shifters: PhaseShifters, out: ComplexVector): ComplexVector {
  const { constantModulus, phaseBits } = shifters;
  const step = 2 * Math.PI / 2 ** (phaseBits ?? 0);
  for (let n = 0; n < beam.re.length; n++) {
    let re = beam.re[n]!;
    let im = beam.im[n]!;
    const magnitude = Math.sqrt(re * re + im * im);
    if (phaseBits !== null) {
      const phase = step * Math.round(Math.atan2(im, re) / step);
      re = magnitude * Math.cos(phase);
      im = magnitude * Math.sin(phase);
    }
    if (constantModulus) {
      re = magnitude > 0 ? re / magnitude : 1;
      im = magnitude > 0 ? im / magnitude : 0;
    }
    out.re[n] = re;
    out.im[n] = im;
  }
  normalise(out);
  return out;
}

/** Makes a beam, in place, the nearest that the hardware can form. With no limits, it is not even normalised. */
export function constrain(beam: ComplexVector, shifters: PhaseShifters): ComplexVector {
  return limitsBeams(shifters) ? realise(beam, shifters, beam) : beam;
}
