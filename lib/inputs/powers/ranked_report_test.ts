import { createSelector } from "../../api/select.ts";
import { testInFolder } from "../../test_support.ts";
import { assertEquals, assertThrows } from "../../testing.ts";
import { quiet, read, TURNS, written } from "./test_support.ts";

/** The three best beams of each position, with their powers. */
const REPORTS = TURNS.map((row) => row.map((db, beam) => ({ db, beam })).sort((a, b) => b.db - a.db).slice(0, 3));
const INDICES = REPORTS.map((report) => report.map(({ beam }) => beam));
const POWERS = REPORTS.map((report) => report.map(({ db }) => db));
const ASKS_FOR_LONG = { code: "ranked-report", message: /long form/ };

testInFolder(
  "a report of the best beams is refused whichever columns are chosen, and its long form is read",
  (folder) => {
    const differential = POWERS.map(([best, ...others]) => [best, ...others.map((db) => best - db)]);
    const forms = [
      ["ssbri_1,ssbri_2,ssbri_3,rsrp_1_dbm,rsrp_2_dbm,rsrp_3_dbm", POWERS],
      ["ssbri_1,ssbri_2,ssbri_3,rsrp_dbm,diff_2,diff_3", differential],
      ["beam1,beam2,beam3,p1,p2,p3", POWERS],
    ];
    for (const [header, powers] of forms) {
      const path = written(folder, "report.csv", [header, ...powers.map((row, i) => [...INDICES[i], ...row])]);
      for (const beams of [undefined, "1:3", "4:6"]) {
        assertThrows(
          () => read(path, { beams, units: "db" }),
          ASKS_FOR_LONG,
        );
      }
    }
    const lines = REPORTS.flatMap((report, i) => report.map(({ beam, db }) => [i, beam, db]));
    const heard = TURNS.map((row, i) => row.map((db, beam) => INDICES[i].includes(beam) ? db : NaN));
    assertEquals(read(written(folder, "long.csv", ["report,ssb_index,rsrp_dbm", ...lines])).rows, heard);
  },
);

Deno.test("columns that are sorted are no beams, also where some rows are padded", () => {
  const padded = [...POWERS, [-60, -70, 0], [-61, 0, 0], [-62, -70, 0]];
  for (const measurements of [POWERS, POWERS.map((row) => row.toReversed()), padded]) {
    assertThrows(() => createSelector({ measurements, ...quiet }), ASKS_FOR_LONG);
  }
});

testInFolder("labels of the best beams may stand beside the powers of all", (folder) => {
  const lines = TURNS.map((row, i) => [...INDICES[i], ...row]);
  assertEquals(
    read(written(folder, "a.csv", ["top1_idx,top2_idx,top3_idx,b1,b2,b3,b4", ...lines]), { beams: "b*" }).rows,
    TURNS,
  );
});
