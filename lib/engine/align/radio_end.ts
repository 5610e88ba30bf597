// One end of a link with two arrays, as a radio drives it.
import { type Complex, type ComplexVector, copy } from "../math/complex.ts";
import { InputError } from "../support/errors.ts";
import type { TraceStep } from "./loop.ts";
import type { Assessment, DrivenAligner, RadioAligner } from "./radio_aligner.ts";
import { End, type Turn } from "./schedule.ts";

export class DrivenEnd implements RadioAligner {
  readonly #aligner: DrivenAligner;
  readonly #end: End;

  constructor(aligner: DrivenAligner, turns: readonly Turn[], peerAntennas: number) {
    this.#aligner = aligner;
    this.#end = new End(aligner, turns, peerAntennas);
  }

  get done(): boolean {
    return this.#end.done;
  }

  get isSending(): boolean {
    return this.#end.isSending;
  }

  get pilotsUsed(): number {
    return this.#end.pilotsUsed;
  }

  get trace(): readonly TraceStep[] {
    return this.#aligner.trace;
  }

  reset(alpha?: Complex): void {
    this.#aligner.reset(alpha);
    this.#end.reset();
  }

  advance(): never {
    throw new InputError("Cannot advance: two ends align once, and do not track; call reset() at both");
  }

  nextBeam(out?: ComplexVector): ComplexVector {
    return copy(this.#end.nextBeam(), out);
  }

  observe(y: Complex): void {
    this.#end.hear(() => this.#aligner.observe(y));
  }

  observePower(db: number): void {
    this.#end.hear(() => this.#aligner.observePower(db));
  }

  sent(): void {
    this.#end.sent();
  }

  finalBeam(): ComplexVector {
    return this.#aligner.finalBeam();
  }

  estimate(): number {
    return this.#aligner.estimate();
  }

  direction(): { azimuth: number; elevation: number } {
    return this.#aligner.direction();
  }

  assess(options?: { within?: number }): Assessment {
    return this.#aligner.assess(options);
  }
}
