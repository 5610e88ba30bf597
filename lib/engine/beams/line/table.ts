import type { AntennaArray } from "../../channel/array.ts";
import { type ComplexVector, type ComplexVector32, copy32 } from "../../math/complex.ts";
import { FourierSeries } from "../../math/simd/fourier.ts";
import type { Stretch } from "../../math/stretch.ts";
import type { SteeringTable } from "../steering_table.ts";
import { HalfTable } from "./half_table.ts";

/**
 * A line of up to this many antennas takes `respond` from a matrix, which costs not much more there. The stored
 * rows of the paper's networks rest on the matrix's rounding.
 */
const SHORT_LINE = 64;

/**
 * The steering table of a uniform line. Both products are Fourier series, since aₙ(θ) = exp(j·n·ψ)/√N with
 * ψ = 2π·spacing·sin θ.
 */
export class LineTable implements SteeringTable {
  readonly isQuick: boolean;
  #matrix?: HalfTable;
  #series?: FourierSeries;

  constructor(readonly array: AntennaArray, readonly angles: Float64Array) {
    this.isQuick = array.size > SHORT_LINE;
  }

  respond(weights: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
    if (this.isQuick) return copy32(this.transform(weights, stretch), out);
    this.#matrix ??= new HalfTable(this.array, this.angles);
    return this.#matrix.respond(weights, out, stretch);
  }

  transform(weights: ComplexVector, stretch?: Stretch): ComplexVector32 {
    this.#series ??= seriesOf(this.array, this.angles);
    return this.#series.evaluate(weights, stretch);
  }

  combine(coefficients: ComplexVector32, out: ComplexVector, cutoff = 0, stretch?: Stretch): ComplexVector {
    this.#series ??= seriesOf(this.array, this.angles);
    return this.#series.sum(coefficients, out, cutoff, stretch);
  }
}

function seriesOf({ size, spacing }: AntennaArray, angles: Float64Array): FourierSeries {
  const phaseSteps = angles.map((angle) => 2 * Math.PI * spacing! * Math.sin(angle));
  return new FourierSeries(size, phaseSteps, 1 / Math.sqrt(size));
}
