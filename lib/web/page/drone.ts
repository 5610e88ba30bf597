/// <reference lib="dom" />
// Moving the drone, by pointer or by key.
import type { Degrees } from "../../engine/channel/direction.ts";
import { clamp } from "../../engine/math/sequences.ts";
import { directionOnFan } from "../picture/fan.ts";
import { directionInSky } from "../picture/sky.ts";
import { BOUNDS, type Setting } from "../setting.ts";

/** In degrees: to the right, and upwards. */
const KEY_STEPS: Readonly<Record<string, readonly [number, number]>> = {
  ...{ ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] },
  ...{ PageDown: [-10, 0], PageUp: [10, 0], Home: [-Infinity, 0], End: [Infinity, 0] },
};

/** Calls `move` with each place that the drone is taken to, while `mayMove` allows it. */
export function watchDrone(
  picture: SVGSVGElement,
  mayMove: () => boolean,
  move: (place: Pick<Setting, "angle" | "elevation">) => void,
): void {
  const isSky = (): boolean => picture.querySelector(".sky") !== null;
  const within = (angle: number, [least, most]: readonly number[]): number =>
    Math.round(10 * clamp(angle, least!, most!)) / 10;
  const moveTo = ({ azimuth, elevation }: Degrees): void =>
    move({ angle: within(azimuth, BOUNDS.angle), elevation: isSky() ? within(elevation, BOUNDS.elevation) : null });
  const follow = ({ clientX, clientY }: PointerEvent): void => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(picture.getScreenCTM()!.inverse());
    moveTo((isSky() ? directionInSky : directionOnFan)(x, y));
  };
  picture.addEventListener("pointerdown", (event) => {
    if (!mayMove() || !(event.target as Element).closest(".drone, .sectors, .sky")) return;
    picture.setPointerCapture(event.pointerId);
    follow(event);
  });
  picture.addEventListener("pointermove", (event) => {
    if (mayMove() && picture.hasPointerCapture(event.pointerId)) follow(event);
  });
  picture.addEventListener("keydown", (event) => {
    const drone = (event.target as Element).closest<SVGElement>(".drone"), [right, up] = KEY_STEPS[event.key] ?? [];
    if (!drone || !mayMove() || right === undefined) return;
    event.preventDefault();
    const azimuth = Number(drone.ariaValueNow) + right + (isSky() ? 0 : up!);
    moveTo({ azimuth, elevation: Number(drone.dataset.elevation) + up! });
  });
}
