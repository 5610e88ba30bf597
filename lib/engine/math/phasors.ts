// Sines, cosines and angles for the inner loops, where those of Math take most of a sweep's time.
import type { Complex } from "./complex.ts";

/** The table's points on the circle. Within half a step of one, a short Taylor series is exact to 10⁻¹⁶. */
const POINTS = 256;
const STEP = 2 * Math.PI / POINTS;
const COSINES = Float64Array.from({ length: POINTS }, (_, i) => Math.cos(STEP * i));
const SINES = Float64Array.from({ length: POINTS }, (_, i) => Math.sin(STEP * i));

/** magnitude · exp(j2π·turns), for up to a million turns either way. */
export function phasorOfTurns(magnitude: number, turns: number): Complex {
  const place = POINTS * turns;
  const nearest = Math.floor(place + 0.5);
  const rest = STEP * (place - nearest);
  const square = rest * rest;
  const cosine = magnitude * (1 - square * (1 / 2 - square * (1 / 24 - square * (1 / 720))));
  const sine = magnitude * rest * (1 - square * (1 / 6 - square * (1 / 120)));
  const x = COSINES[nearest & (POINTS - 1)]!;
  const y = SINES[nearest & (POINTS - 1)]!;
  return { re: x * cosine - y * sine, im: y * cosine + x * sine };
}

/** `roughAngle` is right to this many radians. */
const ROUGH_ERROR = 0.002;

/** The angle of re + j·im, from a parabola for the arc tangent within the first octant. NaN for 0. */
function roughAngle(re: number, im: number): number {
  const x = Math.abs(re);
  const y = Math.abs(im);
  const slope = Math.min(x, y) / Math.max(x, y);
  const inOctant = slope * (Math.PI / 4 + (1 - slope) * (0.2447 + 0.0663 * slope));
  const inQuadrant = Math.PI / 4 + Math.sign(y - x) * (Math.PI / 4 - inOctant);
  return Math.sign(im) * (Math.PI / 2 - Math.sign(re) * (Math.PI / 2 - inQuadrant));
}

/** round(angle / step) for the angle of re + j·im. The exact angle is needed only near the middle between two steps. */
export function nearestStep(re: number, im: number, step: number): number {
  const rough = roughAngle(re, im) / step;
  const nearest = Math.floor(rough + 0.5);
  const isClear = Math.abs(rough - nearest) < 0.5 - ROUGH_ERROR / step && im !== 0;
  return isClear ? nearest : Math.round(Math.atan2(im, re) / step);
}
