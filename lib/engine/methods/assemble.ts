// From a method as plain data to the policy and the filter that run. Any policy goes with any filter that gives it what
// it consults: a scan or a fixed set needs nothing, an adaptive policy needs a belief, flat tops need the levels of the
// power filter, and the beams for several paths need their chains. The weighted beam asks by its phase, so it pays only
// with a filter that reads that.
import { leastSquares } from "../beams/least_squares.ts";
import { centredLws, lws } from "../beams/lws.ts";
import type { Network } from "../beams/network.ts";
import { compactQuestioner } from "../beams/neural.ts";
import { largestTrainedSize, paperQuestioner, splitSizes } from "../beams/paper_networks.ts";
import { keepingFirstQueries, type QueryQuestioner, type Questioner } from "../beams/questioner.ts";
import type { Space } from "../beams/space.ts";
import { BitFilter } from "../filters/bit/filter.ts";
import { CoherentFilter } from "../filters/coherent/filter.ts";
import type { BeliefFilter, Filter } from "../filters/filter.ts";
import { LoudestFilter } from "../filters/loudest.ts";
import { PathsFilter } from "../filters/paths/filter.ts";
import { PhaseFollowingFilter } from "../filters/paths/phase_following.ts";
import { SlowOffsetFilter } from "../filters/paths/slow_offset.ts";
import { type Estimator, PosteriorFilter } from "../filters/posterior_filter.ts";
import { PowerFilter } from "../filters/power/filter.ts";
import { PursuitFilter } from "../filters/pursuit.ts";
import type { Receiver } from "../filters/receiver.ts";
import { type FilterSpec, keepsPosterior, type PosteriorSettings } from "../filters/spec.ts";
import { WholeArrayFilter } from "../filters/whole_array.ts";
import { bisectionPolicy } from "../policies/bisection.ts";
import { FixedPolicy } from "../policies/designed.ts";
import { EndToEndPolicy, readoutOf } from "../policies/end_to_end.ts";
import { FlatTopPolicy } from "../policies/flat_tops.ts";
import { PathsPolicy, phaseFollowingPolicy } from "../policies/paths.ts";
import type { Pair, Policy, Tracker } from "../policies/policy.ts";
import { QueryPolicy } from "../policies/queries.ts";
import { RandomPolicy } from "../policies/random.ts";
import type { QueriesSpec } from "../policies/spec.ts";
import { sweepPolicy } from "../policies/sweeps.ts";
import { WeightedPolicy } from "../policies/weighted.ts";
import type { OwnMethod } from "./custom.ts";
import { OwnParts } from "./custom_parts.ts";
import type { PairSpec } from "./method.ts";
import { Monopulse } from "./monopulse.ts";
import { Neighbours } from "./neighbours.ts";

/** A trained network, with what its use depends on. */
export interface Trained {
  readonly network: Network;
  readonly recipe: { readonly architecture: string; readonly snrRange: readonly [number, number] | null };
}

/** A pair with what plain data cannot hold: a trained network, and a user's own functions. */
export interface Blueprint extends PairSpec {
  readonly trained?: Trained;
  readonly own?: OwnMethod;
}

export async function assemble(receiver: Receiver, blueprint: Blueprint): Promise<Pair> {
  const own = blueprint.own && new OwnParts(blueprint.own, receiver);
  const filter = makeFilter(receiver, blueprint.filter, own);
  if (filter instanceof PosteriorFilter) filter.estimator = estimatorOf(filter.spec, blueprint, own);
  const policy = await makePolicy(receiver, filter, blueprint, own);
  return { policy, filter, tracker: makeTracker(receiver, blueprint) };
}

function makeFilter(receiver: Receiver, spec: FilterSpec, own?: OwnParts): Filter {
  switch (spec.kind) {
    case "coherent":
      return spec.hasOwnLikelihood ? own!.filter(spec) : new CoherentFilter(receiver, spec);
    case "power":
      return new PowerFilter(receiver, spec);
    case "bit":
      return new BitFilter(receiver, spec);
    case "paths":
      if (receiver.phaseWanders) return new PhaseFollowingFilter(receiver, spec);
      return receiver.largestOffset > 0 ? new SlowOffsetFilter(receiver, spec) : new PathsFilter(receiver, spec);
    case "pursuit":
      return new PursuitFilter(receiver, spec);
    case "loudest":
      return new LoudestFilter(receiver.space);
    case "whole array":
      return new WholeArrayFilter(receiver);
    case "caller":
    case "genie":
    case "bound":
      throw new TypeError(`The filter "${spec.kind}" does not run by itself`);
  }
}

