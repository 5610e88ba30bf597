/// <reference lib="dom" />
// The station, its two beams, and the drone. The picture's own units put the station at the origin.
import { clamp } from "../../math/sequences.ts";
import { toDb, toDegrees, toRadians } from "../../math/units.ts";
import type { Trace } from "../../simulate/trace.ts";
import { BOUNDS } from "../setting.ts";
import { byId, setAttributes } from "./elements.ts";

const RADIUS = 100;
/** A beam's distance from the station shows its power, over this many dB. */
const DEPTH_DB = 25;
const KEY_STEPS: Readonly<Record<string, number>> = {
  ...{ ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 },
  ...{ PageDown: -10, PageUp: 10, Home: -Infinity, End: Infinity },
};

function place(degrees: number, distance: number): string {
  const angle = toRadians(degrees);
  return `${(distance * Math.sin(angle)).toFixed(2)},${(-distance * Math.cos(angle)).toFixed(2)}`;
}

/** An undefined trace or angle is hidden. */
export function drawScene(traces: readonly (Trace | undefined)[], pilot: number, angle: number | undefined): void {
  traces.forEach((trace, side) => {
    const pattern = trace?.steps[Math.min(pilot, trace.steps.length) - 1]?.pattern ?? [];
    const points = pattern.map((power, i) =>
      place(trace!.angles[i]!, RADIUS * clamp(1 + toDb(power) / DEPTH_DB, 0, 1))
    );
    byId(`beam-${side}`).setAttribute("points", ["0,0", ...points].join(" "));
  });
  const drone = byId("drone");
  drone.style.display = angle === undefined ? "none" : "";
  if (angle === undefined) return;
  setAttributes(drone, { transform: `translate(${place(angle, RADIUS + 8)})`, "aria-valuenow": angle.toFixed(1) });
}

/** Calls `move` with the angle to which the drone is dragged, or moved by the arrow keys. */
export function watchDrone(move: (angle: number) => void): void {
  const scene = byId<SVGSVGElement>("scene"), drone = byId("drone"), [least, most] = BOUNDS.angle;
  const moveTo = (angle: number): void => move(Math.round(10 * clamp(angle, least, most)) / 10);
  const follow = ({ clientX, clientY }: PointerEvent): void => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(scene.getScreenCTM()!.inverse());
    moveTo(toDegrees(Math.atan2(x, -y)));
  };
  scene.onpointerdown = (event) => {
    if (drone.style.display === "none") return;
    scene.setPointerCapture(event.pointerId);
    follow(event);
  };
  scene.onpointermove = (event) => scene.hasPointerCapture(event.pointerId) && follow(event);
  drone.onkeydown = (event) => {
    const step = KEY_STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    moveTo(Number(drone.getAttribute("aria-valuenow")) + step);
  };
}
