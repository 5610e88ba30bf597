// Sionna RT's arrays of paths, after `Paths` in its source. Angles are in radians, θ counts from the zenith, and an
// absent path has a = 0 and τ = −1. `Paths.a` lacks the factor exp(−j2π·f·τ), and the `a` of `Paths.cir()` has it.
//
//   a             [batch,] rx, rx antenna, tx, tx antenna, path [, time]
//   τ and angles  [batch,] rx, tx, path; or with both antenna axes, unless the arrays are synthetic
//
// Only versions before 1.0 have the batch. From 1.0 on only `cir()` has the time, and `a` may be a pair (re, im).
import { span, sum } from "../../engine/math/sequences.ts";
import { FieldError, fileError, quote, type Warn } from "../../engine/support/errors.ts";
import { type NumericArray, stridesOf } from "../../io/numeric_array.ts";
import { describeArray, type MatrixFile } from "./matrix_file.ts";
import { type PathColumn, type PathIndex, pathIndices, TracerArrays, type TracerTable } from "./tracer_arrays.ts";

/** Our column for each array of angles. */
const ANGLES = { phi_r: "angle_rad", theta_r: "zenith_rad", phi_t: "aod_rad", theta_t: "zod_rad" };
/** The elements of one array differ in power by less than this ratio, and the first then stands for them all. */
const STRONGER = 1.01;

/** An antenna at each end. Sionna RT counts each polarisation as an antenna. */
type Port = readonly [rx: number, tx: number];

/** From a path to its place among the values, at the first time. `axes` are the array's own, in order. */
function locator(
  array: NumericArray,
  axes: readonly string[],
  receivers: number,
  port: Port,
): (index: PathIndex) => number {
  const strides = stridesOf(array);
  const strideOf = (axis: string): number => array.shape[axes.indexOf(axis)]! > 1 ? strides[axes.indexOf(axis)]! : 0;
  const [batch = 0, rx = 0, tx = 0, path = 0] = ["batch", "rx", "tx", "path"].map(strideOf);
  const start = port[0] * strideOf("rx antenna") + port[1] * strideOf("tx antenna");
  return (index) =>
    start + Math.floor(index.snapshot / receivers) * batch + index.snapshot % receivers * rx + index.tx * tx +
    index.path * path;
}

/** The port that the user named, or else the one whose paths have the most power in all. */
function choosePort(
  path: string,
  wanted: string | null,
  [receiving, sending]: Port,
  powerAt: (port: Port) => number,
): Port {
  const ports = span(0, receiving).flatMap((rx) => span(0, sending).map((tx): Port => [rx, tx]));
  if (wanted === null) {
    const powers = ports.map(powerAt);
    const most = powers.reduce((a, b) => Math.max(a, b));
    return ports[powers.findIndex((power) => STRONGER * power >= most)]!;
  }
  const named = ports.find((port) => port.join(":") === wanted);
  if (named) return named;
  throw new FieldError(
    "port",
    wanted,
    `${quote(path)} has no such antennas; give 0:0 to ${ports.at(-1)!.join(":")}`,
    "not-in-file",
  );
}

export function sionnaTable(file: MatrixFile, wantedPort: string | null, warn: Warn): TracerTable {
  const arrays = new TracerArrays(file, "Sionna RT"), { path } = file;
  const a = arrays.need("a"), azimuth = arrays.find("phi_t") ?? arrays.need("phi_r"), { re, im } = a.read();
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
      "wrong-shape",
      path,
      `${describeArray(a)} and ${describeArray(array)} are not shaped as Sionna RT's paths are; ` +
        "save them as it gives them, with no axis dropped and a complex or in its two parts",
    );
  if (gainAxes.length < a.shape.length || !gainAxes.includes("path") || (!im && lengthOf("part") !== 2)) {
    throw misfit(azimuth);
  }
  const counts = { snapshot: lengthOf("batch") * lengthOf("rx"), tx: lengthOf("tx"), path: lengthOf("path") };
  const indices = pathIndices(path, counts);
  const partStride = stridesOf(a)[0]!;
  const imaginaryAt = (at: number): number => im ? im[at]! : re[at + partStride]!;
  const powerAt = (port: Port): number => {
    const places = indices.map(locator(a, gainAxes, lengthOf("rx"), port));
    return sum(places.map((at) => re[at]! ** 2 + imaginaryAt(at) ** 2 || 0));
  };
  const antennas: Port = [lengthOf("rx antenna"), lengthOf("tx antenna")];
  const port = choosePort(path, wantedPort, antennas, powerAt);
  const reader = (array: NumericArray): PathColumn[1] => {
    if (!fits(array)) throw misfit(array);
    const values = array.read().re, at = locator(array, angleAxes, lengthOf("rx"), port);
    return (index) => values[at(index)]!;
  };
  const gainAt = locator(a, gainAxes, lengthOf("rx"), port);
  const real = (index: PathIndex): number => re[gainAt(index)]!;
  const imaginary = (index: PathIndex): number => imaginaryAt(gainAt(index));
  const amplitude = (index: PathIndex): number => Math.hypot(real(index), imaginary(index));
  const needsDelayTerm = !gainAxes.includes("time");
  const tau = needsDelayTerm ? arrays.need("tau") : arrays.find("tau"), delay = tau && reader(tau);
  const columns: PathColumn[] = [
    ["gain_linear", amplitude],
    ["phase_rad", (index) => Math.atan2(imaginary(index), real(index))],
    ...delay ? [["delay_s", delay] as const] : [],
    ...Object.entries(ANGLES).flatMap(([name, column]): PathColumn[] => {
      const array = arrays.find(name);
      return array ? [[column, reader(array), name]] : [];
    }),
  ];
  const table = arrays.table(counts, (index) => amplitude(index) === 0 || (delay?.(index) ?? 0) < 0, columns, warn);
  if (antennas[0] * antennas[1] > 1) {
    const why = wantedPort === null ? ", the strongest; --port chooses another" : "";
    warn(
      `${quote(path)}: of its ${antennas.join(" × ")} antennas or polarisations, took the port ${port.join(":")}${why}`,
      { code: "chosen-part", path, field: "port", value: port.join(":") },
    );
  }
  if (lengthOf("time") > 1) {
    warn(`${quote(path)}: took the first time of ${lengthOf("time")}; the scenario sets the motion`, {
      code: "chosen-part",
      path,
    });
  }
  if (batch.length > 0 && !needsDelayTerm) {
    warn(
      `${
        quote(path)
      }: "a" is taken as that of paths.cir(); if it is paths.a, which lacks the delay's phase, save cir()'s`,
      { code: "path-phases", path },
    );
  }
  return { table, needsDelayTerm };
}
