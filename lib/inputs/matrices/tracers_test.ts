// Each file is made by its program's own formulas from one scene, whose channel is known by hand.
import { join } from "node:path";
import { toDegrees, toRadians, wrapAngle } from "../../engine/math/units.ts";
import { pointFromVersion1 } from "../../engine/scenario/migration.ts";
import { toScenario } from "../../engine/scenario/validate.ts";
import { codesOf, saidAs, testOnPythonFiles, warningLog } from "../../test_support.ts";
import { assertAlmostEquals, assertEquals, assertMatch, assertThrows } from "../../testing.ts";
import { readArrayFile } from "../array_file.ts";
import { Loader } from "../loader.ts";
import { readPathsFile } from "../paths_file.ts";

// Three receivers, of which the last hears nothing. At 28 GHz, each delay is whole cycles and the given fraction.
const SCENE = `
az = np.array([[20, -40], [-10, 0], [0, 0.]]); zen = np.array([[80, 100], [95, 0], [0, 0.]]); aod = az / 2
db = np.array([[-80, -90], [-85, -np.inf], [-np.inf, -np.inf]]); absent = db == -np.inf
tau = np.where(absent, -1, (2800 + np.array([[0.125, 0.25], [0.375, 0], [0, 0]])) / 28e9)
passband = 10 ** (db / 20) * np.exp(1j * np.array([[0.3, 1], [-2, 0], [0, 0]]))
baseband = passband * np.exp(-2j * np.pi * 28e9 * tau)`;
/** Azimuth, zenith angle, gain and phase. */
const RAYS = [[[20, 80, -80, 0.3 - Math.PI / 4], [-40, 100, -90, 1 - Math.PI / 2]], [[
  -10,
  95,
  -85,
  -2 - 0.75 * Math.PI,
]], []];

function read(folder, name, wanted = {}) {
  const { warnings, warn } = warningLog(),
    all = { link: null, pathRows: null, carrier: 28, bothEnds: true, arrayAt: "rx", ...wanted };
  return { ...readPathsFile(join(folder, name), all, warn), warnings };
}

function assertScene({ snapshots }, name) {
  assertEquals(snapshots.map(({ length }) => length), [2, 1, 0], name);
  RAYS.flat().forEach(([azimuth, zenith, gainDb, phase], i) => {
    const ray = snapshots.flat()[i];
    const errors = [
      ray.azimuth - toRadians(azimuth),
      ray.zenith - toRadians(zenith),
      ray.gainDb - gainDb,
      wrapAngle(ray.phase - phase),
      ray.peer.azimuth - toRadians(azimuth / 2),
    ];
    assertAlmostEquals(Math.hypot(...errors), 0, 1e-6, name);
  });
}

testOnPythonFiles(
  "Sionna RT's arrays give the same channel in each layout",
  `${SCENE}
angles = dict(tau=tau, phi_r=np.radians(az), theta_r=np.radians(zen), phi_t=np.radians(aod))
short = {k: v[:, None] for k, v in angles.items()}; wide = lambda x: x[:, None, None, None]
np.savez("passband.npz", a=wide(passband), **short); savemat("passband.mat", dict(a=wide(passband), **short))
np.savez("pair.npz", a=(wide(passband).real, wide(passband).imag), **short)
np.savez("cir.npz", a=wide(baseband)[..., None], **{k: wide(v) for k, v in angles.items()})
np.savez("old.npz", a=wide(baseband)[None, ..., None], **{k: v[None] for k, v in short.items()})
np.savez("array.npz", a=wide(baseband)[..., None] * np.array([1, 1j])[:, None, None, None, None] * [1, -1, 1j], **short)
np.savez("two.npz", a=np.concatenate([2 * wide(passband), wide(passband)], 2), **{k: np.tile(v, (1, 2, 1)) for k, v in short.items()})
np.savez("squeezed.npz", a=passband, **angles); np.savez("bare.npz", a=wide(passband), tau=short["tau"])`,
  (folder) => {
    for (const name of ["passband.npz", "passband.mat", "pair.npz", "cir.npz", "old.npz", "array.npz"]) {
      assertScene(
        read(folder, name),
        name,
      );
    }
    assertMatch(saidAs("path-phases", read(folder, "old.npz").warnings), /paths.cir/);
    assertMatch(saidAs("chosen-part", read(folder, "array.npz").warnings), /port 0:0.*time of 3/s);
    assertThrows(() => read(folder, "two.npz"), { code: "mixed-rows", message: /--path-rows tx=0/ });
    assertScene(read(folder, "two.npz", { pathRows: "tx=1" }), "two.npz");
    assertThrows(() => read(folder, "squeezed.npz"), { code: "wrong-shape" });
    assertThrows(() => read(folder, "bare.npz"), { code: "missing-column", message: /"phi_r"/ });
  },
);

