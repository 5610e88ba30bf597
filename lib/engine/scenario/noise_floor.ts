// The receiver of a radio, which knows its noise floor and not how strong the signal is.
import type { ReceiverConfig } from "../filters/receiver.ts";
import { FADING } from "../channel/fading.ts";
import { fromDb, toDb } from "../math/units.ts";

/** All that is assumed of the SNR per antenna, in dB, before the other end's gain. */
export const SNR_SPAN = [-10, 46] as const;
/** The mean SNR of the wide normal prior that stands for that span in a coherent receiver. */
const WIDE_PRIOR_DB = 25;

/** Fewer pilots in a turn cannot find a carrier offset, so the receiver then takes the phase as steady. */
export const FEWEST_TO_FOLLOW = 16;

/** Its `snr` then only sets the units of y. */
export function withUnknownSnr(receiver: ReceiverConfig): ReceiverConfig {
  return {
    ...receiver,
    snrSpan: [SNR_SPAN[0], SNR_SPAN[1] + toDb(receiver.peer?.antennas ?? 1)],
    gainPrior: FADING.rayleigh,
    isBlind: true,
    followsPhase: receiver.followsPhase || (!receiver.assumeSteady && receiver.pilots >= FEWEST_TO_FOLLOW),
    usualAlpha: Math.sqrt(fromDb(WIDE_PRIOR_DB - receiver.snr)),
    allowsForGrid: !receiver.space.shape.onGrid,
  };
}
