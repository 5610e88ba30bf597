import { toDb } from "../engine/math/units.ts";
import { profileOf } from "../engine/scenario/plan.ts";
import { methodName } from "../engine/scenario/scenario.ts";
import type { Setup } from "../engine/scenario/setup.ts";
import { quote } from "../engine/support/errors.ts";
import type { Row } from "../engine/support/rows.ts";

/** From this SNR on, in dB after the gain of all antennas and pilots, noise alone seldom loses a signal. */
const AMPLE_DB = 27;
const FAILING = { largeErrorShare: 0.1, gainLossDb: 3 };

/** What to try for each receiver that fails on a traced scene although the signal is strong enough. */
export function sceneAdvice(setups: readonly Setup[], rows: readonly Row[]): string[] {
  const advice = new Map<string, string>();
  setups.forEach(({ scenario, antennas, view }, i) => {
    const { large_errors, trials, gain_loss_db } = rows[i] as Record<string, number>, { snr, pilots, gain } = scenario;
    const lost = large_errors! / trials!, isAmple = snr + toDb(antennas * pilots) >= AMPLE_DB;
    const { reads, findsPaths } = profileOf(scenario);
    if (!view || !isAmple || !reads.has("tracking")) return; // only a posterior that it could carry on rests on a model
    if (scenario.slots > 1 && !scenario.tracking) return; // a baseline, which is short of pilots
    // A beam that uses all paths does not mind which of them is named the strongest.
    if ((lost < FAILING.largeErrorShare || findsPaths) && gain_loss_db! < FAILING.gainLossDb) return;
    const name = methodName(scenario);
    const remedy = findsPaths
      ? "The channel has more paths than it has found; try more --pilots and --assumed-paths."
      : "Echoes break this receiver's model of one path; try --method multipath, or with less time --method weighted.";
    const failure = `${Math.round(100 * lost)}% of its errors are large, and it loses ${
      gain_loss_db!.toFixed(1)
    } dB of gain`;
    const who = reads.has("gain") || reads.has("alpha") ? `${name} (gain ${gain})` : name;
    advice.set(`${name} ${gain}`, `${who} fails on ${quote(scenario.paths)} at ${snr} dB: ${failure}. ${remedy}`);
  });
  return [...advice.values()];
}
