// Headings that lack a column, or that state the wrong unit.
import { span } from "../engine/math/sequences.ts";
import { saidAs, testInFolder, warningLog, warningsOf } from "../test_support.ts";
import { assertEquals, assertMatch, assertThrows } from "../testing.ts";
import { readArrayFile } from "./array_file.ts";
import { readPathsFile } from "./paths_file.ts";
import { written } from "./powers/test_support.ts";

const WANTED = { link: null, pathRows: null, carrier: 60, bothEnds: false };
const PER_DEGREE = { deg: 1, rad: Math.PI / 180 };

testInFolder("phases and angles in the other unit than their heading's get a warning", (folder) => {
  for (const stated of ["deg", "rad"]) {
    for (const [unit, scale] of Object.entries(PER_DEGREE)) {
      const check = (warnings, name) =>
        unit === stated
          ? assertEquals(warnings, [])
          : assertMatch(saidAs("doubtful-unit", warnings), new RegExp(`"${name}_${stated}".*"_${unit}"`));
      const elements = span(0, 8), angles = span(-6, 7).map((i) => 10 * i);
      const array = written(folder, "array.csv", [
        ["angle", ...elements.flatMap((n) => [`mag${n}_db`, `phase${n}_${stated}`])],
        ...angles.map((
          angle,
        ) => [angle, ...elements.flatMap((n) => [0, scale * 180 * n * Math.sin(angle * PER_DEGREE.rad)])]),
      ]);
      check(warningsOf((warn) => readArrayFile(array, warn)), "phase0");
      const paths = written(folder, "paths.csv", [
        `snapshot,angle_${stated},zenith_${stated},gain_db,phase_${stated}`,
        ...angles.map((angle, i) => [i, scale * angle, scale * (90 + i), -80, scale * 2 * angle]),
      ]);
      for (const name of ["angle", "zenith", "phase"]) {
        check(warningsOf((warn) => readPathsFile(paths, WANTED, warn)), name);
      }
    }
  }
});

testInFolder("a header that lacks a column is told which", (folder) => {
  const paths = written(folder, "paths.csv", ["Gain and angle", "snapshot;angle_deg;gain_db", "1;20;-80"]);
  assertThrows(() => readPathsFile(paths, WANTED, () => {}), {
    code: "missing-column",
    line: 2,
    message: /no "phase_rad";/,
  });
  const array = written(folder, "array.csv", ["pan,mag0_db,mag1_db", "0,0,0"]);
  assertThrows(() => readArrayFile(array, () => {}), { code: "missing-column", line: 1, message: /no phases/ });
  const foreign = written(folder, "paths.csv", ["ue,power_w,bearing", "1,1e-9,20"]);
  assertThrows(() => readPathsFile(foreign, WANTED, () => {}), {
    code: "missing-column",
    line: 1,
    message: /"snapshot" or "angle_deg"/,
  });
  assertThrows(() => readArrayFile(foreign, () => {}), { code: "missing-column", line: 1, message: /of elements/ });
  assertThrows(() => readPathsFile(written(folder, "paths.csv", ["1,20,-8e1,0"]), WANTED, () => {}), {
    code: "missing-header",
  });
});

testInFolder("a set of columns for each path is refused, with the form that is read", (folder) => {
  for (
    const header of [
      "rx,1_power_w,1_phase_deg,1_aoa_deg,2_power_w,2_phase_deg,2_aoa_deg",
      "snapshot,gain1,phase1,angle1,gain2,phase2,angle2",
    ]
  ) {
    const paths = written(folder, "paths.csv", [header, "0,3e-9,148,12,1e-10,108,-30"]);
    assertThrows(() => readPathsFile(paths, WANTED, () => {}), {
      code: "missing-column",
      line: 1,
      message: /a row for each path/,
    });
  }
});

/** Elements at these places in wavelengths, each with its own cable. Each phase is unwrapped along the angle. */
function unwrappedArray(folder, places, { unit = "deg", stated = "deg", reach = 70, tilts = [0] } = {}) {
  const phase = ([x, z], n, pan, tilt) => {
    const [az, el] = [pan, tilt].map((angle) => angle * PER_DEGREE.rad), first = Math.sin(-reach * PER_DEGREE.rad);
    return (n * 137.5 % 360 - 180) + 360 * (x * (Math.sin(az) - first) * Math.cos(el) + z * Math.sin(el));
  };
  const rows = tilts.flatMap((tilt) =>
    span(-10, 11).map((i) => i * reach / 10).map((pan) => [
      pan,
      tilt,
      ...places.flatMap((place, n) => [0, PER_DEGREE[unit] * phase(place, n, pan, tilt)]),
    ])
  );
  const header = ["pan", "tilt", ...places.flatMap((_, n) => [`mag${n}_db`, `phase${n}_${stated}`])];
  const path = written(folder, "array.csv", [header, ...rows]), { warnings, warn } = warningLog();
  const { vectors } = readArrayFile(path, warn, null, tilts.length > 1);
  return { warnings, last: vectors.at(-1).re.at(-1).toFixed(6) };
}

testInFolder("unwrapped radians under a heading in degrees get a warning, and sound arrays none", (folder) => {
  const line = (spacing) => span(0, 8).map((n) => [spacing * n, 0]);
  const byRows = span(0, 16).map((n) => [n % 4 / 2, (n >> 2) / 2]), byColumns = byRows.map(([x, z]) => [z, x]);
  for (const places of [line(0.1), line(0.5), line(2), byRows, byColumns]) {
    for (const options of [{}, { reach: 5 }, { tilts: [0, 45, 85, 90] }]) {
      assertEquals(unwrappedArray(folder, places, options).warnings, []);
    }
    const { warnings } = unwrappedArray(folder, places, { unit: "rad" });
    assertMatch(saidAs("doubtful-unit", warnings), /"phase0_deg".*"_rad"$/);
    assertEquals(
      unwrappedArray(folder, places, { unit: "rad", stated: "rad" }).last,
      unwrappedArray(folder, places).last,
    );
  }
});
