// Assertions under the names of @std/assert, so that moving to it is an edit of this file alone.
import { ok } from "node:assert/strict";

export {
  deepStrictEqual as assertEquals,
  match as assertMatch,
  notDeepStrictEqual as assertNotEquals,
  ok as assert,
  rejects as assertRejects,
  throws as assertThrows,
} from "node:assert/strict";

export function assertAlmostEquals(actual: number, expected: number, tolerance = 1e-9, what = "the value"): void {
  ok(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not within ${tolerance} of ${expected}`);
}
