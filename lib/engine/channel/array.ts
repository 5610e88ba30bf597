import { type Complex, type ComplexVector, kronecker, polar, zeros } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { fromDb, toRadians } from "../math/units.ts";
import { type Direction, horizontal } from "./direction.ts";

/** Element (c, r) has the index r·columns + c. The spacing is in wavelengths. */
export interface PanelLayout {
  readonly columns: number;
  readonly rows: number;
  readonly spacing: number;
}

/** An antenna array, known by its steering vector. */
export interface AntennaArray {
  readonly size: number;
  /** Equal keys mean equal steering vectors. */
  readonly key: string;
  /** The elements' distance in wavelengths. Present only on an ideal uniform line, whose symmetry can be used. */
  readonly spacing?: number;
  /** The rows and columns. Present only on an ideal panel. */
  readonly panel?: PanelLayout;
  /** The array's elements without their impairments and their pattern, if this array has either. */
  readonly nominal?: AntennaArray;
  /** Present if it is this line, of this spacing in wavelengths, times the chirp of a near source. */
  readonly far?: { readonly line: AntennaArray; readonly spacing: number };
  /**
   * a(θ), at a `frequency` in units of the carrier, which is 1 unless given. The elements' distances in wavelengths grow
   * with the frequency, which is beam squint. The phase of the array's centre stays that of the carrier.
   */
  steer(direction: Direction, out?: ComplexVector, frequency?: number): ComplexVector;
}

/** aₙ(θ) = exp(j·2π·spacing·n·sin az·cos el) / √N, for n = 0 … N − 1. */
export function uniformArray(size: number, spacing = 0.5): AntennaArray {
  return {
    size,
    spacing,
    key: `${size} elements ${spacing} wavelengths apart`,
    steer({ azimuth, elevation }: Direction, out: ComplexVector = zeros(size), frequency = 1): ComplexVector {
      const step = 2 * Math.PI * spacing * Math.sin(azimuth) * Math.cos(elevation);
      const turn = polar(1, frequency * step);
      // Each element is the one before it times `turn`.
      let re = 1 / Math.sqrt(size);
      let im = 0;
      if (frequency !== 1) ({ re, im } = polar(re, (1 - frequency) * step * (size - 1) / 2));
      for (let n = 0; n < size; n++) {
        out.re[n] = re;
        out.im[n] = im;
        const next = re * turn.re - im * turn.im;
        im = re * turn.im + im * turn.re;
        re = next;
      }
      return out;
    },
  };
}

/** a(az, el) = exp(j·2π·spacing·(c·sin az·cos el + r·sin el)) / √N. */
export function uniformPanel(panel: PanelLayout): AntennaArray {
  const { columns, rows, spacing } = panel;
  const size = columns * rows;
  const row = uniformArray(columns, spacing);
  const column = uniformArray(rows, spacing);
  const across = zeros(columns);
  const up = zeros(rows);
  return {
    size,
    panel,
    key: `${columns} by ${rows} elements ${spacing} wavelengths apart`,
    steer(direction: Direction, out: ComplexVector = zeros(size), frequency?: number): ComplexVector {
      row.steer(direction, across, frequency);
      column.steer(horizontal(direction.elevation), up, frequency);
      return kronecker(across, up, out);
    },
  };
}

interface ElementImpairments {
  /** Standard deviation of each element's gain, in dB. */
  readonly gainError: number;
  /** Standard deviation of each element's phase, in degrees. */
  readonly phaseError: number;
  /** The number of neighbouring elements that share one gain error and one phase error. */
  readonly chipElements?: number;
  /** Elements that receive no signal, counted from 1. */
  readonly deadElements: readonly number[];
  /** Picks the device: its errors are drawn once and stay for all trials. */
  readonly hardwareSeed: number;
}

/** The array with each element multiplied by its own fixed error. */
export function withImpairments(array: AntennaArray, impairments: ElementImpairments): AntennaArray {
  const { gainError, phaseError, deadElements, hardwareSeed, chipElements = 1 } = impairments;
  if (gainError === 0 && phaseError === 0 && deadElements.length === 0) return array;
  const random = new Random(hardwareSeed, 0, STREAM.hardware);
  const chips = Array.from({ length: Math.ceil(array.size / chipElements) }, () => {
    const gain = Math.sqrt(fromDb(gainError * random.normal()));
    const phase = toRadians(phaseError * random.normal());
    return { gain, phase };
  });
  const errors = Array.from({ length: array.size }, (_, n): Complex => {
    const { gain, phase } = chips[Math.floor(n / chipElements)]!;
    return polar(deadElements.includes(n + 1) ? 0 : gain, phase);
  });
  const dead = deadElements.toSorted((a, b) => a - b);
  return {
    size: array.size,
    key: `${array.key}, errors ${gainError} dB and ${phaseError}° (seed ${hardwareSeed}), dead [${dead}]` +
      (chipElements > 1 ? `, chips of ${chipElements}` : ""),
    nominal: array.nominal ?? array,
    steer(direction: Direction, out?: ComplexVector, frequency?: number): ComplexVector {
      const vector = array.steer(direction, out, frequency);
      for (let n = 0; n < errors.length; n++) {
        const re = vector.re[n]!;
        const im = vector.im[n]!;
        const error = errors[n]!;
        vector.re[n] = re * error.re - im * error.im;
        vector.im[n] = re * error.im + im * error.re;
      }
      return vector;
    },
  };
}
