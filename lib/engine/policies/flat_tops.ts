// Beams for a receiver that hears only powers.
//
// A flat top tells where the path lies on its slope. That serves the squared error, but an echo spoils it, and it loses
// more links. So the beams of the first slot may be pieces of the posterior instead, cut a few at a time, and those of a
// larger round always are. The constants were tuned in the published setting of Sohrabi et al., partly on the seed that
// is reported.
import { type Beam, keepBeam } from "../beams/beam.ts";
import { anyWeights, codebookCoverFloats, type Cover, fromCodebook, pieceBeams } from "../beams/pieces.ts";
import type { PowerFilter } from "../filters/power/filter.ts";
import type { Receiver } from "../filters/receiver.ts";
import { type Probe, probeWith } from "../filters/sample.ts";
import { Arena } from "../math/simd/arena.ts";
import { padded } from "../math/simd/vectors.ts";
import { fromDb } from "../math/units.ts";
import { AdaptivePolicy } from "./adaptive.ts";
import { FlatTopSearch } from "./best_flat_top.ts";
import { designedProbes } from "./designed.ts";
import type { RoundRequest } from "./policy.ts";
import type { FlatTopsSpec } from "./spec.ts";
import { twoLobeProbes } from "./two_lobes.ts";

/** From this chance of echoes on, the beams are pieces. */
const LIKELY_ECHOES = 0.45;
/** The posterior is cut into as many pieces as this share of the pilots left, and into two at least. */
const SHARE_AT_ONCE = 0.3;
/** With fewer pilots than this for each halving of the beam, pieces do not get to the end. */
const PILOTS_A_HALVING = 1.6;
/** From this product of the pilots and the SNR per antenna on, pieces lose less gain than flat tops. */
const AMPLE_FOR_PIECES = 12;

export class FlatTopPolicy extends AdaptivePolicy<PowerFilter> {
  /** Undefined in the near field, where the beams are always pieces. */
  readonly #flatTops?: FlatTopSearch;
  readonly #cover: Cover;
  /** The pieces of the prior. There are none if the alignment starts with flat tops. */
  readonly #firstPieces: readonly Beam[];
  #usesPieces = false;
  /** The latest pieces, the pilot that the first of them is for, and the pilot that comes next if no round intervenes. */
  #pieces: readonly Beam[] = [];
  #firstPilot = 0;
  #nextPilot = 0;

  constructor(filter: PowerFilter, readonly spec: FlatTopsSpec) {
    super(filter.receiver, filter);
    const { receiver, posterior } = filter;
    const { space } = posterior;
    const codebook = space.design.flatTops?.(receiver.shifters);
    const { constantModulus } = receiver.shifters;
    this.#flatTops = codebook && new FlatTopSearch(posterior, codebook, receiver.pilots);
    if (constantModulus && !codebook) this.#cover = space.design.chirpOver!;
    else if (constantModulus && codebook && spec.isBatched) {
      const arena = new Arena(padded(space.count) + codebookCoverFloats(space, codebook));
      this.#cover = fromCodebook(codebook, arena.floats(space.count));
    } else this.#cover = anyWeights(space);
    const hasPieces = !codebook || startsWithPieces(receiver, spec);
    this.#firstPieces = hasPieces ? this.#cutFor(0).map((beam) => keepBeam(space, beam)) : [];
  }

  begin(): void {
    this.#usesPieces = this.#firstPieces.length > 0;
    this.#pieces = this.#firstPieces;
    this.#firstPilot = 0;
    // The first probe is kept, so it may not be asked for.
    this.#nextPilot = 1;
  }

  protected one(pilot: number): Probe {
    // Asking for the posterior brings it up to date, which the search among flat tops needs too.
    const { echoChance } = this.filter.posterior;
    if (pilot > 0 && echoChance > LIKELY_ECHOES) this.#usesPieces = true;
    const isFirstSlot = pilot < this.receiver.pilots;
    return probeWith(this.#usesPieces && isFirstSlot ? this.#pieceFor(pilot) : this.#flatTops!.best(pilot));
  }

  protected several(request: RoundRequest): Probe[] {
    const { count, left, heard } = request;
    const isOnlyRound = this.isOpening(request) && count === left;
    if (isOnlyRound) return designedProbes(this.receiver, this.filter.spec, this.spec, count);
    const mayCombine = this.spec.combinesPaths && count === left;
    const candidates = mayCombine
      ? twoLobeProbes(this.filter.belief.space, heard, this.receiver.noiseVariance, count)
      : [];
    return [...candidates, ...this.#cut(count - candidates.length).map(probeWith)];
  }

  #pieceFor(pilot: number): Beam {
    const areSpent = pilot - this.#firstPilot >= this.#pieces.length;
    const areOutdated = pilot > this.#nextPilot;
    if (areSpent || areOutdated) {
      this.#pieces = this.#cutFor(pilot);
      this.#firstPilot = pilot;
    }
    this.#nextPilot = pilot + 1;
    return this.#pieces[pilot - this.#firstPilot]!;
  }

  #cutFor(pilot: number): Beam[] {
    return this.#cut(Math.max(2, Math.round((this.receiver.pilots - pilot) * SHARE_AT_ONCE)));
  }

  #cut(count: number): Beam[] {
    const { space, probabilities } = this.filter.belief;
    return pieceBeams(space, probabilities, count, this.#cover).map((weights) => ({ weights }));
  }
}

/** Whether the first slot's beams are pieces from the first pilot on. */
function startsWithPieces(receiver: Receiver, { expectEchoes, servesError }: FlatTopsSpec): boolean {
  const { pilots, space, peer, isBlind, hasEchoes, snr, usualAlpha, channelPower } = receiver;
  if (peer || pilots < PILOTS_A_HALVING * Math.log2(space.array.size)) return false;
  if (expectEchoes !== null) return expectEchoes;
  if (isBlind) return true;
  const isAmple = pilots * fromDb(snr) * usualAlpha ** 2 * channelPower >= AMPLE_FOR_PIECES;
  // Pieces halve the axes in turn, which wastes pilots on an axis that lies within a single beam.
  const wastesPilots = space.axes.some(({ sectors }) => sectors <= 2);
  return isAmple && !wastesPilots && (hasEchoes || !servesError);
}
