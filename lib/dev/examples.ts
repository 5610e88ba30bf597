// The small synthetic files in data/examples.
import { polar, times } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { steps } from "../math/sequences.ts";
import { toDb, toDegrees, toRadians } from "../math/units.ts";
import { uniformArray, withFlaws } from "../radio/array.ts";

/** 16 flawed elements whose gain falls towards the edges, in raw units, with blank cells as a chamber leaves them. */
export function exampleArray(): string {
  const size = 16, random = new Random(1, 1, STREAM.hardware);
  const array = withFlaws(uniformArray(size), { gainError: 1.5, phaseError: 45, deadElements: [], hardwareSeed: 1 });
  const names = steps(0, 1, size - 1).map((n) => String(n).padStart(2, "0")).flatMap((n) => [`re${n}`, `im${n}`]);
  const rows = steps(-75, 1.5, 75).map((angle) => {
    const { re, im } = array.steer(toRadians(angle)), pattern = polar(4000 * Math.cos(toRadians(angle)), 0);
    const cells = Array.from(re, (value, n) => times({ re: value, im: im[n]! }, pattern)).flatMap((
      z,
    ) => [z.re.toFixed(1), z.im.toFixed(1)]);
    if (random.index(12) === 0) cells[random.index(cells.length)] = "";
    return [angle, ...cells].join(",");
  });
  return [["pan", ...names].join(","), ...rows, ""].join("\n");
}

/** A walk along a street 10 m in front of the array: the direct path, and an echo from a wall 4 m beyond. At 60 GHz. */
export function examplePaths(): string {
  const wavelength = 0.005,
    rows = steps(-20, 1, 20).flatMap((x, snapshot) => {
      if (x === 7) return [`${snapshot + 1},,,`]; // blocked
      return [{ depth: 10, lossDb: 0 }, { depth: 18, lossDb: 3 }].map(({ depth, lossDb }) => {
        const length = Math.hypot(x, depth), gainDb = 2 * toDb(wavelength / (4 * Math.PI * length)) - lossDb;
        const phase = 2 * Math.PI * (length / wavelength % 1);
        return [snapshot + 1, toDegrees(Math.atan2(x, depth)).toFixed(2), gainDb.toFixed(2), phase.toFixed(2)].join(
          ",",
        );
      });
    });
  return ["snapshot,angle_deg,gain_db,phase_rad", ...rows, ""].join("\n");
}
