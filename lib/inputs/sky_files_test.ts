// Files with both angles.
import { steeringVector } from "../api/signals.ts";
import { sweepTrials } from "../api/sweep.ts";
import { sceneMotion } from "../engine/channel/paths.ts";
import { likeness } from "../engine/math/complex.ts";
import { steps } from "../engine/math/sequences.ts";
import { toRadians } from "../engine/math/units.ts";
import { toRows } from "../tables/frames.ts";
import { assertWarned, experimentOf, rowsOf, sweepWarnings, testInFolder } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../testing.ts";

function writePanel(path, column, cell) {
  const rows = steps(-32, 8, 32).flatMap((elevation) =>
    steps(-64, 4, 64).map((pan) => {
      const { re, im } = steeringVector(pan, "4x6", { elevation });
      return [pan, cell(elevation), ...Array.from(re, (x, n) => [500 * x, 500 * im[n]])].join();
    })
  );
  Deno.writeTextFileSync(
    path,
    [["pan", column, ...steps(0, 1, 23).map((n) => `re${n},im${n}`)].join(), ...rows.reverse()].join("\n"),
  );
  return path;
}

testInFolder("a table of the ideal panel gives the ideal panel, by tilt or by zenith", async (folder) => {
  const elevation = [-30, 30];
  let jitter = 0;
  for (
    const [column, cell] of [["tilt", (up) => up], ["el", (up) => (up + 360) % 360 + 0.02 * Math.sin(++jitter)], [
      "zenith_rad",
      (up) => toRadians(90 - up),
    ]]
  ) {
    const { array } = experimentOf({ array: writePanel(`${folder}/${column}.csv`, column, cell), elevation }).link;
    const measured = array.steer({ azimuth: toRadians(-41), elevation: toRadians(19) });
    assertAlmostEquals(likeness(measured, steeringVector(-41, "4x6", { elevation: 19 })), 1, 1e-3);
  }
  const array = `${folder}/tilt.csv`,
    common = { method: ["weighted", "noncoherent"], gain: "kalman", snr: 10, pilots: 14, trials: 40 };
  for (const given of [{ elevation }, { panel: "4x6", assumeIdeal: true }]) {
    for (const row of await rowsOf({ ...common, array, ...given })) {
      assert(row.gain_loss_db < 0.6, `${row.method} ${row.gain_loss_db}`);
    }
  }
  const flipped = { array: writePanel(`${folder}/flipped.csv`, "tilt", (up) => -up), panel: "4x6" };
  assertWarned(await sweepWarnings({ ...flipped, assumeIdeal: true, trials: 1 }), {
    code: "unlike-ideal",
    field: "elevation",
    path: flipped.array,
    message: /mirror/,
  });
  await assertRejects(
    rowsOf({ array, elevation, method: "noncoherent", sectors: 128, elevationSectors: 32 }),
    { code: "too-much-memory", field: "elevationSectors", value: 32 },
  );
  await assertRejects(rowsOf({ array }), { code: "mixed-rows", path: array, message: /"tilt".*--elevation/ });
  await assertRejects(rowsOf({ array, elevation: [-45, 30] }), {
    code: "range-not-covered",
    field: "elevation",
    value: [-45, 30],
    message: /-32° to 32°/,
  });
  await assertRejects(rowsOf({ array, panel: "4x4" }), {
    code: "conflict",
    field: "panel",
    value: "4x4",
    message: /24 elements/,
  });
});

testInFolder(
  "traced paths keep their elevations on a panel, and those out of its range are left out",
  async (folder) => {
    const paths = `${folder}/paths.csv`, rows = [[1, -40, 70], [2, 35, 100], [3, 0, 20]].map((row) => `${row},-80,0`);
    Deno.writeTextFileSync(paths, ["snapshot,angle_deg,zenith_deg,gain_db,phase_rad", ...rows].join("\n"));
    const trials = toRows(
      await sweepTrials({ paths, panel: "8x8", method: "weighted", snr: 20, trials: 4 }, { onWarning() {} }),
    );
    const found = trials.map((row) => [row.estimate_deg, row.estimate_elevation_deg].map(Math.round).join());
    assertEquals(found.sort(), ["-40,20", "-40,20", "35,-10", "35,-10"]);
    await assertRejects(rowsOf({ paths, panel: "8x8", elevation: [-60, -40] }), {
      code: "no-usable-snapshot",
      field: "elevation",
      value: [-60, -40],
      message: /-10° to 70°/,
    });
  },
);

Deno.test("a scene's step on a panel is the rms along one axis", () => {
  const snapshots = [[0, 1.5], [0.03, 1.54]].map(([azimuth, zenith]) => [{ azimuth, zenith }]);
  assertAlmostEquals(sceneMotion({ snapshots, facing: 0, hasElevation: true }), 0.05 / Math.SQRT2);
});

testInFolder("elevations in radians are told the name of an elevation", async (folder) => {
  for (const [column, cell] of [["elevation", (up) => toRadians(up)], ["zenith", (up) => toRadians(90 - up)]]) {
    const array = writePanel(`${folder}/panel.csv`, column, cell);
    await assertRejects(rowsOf({ array, elevation: [-30, 30] }), {
      code: "range-not-covered",
      field: "elevation",
      value: [-30, 30],
      message: new RegExp(`"${column}_rad"$`),
    });
  }
});
