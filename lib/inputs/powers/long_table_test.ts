import { testInFolder } from "../../test_support.ts";
import { assertEquals, assertThrows } from "../../testing.ts";
import { read, TURNS, written } from "./test_support.ts";

const LONG = TURNS.flatMap((row, sample) =>
  row.map((db, beam) => ({ sample, beam, db, at: 4 * sample + beam, isBest: db === Math.max(...row) }))
);
const plain = ({ sample, beam, db }) => [sample, beam, db];

function table(folder, header, cellsOf = plain, rows = LONG) {
  return written(folder, "a.csv", [header, ...rows.map(cellsOf)]);
}

testInFolder("a long table's column of beams is known by its name, or else the user names it", (folder) => {
  for (const header of ["step,beamNum,rsrp", "meas,awv,rsrp", "sample,ssbri,rsrp"]) {
    for (const beams of [undefined, "rsrp"]) assertEquals(read(table(folder, header), { beams }).rows, TURNS, header);
  }
  assertEquals(read(table(folder, "sample,awv,rsrp", plain, LONG.toSorted((a, b) => a.beam - b.beam))).rows, TURNS);
  for (const [header, offset] of [["meas,angle,rsrp", 0], ["point,cfg,rsrp", 0], ["meas,cfg,gain_db", 85]]) {
    const path = table(folder, header, (row) => plain(row).with(2, row.db + offset));
    const [, beamColumn, powers] = header.split(",");
    for (const beams of [undefined, powers]) {
      assertThrows(() => read(path, { beams }), { code: "ambiguous-layout", message: /--beam-column/ }, header);
    }
    assertEquals(read(path, { beamColumn }).rows, TURNS.map((row) => row.map((db) => db + offset)));
  }
  assertEquals(read(table(folder, ""), { beamColumn: "2", beams: "3" }).rows, TURNS);
  assertThrows(() => read(table(folder, "")), { code: "missing-header" });
  const pair = ({ sample, beam, db }) => [sample, beam >> 1, beam % 2, db];
  assertEquals(read(table(folder, "sample,tx,rx,rsrp", pair)).rows, TURNS);
  assertEquals(read(table(folder, "sample,u,v,rsrp", pair), { beamColumn: "u,v" }).rows, TURNS);
});

testInFolder("a wide table on a grid of places stays wide", (folder) => {
  const path = written(folder, "a.csv", ["u,v,left,mid,right,far", ...TURNS.map((row, i) => [i >> 2, i % 4, ...row])]);
  assertEquals(read(path).rows, TURNS);
});

testInFolder("further columns neither split a sample nor pass for its beams", (folder) => {
  const extras = {
    is_best: ({ isBest }) => Number(isBest),
    quality: ({ db }) => db > -65 ? "good" : "poor",
    time: ({ at }) => Math.floor(at / 3),
    azimuth: ({ beam }) => 30 * beam - 45,
    beam_name: ({ beam }) => "NESW"[beam],
    "x1,x2": ({ sample }) => [sample, 2 * sample],
  };
  for (const [name, extra] of Object.entries(extras)) {
    const path = table(folder, `sample,beam,rsrp,${name}`, (row) => [...plain(row), extra(row)]);
    assertEquals(read(path).rows, TURNS, name);
  }
  assertEquals(read(table(folder, "time,beam,rsrp", (row) => [extras.time(row), row.beam, row.db])).rows, TURNS);
  const moving = table(folder, "sample,beam,rsrp,gps1,gps2", (row) => [...plain(row), row.at ** 2, row.at % 7]);
  assertThrows(() => read(moving), { code: "ambiguous-column", message: /--beams rsrp/ });
  const antennas = table(folder, "sample,beam,ant1,ant2", (row) => [...plain(row), -70 - row.at % 5]);
  assertThrows(() => read(antennas), { code: "ambiguous-layout", message: /"beam".*--beams ant1/ });
});

testInFolder("the column of samples is found under any name, in any order and with beams missing", (folder) => {
  const heard = LONG.filter(({ db }) => db > -75), sparse = TURNS.map((row) => row.map((db) => db > -75 ? db : NaN));
  for (const beams of [undefined, "rsrp"]) {
    const byBeam = table(folder, "ue,beam,rsrp", plain, LONG.toSorted((a, b) => a.beam - b.beam));
    assertEquals(read(byBeam, { beams }).rows, TURNS);
    assertEquals(read(table(folder, "point,beam,rsrp", plain, heard), { beams }).rows, sparse);
  }
  const grid = table(folder, "u,v,beam,rsrp", ({ sample, beam, db }) => [sample >> 2, sample % 4, beam, db], heard);
  assertEquals(read(grid).rows, sparse);
  assertThrows(() => read(table(folder, "beam,rsrp", ({ beam, db }) => [beam, db], heard)), {
    code: "missing-column",
    message: /"sample"/,
  });
});

testInFolder("a long table's beams stand in the order of their signed numbers", (folder) => {
  for (const names of [["az-45", "az-15", "az15", "az45"], ["m45", "m5", "p5", "p45"], ["b-1", "b-2", "b-9", "b-10"]]) {
    const rows = LONG.toSorted((a, b) => a.sample - b.sample || b.beam - a.beam);
    const path = table(folder, "sample,beam,rsrp", ({ sample, beam, db }) => [sample, names[beam], db], rows);
    assertEquals([read(path).names, read(path).rows], [names, TURNS]);
  }
});

testInFolder("the sweeps of two ends are not pooled, unless the user asks for it", (folder) => {
  const other = TURNS.map((row) => row.toReversed());
  const sweeps = [TURNS, other].flatMap((rows, end) => rows.map((row, sample) => ({ row, sample, end })));
  const long = (name) =>
    written(folder, "long.csv", [
      `sweep,sector,${name},snr_db`,
      ...sweeps.flatMap(({ row, sample, end }) => row.map((db, beam) => [sample, beam, end, db])),
    ]);
  const wide = written(folder, "wide.csv", ["dir,left,mid,right,far", ...sweeps.map(({ row, end }) => [end, ...row])]);
  for (const [pathOf, name] of [[long, "dir"], [long, "who"], [() => wide, "dir"]]) {
    assertThrows(() => read(pathOf(name)), { code: "mixed-rows", message: new RegExp(`2 values.*--rows ${name}=0`) });
    assertEquals(read(pathOf(name), { rows: `${name}=1` }).rows, other);
    assertEquals(read(pathOf(name), { rows: `${name}=*` }).rows, [...TURNS, ...other]);
  }
  assertThrows(() => read(wide, { rows: "dir=2" }), {
    code: "not-in-file",
    field: "rows",
    value: "dir=2",
    message: /from 0, 1/,
  });
  assertThrows(() => read(TURNS, { rows: "dir=0" }), { code: "conflict", field: "rows", value: "dir=0" });
});
