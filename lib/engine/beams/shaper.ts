// From the beam that a policy wants to the one that the phase shifters form.
import { limitsBeams, type PhaseShifters, realise } from "../channel/phase_shifters.ts";
import { type ComplexVector, type ComplexVector32, copy, copy32, zeros, zeros32 } from "../math/complex.ts";
import { type Beam, KEPT_RESPONSES } from "./beam.ts";
import type { Space } from "./space.ts";
import { type Squint, squintedResponse } from "./squint.ts";

/** A beam in the shaper's own memory. */
interface HeldBeam {
  readonly weights: ComplexVector;
  response?: Beam["response"];
}

export class BeamShaper {
  readonly #limitsBeams: boolean;
  readonly #fixed = new WeakMap<Beam, Beam>();
  /** Room for the beams that change. The first `#used` are in use, and from `#expired` on they have their responses. */
  readonly #held: HeldBeam[] = [];
  #used = 0;
  #expired = 0;
  /** How many more responses of fixed beams may be kept. */
  #room = KEPT_RESPONSES;

  /** With a `squint`, each beam's response is what it hears over the band. */
  constructor(readonly shifters: PhaseShifters, readonly squint?: Squint) {
    this.#limitsBeams = limitsBeams(shifters);
  }

  /** The beam as the hardware forms it. Its weights stay as they are until `release`. */
  shape(wanted: Beam): Beam {
    if (wanted.isFixed) return this.#shapeOnce(wanted);
    const held = this.#held[this.#used] ??= { weights: zeros(wanted.weights.re.length), response: undefined };
    this.#used++;
    if (this.#limitsBeams) realise(wanted.weights, this.shifters, held.weights);
    else copy(wanted.weights, held.weights);
    if (this.squint) held.response ??= (space) => this.#respond(space, held.weights);
    else held.response = this.#limitsBeams ? undefined : wanted.response;
    return held;
  }

  /** Call it before the beams' maker goes on to others, since a response lies in the maker's memory. */
  dropResponses(): void {
    if (this.squint) return;
    for (; this.#expired < this.#used; this.#expired++) this.#held[this.#expired]!.response = undefined;
  }

  /** Frees the memory of all beams so far, for the next ones. */
  release(): void {
    this.#used = 0;
    this.#expired = 0;
  }

  #shapeOnce(wanted: Beam): Beam {
    if (!this.#limitsBeams && !this.squint && wanted.response) return wanted;
    let shaped = this.#fixed.get(wanted);
    if (shaped) return shaped;
    const weights = this.#limitsBeams
      ? realise(wanted.weights, this.shifters, zeros(wanted.weights.re.length))
      : wanted.weights;
    shaped = { weights, response: this.#responseOnce(weights), isFixed: true };
    this.#fixed.set(wanted, shaped);
    return shaped;
  }

  /** The response is found when a filter first asks for it, and is kept while there is room. */
  #responseOnce(weights: ComplexVector): Beam["response"] {
    let kept: ComplexVector32 | undefined;
    return (space: Space) => {
      if (kept) return kept;
      if (space.count > this.#room) return this.squint && this.#respond(space, weights);
      this.#room -= space.count;
      kept = zeros32(space.count);
      return this.squint ? copy32(this.#respond(space, weights), kept) : space.steering.respond(weights, kept);
    };
  }

  #respond(space: Space, weights: ComplexVector): ComplexVector32 {
    return squintedResponse(space, this.squint!, weights);
  }
}