testOnPythonFiles(
  "DeepMIMO's arrays give that channel too",
  `${SCENE}
arrays = dict(power=db, phase=np.angle(baseband, deg=True), delay=tau, aoa_az=az, aoa_el=zen, aod_az=aod)
arrays = {k: np.where(absent, np.nan, v) for k, v in arrays.items()}
np.savez("paths.npz", **arrays, rx_pos=np.eye(3)); savemat("paths.mat", arrays)
np.savez("low.npz", **{**arrays, "aoa_el": abs(90 - arrays["aoa_el"])})
np.savez("tall.npz", **{**arrays, "aoa_el": 0 * zen + 40, "aod_el": 0 * zen + 140})
np.savez("horizon.npz", **{**arrays, "aoa_el": 90 - arrays["aoa_el"]}); np.savez("linear.npz", **{**arrays, "power": 10 ** (db / 10)})
del arrays["phase"]; np.savez("bare.npz", **arrays)`,
  (folder) => {
    for (const name of ["paths.npz", "paths.mat", "horizon.npz"]) assertScene(read(folder, name), name);
    assertMatch(saidAs("how-read", read(folder, "paths.npz").warnings), /left out rx_pos/);
    assertMatch(saidAs("assumed-unit", read(folder, "horizon.npz").warnings), /horizon$/);
    assertThrows(() => read(folder, "low.npz"), { code: "ambiguous-unit", message: /save 90 − aoa_el/ });
    assertAlmostEquals(read(folder, "tall.npz", { arrayAt: null }).snapshots[0][0].zenith, toRadians(140));
    assertThrows(() => read(folder, "linear.npz"), { code: "wrong-unit" });
    assertThrows(() => read(folder, "bare.npz"), { code: "missing-column", message: /"phase"/ });
  },
);

testOnPythonFiles(
  "the array is at a tracer's transmitter, if the file has its angles and no stored scenario says otherwise",
  `${SCENE}
short = lambda x: x[:, None]; a = baseband[:, None, None, None, :, None]
np.savez("sionna.npz", a=a, phi_r=short(np.radians(az)), phi_t=short(np.radians(aod)))
np.savez("sent.npz", a=a, phi_t=short(np.radians(aod))); np.savez("heard.npz", a=a, phi_r=short(np.radians(az)))
arrays = dict(power=db, phase=np.angle(baseband, deg=True), aoa_az=az, aod_az=aod)
np.savez("deepmimo.npz", **{k: np.where(absent, np.nan, v) for k, v in arrays.items()})`,
  (folder) => {
    const azimuths = (scenario) => {
      const { view } = new Loader(() => {}).load(toScenario({ boresight: 0, ...scenario }));
      return view.snapshots.flat().map(({ azimuth }) => Math.round(toDegrees(azimuth)));
    };
    const [atTx, atRx] = [[10, -20, -5], [20, -40, -10]];
    for (const name of ["sionna.npz", "deepmimo.npz"]) {
      const paths = join(folder, name);
      assertEquals([azimuths({ paths }), azimuths({ paths, arrayAt: "rx" })], [atTx, atRx]);
      assertEquals(azimuths(pointFromVersion1({ paths })), atRx);
      const { warnings, snapshots } = read(folder, name, { arrayAt: null });
      assertMatch(saidAs("array-end", warnings), /at the transmitter;.*--array-at rx/);
      assertAlmostEquals(snapshots[0][0].peer.azimuth, toRadians(20));
    }
    assertEquals(["sent.npz", "heard.npz"].map((name) => azimuths({ paths: join(folder, name) })), [atTx, atRx]);
    const { warnings } = read(folder, "heard.npz", { arrayAt: null, bothEnds: false });
    assertMatch(saidAs("array-end", warnings), /at the receiver.*"phi_t"/);
  },
);

testOnPythonFiles(
  "of two polarisations the stronger is taken, unless the user or a stored scenario names the other",
  `${SCENE}
angles = {k: np.radians(v)[:, None] for k, v in dict(phi_r=az, theta_r=zen, phi_t=aod).items()}
both = np.stack([baseband * [0.01, 0.1], baseband], 1)
np.savez("rx.npz", a=both[:, :, None, None, :, None], **angles); np.savez("tx.npz", a=both[:, None, None, :, :, None], **angles)`,
  (folder) => {
    for (const [name, port] of [["rx.npz", "1:0"], ["tx.npz", "0:1"]]) {
      assertScene(read(folder, name), name);
      const { field, value, message } = read(folder, name).warnings.find(({ code }) => code === "chosen-part");
      assertEquals([field, value, message.includes("--port")], ["port", port, true]);
      const [[direct]] = read(folder, name, pointFromVersion1({ paths: name })).snapshots;
      assertAlmostEquals(direct.gainDb, -120, 1e-6);
    }
    assertThrows(() => read(folder, "rx.npz", { port: "0:1" }), {
      code: "not-in-file",
      field: "port",
      value: "0:1",
      message: /0:0 to 1:0/,
    });
  },
);

