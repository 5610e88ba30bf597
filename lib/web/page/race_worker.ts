/// <reference lib="dom" />
// Runs the race in a worker, since designing a set of beams would hold up the page for 0.1 s at a time.
// The page is one file, so the worker runs the page's own script.
import { Race, type Results } from "../rounds.ts";
import { workOn } from "./background.ts";

/** The SNR of the race that is wanted, in dB, or null for none. */
type Order = number | null;

export const IS_WORKER = typeof document === "undefined";
/** A script can find its own element only while it first runs. */
const SCRIPT = IS_WORKER ? null : document.currentScript;

/** Gives a function that takes orders. Each ends the race before it. */
function racer(report: (results: Results) => void): (order: Order) => void {
  let wanted: Race | undefined;
  return (snr) => {
    const race = snr === null ? undefined : new Race(snr);
    wanted = race;
    if (race) workOn(race, () => race === wanted, () => report(race.results));
  };
}

export function serveRaces(): void {
  const take = racer((results) => postMessage(results));
  addEventListener("message", ({ data }: MessageEvent<Order>) => take(data));
}

/** Gives a function that takes orders. Where a host's policy forbids workers, the race runs in the page. */
export function startRacer(report: (results: Results) => void): (order: Order) => void {
  const source = new Blob([SCRIPT!.textContent!], { type: "text/javascript" });
  const worker = new Worker(URL.createObjectURL(source));
  let latest: Order = null;
  let take = (order: Order): void => worker.postMessage(order);
  worker.onmessage = ({ data }: MessageEvent<Results>) => report(data);
  worker.onerror = () => {
    worker.terminate();
    take = racer(report);
    take(latest);
  };
  return (order) => {
    latest = order;
    take(order);
  };
}
