// Ray traces as the Q-D software writes them.
import { snapshotOrder } from "../engine/channel/paths.ts";
import { Random } from "../engine/math/random.ts";
import { mean, steps } from "../engine/math/sequences.ts";
import { wrapAngle } from "../engine/math/units.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import { toScenario } from "../engine/scenario/validate.ts";
import { World } from "../engine/simulate/world.ts";
import { assertWarnings, rowsOf, saidAs, sweepWarnings, testInFolder, warningLog } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects, assertThrows } from "../testing.ts";
import { Loader } from "./loader.ts";
import { readPathsFile } from "./paths_file.ts";

/** A direct path and an echo from nearly its direction, `cycles` late at 60 GHz, from four azimuths. */
function link(phases, { cycles = 30.5, first = 4e-8 } = {}) {
  const azimuths = [318.7, 342.1, 8.4, 33.6],
    delays = [first, first + cycles / 60e9],
    each = (row) => azimuths.map(() => row);
  const angles = { AOAEL: each([88, 93]), AOAAZ: azimuths.map((azimuth) => [azimuth, azimuth]) };
  return { TX: 0, RX: 1, Delay: each(delays), Gain: each([-80, -81]), Phase: each(phases(delays)), ...angles };
}

const reflectionsAlone = () => [0, Math.PI];
/** As the tracer's `enablePhaseOutput 1` gives them: order·π + 2π·distance/λ. */
const withLength = (ghz) => (delays) => delays.map((delay, order) => (order + 2 * ghz * 1e9 * delay) % 2 * Math.PI);

function read(folder, record, carrier = 60) {
  const { warnings, warn } = warningLog();
  Deno.writeTextFileSync(`${folder}/qd.json`, JSON.stringify(record));
  const [[direct, echo]] = readPathsFile(`${folder}/qd.json`, { link: null, pathRows: null, carrier }, warn).snapshots;
  return { lag: echo.phase - direct.phase, note: saidAs("path-phases", warnings) };
}

