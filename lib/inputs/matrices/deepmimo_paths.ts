// DeepMIMO 4's arrays of paths, after its converters and its channel generator. Each is [tx,] receivers by paths, with
// NaN for an absent path. The power is in dB, and the phase and the angles in degrees. Despite their names, `aoa_el` and
// `aod_el` count from the zenith. The generator takes the phase as that at the carrier, and so do we.
import { OVERHEAD } from "../../engine/channel/paths.ts";
import { toRadians } from "../../engine/math/units.ts";
import { fileError, quote, type Warn } from "../../engine/support/errors.ts";
import { type NumericArray, stridesOf } from "../../io/numeric_array.ts";
import { describeArray, type MatrixFile } from "./matrix_file.ts";
import { type PathColumn, TracerArrays, type TracerTable } from "./tracer_arrays.ts";

/** Our column for each array that may be left out. */
const OPTIONAL = { aoa_az: "angle_deg", aoa_el: "zenith_deg", aod_az: "aod_deg", aod_el: "zod_deg", delay: "delay_s" };

/** Elevations that were counted from the horizon pass for zenith angles near 0. A real one has its match past 90° at the other end. */
function checkNotOverhead(path: string, elevations: readonly NumericArray[]): void {
  const read = elevations.map((array) => array.read().re.filter(Number.isFinite));
  const low = read.findIndex((angles) =>
    angles.length > 0 && angles.every((angle) => angle >= 0 && toRadians(angle) < OVERHEAD)
  );
  if (low < 0 || read.some((angles) => angles.some((angle) => angle > 90))) return;
  const { name } = elevations[low]!;
  const remedy =
    `if yours count from the horizon, save 90 − ${name}; if they do come from overhead, save a CSV with "zenith_deg"`;
  throw fileError(
    "ambiguous-unit",
    path,
    `every path comes from overhead, since DeepMIMO counts ${quote(name)} from the zenith; ${remedy}`,
  );
}

export function deepMimoTable(file: MatrixFile, warn: Warn): TracerTable {
  const arrays = new TracerArrays(file, "DeepMIMO"), power = arrays.need("power"), { path } = file;
  const reader = (array: NumericArray): PathColumn[1] => {
    if (array.shape.join() !== power.shape.join() || array.shape.length > 3) {
      const both = [...new Set([power, array])].map(describeArray).join(" and ");
      throw fileError(
        "wrong-shape",
        path,
        `it has ${both}; give each a row for each receiver and a column for each path`,
      );
    }
    const { re, im } = array.read(), [step = 0, snapshot = 0, tx = 0] = stridesOf(array).toReversed();
    if (im) throw fileError("wrong-shape", path, `${describeArray(array)} is complex; save it as DeepMIMO gives it`);
    return (index) => re[index.tx * tx + index.snapshot * snapshot + index.path * step]!;
  };
  const gain = reader(power), powers = power.read().re;
  if (powers.some((db) => db > 0) && !powers.some((db) => db < 0)) {
    throw fileError(
      "wrong-unit",
      path,
      'no "power" is negative, so it is not in dB as DeepMIMO 4\'s is; save 10·log10 of it',
    );
  }
  checkNotOverhead(path, ["aod_el", "aoa_el"].flatMap((name) => arrays.find(name) ?? []));
  const optional = Object.entries(OPTIONAL).flatMap(([name, column]): PathColumn[] => {
    const array = arrays.find(name);

    // No zenith angle is negative. Under its own name, such a column is counted from the horizon.
    const isFromHorizon = name.endsWith("_el") && array?.read().re.some((angle) => angle < 0);
    return array ? [[isFromHorizon ? `${name}_deg` : column, reader(array), name]] : [];
  });
  const columns: PathColumn[] = [
    ["gain_db", gain],
    ["phase_deg", reader(arrays.need("phase")), "phase"],
    ...optional,
  ];
  const [paths = 1, snapshot = 1, tx = 1] = power.shape.toReversed();
  const table = arrays.table({ snapshot, tx, path: paths }, (index) => Number.isNaN(gain(index)), columns, warn);
  return { table, needsDelayTerm: false };
}
