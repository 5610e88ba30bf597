// The rounds that a selection's options ask for.
import { roundSizes } from "../engine/align/split.ts";
import { sum } from "../engine/math/sequences.ts";
import { type SelectMethod, takesRounds } from "../engine/select/replay.ts";
import { FieldError, type Warn } from "../engine/support/errors.ts";
import type { Pass } from "../sweep/replays.ts";

/** Null is a round for each probe. */
export type SelectRounds = number | null | readonly (number | null)[];

/** The probes of each round; undefined for a round each. */
export function roundsFor(
  pilots: number,
  rounds: number | null | undefined,
  roundPilots: readonly number[],
): readonly number[] | undefined {
  if (roundPilots.length === 0) return rounds ? roundSizes(pilots, rounds) : undefined;
  if (sum(roundPilots) !== pilots) {
    throw new FieldError("pilots", pilots, `the rounds have ${sum(roundPilots)}; leave this out`, "conflict");
  }
  if ((rounds ?? roundPilots.length) === roundPilots.length) return roundPilots;
  throw new FieldError("rounds", rounds, `the probes are given for ${roundPilots.length}; leave this out`, "conflict");
}

/** Each with the count of rounds that was asked of it, if it takes one. */
export function passesOf(
  methods: readonly SelectMethod[],
  pilots: readonly number[],
  { rounds, roundPilots }: { rounds?: SelectRounds; roundPilots: readonly number[] },
  warn: Warn,
): (Pass & { asked: number | null })[] {
  const isAsked = (rounds ?? null) !== null || roundPilots.length > 0;
  if (isAsked && !methods.some(takesRounds)) {
    const given = roundPilots.length > 0
      ? { field: "roundPilots", value: roundPilots }
      : { field: "rounds", value: rounds };
    warn("rounds changes nothing here: it applies to adaptive, tracking and vote", { code: "idle-field", ...given });
  }
  if (Math.max(...[rounds ?? []].flat().map(Number)) > Math.min(...pilots)) {
    warn("a round needs a probe, so a row with fewer probes than rounds has a round for each", {
      code: "fewer-rounds",
      field: "rounds",
      value: rounds,
    });
  }
  return methods.flatMap((method): (Pass & { asked: number | null })[] =>
    !isAsked || !takesRounds(method)
      ? [{ method, pilots, asked: null }]
      : [rounds].flat().flatMap((asked) =>
        pilots.map((count) => ({
          method,
          pilots: [count],
          rounds: roundsFor(count, asked, roundPilots),
          asked: asked ?? (roundPilots.length || count),
        }))
      )
  );
}
