// A panel's picture: the beam as a glow on the sky, the question framed, and the posterior as dots.
import type { Degrees } from "../../engine/channel/direction.ts";
import { trueAngle, trueElevation } from "../../plot/trace_chart.ts";
import { drone, posteriorOf, round, type Scene, tag, text } from "./scene.ts";

/** The picture's units a degree, and where the horizon lies. */
const SCALE = 1.8, HORIZON = -92;
/** The glow has a layer at each of these shares of the beam's peak power. */
const GLOW = [0.03, 0.1, 0.25, 0.5, 0.8];
/** That of a dot of probability 1. Its area goes with the root of the probability, as a bar's does on the fan. */
const LARGEST_DOT = 6.5;

function place(azimuth: number, elevation: number): [number, number] {
  return [round(SCALE * azimuth), round(HORIZON - SCALE * elevation)];
}

/** In degrees. */
export function directionInSky(x: number, y: number): Degrees {
  return { azimuth: x / SCALE, elevation: (HORIZON - y) / SCALE };
}

/** The squares about the chosen ones of some equal cells, which fill the range. */
function squares(
  azimuths: readonly number[],
  elevations: readonly number[],
  left: number,
  isChosen: (i: number) => boolean,
): string {
  const half = azimuths[0]! - left, side = round(2 * SCALE * half);
  return azimuths.map((at, i) =>
    isChosen(i) ? `M${place(at - half, elevations[i]! + half)}h${side}v${side}h${-side}Z` : ""
  ).join("");
}

export function skyMarkup(scene: Scene): string {
  const { trace, pilot } = scene, { centres, angles, range: [left, right] } = trace, up = trace.elevation!;
  const step = trace.steps[pilot - 1], asked = new Set(step?.query), pattern = step?.pattern ?? [];
  const peak = Math.max(...pattern), [x, y] = place(left, up.range[1]), [farX, farY] = place(right, up.range[0]);
  const truth = [trueAngle(trace, pilot || 1), trueElevation(trace, pilot || 1)] as const;
  const dots = posteriorOf(scene).map((chance, i) => {
    const [cx, cy] = place(centres[i]!, up.centres[i]!);
    return tag("circle", { cx, cy, r: chance < 1e-4 ? 0 : LARGEST_DOT * chance ** 0.25 });
  });
  const glow = GLOW.map((share) =>
    tag("path", { d: squares(angles, up.angles, left, (i) => pattern[i]! > share * peak) })
  );
  return [
    tag("rect", { class: "sky", x, y, width: farX - x, height: farY - y }),
    tag("g", { class: "glow" }, glow),
    tag("path", { class: "framed", d: squares(centres, up.centres, left, (i) => asked.has(i + 1)) }),
    tag("g", { class: "posterior" }, dots),
    tag("path", {
      class: "estimate",
      d: step ? `M${place(step.estimate, step.estimateElevation!)}m-9,0h18m-9,-9v18` : "",
    }),
    tag(
      "g",
      {},
      [left, 0, right].map((angle) => text(degrees(angle), place(angle, 0)[0], farY + 6)),
      [up.range[0] + 2, 0, up.range[1] - 2].map((at) =>
        text(degrees(Math.round(at / 10) * 10), x - 9.5, place(0, at)[1])
      ),
    ),
    drone(...place(...truth), ...truth),
  ].join("");
}

function degrees(angle: number): string {
  return `${angle}°`.replace("-", "−");
}
