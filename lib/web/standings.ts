// Who leads the race in time, at a given feedback delay.
import { maxBy, span } from "../engine/math/sequences.ts";
import { timeCells } from "../engine/scenario/timing.ts";
import { LINK, type Results, type Run, type Scheme, SCHEMES } from "./rounds.ts";
import { BOUNDS } from "./setting.ts";

/** A lead of less than this share of the net rate counts as a tie. */
export const TIE = 0.02;

/** A scheme with the count of pilots that suits it best. */
export interface Standing extends Run {
  readonly scheme: Scheme;
  /** In bit/s/Hz. */
  readonly netRate: number;
}

/** In the order of `SCHEMES`, without those that have not run yet. */
export function standingsAt({ runs }: Results, delayUs: number): Standing[] {
  const times = { ...LINK, delayUs };
  const netRateOf = ({ pilots, rounds, rate }: Run): number => timeCells(times, pilots, rounds, rate).net_rate!;
  return SCHEMES.flatMap((scheme) => {
    const own = runs.filter(({ label }) => label === scheme.label);
    if (own.length === 0) return [];
    const best = maxBy(own, netRateOf);
    return [{ ...best, scheme, netRate: netRateOf(best) }];
  });
}

export function leaderOf(standings: readonly Standing[]): Standing {
  return maxBy(standings, ({ netRate }) => netRate);
}

/** The leader, and those that tie with it. Nobody leads until every scheme has run. */
export function frontOf(standings: readonly Standing[]): Standing[] {
  if (standings.length < SCHEMES.length) return [];
  return standings.filter(({ netRate }) => netRate >= (1 - TIE) * leaderOf(standings).netRate);
}

/** In µs: the longest delay at which no scheme of one round wins or ties. Undefined if one does at every delay. */
export function longestPayingDelay(results: Results): number | undefined {
  const [least, most] = BOUNDS.delay;
  const adaptingPays = (delay: number) => frontOf(standingsAt(results, delay)).every(({ scheme }) => scheme.adapts);
  return span(least, most + 1).findLast(adaptingPays);
}
