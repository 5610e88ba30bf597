// Each file holds TURNS, or something that must not pass for it.
import { join } from "node:path";
import { createSelector, selectionRows } from "../../api/select.ts";
import { span } from "../../engine/math/sequences.ts";
import { codesOf, saidAs, testInFolder, testOnPythonFiles } from "../../test_support.ts";
import { assertEquals, assertMatch, assertRejects, assertThrows } from "../../testing.ts";
import { readPatterns } from "./patterns.ts";
import { quiet, read, TURNS, written } from "./test_support.ts";

const POWERS = `P = np.array(${JSON.stringify(TURNS)})`;

testOnPythonFiles(
  "powers that are stored as complex are not squared",
  `${POWERS}
np.save("db.npy", P + 0j); np.save("mw.npy", 10 ** (P / 10) * (1 + 1e-17j)); np.save("log.npy", P + 3j)
os.mkdir("rows")  # amplitudes, of which the first row happens to be real
for i, row in enumerate(P): np.save(f"rows/{i}.npy", 10 ** (row / 20) * np.exp(1j * i))`,
  (folder) => {
    assertEquals(read(join(folder, "db.npy")).rows, TURNS);
    assertThrows(() => read(join(folder, "mw.npy")), { code: "ambiguous-unit", message: /--units linear/ });
    assertEquals(read(join(folder, "mw.npy"), { units: "linear" }).rows, TURNS);
    assertThrows(() => read(join(folder, "log.npy")), { code: "ambiguous-unit", message: /like dBm/ });
    assertThrows(() => read(join(folder, "rows"), { units: "db" }), {
      code: "wrong-unit",
      field: "units",
      value: "db",
      message: /--units amplitude$/,
    });
    for (const units of [undefined, "amplitude"]) assertEquals(read(join(folder, "rows"), { units }).rows, TURNS);
  },
);

