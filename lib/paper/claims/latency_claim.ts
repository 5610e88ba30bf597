// The paper's motive, which has no figure of its own.
import { TIMINGS } from "../../engine/scenario/timing.ts";
import { byParts, type Claim, type Finding, type Tables, where } from "./claim.ts";

interface Run {
  readonly pilots: number;
  readonly rate: number;
}

/** In µs: about one step of an aligner in the benchmark. */
const OWN_DECISION = 15;

function sooner(tables: Tables, { pilotUs, delayUs }: typeof TIMINGS["nr"], fit: boolean): Finding {
  const rows = tables<Run>("ours9_latency");
  const cases = ([["full", OWN_DECISION, "Aligning itself"], ["power", delayUs, "Waiting for reports"]] as const).map(
    ([rule, delay, who]) => {
      const sweep = where(rows, { method: "sweep", fit, ...fit && { rule } })[0]!,
        swept = sweep.pilots * pilotUs + delay;
      const level = where(rows, { method: "lws", rule }).find(({ rate }) => rate >= sweep.rate);
      if (!level) return { isSooner: false, text: `${who}, LWS does not reach the sweep's rate with 64 pilots.` };
      const time = level.pilots * (pilotUs + delay), ms = (us: number): string => `${(us / 1000).toFixed(2)} ms`;
      return {
        isSooner: time < swept,
        text: `${who}, LWS needs ${level.pilots} pilots and ${ms(time)}, and the sweep ${ms(swept)}.`,
      };
    },
  );
  return {
    verdict: byParts(...cases.map(({ isSooner }) => isSooner)),
    measured: cases.map(({ text }) => text).join(" "),
  };
}

export const LATENCY_CLAIM: Claim = {
  id: "C19",
  figure: "latency",
  says: "The method has a lower latency than a sweep of all sectors.",
  criterion:
    "Two parts, with one Rayleigh path at 0 dB and α not told: LWS reaches the rate of a sweep of 64 in less time, " +
    `as a receiver that decides in ${OWN_DECISION} µs, and as a sender that waits for reports of powers.`,
  readings: {
    "5G NR's timing, and a sweep that keeps its strongest beam": (tables) => sooner(tables, TIMINGS.nr, false),
    "802.11ad's timing": (tables) => sooner(tables, TIMINGS["802.11ad"], false),
    "NR's timing, and a fitted sweep": (tables) => sooner(tables, TIMINGS.nr, true),
  },
};
