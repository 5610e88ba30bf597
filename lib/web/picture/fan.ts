// A line's picture: the question shaded on the fan, the beam over it, and the posterior as bars along its rim.
import type { Degrees } from "../../engine/channel/direction.ts";
import { clamp } from "../../engine/math/sequences.ts";
import { toDb, toDegrees, toRadians } from "../../engine/math/units.ts";
import { trueAngle } from "../../plot/trace_chart.ts";
import { drone, percent, posteriorOf, round, type Scene, tag, text } from "./scene.ts";

/** Distances from the station. A bar of probability 1 is `bar` long. */
const RADIUS = { fan: 100, bars: 101.5, bar: 30, drone: 140, labels: 90 };
/** A beam's distance from the station shows its power, over this many dB. */
const DEPTH_DB = 30;
/** With more sectors than these, their numbers and then their edges would crowd. */
const MOST = { chances: 8, numbers: 16, edges: 32 };

function place(degrees: number, distance: number): [number, number] {
  const angle = toRadians(degrees);
  return [round(distance * Math.sin(angle)), round(-distance * Math.cos(angle))];
}

/** In degrees. */
export function directionOnFan(x: number, y: number): Degrees {
  return { azimuth: toDegrees(Math.atan2(x, -y)), elevation: 0 };
}

function arc(from: number, to: number, radius: number): string {
  return `${place(from, radius)}A${round(radius)},${round(radius)} 0 0 ${Number(to > from)} ${place(to, radius)}`;
}

function reach(power: number): number {
  return RADIUS.fan * clamp(1 + toDb(power) / DEPTH_DB, 0, 1);
}

export function fanMarkup(scene: Scene): string {
  const { trace, pilot, isSecret, picked } = scene, { centres, angles, range: [low, high] } = trace;
  const half = (high - low) / centres.length / 2, posterior = posteriorOf(scene), { length } = centres;
  // Once the reader picks anew, her last question makes way.
  const last = trace.steps[pilot - 1], step = picked?.size ? undefined : last, asked = new Set(step?.query);
  const sectors = centres.map((centre, i) => {
    const isPicked = picked?.has(i + 1), state = isPicked ? "picked" : asked.has(i + 1) ? "asked" : "";
    const label = `Sector ${i + 1}, chance ${percent(posterior[i]!)}`;
    return tag("path", {
      ...{ d: `M0,0L${arc(centre - half, centre + half, RADIUS.fan)}Z`, class: state, "data-sector": i + 1 },
      ...picked && { role: "checkbox", "aria-checked": String(isPicked), "aria-label": label },
    });
  });
  const bars = posterior.map((chance, i) => {
    const [from, to] = [centres[i]! - 0.9 * half, centres[i]! + 0.9 * half];
    return tag("path", {
      d: `M${arc(from, to, RADIUS.bars)}L${arc(to, from, RADIUS.bars + RADIUS.bar * Math.sqrt(chance))}Z`,
    });
  });
  const numbers = length > MOST.numbers ? [] : centres.map((at, i) => text(String(i + 1), ...place(at, RADIUS.labels)));
  const chances = length > MOST.chances ? [] : posterior.map((chance, i) => {
    const isLong = chance > 0.2, length = RADIUS.bar * Math.sqrt(chance);
    return text(
      percent(chance),
      ...place(centres[i]!, RADIUS.bars + (isLong ? length / 2 : length + 8)),
      isLong ? "inside" : "",
    );
  });
  const beam = step?.pattern.map((power, i) => place(angles[i]!, reach(power))) ?? [],
    truth = trueAngle(trace, pilot || 1);
  const threshold = step?.answer && reach(step.answer.threshold), noise = reach(trace.noiseVariance ?? 0);
  return [
    tag("g", { class: length > MOST.edges ? "sectors" : "sectors edged" }, sectors),
    tag("path", { class: "noise", d: noise ? `M0,0L${arc(low, high, noise)}Z` : "" }),
    tag("polygon", { class: "beam", points: ["0,0", ...beam].join(" ") }),
    tag("path", { class: "threshold", d: threshold ? `M${arc(low, high, threshold)}` : "" }),
    tag("g", { class: "posterior" }, bars),
    tag("path", { class: "estimate", d: last && !isSecret ? `M0,0L${place(last.estimate, RADIUS.fan)}` : "" }),
    tag("g", { class: "numbers" }, numbers, chances),
    tag("rect", { class: "station", x: -8, y: 0, width: 16, height: 2.5 }),
    text("station", 0, 7.5),
    isSecret ? tag("g", {}) : drone(...place(truth, RADIUS.drone), truth),
  ].join("");
}
