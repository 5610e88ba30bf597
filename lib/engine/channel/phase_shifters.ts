import { type ComplexVector, normalise } from "../math/complex.ts";
import { nearestStep } from "../math/phasors.ts";

export interface PhaseShifters {
  /** All weights have the same magnitude. */
  readonly constantModulus: boolean;
  /** Phases are multiples of 2π / 2^phaseBits; null for any phase. */
  readonly phaseBits: number | null;
}

export function limitsBeams({ constantModulus, phaseBits }: PhaseShifters): boolean {
  return constantModulus || phaseBits !== null;
}

/** The states of a phase shifter: exp(j·step·k) for k from −halfTurn to halfTurn. */
interface States {
  readonly step: number;
  readonly halfTurn: number;
  readonly states: ComplexVector;
}

const statesByBits: States[] = [];

function statesOf(bits: number): States {
  const known = statesByBits[bits];
  if (known) return known;
  const step = 2 * Math.PI / 2 ** bits;
  const halfTurn = 2 ** (bits - 1);
  const phases = Float64Array.from({ length: 2 * halfTurn + 1 }, (_, i) => step * (i - halfTurn));
  statesByBits[bits] = { step, halfTurn, states: { re: phases.map(Math.cos), im: phases.map(Math.sin) } };
  return statesByBits[bits];
}

/** The nearest unit beam that the hardware can form. */
export function realise(beam: ComplexVector, shifters: PhaseShifters, out: ComplexVector): ComplexVector {
  const { constantModulus, phaseBits } = shifters;
  const { step, halfTurn, states } = statesOf(phaseBits ?? 1);
  for (let n = 0; n < beam.re.length; n++) {
    let re = beam.re[n]!;
    let im = beam.im[n]!;
    const magnitude = Math.sqrt(re * re + im * im);
    if (phaseBits !== null) {
      const state = halfTurn + nearestStep(re, im, step);
      re = magnitude * states.re[state]!;
      im = magnitude * states.im[state]!;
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
