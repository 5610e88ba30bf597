// Files as NumPy, SciPy, h5py and Octave write them. Each test is skipped without its program.
import { join } from "node:path";
import { sweepTrials } from "../../api/sweep.ts";
import { toRows } from "../../tables/frames.ts";
import { findProgram, findPython, finish, saidAs, start, testInFolder, warningsOf } from "../../test_support.ts";
import { assertAlmostEquals, assertEquals, assertMatch, assertThrows } from "../../testing.ts";
import { readArrayFile } from "../array_file.ts";
import { readPathsFile } from "../paths_file.ts";
import { readPowerTable } from "../powers/power_file.ts";

const python = findPython("scipy", "h5py"), octave = findProgram("octave-cli", "octave");
const ROWS = [[1, 4, 9], [16, 25, 36], [49, 64, 81], [100, 121, 144]];

async function run(folder, ...command) {
  const { code, err } = await finish(start(command, { cwd: folder }));
  assertEquals(code, 0, err);
}

const inPython = (folder, code) =>
  run(
    folder,
    python,
    "-c",
    `import numpy as np, h5py\nfrom scipy.io import savemat\nP = np.array(${JSON.stringify(ROWS)}, float)\n${code}`,
  );

function powers(folder, name, transpose, beamAxis) {
  const options = { choice: { field: "beams" }, transpose, beamAxis, tell() {}, warn() {} };
  return readPowerTable("measurements", join(folder, name), options).rows.map((row) => Array.from(row, Math.round));
}

