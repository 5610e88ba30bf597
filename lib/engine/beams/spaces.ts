import type { AntennaArray } from "../channel/array.ts";
import { LINE } from "./line/line.ts";
import { NEAR } from "./near/near.ts";
import { PANEL } from "./panel/panel.ts";
import { Space, type SpaceShape } from "./space.ts";

/** The space of this shape, with the geometry that suits its axes. */
export function spaceOf(array: AntennaArray, shape: SpaceShape): Space {
  return Space.of(shape.near ? NEAR : shape.elevation ? PANEL : LINE, array, shape);
}
