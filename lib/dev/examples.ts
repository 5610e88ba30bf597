// The small synthetic files in data/examples.
import { uniformArray, withImpairments } from "../engine/channel/array.ts";
import { horizontal } from "../engine/channel/direction.ts";
import { addScaled, type ComplexVector, inner, plus, polar, power, times } from "../engine/math/complex.ts";
import { Random, STREAM } from "../engine/math/random.ts";
import { midpoints, steps } from "../engine/math/sequences.ts";
import { fromDb, toDb, toDegrees, toRadians } from "../engine/math/units.ts";

/** 16 impaired elements whose gain falls towards the edges, in raw units, with blank cells as a chamber leaves them. */
export function exampleArray(): string {
  const size = 16, random = new Random(1, 1, STREAM.hardware);
  const array = withImpairments(uniformArray(size), {
    gainError: 1.5,
    phaseError: 45,
    deadElements: [],
    hardwareSeed: 1,
  });
  const names = steps(0, 1, size - 1).map((n) => String(n).padStart(2, "0")).flatMap((n) => [`re${n}`, `im${n}`]);
  const rows = steps(-75, 1.5, 75).map((angle) => {
    const { re, im } = array.steer(horizontal(toRadians(angle))), pattern = polar(4000 * Math.cos(toRadians(angle)), 0);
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

/**
 * What a 32-element radio with impairments would read at 800 places, in dBm: of 32 pencils, or of 16 beams with random phases.
 * The level varies from place to place, there is a faint echo, and −95 stands for "not heard".
 */
export function examplePowers(of: "beam" | "probe"): string {
  const ideal = uniformArray(32),
    array = withImpairments(ideal, { gainError: 1, phaseError: 15, deadElements: [], hardwareSeed: 3 });
  const shifters = new Random(1, 0, STREAM.queries), noise = new Random(1, of === "beam" ? 0 : 1, STREAM.noise);
  const scattered = (): ComplexVector => {
    const phases = Float64Array.from({ length: 32 }, () => Math.PI / 2 * shifters.index(4));
    return {
      re: phases.map((phase) => Math.cos(phase) / Math.sqrt(32)),
      im: phases.map((phase) => Math.sin(phase) / Math.sqrt(32)),
    };
  };
  const beams = of === "beam"
    ? Array.from(midpoints(-0.8, 0.8, 32), (angle) => ideal.steer(horizontal(angle)))
    : Array.from({ length: 16 }, scattered);
  const rows = Array.from({ length: 800 }, (_, place) => {
    const random = new Random(1, place, STREAM.angle), level = -60 + 3 * random.normal();
    const channel = addScaled(
      array.steer(horizontal(random.between(-0.8, 0.8))),
      array.steer(horizontal(random.between(-1, 1))),
      random.complexNormal(0.003),
    );
    return beams.map((beam) => {
      const db = level + toDb(power(plus(inner(beam, channel), noise.complexNormal(fromDb(-100 - level)))));
      return (db < -90 ? -95 : db).toFixed(1);
    });
  });
  return [beams.map((_, i) => `${of}_${i + 1}`), ...rows].map((row) => `${row.join()}\n`).join("");
}
