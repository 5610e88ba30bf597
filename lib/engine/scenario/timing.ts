// What an alignment costs in time, and what a pilot gains by its length. docs/time.md gives the sources in full.

/** A scenario's pilot duration, feedback delay and frame, in µs. */
type Times = Readonly<Record<"pilotUs" | "delayUs" | "frameUs", number | null>>;

/** A standard's durations in µs, the dB by which its pilot is heard better than a sample of data, and its usual GHz. */
type Preset = Readonly<Record<keyof Times | "pilotGain" | "carrier", number>>;

/** 5G NR at 120 kHz has slots of 14 symbols, which last 125 µs. */
const NR_SLOT = { symbols: 14, us: 125 };

/**
 * A handset of TS 38.331 follows so many changes of beam in a slot (maxNumberRxTxBeamSwitchDL). A round waits for its
 * report (beamReportTiming), and for the switch to the beams that follow from it (beamSwitchTiming), both in symbols.
 * A CSI-RS has one resource element in each of 66 blocks, and the frame is the default period of the SSBs.
 */
function nrHandset(beamsASlot: number, reportSymbols: number, switchSymbols: number): Preset {
  const inHundredths = (us: number): number => Math.round(100 * us) / 100;
  return {
    pilotUs: inHundredths(NR_SLOT.us / beamsASlot),
    delayUs: inHundredths((reportSymbols + switchSymbols) * NR_SLOT.us / NR_SLOT.symbols),
    frameUs: 20_000,
    pilotGain: 18,
    carrier: 28,
  };
}

export const TIMINGS = {
  "nr": nrHandset(7, 28, 28),
  "nr-fast": nrHandset(14, 14, 14),
  "nr-slow": nrHandset(4, 56, 48),
  // As NIST and IMDEA's wigig-module has them: an SSW frame and an SBIFS, an SSW-Feedback frame between two MBIFS, and
  // the usual beacon interval. The frame must be decoded, and spreads each bit over 32 chips.
  "802.11ad": { pilotUs: 15.909, delayUs: 36.255, frameUs: 102_400, pilotGain: 15, carrier: 60 },
  // The refinement: a training subfield of 640 chips with its share of a unit and its AGC field, and a BRPIFS.
  "802.11ad-brp": { pilotUs: 0.71, delayUs: 40, frameUs: 102_400, pilotGain: 28, carrier: 60 },
} satisfies Record<string, Preset>;

export type TimingName = keyof typeof TIMINGS;

export function isTimed({ pilotUs, delayUs, frameUs }: Times): boolean {
  return (pilotUs ?? delayUs ?? frameUs) !== null;
}

/** In µs. */
export function timeOf({ pilotUs, delayUs }: Times, pilots: number, rounds: number): number {
  return pilots * (pilotUs ?? 0) + rounds * (delayUs ?? 0);
}

/** The columns of a row that has these pilots, rounds and rate. */
export function timeCells(
  times: Times,
  pilots: number,
  rounds: number,
  rate: number,
): Record<"time_us" | "rate" | "net_rate", number | null> {
  const time = isTimed(times) ? timeOf(times, pilots, rounds) : null;
  const { frameUs } = times;
  return { time_us: time, rate, net_rate: frameUs === null ? null : rate * Math.max(0, 1 - time! / frameUs) };
}
