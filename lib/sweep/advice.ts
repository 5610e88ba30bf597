import { toDb } from "../engine/math/units.ts";
import { acts } from "../engine/scenario/idle_fields.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { methodName, pilotSnrOf } from "../engine/scenario/scenario.ts";
import { quote } from "../engine/support/errors.ts";
import type { Row } from "../engine/support/rows.ts";

/** From this SNR on, in dB after the gain of all antennas and pilots, noise alone seldom loses a signal. */
const AMPLE_DB = 27;
const FAILING = { largeErrorShare: 0.1, gainLossDb: 3 };

/** What to try for each receiver that fails on a traced scene although the signal is strong enough. */
export function sceneAdvice(setups: readonly Setup[], rows: readonly Row[]): string[] {
  const advice = new Map<string, string>();
  setups.forEach((setup, i) => {
    const { scenario, findsPaths } = setup;
    const { large_errors, trials, gain_loss_db } = rows[i] as Record<string, number>;
    const lost = large_errors! / trials!;
    // A beam that uses all paths does not mind which of them is named the strongest.
    const fails = gain_loss_db! >= FAILING.gainLossDb || (lost >= FAILING.largeErrorShare && !findsPaths);
    if (!fails || !shouldSucceed(setup)) return;
    const name = methodName(scenario);
    const who = acts(setup, "gain") || setup.isToldAlpha ? `${name} (gain ${scenario.gain})` : name;
    const failure = `${Math.round(100 * lost)}% of its errors are large, and it loses ${
      gain_loss_db!.toFixed(1)
    } dB of gain`;
    const remedy = findsPaths
      ? "The channel has more paths than it has found; try more --pilots and --assumed-paths."
      : "Echoes break this receiver's model of one path; try --method multipath, or with less time --method weighted.";
    const where = `${quote(scenario.paths)} at ${scenario.snr} dB`;
    advice.set(`${name} ${scenario.gain}`, `${who} fails on ${where}: ${failure}. ${remedy}`);
  });
  return [...advice.values()];
}

/** Whether a failure would be the fault of the filter's model. A track that starts afresh in each slot is short of pilots. */
function shouldSucceed({ scenario, antennas, view, keepsPosterior, tracker }: Setup): boolean {
  const { pilots, slots, tracking } = scenario;
  const isAmple = pilotSnrOf(scenario) + toDb(antennas * pilots) >= AMPLE_DB;
  return view !== undefined && isAmple && keepsPosterior && !tracker && (slots === 1 || tracking);
}
