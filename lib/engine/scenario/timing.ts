// What an alignment costs in time. docs/time.md gives the sources in full.

/** A scenario's pilot duration, feedback delay and frame, in µs. */
type Times = Readonly<Record<"pilotUs" | "delayUs" | "frameUs", number | null>>;

export const TIMINGS = {
  // 5G NR at 120 kHz: a symbol, the 56 symbols of the slowest beamReportTiming (TS 38.331), and the default SSB period.
  "nr": { pilotUs: 8.93, delayUs: 500, frameUs: 20_000 },
  // As NIST and IMDEA's wigig-module has them: an SSW frame and an SBIFS, an SSW-Feedback frame between two MBIFS, and
  // the usual beacon interval.
  "802.11ad": { pilotUs: 15.909, delayUs: 36.255, frameUs: 102_400 },
};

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
