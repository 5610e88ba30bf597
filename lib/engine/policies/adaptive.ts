// What the policies that go by a posterior share. Every alignment starts from the same prior, and so with the same
// round, which is therefore chosen once.
import { keepBeam } from "../beams/beam.ts";
import type { Space } from "../beams/space.ts";
import type { BeliefFilter } from "../filters/filter.ts";
import type { Receiver } from "../filters/receiver.ts";
import type { Probe } from "../filters/sample.ts";
import { Memo } from "../support/memo.ts";
import type { Policy, RoundRequest } from "./policy.ts";

export abstract class AdaptivePolicy<Filter extends BeliefFilter = BeliefFilter> implements Policy {
  /** Whether the same belief always gets the same beams. */
  protected isRepeatable = true;
  #firstProbe?: readonly Probe[];
  readonly #firstRounds = new Memo<string, readonly Probe[]>(8);

  constructor(readonly receiver: Receiver, readonly filter: Filter) {}

  /** Chooses a round of one pilot. `pilot` counts from 0, and in a track goes on from the first slot's last. */
  protected abstract one(pilot: number, request: RoundRequest): Probe;

  /** Chooses a round of two pilots or more. */
  protected abstract several(request: RoundRequest): readonly Probe[];

  /** Whether the belief is still the prior. */
  protected isOpening({ pilot }: RoundRequest): boolean {
    return pilot === 0 && !this.filter.isCarried;
  }

  next(request: RoundRequest): readonly Probe[] {
    if (!this.isRepeatable || !this.isOpening(request)) return this.#choose(request);
    const { space } = this.receiver;
    if (request.count === 1) return this.#firstProbe ??= kept(space, this.#choose(request));
    return this.#firstRounds.get(`${request.count} of ${request.left}`, () => kept(space, this.#choose(request)));
  }

  #choose(request: RoundRequest): readonly Probe[] {
    if (request.count > 1) return this.several(request);
    const earlier = this.filter.isCarried ? this.receiver.pilots : 0;
    return [this.one(earlier + request.pilot, request)];
  }
}

function kept(space: Space, probes: readonly Probe[]): Probe[] {
  return probes.map(({ beam, query }) => ({ beam: keepBeam(space, beam), query }));
}
