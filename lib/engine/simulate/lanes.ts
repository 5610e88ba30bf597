// Trials that advance together, pilot by pilot, for a method that runs outside the library.
import { AlignmentLoop } from "../align/loop.ts";
import type { Space } from "../beams/space.ts";
import type { Direction } from "../channel/direction.ts";
import { type Complex, type ComplexVector, copy, energy, zeros32 } from "../math/complex.ts";
import { Puppet } from "../methods/judged.ts";
import { likeliest } from "../search/query.ts";
import type { Experiment } from "./experiment.ts";
import { type Outcome, overTrack } from "./outcome.ts";
import { Simulator } from "./trial.ts";

/** One trial at a time. Its beams must have unit norm. */
export class Lane {
  readonly #puppet: Puppet;
  readonly #simulator: Simulator;
  #slots: Outcome[] = [];

  constructor(experiment: Experiment) {
    this.#puppet = new Puppet(experiment.link.array.size);
    this.#simulator = new Simulator(experiment, new AlignmentLoop(experiment.receiver, this.#puppet));
  }

  /** As a receiver is told it. */
  get alpha(): Complex {
    return this.#puppet.alpha;
  }

  get hasPilots(): boolean {
    return !this.#simulator.aligner.done;
  }

  /** Of the trial, once all its slots are scored. */
  get outcome(): Outcome {
    return this.#slots.length === 1 ? this.#slots[0]! : overTrack(this.#slots.slice(1));
  }

  begin(trial: number): void {
    this.#slots = [];
    this.#simulator.begin(trial);
  }

  advance(): void {
    this.#simulator.world.advance();
    this.#simulator.catchUp();
  }

  measure(beam: ComplexVector): Complex {
    copy(beam, this.#puppet.beam.weights);
    this.#simulator.step();
    return this.#puppet.y;
  }

  /** Ends the slot. Either of the two follows from the other. */
  score(estimate: Direction | undefined, beam: ComplexVector | undefined): void {
    const puppet = this.#puppet, { space } = this.#simulator.aligner.receiver;
    puppet.direction = estimate ?? peakOf(space, beam!);
    copy(beam ?? space.array.steer(puppet.direction), puppet.beam.weights);
    this.#slots.push(this.#simulator.finish());
  }
}

/** The hypothesis whose steering vector is most like the beam. */
function peakOf(space: Space, beam: ComplexVector): Direction {
  const energies = space.derive("energies", () => space.azimuths.map((_, i) => energy(space.vectorAt(i))));
  const { re, im } = space.steering.respond(beam, zeros32(space.count));
  return space.at(likeliest(energies.map((size, i) => (re[i]! ** 2 + im[i]! ** 2) / size || 0)));
}