testInFolder("an echo's phase is its reflection's and its delay's, counted once in either kind of file", (folder) => {
  for (const geometry of [{}, { cycles: 17.3, first: 3.14159e-8 }, { cycles: 200.81, first: 4.5e-7 }]) {
    const expected = Math.PI - 2 * Math.PI * (geometry.cycles ?? 30.5);
    const bare = read(folder, link(reflectionsAlone, geometry)), total = read(folder, link(withLength(60), geometry));
    assertAlmostEquals(wrapAngle(bare.lag - expected), 0, 1e-6);
    assertAlmostEquals(wrapAngle(total.lag + expected), 0, 1e-6); // the tracer counts phase the other way round
    assertMatch(bare.note, /reflections' alone.*60 GHz/);
    assertMatch(total.note, /already hold/);
  }
  assertAlmostEquals(read(folder, link(reflectionsAlone), null).lag, Math.PI);
  assertAlmostEquals(wrapAngle(read(folder, link(reflectionsAlone), 30).lag - Math.PI / 2), 0, 1e-6);
});

testInFolder("a trace at another frequency is recognised by its free-space loss", (folder) => {
  const first = 3.14159e-8, gain = -20 * Math.log10(4 * Math.PI * 28e9 * first);
  const at28 = (phases) => ({ ...link(phases, { first, cycles: 17.3 }), Gain: Array(4).fill([gain, gain - 5]) });
  assertMatch(read(folder, at28(reflectionsAlone)).note, /--carrier 28/);
  assertMatch(read(folder, at28(withLength(28))).note, /already hold.*28 GHz/);
});

testInFolder("the sensing scenes' keys read alike, and an echo that adds does no harm", async (folder) => {
  const { TX, RX, Delay, Gain, Phase, AOAEL, AOAAZ } = link(withLength(60)), paths = `${folder}/qd.json`;
  const camel = {
    tx: TX,
    rx: RX,
    paaTx: 0,
    paaRx: 0,
    delay: Delay,
    gain: Gain,
    phase: Phase,
    aoaEl: AOAEL,
    aoaAz: AOAAZ,
  };
  for (const record of [link(reflectionsAlone), camel]) {
    Deno.writeTextFileSync(paths, JSON.stringify(record));
    assertAlmostEquals(
      (await rowsOf({ paths, boresight: 0, snr: 10, gain: "known", expectEchoes: false, trials: 300 }))[0].rmse_deg,
      0.66,
      0.05,
    );
  }
  Deno.writeTextFileSync(paths, [0, 1].map((target) => JSON.stringify({ ...camel, target })).join("\n"));
  await assertRejects(rowsOf({ paths }), { code: "mixed-rows", message: /--path-rows target=0/ });
  assertEquals((await rowsOf({ paths, pathRows: "target=1", trials: 1 })).length, 1);
});

testInFolder("when an echo cancels the direct path, the output says what to try", async (folder) => {
  const paths = `${folder}/qd.json`;
  Deno.writeTextFileSync(paths, JSON.stringify(link(reflectionsAlone, { cycles: 30 })));
  const warnings = await sweepWarnings({ paths, snr: 10, trials: 100 });
  assertWarnings(warnings.slice(-1), [{ code: "fails-on-scene", message: /^lws .*try --method/ }]);
});

testInFolder("with one snapshot and no facing given, a deaf receiver guesses blindly", async (folder) => {
  const paths = `${folder}/qd.json`;
  Deno.writeTextFileSync(
    paths,
    JSON.stringify({ TX: 0, RX: 1, Gain: [[-75]], Phase: [[0]], AOAEL: [[70]], AOAAZ: [[140]] }),
  );
  const [drawn, fixed] = await rowsOf({ paths, method: "weighted", snr: -40, boresight: [null, 140], trials: 1000 });
  assertAlmostEquals(drawn.rmse_deg, 120 / Math.sqrt(12), 2);
  assert(fixed.rmse_deg < 5);
});

Deno.test("any number of trials is spread over the scene, and a full round visits each snapshot once", () => {
  for (const count of [1, 2, 8, 153, 1000]) {
    const order = snapshotOrder(count, new Random(count, 0, 0));
    assertEquals(new Set(steps(0, 1, count - 1).map(order)).size, count);
    if (count > 100) assertAlmostEquals(mean(steps(0, 1, 19).map(order)) / count, 0.5, 0.06);
  }
});

const DEPARTED = [{ azimuth: Math.PI / 2, zenith: Math.PI / 4 }, { azimuth: Math.PI, zenith: Math.PI / 2 }];
const loaded = (scenario, warn = () => {}) => new Loader(warn).load(toScenario(scenario));

testInFolder("a Q-D file's departure angles are read, and count as input, only for an array at that end", (folder) => {
  const plain = link(reflectionsAlone), paths = `${folder}/qd.json`;
  const load = (azimuths, more) => {
    const departures = azimuths && { AODAZ: plain.Gain.map(() => azimuths), AODEL: plain.Gain.map(() => [45, 90]) };
    Deno.writeTextFileSync(paths, JSON.stringify({ ...plain, ...departures }));
    return loaded({ paths, ...more });
  };
  const world = new World(buildExperiment(load([90, 180], { peerAntennas: 4 })));
  world.begin(0);
  assertEquals(world.paths.map(({ peer }) => peer), DEPARTED);
  assertEquals(load([90, 180]).inputs, load().inputs);
  assert(load([90, 180], { peerAntennas: 4 }).inputs !== load([90, 170], { peerAntennas: 4 }).inputs);
  assertThrows(() => load(undefined, { peerAntennas: 4 }), {
    code: "missing-column",
    line: 1,
    message: /"AODAZ".*other end/,
  });
  assertThrows(() => load([90, null], { peerAntennas: 4 }), {
    code: "bad-cell",
    line: 1,
    message: /AODAZ\[0\]\[1\] is null/,
  });
});

testInFolder("a table's departure angles are read under their usual names and units", (folder) => {
  const paths = `${folder}/paths.csv`;
  const load = (names, first, second, more = { peerAntennas: 4 }) => {
    Deno.writeTextFileSync(
      paths,
      `snapshot,aoa_deg,gain_db,phase_rad,${names}\n1,20,-70,0,${first}\n1,-9,-75,1,${second}\n`,
    );
    return loaded({ paths, ...more }).view.snapshots[0];
  };
  const cases = [
    ["aod_deg,zod_deg", "90,45", "180,90"],
    ["AODAZ,AODEL", "90,45", "180,90"],
    ["departure_elevation_from_horizon_deg,departure_azimuth_deg", "45,90", "0,180"],
    ["phi_t_rad,theta_t_rad", `${Math.PI / 2},${Math.PI / 4}`, `${Math.PI},${Math.PI / 2}`],
  ];
  for (const columns of cases) {
    const rays = load(...columns);
    assertEquals(rays.map(({ peer }) => peer), DEPARTED, columns[0]);
    assertEquals(rays.map(({ zenith }) => zenith), [Math.PI / 2, Math.PI / 2], columns[0]);
  }
  assertThrows(() => load("note", "a", "b"), { code: "missing-column", line: 1, message: /other end.*"aod_deg"/ });
  const [swapped] = load(...cases[0], { peerAntennas: 4, arrayAt: "tx" });
  assertEquals([swapped.azimuth, swapped.zenith, swapped.peer.zenith], [Math.PI / 2, Math.PI / 4, Math.PI / 2]);
  assertThrows(() => load("note", "a", "b", { arrayAt: "tx" }), { code: "not-in-file", field: "arrayAt", value: "tx" });
  assertThrows(() => load("aod_deg", "90", ""), { code: "bad-cell", line: 3, message: /"aod_deg"/ });
  assertEquals(load("aod_deg", "90", "", {}).length, 2);
});