testOnPythonFiles(
  "beamAxis names the beams' axis, and all others make the rows",
  `${POWERS}
C = P.reshape(6, 2, 4); savemat("last.mat", {"C": C}); np.save("middle.npy", C.transpose(0, 2, 1)); np.save("four.npy", P.reshape(1, 3, 2, 2, 4))`,
  async (folder) => {
    for (const [name, beamAxis] of [["last.mat", 3], ["middle.npy", 2], ["four.npy", 5]]) {
      const { rows, said } = read(join(folder, name), { beamAxis: [beamAxis] });
      assertEquals([rows, said.includes("--")], [TURNS, false], name);
    }
    const measurements = join(folder, "last.mat");
    assertEquals(createSelector({ measurements, beamAxis: 3, ...quiet }).beams.length, 4);
    assertThrows(() => read(measurements), {
      code: "ambiguous-layout",
      message: /axis 1 has 6, axis 2 has 2, axis 3 has 4\. .* --beam-axis \(/,
    });
    assertMatch(saidAs("how-read", read(measurements, { beamAxis: [2, 3] }).warnings), /6 rows of 8 beam pairs/);
    assertThrows(() => read(measurements, { beamAxis: [4] }), {
      code: "not-in-file",
      field: "beamAxis",
      value: [4],
      message: /6×2×4/,
    });
    assertThrows(() => read(TURNS, { beamAxis: [2] }), { code: "conflict", field: "beamAxis", value: [2] });
    await assertRejects(
      () => selectionRows({ measurements, beamAxis: 3, transpose: true }),
      { code: "conflict", field: "transpose", value: true },
    );
  },
);

testOnPythonFiles(
  "patterns may have a file of arrays for each beam",
  `${POWERS}
for name in ["plain", "angled", "shifted"]: os.mkdir(name)
for n, row in enumerate(P):
    savemat(f"plain/beam_{n}.mat", {"pattern": row, "freq": 60})
    np.savez(f"angled/beam_{n}.npz", gain=row, angles=np.arange(4)); np.savez(f"shifted/beam_{n}.npz", gain=row, angles=np.arange(4) + n)`,
  (folder) => {
    const patternsIn = (name) =>
      readPatterns(join(folder, name), { choice: { field: "patternBeams" }, tell() {}, warn() {} });
    for (const name of ["plain", "angled"]) {
      const { names, rows } = patternsIn(name);
      assertEquals(names, span(0, 12).map((n) => `beam_${n}`));
      assertEquals(span(0, 12).map((n) => rows.map((row) => row[n])), TURNS);
    }
    assertThrows(() => patternsIn("shifted"), {
      code: "mismatched-inputs",
      path: join(folder, "shifted", "beam_1.npz"),
      message: /"beam_0.npz"/,
    });
    assertThrows(() => patternsIn("."), { code: "missing-file", path: folder });
  },
);

testInFolder("a header may have several rows", (folder) => {
  const headers = [
    ["EL (deg),0,0,5,5", "AZ (deg),-5,5,-5,5", "f (GHz),dB,dB,dB,dB"],
    ["el,0,,5,", "az,-5,5,-5,5", "time,,,,"],
    ["time,b1,b2,b3,b4", "azimuth,-15,-5,5,15"],
    ["time,b1,b2,b3,b4", "Steering angle,-15,-5,5,15"],
    ["Höhe,0,0,5,5", "Seite,-5,5,-5,5", "Zeit,dB,dB,dB,dB"],
    ["time,0,1,2,3", "s,dBm,dBm,dBm,dBm"],
    ["time,b1,b2,b3,b4", "steering,-15,-5,5,15", ",dBm,dBm,dBm,dBm"],
    ["time,b1,b2,b3,b4", ",0,0,5,5", ",-5,5,-5,5", "s,[dBm],[dBm],[dBm],[dBm]"],
  ];
  const tables = headers.map((header) =>
    read(written(folder, "scan.csv", [...header, ...TURNS.map((row, i) => [56 + i / 4, ...row])]))
  );
  tables.forEach(({ rows }, i) => assertEquals(rows, TURNS, headers[i].join("\n")));
  assertEquals(tables[1].names, ["el_0 az_-5", "el_0 az_5", "el_5 az_-5", "el_5 az_5"]);
  const labelled = written(folder, "labelled.csv", [
    "end,b1,b2,b3,b4",
    ...TURNS.map((row, i) => [i % 2 ? "rx" : "tx", ...row]),
  ]);
  assertEquals(read(labelled, { rows: "end=*" }).rows, TURNS);
});

Deno.test("numbers that span more than powers do are refused", () => {
  const angles = span(0, 20).map((row) => span(0, 4).map((i) => (row * 4 + i) * 137.5 % 360 - 180));
  assertThrows(() => read(angles), { code: "wrong-unit", message: /--beams/ });
  const nulls = TURNS.map((row, i) => row.map((db, beam) => beam === i % 4 ? db + 80 : db - 230));
  assertEquals(read(nulls).rows, nulls);
});

testInFolder("4,096 beams are read, and no message advises a flag that was given", async (folder) => {
  const beams = (count) =>
    written(folder, "tall.csv", span(0, count).map((beam) => [-60 - beam % 7, -70 - beam % 5, -65]));
  const { rows, said } = read(beams(4096), { transpose: true });
  assertEquals([rows[1].length, rows[1][4094], said.includes("--transpose")], [4096, -74, false]);
  assertThrows(() => read(beams(4097), { transpose: true }), {
    code: "too-large",
    message: /4097 .* 4096; keep fewer$/,
  });
  await assertRejects(
    () => selectionRows({ measurements: TURNS.slice(0, 1), calibration: 0.5, ...quiet }),
    { code: "too-few-rows", field: "calibration", value: 0.5, message: /give more rows$/ },
  );
});

testInFolder("a list of beams may have spaces for its commas, and a name its own spaces", (folder) => {
  const path = written(folder, "beams.csv", ["b1,b2,b3,beam 4", ...TURNS]);
  for (const beams of ["b1 b3", "1:1 3"]) assertEquals(read(path, { beams }).names, ["b1", "b3"]);
  assertEquals(read(path, { beams: "b1,beam 4" }).names, ["b1", "beam_4"]);
  assertThrows(() => read(path, { beams: "b1 b9" }), {
    code: "not-in-file",
    field: "beams",
    value: "b1 b9",
    message: /no "b1 b9"/,
  });
});

testOnPythonFiles(
  "real amplitudes that are stored as complex are squared only on the user's word",
  `${POWERS}
A = 10 ** (P / 20) + 0j; S = A * [1, -1, 1, -1]
np.save("signed.npy", S); np.save("large.npy", 1e4 * S); np.save("plain.npy", A)`,
  (folder) => {
    const [signed, large, plain] = ["signed", "large", "plain"].map((name) => join(folder, `${name}.npy`));
    for (const [path, gain] of [[signed, 0], [large, 80], [plain, 0]]) {
      assertThrows(() => read(path), { code: "ambiguous-unit", message: /--units amplitude for/ });
      assertEquals(read(path, { units: "amplitude" }).rows, TURNS.map((row) => row.map((db) => db + gain)));
    }
    assertThrows(() => read(large, { units: "linear" }), {
      code: "wrong-unit",
      field: "units",
      value: "linear",
      message: /--units amplitude/,
    });
  },
);

testOnPythonFiles(
  "a few complex cells do not make amplitudes of all",
  `${POWERS}
Z = P + 80 + 0j; Z[3, 1] += 13.64j; np.save("one.npy", Z); np.save("mended.npy", np.where(Z.imag, np.nan, Z.real))
np.save("padded.npy", np.pad(10 ** (P / 20) * np.exp(1j * np.arange(4)), ((0, 0), (0, 60))))`,
  (folder) => {
    assertThrows(() => read(join(folder, "one.npy")), { code: "ambiguous-unit", message: /1 of its 48 .*real parts/ });
    assertEquals(read(join(folder, "mended.npy")).rows[3], TURNS[3].map((db) => db + 80).with(1, NaN));
    assertEquals(read(join(folder, "padded.npy"), { beamAxis: [2] }).rows.map((row) => row.slice(0, 4)), TURNS);
  },
);

testInFolder(
  "bare numbers above the readings are refused, until a flag or a row of units says what they are",
  (folder) => {
    const readLines = (...lines) => read(written(folder, "scan.csv", lines));
    const headers = [[["0,0,5,5", "-5,5,-5,5"], 2], [["b1,b2,b3,b4", "-15,-5,5,15"], 1]];
    for (const [header, skipRows] of headers) {
      assertThrows(
        () => readLines(...header, ...TURNS),
        { code: "ambiguous-layout", message: new RegExp(`give --skip-rows ${skipRows} `) },
      );
      assertEquals(read(join(folder, "scan.csv"), { skipRows }).rows, TURNS);
      assertEquals(read(join(folder, "scan.csv"), { skipRows: 0, missing: [] }).rows.length, 12 + skipRows);
      const { rows, warnings } = readLines(...header, "dBm,dBm,dBm,dBm", ...TURNS);
      assertEquals([rows, codesOf(warnings).filter((code) => code !== "how-read")], [TURNS, []]);
    }
    for (const first of [TURNS[0].map((db) => db + 20), [-200, -200, -200, -200], [-999, -999, -999, -61]]) {
      assertEquals(readLines("b1,b2,b3,b4", first, ...TURNS).rows.length, 13, String(first));
    }
    assertThrows(() => readLines("b1,b2,b3,b4", TURNS[0], "err,err,err,err", ...TURNS), {
      code: "bad-cell",
      line: 3,
      message: /"err"/,
    });
  },
);
