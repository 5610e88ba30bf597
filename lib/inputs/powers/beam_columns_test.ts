import { codesOf, saidAs, testInFolder } from "../../test_support.ts";
import { assertEquals, assertMatch, assertThrows } from "../../testing.ts";
import { read, TURNS, written } from "./test_support.ts";

const SNR = TURNS.map((row) => row.map((db) => db + 90));
const noise = (row, column) => (row * 5 + column * 3) % 7 / 4 - 0.75;

function table(folder, header, extra = () => [], rows = TURNS) {
  return written(folder, "a.csv", [header, ...rows.map((row, i) => [...row, ...extra(row, i)])]);
}

testInFolder("signs, spaces and pandas' repeats do not split a family", (folder) => {
  const headers = [
    "az_m30,az_m10,az_0,az_p10",
    "beam_m30,beam_m10,beam_p10,beam_p30",
    "neg_30,neg_10,neg_5,pos_10",
    "rsrp,rsrp.1,rsrp.2,rsrp.3",
    "beam 1,beam 2,beam 3,beam4",
  ];
  for (const header of headers) {
    const { rows, warnings } = read(table(folder, header));
    assertEquals([rows, codesOf(warnings)], [TURNS, ["how-read"]], header);
  }
});

testInFolder("a column of another name in the beams' range may be one, so the user must say", (folder) => {
  for (const [header, all] of [["boresight,beam1,beam2,beam3", "boresight,beam*"], ["wide,n1,n2,n3", "wide,n*"]]) {
    assertThrows(() => read(table(folder, header)), { code: "ambiguous-column", message: /--beams/ });
    assertEquals(read(table(folder, header), { beams: all }).rows, TURNS, header);
  }
  assertThrows(() => read(table(folder, "A1,A2,B1,B2")), { code: "ambiguous-column", message: /"A\*" and "B\*"/ });
});

testInFolder("a column that lies outside the beams' range is left out, and named", (folder) => {
  const { rows, warnings } = read(table(folder, "b1,b2,b3,b4,altitude", (_, i) => [250 + noise(i, 0)], SNR), {
    units: "db",
  });
  assertEquals(rows, SNR);
  assertMatch(saidAs("how-read", warnings), /left out "altitude"/);
  const smoothed = table(folder, "b1,b2,b3,b4,f1,f2,f3,f4", (row, i) => row.map((db, j) => db + noise(i, j)));
  assertThrows(() => read(smoothed), { code: "ambiguous-column", message: /"b\*" and "f\*".*--beams/ });
});

testInFolder("numbered columns of another quantity do not beat the beams", (folder) => {
  const others = (count) => (_, i) => Array.from({ length: count }, (_, j) => noise(i, j));
  for (const header of ["A,B,C,D,gps1,gps2", "tx,rx,near,far,gps1,gps2", "left,midleft,midright,right,pos1,pos2"]) {
    assertEquals(read(table(folder, header, others(2))).rows, TURNS, header);
  }
  assertEquals(read(table(folder, "b1,b2,b3,b4,rsrq,cqi,mcs,temp,bler", others(5))).rows, TURNS);
  for (const count of [6, 12]) {
    const header = ["b1,b2,b3,b4", ...Array.from({ length: count }, (_, j) => `imu${j}`)];
    assertThrows(() => read(table(folder, header, others(count))), {
      code: "ambiguous-column",
      message: /"b\*" and "imu\*".*--beams/,
    });
  }
});

testInFolder("beams of no family leave out summaries with units, counters and other quantities", (folder) => {
  const extras = {
    rssi_dbm: (row) => [Math.max(...row) + 3],
    "SNR (dB)": (row) => [row[0] + 1],
    temperature: (_, i) => [25 + noise(i, 0)],
    beam: (row) => [row.indexOf(Math.max(...row)) + 1],
  };
  for (const [name, extra] of Object.entries(extras)) {
    assertEquals(read(table(folder, `left,midleft,midright,right,${name}`, extra)).rows, TURNS, name);
  }
  assertEquals(read(table(folder, "left,midleft,midright,right,step", (_, i) => [i], SNR), { units: "db" }).rows, SNR);

  assertThrows(
    () => read(table(folder, "left,midleft,midright,right,mcs", (_, i) => [10 + i % 7], SNR)),
    { code: "ambiguous-column" },
  );
});