testOnPythonFiles(
  "plain arrays may pad their paths with NaN",
  `${SCENE}
others = dict(angle_deg=az, zenith_deg=zen, aod_deg=aod)
savemat("db.mat", dict(gain_db=np.where(absent, np.nan, db), phase_rad=np.angle(baseband), **others))
np.savez("complex.npz", gain=np.where(absent, np.nan, baseband), **others)`,
  (folder) => {
    for (const name of ["db.mat", "complex.npz"]) assertScene(read(folder, name), name);
  },
);

testOnPythonFiles(
  "a measured array may have phases alone, or magnitudes beside them",
  `
az = np.arange(-60., 61, 10); phase = np.pi * np.outer(np.arange(4), np.sin(np.radians(az)))
savemat("phases.mat", dict(phase_rad=phase, azimuth=az)); np.savez("polar.npz", phase_deg=np.degrees(phase), mag_db=0 * phase + 20, az=az)
np.savetxt("phases.csv", np.c_[az, phase.T], delimiter=",", header="pan,phase0_rad,phase1_rad,phase2_rad,phase3_rad", comments="")`,
  (folder) => {
    for (const [name, size] of [["phases.mat", 1], ["phases.csv", 1], ["polar.npz", 10]]) {
      const { re, im } = readArrayFile(join(folder, name), () => {}).vectors.at(-1);
      const phase = 3 * Math.PI * Math.sin(toRadians(60));
      assertAlmostEquals(Math.hypot(re[3] - size * Math.cos(phase), im[3] - size * Math.sin(phase)), 0, 1e-9, name);
    }
  },
);

testOnPythonFiles(
  "a measured panel is read with its axes in any order",
  `
az, el = np.arange(-60., 61, 30), np.array([-20., 0, 20]); c, r = np.arange(4) % 2, np.arange(4) // 2
u, v = np.outer(np.sin(np.radians(az)), np.cos(np.radians(el))), np.sin(np.radians(el))
A = np.exp(1j * np.pi * (c[:, None, None] * u + r[:, None, None] * v))
savemat("panel.mat", dict(A=A, azimuth=az, elevation=el)); np.savez("turned.npz", A=A.T, az_rad=np.radians(az), zenith=90 - el)
np.savez("square.npz", A=A[:, 2:], az=az[2:], el=el); np.savez("polar.npz", A=A, phi=az, theta=90 - el)`,
  (folder) => {
    const { warnings, warn } = warningLog(), readPanel = (name) => readArrayFile(join(folder, name), warn, null, true);
    for (const name of ["panel.mat", "turned.npz", "square.npz"]) {
      const { elevation, table: { angles, vectors } } = readPanel(name).cuts[2], [az, el] = [60, 20].map(toRadians);
      assertAlmostEquals(Math.hypot(angles.at(-1) - az, elevation - el), 0, 1e-9, name);
      assertAlmostEquals(vectors.at(-1).im[1], Math.sin(Math.PI * Math.sin(az) * Math.cos(el)), 1e-9, name);
      assertAlmostEquals(vectors.at(-1).im[2], Math.sin(Math.PI * Math.sin(el)), 1e-9, name);
    }
    assertEquals(codesOf(warnings), ["assumed-layout"]);
    assertMatch(warnings[0].message, /square.npz.*elements by azimuths by elevations/);
    assertThrows(() => readPanel("polar.npz"), { code: "wrong-shape", message: /"azimuth_deg".*"zenith_deg"/ });
  },
);

testOnPythonFiles(
  "a tracer's angles in the other unit are named as in its file",
  `
az = np.linspace(-50, 50, 12).reshape(12, 1, 1); one = np.ones_like(az)
np.savez("sionna.npz", a=(one + 0j).reshape(12, 1, 1, 1, 1, 1), phi_r=az, theta_r=90 + az)
np.savez("deepmimo.npz", power=-80 * one[:, 0], phase=az[:, 0], aoa_az=np.radians(az[:, 0]))`,
  (folder) => {
    const [sionna, deepMimo] = ["sionna.npz", "deepmimo.npz"].map((name) =>
      read(folder, name, { bothEnds: false }).warnings.filter(({ code }) => code !== "array-end")
    );
    assertMatch(saidAs("doubtful-unit", sionna), /"phi_r".*save it in radians.*\n.*"theta_r".*save it in radians/);
    assertMatch(saidAs("doubtful-unit", deepMimo), /"aoa_az".*save it in degrees/);
    assertEquals([...sionna, ...deepMimo].filter(({ message }) => /_rad|_deg/.test(message)), []);
  },
);
