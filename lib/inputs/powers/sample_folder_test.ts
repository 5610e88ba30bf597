import { join } from "node:path";
import { saidAs, testInFolder, testOnPythonFiles } from "../../test_support.ts";
import { assertEquals, assertMatch, assertThrows } from "../../testing.ts";
import { read, TURNS, written } from "./test_support.ts";

function samples(folder, linesOf) {
  TURNS.forEach((row, i) => written(folder, `samples/s${i}.csv`, linesOf(row, i)));
  return join(folder, "samples");
}

const NAMES = ["b1", "b2", "b3", "b4"];

testInFolder("the headers of a folder's files are read", (folder) => {
  const forms = {
    reordered: (row, i) => [NAMES, row].map((cells) => i % 2 ? cells.toReversed() : cells),
    described: (row, i) => [["time", "x", ...NAMES, "rssi"], [`12:00:${10 + i}`, 2.5 * i, ...row, -50]],
    frame: (row) => [[0, 1, 2, 3], row],
    series: (row) => [0, ...row],
    indexed: (row) => [",0", ...row.map((db, beam) => [beam, db])],
    long: (row) => ["beam,rsrp", ...row.map((db, beam) => [beam, db]).sort((a, b) => b[1] - a[1])],
    pairs: (row) => row.map((db, beam) => [beam, db]),
    german: (row) => row.map((db) => String(db).replace(".", ",")),
    spaced: (row) => [row.join(" ")],
    semicolons: (row) => [row.join(";").replaceAll(".", ",")],
    titled: (row, i) => [`Powers at place ${i}`, row],
  };
  for (const [name, linesOf] of Object.entries(forms)) assertEquals(read(samples(folder, linesOf)).rows, TURNS, name);
  const { names, rows } = read(samples(folder, forms.described), { beams: "b1,b2" });
  assertEquals([names, rows], [["b1", "b2"], TURNS.map((row) => row.slice(0, 2))]);
  assertMatch(saidAs("how-read", read(samples(folder, forms.series)).warnings), /"0".*header/);
});

testInFolder("a folder's files that differ in form, or hold several samples, are refused", (folder) => {
  const refusals = [
    [(row, i) => [i === 3 ? NAMES.with(0, "b9") : NAMES, row], {
      code: "mismatched-inputs",
      message: /s3.csv.*b9, b2.*"s0.csv" has b1/,
    }],
    [(row, i) => i === 3 ? [row] : [NAMES, row], { code: "mismatched-inputs", message: /"s3.csv" is a list/ }],
    [(row) => [NAMES, row, row], { code: "wrong-shape", message: /2 rows/ }],
  ];
  for (const [linesOf, fault] of refusals) assertThrows(() => read(samples(folder, linesOf)), fault);
});

testOnPythonFiles(
  "a folder with a file for each beam is refused, and is read with transpose",
  `P = np.array(${JSON.stringify(TURNS)})
for name in ["mat", "text", "long"]: os.mkdir(name)
for n, beam in enumerate(P.T):
    savemat(f"mat/beam_{n + 8}.mat", {"rsrp": beam}); np.savetxt(f"text/beam_{n}.csv", beam, header="rsrp", comments="")
    np.save(f"long/{n}.npy", np.tile(beam, 400))`,
  (folder) => {
    for (const path of [join(folder, "mat"), join(folder, "text")]) {
      assertThrows(() => read(path), {
        code: "ambiguous-layout",
        path,
        message: /12 beams .* 4 positions.*--transpose if its files/,
      });
      const { rows, said } = read(path, { transpose: true });
      assertEquals([rows, said.includes("--transpose")], [TURNS, false]);
    }
    assertThrows(() => read(join(folder, "long")), { code: "too-large", message: /4800 beams.*files.*--transpose/ });
    assertEquals(read(join(folder, "long"), { transpose: true }).rows.slice(-12), TURNS);
    assertThrows(() => read(samples(folder, (row) => [NAMES, row]), { transpose: true }), {
      code: "conflict",
      field: "transpose",
      value: true,
    });
  },
);
