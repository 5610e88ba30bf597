// Each file is made by its program's own formulas from one scene, whose channel is known by hand.
import { join } from "node:path";
import { toRadians, wrapAngle } from "../../engine/math/units.ts";
import { testOnPythonFiles } from "../../test_support.ts";
import { assertAlmostEquals, assertEquals, assertMatch, assertThrows } from "../../testing.ts";
import { readArrayFile } from "../array_file.ts";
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
  const said = [], all = { link: null, pathRows: null, carrier: 28, bothEnds: true, ...wanted };
  return { ...readPathsFile(join(folder, name), all, (text) => said.push(text)), said: said.join("\n") };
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
    assertMatch(read(folder, "old.npz").said, /taken as that of paths.cir/);
    assertMatch(read(folder, "array.npz").said, /first rx antenna of 2 and the first time of 3/);
    assertThrows(() => read(folder, "two.npz"), /--path-rows tx=0/);
    assertScene(read(folder, "two.npz", { pathRows: "tx=1" }), "two.npz");
    assertThrows(() => read(folder, "squeezed.npz"), /no axis dropped/);
    assertThrows(() => read(folder, "bare.npz"), /no "phi_r"/);
  },
);

testOnPythonFiles(
  "DeepMIMO's arrays give that channel too",
  `${SCENE}
arrays = dict(power=db, phase=np.angle(baseband, deg=True), delay=tau, aoa_az=az, aoa_el=zen, aod_az=aod)
arrays = {k: np.where(absent, np.nan, v) for k, v in arrays.items()}
np.savez("paths.npz", **arrays, rx_pos=np.eye(3)); savemat("paths.mat", arrays)
np.savez("horizon.npz", **{**arrays, "aoa_el": 90 - arrays["aoa_el"]}); np.savez("linear.npz", **{**arrays, "power": 10 ** (db / 10)})
del arrays["phase"]; np.savez("bare.npz", **arrays)`,
  (folder) => {
    for (const name of ["paths.npz", "paths.mat", "horizon.npz"]) assertScene(read(folder, name), name);
    assertMatch(read(folder, "paths.npz").said, /left out rx_pos/);
    assertMatch(read(folder, "horizon.npz").said, /counted from the horizon/);
    assertThrows(() => read(folder, "linear.npz"), /not in dB/);
    assertThrows(() => read(folder, "bare.npz"), /no "phase"/);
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
    const said = [], readPanel = (name) => readArrayFile(join(folder, name), (text) => said.push(text), null, true);
    for (const name of ["panel.mat", "turned.npz", "square.npz"]) {
      const { elevation, table: { angles, vectors } } = readPanel(name).cuts[2], [az, el] = [60, 20].map(toRadians);
      assertAlmostEquals(Math.hypot(angles.at(-1) - az, elevation - el), 0, 1e-9, name);
      assertAlmostEquals(vectors.at(-1).im[1], Math.sin(Math.PI * Math.sin(az) * Math.cos(el)), 1e-9, name);
      assertAlmostEquals(vectors.at(-1).im[2], Math.sin(Math.PI * Math.sin(el)), 1e-9, name);
    }
    assertEquals(said.length, 1);
    assertMatch(said[0], /square.npz.*elements by azimuths by elevations/);
    assertThrows(() => readPanel("polar.npz"), /"azimuth_deg".*"zenith_deg"/);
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
      read(folder, name, { bothEnds: false }).said
    );
    assertMatch(sionna, /"phi_r" is read in radians.*save it in radians.*\n.*"theta_r" is read in radians/);
    assertMatch(deepMimo, /"aoa_az" is read in degrees.*save it in degrees/);
    assertEquals(/_rad|_deg/.test(sionna + deepMimo), false);
  },
);