/** A user's estimator, or the readout that the end-to-end network has in place of the mean. */
function estimatorOf(
  settings: PosteriorSettings,
  { policy, trained }: Blueprint,
  own?: OwnParts,
): Estimator | undefined {
  if (settings.estimator === "own") return own!.estimator();
  return policy.kind === "network" && settings.estimator === "mean" ? readoutOf(trained!.network) : undefined;
}

async function makePolicy(receiver: Receiver, filter: Filter, blueprint: Blueprint, own?: OwnParts): Promise<Policy> {
  const { policy: spec, trained } = blueprint;
  const { space } = receiver;
  const unsuited = (): never => {
    throw new TypeError(`The policy "${spec.kind}" cannot run with the filter "${blueprint.filter.kind}"`);
  };
  const withBelief = (): BeliefFilter => "isCarried" in filter ? filter as BeliefFilter : unsuited();
  switch (spec.kind) {
    case "queries":
      return new QueryPolicy(receiver, withBelief(), {
        search: spec.search === "own" ? own!.search() : spec.search,
        questioner: spec.questioner === "own" ? own!.questioner() : await builtInQuestioner(space, spec, blueprint),
        mayVary: own !== undefined,
      });
    case "weighted":
      return new WeightedPolicy(receiver, withBelief(), blueprint.filter, spec);
    case "network":
      return new EndToEndPolicy(receiver, withBelief(), trained!.network, trained!.recipe.snrRange!);
    case "flat tops":
      return filter instanceof PowerFilter ? new FlatTopPolicy(filter, spec) : unsuited();
    case "paths":
      if (filter instanceof PhaseFollowingFilter) return phaseFollowingPolicy(filter, spec);
      return filter instanceof PathsFilter ? new PathsPolicy(filter, spec) : unsuited();
    case "fixed":
      return new FixedPolicy(receiver, blueprint.filter, spec);
    case "random":
      return new RandomPolicy(space.array.size, spec.seed);
    case "sweep":
      return sweepPolicy(space, spec, receiver.chains);
    case "bisection":
      return await bisectionPolicy(space, receiver.chains);
    case "caller":
    case "none":
      return { next: unsuited };
  }
}

async function builtInQuestioner(
  space: Space,
  spec: QueriesSpec,
  { filter, trained, own }: Blueprint,
): Promise<Questioner> {
  const ask = await questionerOf(space, spec, trained);
  const goesByBits = !own && filter.kind === "bit" && filter.bitModel === "flip" && filter.threshold !== "ideal";
  return goesByBits ? keepingFirstQueries(space, ask) : ask;
}

/** A built-in questioner, whose beam follows from the query alone. */
export async function questionerOf(space: Space, spec: QueriesSpec, trained?: Trained): Promise<QueryQuestioner> {
  if (spec.questioner === "least squares") return await leastSquares(space);
  if (spec.questioner === "network") return trainedQuestioner(space, trained!, spec.fallback);
  return spec.questioner === "centred" ? centredLws(space) : lws(space);
}

/** Our compact network takes every size of query. The paper has one for each size, and LWS takes the sizes that have none. */
function trainedQuestioner(space: Space, { network, recipe }: Trained, fallback: boolean): QueryQuestioner {
  const bySize = recipe.architecture === "paper" ? splitSizes(network) : undefined;
  const learned = bySize ? paperQuestioner(space, network) : compactQuestioner(space, network);
  const plain = lws(space);
  const largest = fallback ? largestTrainedSize(space.sectors) : space.sectors;
  const isLearned = (size: number): boolean => size <= largest && (bySize?.has(size) ?? true);
  return (query) => isLearned(query.length) ? learned(query) : plain(query);
}

function makeTracker(receiver: Receiver, { tracker, filter }: PairSpec): Tracker | undefined {
  if (tracker === undefined) return undefined;
  if (tracker === "monopulse") return new Monopulse(receiver);
  return new Neighbours(receiver, keepsPosterior(filter) && filter.estimator === "mean");
}
