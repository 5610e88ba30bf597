// Sionna RT's arrays of paths, after `Paths` in its source. Angles are in radians, θ counts from the zenith, and an
// absent path has a = 0 and τ = −1. `Paths.a` lacks the factor exp(−j2π·f·τ), and the `a` of `Paths.cir()` has it.
//
//   a             [batch,] rx, rx antenna, tx, tx antenna, path [, time]
//   τ and angles  [batch,] rx, tx, path; or with both antenna axes, unless the arrays are synthetic
//
// Only versions before 1.0 have the batch. From 1.0 on only `cir()` has the time, and `a` may be a pair (re, im).
import { fileError, quote, type Warn } from "../../engine/support/errors.ts";
import { type NumericArray, stridesOf } from "../../io/numeric_array.ts";
import { describeArray, type MatrixFile } from "./matrix_file.ts";
import { type PathColumn, type PathIndex, TracerArrays, type TracerTable } from "./tracer_arrays.ts";

/** Our column for each array that may be left out. */
const OPTIONAL = { theta_r: "zenith_rad", phi_t: "aod_rad", theta_t: "zod_rad" };

/** From a path to its place among the values, at the first antennas and time. `axes` are the array's own, in order. */
function locator(array: NumericArray, axes: readonly string[], receivers: number): (index: PathIndex) => number {
  const strides = stridesOf(array);
  const [batch = 0, rx = 0, tx = 0, path = 0] = ["batch", "rx", "tx", "path"].map((axis) =>
    strides[axes.indexOf(axis)]
  );
  return (index) =>
    Math.floor(index.snapshot / receivers) * batch + index.snapshot % receivers * rx + index.tx * tx +
    index.path * path;
}

export function sionnaTable(file: MatrixFile, warn: Warn): TracerTable {
  const arrays = new TracerArrays(file, "Sionna RT"), { path } = file;
  const a = arrays.need("a"), azimuth = arrays.need("phi_r"), { re, im } = a.read();
  const batch = azimuth.shape.length % 2 === 0 ? ["batch"] : [];
  const full = [...batch, "rx", "rx antenna", "tx", "tx antenna", "path"];
  const angleAxes = azimuth.shape.length < 5 ? full.filter((axis) => !axis.endsWith("antenna")) : full;
  const gainAxes = [...im ? [] : ["part"], ...full, "time"].slice(0, a.shape.length);
  const lengthOf = (axis: string): number => a.shape[gainAxes.indexOf(axis)] ?? 1;
  const fits = ({ shape }: NumericArray): boolean =>
    shape.length === angleAxes.length &&
    angleAxes.every((axis, i) => axis.endsWith("antenna") || shape[i] === lengthOf(axis));
  const misfit = (array: NumericArray): Error =>
    fileError(
      path,
      `${describeArray(a)} and ${describeArray(array)} are not shaped as Sionna RT's paths are; ` +
        "save them as it gives them, with no axis dropped and a complex or in its two parts",
    );
  if (gainAxes.length < a.shape.length || !gainAxes.includes("path") || (!im && lengthOf("part") !== 2)) {
    throw misfit(azimuth);
  }
  const reader = (array: NumericArray): PathColumn[1] => {
    if (!fits(array)) throw misfit(array);
    const values = array.read().re, at = locator(array, angleAxes, lengthOf("rx"));
    return (index) => values[at(index)]!;
  };
  const gainAt = locator(a, gainAxes, lengthOf("rx")), partStride = stridesOf(a)[0]!;
  const real = (index: PathIndex): number => re[gainAt(index)]!;
  const imaginary = (index: PathIndex): number => im ? im[gainAt(index)]! : re[gainAt(index) + partStride]!;
  const amplitude = (index: PathIndex): number => Math.hypot(real(index), imaginary(index));
  const needsDelayTerm = !gainAxes.includes("time");
  const tau = needsDelayTerm ? arrays.need("tau") : arrays.find("tau"), delay = tau && reader(tau);
  const columns: PathColumn[] = [
    ["angle_rad", reader(azimuth), "phi_r"],
    ["gain_linear", amplitude],
    ["phase_rad", (index) => Math.atan2(imaginary(index), real(index))],
    ...delay ? [["delay_s", delay] as const] : [],
    ...Object.entries(OPTIONAL).flatMap(([name, column]): PathColumn[] => {
      const array = arrays.find(name);
      return array ? [[column, reader(array), name]] : [];
    }),
  ];
  const counts = { snapshot: lengthOf("batch") * lengthOf("rx"), tx: lengthOf("tx"), path: lengthOf("path") };
  const table = arrays.table(counts, (index) => amplitude(index) === 0 || (delay?.(index) ?? 0) < 0, columns, warn);
  const cut = ["rx antenna", "tx antenna", "time"].filter((axis) => lengthOf(axis) > 1);
  if (cut.length > 0) {
    const firsts = cut.map((axis) => `the first ${axis} of ${lengthOf(axis)}`).join(" and ");
    warn(`${quote(path)}: took ${firsts}; the scenario sets the array and the motion`);
  }
  if (batch.length > 0 && !needsDelayTerm) {
    warn(
      `${
        quote(path)
      }: "a" is taken as that of paths.cir(); if it is paths.a, which lacks the delay's phase, save cir()'s`,
    );
  }
  return { table, needsDelayTerm };
}
