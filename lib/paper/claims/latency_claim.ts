// The paper's motive, which has no figure of its own.
import type { Sweep } from "../../engine/scenario/scenario.ts";
import { timeOf, TIMINGS } from "../../engine/scenario/timing.ts";
import { byParts, type Claim, type Finding, type Tables, where } from "./claim.ts";

interface Run {
  readonly pilots: number;
  readonly rate: number;
}

/** A standard, which gives the durations, the pilot gain and the report; and an SNR per antenna in dB. */
interface Link {
  readonly timing: "nr" | "802.11ad";
  readonly snr: number;
}

const NR: Link = { timing: "nr", snr: 0 };
/** NR's pilot gain brings this signal's pilots to 0 dB. */
const WEAK_NR: Link = { timing: "nr", snr: -18 };
const WIGIG: Link = { timing: "802.11ad", snr: 0 };

/** In µs: about one step of an aligner in the benchmark. */
const OWN_DECISION = 15;
const SWEPT = 64;
const SEARCHED = [4, 6, 8, 10, 12, 14, 16, 20, 24, 32, 40, 48, 64];

/** The runs that the claim rests on. */
export const LATENCY_SWEEPS: readonly Sweep[] = [NR, WEAK_NR, WIGIG].flatMap((link) => {
  const common = { ...link, fading: "rayleigh", report: [null, link.timing] } as const;
  return [
    { ...common, method: "lws", pilots: SEARCHED },
    { ...common, method: "sweep", pilots: SWEPT, fit: [false, true] },
  ];
});

/** Whether LWS reaches the sweep's rate sooner: as a sender that waits for each report, or else as a receiver. */
function race(
  rows: readonly Run[],
  { timing }: Link,
  fit: boolean,
  isSender: boolean,
): { isSooner: boolean; text: string } {
  const who = isSender ? "Waiting for reports" : "Aligning itself";
  const report = isSender ? timing : null;
  const times = isSender ? TIMINGS[timing] : { ...TIMINGS[timing], delayUs: OWN_DECISION };
  const sweep = where(rows, { method: "sweep", report, fit })[0]!;
  const level = where(rows, { method: "lws", report }).find(({ rate }) => rate >= sweep.rate);
  if (!level) return { isSooner: false, text: `${who}, LWS does not reach the sweep's rate with ${SWEPT} pilots.` };
  const searched = timeOf(times, level.pilots, level.pilots);
  const swept = timeOf(times, SWEPT, 1);
  const ms = (us: number): string => `${(us / 1000).toFixed(2)} ms`;
  return {
    isSooner: searched < swept,
    text: `${who}, LWS needs ${level.pilots} pilots and ${ms(searched)}, and the sweep ${ms(swept)}.`,
  };
}

function sooner(tables: Tables, link: Link, fit: boolean): Finding {
  const rows = where(tables<Run>("ours9_latency"), { timing: link.timing, snr_db: link.snr });
  const races = [false, true].map((isSender) => race(rows, link, fit, isSender));
  return {
    verdict: byParts(...races.map(({ isSooner }) => isSooner)),
    measured: races.map(({ text }) => text).join(" "),
  };
}

export const LATENCY_CLAIM: Claim = {
  id: "C19",
  figure: "latency",
  says: "The method has a lower latency than a sweep of all sectors.",
  criterion:
    "Two parts, with one Rayleigh path, the SNR told but not α, and the standard's pilot gain: LWS reaches the rate of " +
    `a sweep of ${SWEPT} in less time, as a receiver that hears the phase and decides in ${OWN_DECISION} µs, and as a ` +
    "sender that waits for the standard's report.",
  readings: {
    "5G NR at 0 dB, and a sweep that keeps its strongest beam": (tables) => sooner(tables, NR, false),
    "802.11ad's sector sweep": (tables) => sooner(tables, WIGIG, false),
    "5G NR, and a fitted sweep": (tables) => sooner(tables, NR, true),
    "5G NR at −18 dB, and a fitted sweep": (tables) => sooner(tables, WEAK_NR, true),
  },
};
