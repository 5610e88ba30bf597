import { testInFolder } from "../../test_support.ts";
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
    const { rows, said } = read(table(folder, header));
    assertEquals([rows, said.split("\n").length], [TURNS, 1], header);
  }
});

testInFolder("columns of other names that take turns with the beams are beams, with a warning", (folder) => {
  for (
    const [header, flag] of [["boresight,beam1,beam2,beam3", /'beam\*'/], ["A1,A2,B1,B2", /'A\*'/], [
      "wide,n1,n2,n3",
      /'n\*'/,
    ]]
  ) {
    const { rows, said } = read(table(folder, header));
    assertEquals(rows, TURNS, header);
    assertMatch(said, flag);
  }
});

testInFolder("a column in the beams' range that is no beam is left out, with a warning", (folder) => {
  const serving = read(table(folder, "b1,b2,b3,b4,serving", (row, i) => [Math.max(...row) + noise(i, 0)]));
  assertEquals(serving.rows, TURNS);
  assertMatch(serving.said, /"serving" is left out.*--beams 'b\*,serving'/);
  assertEquals(read(table(folder, "b1,b2,b3,b4,temp", (_, i) => [25 + noise(i, 0)], SNR)).rows, SNR);
  const smoothed = table(folder, "b1,b2,b3,b4,f1,f2,f3,f4", (row, i) => row.map((db, j) => db + noise(i, j)));
  assertThrows(() => read(smoothed), /"b\*" or "f\*".*"b\*,f\*" for both/);
});

testInFolder("numbered columns of another quantity do not beat the beams", (folder) => {
  const others = (count) => (_, i) => Array.from({ length: count }, (_, j) => noise(i, j));
  for (const header of ["A,B,C,D,gps1,gps2", "tx,rx,near,far,gps1,gps2", "left,midleft,midright,right,pos1,pos2"]) {
    assertEquals(read(table(folder, header, others(2))).rows, TURNS, header);
  }
  assertEquals(read(table(folder, "b1,b2,b3,b4,rsrq,cqi,mcs,temp,bler", others(5))).rows, TURNS);
  for (const count of [6, 12]) {
    const header = ["b1,b2,b3,b4", ...Array.from({ length: count }, (_, j) => `imu${j}`)];
    assertThrows(() => read(table(folder, header, others(count))), /"imu\*" or "b\*".*--beams 'b\*'/);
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
  assertEquals(read(table(folder, "left,midleft,midright,right,step", (_, i) => [i], SNR)).rows, SNR);
  assertMatch(read(table(folder, "left,midleft,midright,right,wideband", extras.rssi_dbm)).said, /"wideband".*apart/);
});