if (python) {
  testInFolder("what NumPy, SciPy and h5py save holds the same powers", async (folder) => {
    await inPython(
      folder,
      `
Z = np.sqrt(P) * np.exp(1j * P)
np.savez("plain.npz", P, angles=np.arange(4.0)); np.savez_compressed("packed.npz", P=np.asfortranarray(P).astype(">f4"))
np.save("complex.npy", Z.astype(np.complex64)); np.savez("two.npz", P=P, Q=P + 1, note="text")
savemat("plain.mat", {"P": P, "note": "text", "ok": P > 9}); savemat("packed.mat", {"P": P.astype(np.uint8)}, do_compression=True)
savemat("complex.mat", {"Z": Z}, do_compression=True); savemat("struct.mat", {"lab": {"day": 3, "rsrp": P}})
savemat("rival.mat", {"run": {"rsrp": P}, "pos": P[:, :2]}); savemat("settings.mat", {"P": np.tile(P, (2, 1)), "cfg": {"R": np.eye(2)}})
savemat("turned.mat", {"P": P.T}); savemat("old.mat", {"P": P}, format="4"); savemat("cell.mat", {"c": np.array([[1], [2, 3]], object)})
with h5py.File("v73.mat", "w", userblock_size=512) as file:  # as MATLAB lays it out
    parts = np.rec.fromarrays([Z.real.T, Z.imag.T], names="real,imag")
    file.create_dataset("Z", data=parts, compression="gzip").attrs["MATLAB_class"] = np.bytes_("double")
    file.create_dataset("words", data=np.ones((2, 5), np.uint16)).attrs["MATLAB_class"] = np.bytes_("char")
with open("v73.mat", "r+b") as file: file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\\x00\\x02IM")
with h5py.File("plain.h5", "w") as file: file["run/P"] = P
cube = np.stack([P, P + 200], 1)  # samples by 2 by 3
np.save("cube.npy", cube); savemat("cube.mat", {"C": cube.T})`,
    );
    const names =
      "plain.npz packed.npz complex.npy two.npz:P plain.mat packed.mat complex.mat struct.mat struct.mat:lab.rsrp v73.mat plain.h5";
    for (const name of names.split(" ")) assertEquals(powers(folder, name), ROWS, name);
    assertEquals(powers(folder, "turned.mat", true), ROWS);
    for (const [name, axes] of [["cube.npy", [2, 3]], ["cube.mat", [1, 2]]]) {
      assertEquals(powers(folder, name, false, axes), ROWS.map((row) => [...row, ...row.map((x) => x + 200)]));
    }
    assertEquals(powers(folder, "settings.mat"), [...ROWS, ...ROWS]);
    const refusals = {
      "rival.mat": { code: "ambiguous-column", message: /run.rsrp \(4×3\), pos/ },
      "two.npz": { code: "ambiguous-column", message: /P \(4×3\), Q.*two.npz:P/ },
      "two.npz:p": { code: "not-in-file", message: /did you mean P/ },
      "old.mat": { code: "damaged-file", message: /version 4/ },
      "cell.mat": { code: "no-data" },
    };
    for (const [name, fault] of Object.entries(refusals)) assertThrows(() => powers(folder, name), fault);
    for (const name of ["packed.npz", "plain.mat", "packed.mat", "v73.mat"]) {
      Deno.truncateSync(join(folder, name), Deno.statSync(join(folder, name)).size - 41);
      assertThrows(() => powers(folder, name), { code: "damaged-file", path: join(folder, name) });
    }
  });

  testInFolder("an HDF5 filter or type that cannot be read is refused by name", async (folder) => {
    await inPython(
      folder,
      `
with h5py.File("a.h5", "w") as file:
    file.create_dataset("lzf", data=np.tile(P, (99, 1)), compression="lzf"); file["half"] = P.astype("f2")
    file.create_dataset("gzip", data=P, compression="gzip", shuffle=True, fletcher32=True)`,
    );
    assertThrows(() => powers(folder, "a.h5:lzf"), {
      code: "unsupported-format",
      message: /"lzf".*compression="gzip"/,
    });
    assertThrows(() => powers(folder, "a.h5:half"), {
      code: "unsupported-format",
      message: /"half".*float16.*float32/,
    });
    assertEquals(powers(folder, "a.h5:gzip"), ROWS);
  });

  testInFolder("the size limits hold after unpacking, and a named array is read beside a huge one", async (folder) => {
    await inPython(
      folder,
      `
huge = np.zeros((70_000, 500))
np.savez_compressed("huge.npz", huge=huge, P=P); savemat("huge.mat", {"huge": huge, "P": P}, do_compression=True)
np.savez_compressed("many.npz", huge[:17_000].astype(np.int8))
with h5py.File("huge.h5", "w") as file: file.create_dataset("P", (10**7, 500), "f8", chunks=True)`,
    );
    for (const name of ["huge.npz", "huge.mat"]) {
      assertThrows(() => powers(folder, name), { code: "too-large", message: /256 MB/ });
      assertEquals(powers(folder, `${name}:P`), ROWS);
    }
    for (const name of ["many.npz", "huge.h5"]) {
      assertThrows(() => powers(folder, name), { code: "too-large", message: /readings.* 8388608/ });
    }
  });

  testInFolder("an array and paths are the same from files of arrays, a long table and a folder", async (folder) => {
    await inPython(
      folder,
      `
import os
deg = np.arange(-64.0, 65, 4); A = np.exp(1j * np.pi * np.outer(np.sin(np.radians(deg)), np.arange(8)))
np.savez("array.npz", steering=A, angle_deg=deg); savemat("array.mat", {"A": A.T, "thetaRad": np.radians(deg)})
np.savez("parts.npz", re=A.real, im=A.imag, angle_deg=deg); savemat("ang.mat", {"A": A, "ang": deg}); savemat("grid.mat", {"A": A, "grid": deg})
np.save("array.npy", np.column_stack([deg, A])); np.save("bare.npy", A * 1j)
open("long.csv", "w").write("element,pan,re,im\\n" + "".join(f"{n},{d},{a[n].real},{a[n].imag}\\n" for n in range(8) for d, a in zip(deg, A)))
angles, gains = np.array([[40, -30, 0], [10, 20, -50.0]]), np.array([[-90, -80, -np.inf], [-95, -70, -85]])
np.savez("paths.npz", angle_deg=angles, gain_db=gains, phase_rad=0 * angles)
savemat("paths.mat", {"rays": {"aoaRad": np.radians(angles), "gain": 1j * 10 ** (gains / 20)}})
os.mkdir("paths")
for name, a, g in zip([9, 10], angles, gains): open(f"paths/t{name}.csv", "w").write("angle_deg,gain_db,phase_rad\\n" + "".join(f"{x},{y},0\\n" for x, y in zip(a, g)))`,
    );
    for (const name of ["array.npz", "array.mat", "array.npy", "parts.npz", "ang.mat", "long.csv"]) {
      const { angles, vectors } = readArrayFile(join(folder, name), () => {});
      assertEquals([angles.length, vectors[0].re.length], [33, 8], name);
      assertAlmostEquals(vectors[20].im[3], Math.sin(3 * Math.PI * Math.sin(angles[20])), 1e-9, name);
      assertAlmostEquals(angles[20], 16 * Math.PI / 180, 1e-9, name);
    }
    assertThrows(() => readArrayFile(join(folder, "bare.npy"), () => {}), {
      code: "missing-column",
      message: /first column/,
    });
    assertThrows(() => readArrayFile(join(folder, "grid.mat"), () => {}), {
      code: "missing-column",
      message: /grid .*"angle_deg"/,
    });
    for (const name of ["paths.npz", "paths.mat", "paths"]) {
      const scenario = { paths: join(folder, name), boresight: 0, trials: 2 };
      const trials = toRows(await sweepTrials(scenario, { onWarning() {} }));
      assertEquals(trials.map((trial) => Math.round(trial.angle_deg)).sort(), [-30, 20], name);
      const warnings = warningsOf((warn) =>
        readPathsFile(scenario.paths, { link: null, pathRows: null, carrier: 60 }, warn)
      );
      if (name === "paths") assertMatch(saidAs("how-read", warnings), /2 files/);
      else assertMatch(saidAs("assumed-layout", warnings), /2 snapshots of 3/);
    }
  });
}

if (octave) {
  testInFolder("what Octave saves holds the same powers, in each of its formats", async (folder) => {
    const formats = ["-v6", "-v7", "-hdf5", "-text"];
    const saves = formats.map((flag) =>
      `save ${flag} p${flag}.mat P note; save ${flag} z${flag}.mat Z; save ${flag} c${flag}.mat C; save ${flag} s${flag}.mat s P value;`
    );
    await run(
      folder,
      octave,
      "--no-init-file",
      "--eval",
      `
      P = [${
        ROWS.join(";")
      }]; Z = sqrt(P) .* exp(1i * P); note = "text"; C = cat(1, reshape(P', 1, 3, 4), reshape(-P', 1, 3, 4));
      s.notes = {-P, struct("a", -P)}; s.runs = struct("a", {-P, -P}); s.day.rsrp = P; s.rsrp = P; s.value = P; value = P;
      ${saves.join(" ")}`,
    );
    for (const flag of formats) {
      for (const name of ["p", "z"]) assertEquals(powers(folder, `${name}${flag}.mat`), ROWS, name + flag);
      for (const name of ["s.day.rsrp", "s.rsrp", "P", "value", "s.value"]) {
        assertEquals(powers(folder, `s${flag}.mat:${name}`), ROWS);
      }
      assertEquals(powers(folder, `c${flag}.mat`, false, [1, 2]), ROWS.map((row) => row.flatMap((x) => [x, -x])), flag);
    }
  });
}
