import { join } from "node:path";
import { createSelector, selectionRows } from "../../api/select.ts";
import { codesOf, saidAs, testInFolder, warningLog } from "../../test_support.ts";
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "../../testing.ts";
import { CLEAN, quiet, read, TURNS, written } from "./test_support.ts";

function npy(rows, { fortran = false, type = "<f8" } = {}) {
  const header =
    `{'descr': '${type}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${rows.length}, ${
      rows[0].length
    }), }`.padEnd(117) + "\n";
  const values = fortran ? rows[0].flatMap((_, j) => rows.map((row) => row[j])) : rows.flat();
  const body = new Uint8Array((type === "<f4" ? Float32Array : Float64Array).from(values).buffer);
  return Uint8Array.from([
    0x93,
    ...new TextEncoder().encode("NUMPY"),
    1,
    0,
    118,
    0,
    ...new TextEncoder().encode(header),
    ...body,
  ]);
}

testInFolder("every form of a table gives the same powers", (folder) => {
  const rows = [[-60.5, -72, -81.25], [-75, NaN, -61.5], [-70, -62.5, -90], [-66, -64.5, -71]];
  const text = (delimiter, lead = () => [], map = String) =>
    rows.map((row, i) => [...lead(i), ...row.map((db) => Number.isNaN(db) ? "" : map(db))].join(delimiter)).join("\n");
  const forms = {
    "bare.csv": text(","),
    "header.csv": `\uFEFFb1,b2,b3\r\n${text(",").replaceAll("\n", "\r\n")}\r\n`,
    "pandas.csv": `,0,1,2\n${text(",", (i) => [i])}`,
    "units.csv": `b1,b2,b3\ndBm,dBm,dBm\n${text(",")}`,
    "angles.csv": `-30,0,30\n${text(",")}`,
    "savetxt_angles.csv": `${[-30, 0, 30].map((angle) => angle.toExponential(3))}\n${text(",")}`,
    "clock.csv": text(",", (i) => [0.25 * i]),
    "log.csv": `Drive 3\n\ntime,x,A (dBm),B (dBm),C (dBm)\n${text(",", (i) => [`12:00:0${i}`, 1.5 * i])}`,
    "german.csv": text(";", undefined, (db) => String(db).replace(".", ",")),
    "savetxt.txt": `# a b c\n${
      rows.map((row) => row.map((db) => db.toExponential(6).toLowerCase()).join(" ")).join("\n")
    }`,
    "linear.csv": `b1,b2,b3\nmW,mW,mW\n${text(",", undefined, (db) => String(10 ** (db / 10)))}`,
    "c.npy": npy(rows),
    "f.npy": npy(rows, { fortran: true, type: "<f4" }),
  };
  for (const [name, content] of Object.entries(forms)) {
    const path = join(folder, name);
    Deno.writeFileSync(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
    const { rows: powers, warnings } = read(path);
    assertEquals(powers, rows, name);
    assertMatch(saidAs("how-read", warnings), /3 beams/);
    assertMatch(saidAs("missing-readings", warnings), /1 of 12 .* missing/);
  }
});

testInFolder("a bad table is refused with its cause", async (folder) => {
  const refusals = [
    ["-1,-2,-3\n-1,-2\n-4,-2,-3", { code: "wrong-shape", line: 2 }],
    ["-1,-2,-3\n-1,oops,-3", { code: "bad-cell", line: 2, message: /"oops"/ }],
    ["#DIV/0!,-2,-3\n-1,-2,-3", { code: "bad-cell", line: 1, message: /"#DIV/ }],
    ["words only", { code: "no-data" }],
    [npy([[1, 2], [3, 4]]).slice(0, -3), { code: "damaged-file" }],
    [npy([[1, 2]], { type: "<U8" }), { code: "no-data" }],
    [npy([Array(4097).fill(1)]), { code: "too-large", message: /4096.*--transpose/ }],
    ["-1,-2\n-1,-2", { code: "too-few-rows", field: "calibration", value: 0.5, message: / 1 different/ }],
  ];
  for (const [content, fault] of refusals) {
    Deno.writeFileSync(join(folder, "bad"), typeof content === "string" ? new TextEncoder().encode(content) : content);
    await assertRejects(() => selectionRows({ measurements: join(folder, "bad"), ...quiet }), fault);
  }
  await assertRejects(() => selectionRows({ measurements: CLEAN, probes: CLEAN.slice(1) }), {
    code: "mismatched-inputs",
    field: "probes",
    message: /3 rows/,
  });
});

testInFolder("the beams are the largest group, and what is left out is named", (folder) => {
  const cases = [
    ["ue_x,ue_y,b1,b2,b3,rssi", (row) => [2.5, 1.9, ...row, -50], /left out "ue_x", "ue_y", "rssi"/],
    ["conf,pos1,pos2,Beam 1,Beam 2,Beam 3", (row) => ["0° ; 0°", 1, 2, ...row], /left out "conf", "pos1", "pos2"/],
    ["x,y,A,B,C", (row) => [1, 2, ...row], /left out "x", "y"/],
    ["f,az -7.5°,az 0°,az +7.5°", (row) => [28, ...row], /left out "f"/],
    ["time,left,middle,right,snr", (row) => [5, ...row, 9], /left out "time", "snr"/],
    ["1,2,63", (row) => row, /"1" to "63"/],
    ["a,b,c,d,e,p0,p1,p2", (row) => ["u", "v", "w", "x", "y", ...row], /"p0" to "p2"/],
  ];
  for (const [header, cellsOf, message] of cases) {
    const { rows, warnings } = read(written(folder, "a.csv", [header, ...CLEAN.map(cellsOf)]));
    assertEquals(rows, CLEAN, header);
    assertMatch(saidAs("how-read", warnings), message);
  }
  assertEquals(read(written(folder, "a.csv", [[..."ABCDEFGHIJKL"], Array(12).fill(-60)])).names.length, 12);
});

testInFolder("two families of one size are refused, and a flag chooses by name or by column", (folder) => {
  const path = written(folder, "a.csv", ["snr1,snr2,snr3,rsrp1,rsrp2,rsrp3", ...CLEAN.map((row) => [1, 2, 3, ...row])]);
  assertThrows(() => read(path), { code: "ambiguous-column", message: /"rsrp\*" and "snr\*".*--beams/ });
  for (const beams of ["RSRP*", "4:6", "rsrp1, rsrp2,6"]) assertEquals(read(path, { beams }).rows, CLEAN);
  assertThrows(() => read(path, { beams: "4:7" }), {
    code: "not-in-file",
    field: "beams",
    value: "4:7",
    message: /1:6/,
  });
});

testInFolder("a long table, a transposed one and a folder hold the same powers", (folder) => {
  const long = CLEAN.flatMap((row, sample) => row.map((db, beam) => ({ sample, beam, db })));
  const byBeam = long.toSorted((a, b) => b.beam - a.beam);
  const two = written(folder, "two.csv", [
    "sample,beam_id,rsrp,sinr",
    ...byBeam.map(({ sample, beam, db }) => [sample, beam, db, db + 80]),
  ]);
  assertThrows(() => read(two), { code: "ambiguous-column", message: /--beams rsrp/ });
  const timed = written(folder, "timed.csv", [
    "time,sector,rssi",
    ...long.map(({ beam, db }, i) => [`12:00:${10 + i}`, `s${beam}`, db]),
  ]);
  const columns = [0, 1, 2].map((beam) => CLEAN.map((row) => row[beam]));
  const bare = written(folder, "bare.csv", columns);
  const named = written(folder, "named.csv", [
    "beam,p1,p2,p3,p4",
    ...columns.map((column, beam) => [`b${beam}`, ...column]),
  ]);
  CLEAN.forEach((row, i) => written(folder, `samples/power_${8 + i}.txt`, i % 2 ? row : [row]));
  written(folder, "samples/readme.txt", ["Powers"]);
  const forms = [[two, { beams: "rsrp" }], [timed], [bare, { transpose: true }], [named, { transpose: true }], [
    join(folder, "samples"),
  ]];
  for (const [path, options] of forms) assertEquals(read(path, options).rows, CLEAN, path);
  assertEquals(read(named, { transpose: true }).names, ["b0", "b1", "b2"]);
  assertThrows(() => read(bare), {
    code: "ambiguous-layout",
    message: /4 beams .* 3 positions.*--transpose.*--beams 1:4/,
  });
  assertEquals(read(bare, { beams: "1:4" }).rows, columns);
  assertThrows(() => read(named), { code: "ambiguous-layout", message: /"beam".*--transpose/ });
  written(folder, "samples/power_12.txt", [-1, -2]);
  assertThrows(() => read(join(folder, "samples")), {
    code: "mismatched-inputs",
    path: join(folder, "samples", "power_12.txt"),
    message: /2 powers .*"power_8.txt" has 3/,
  });
});

Deno.test("a marker is no reading, in dB or among linear powers", () => {
  const marked = (rows, code) => rows.with(1, rows[1].with(0, code)),
    linear = CLEAN.map((row) => row.map((db) => 10 ** (db / 10)));
  const snr = CLEAN.map((row) => row.map((db) => db + 95));
  const cases = [
    ...[127, 32767, 99.9, Math.fround(99.9), 3276.7, 1234.5].map((code) => [CLEAN, code, NaN]),
    ...[-999, -999.9].map((code) => [CLEAN, code, -Infinity]),
    ...[-1, 9999, 9.96921e36].map((code) => [linear, code, NaN, CLEAN, "linear"]),
    ...[255, 9999].map((code) => [snr, code, NaN, snr, "db"]),
  ];
  for (const [rows, code, expected, inDb = CLEAN, units] of cases) {
    const { rows: powers, warnings } = read(marked(rows, code), { units });
    assertEquals(powers, marked(inDb, expected), String(code));
    assertMatch(saidAs("missing-readings", warnings), new RegExp(`1 of 12 .* ${RegExp.escape(String(code))}`));
  }
  assertEquals(read([[1000, 10, 1], [10, 1000, 2], [1, 10, 1000]], { units: "linear" }).rows[0], [30, 10, 0]);
  assertEquals(read(marked(CLEAN, -45)).warnings, []);
});

Deno.test("a whole number that stands apart may be a marker or a reading, so the user must say", () => {
  for (const value of [-20, 30]) {
    const rows = CLEAN.with(1, CLEAN[1].with(0, value));
    assertThrows(() => read(rows), {
      code: "ambiguous-marker",
      message: new RegExp(`--missing=${value} if .* or --missing=none`),
    });
    assertEquals(read(rows, { missing: [value] }).rows[1][0], NaN);
    assertEquals(read(rows, { missing: [] }).rows, rows);
  }
  assertThrows(() => read([...CLEAN, [-25, 99.9, -70]]), {
    code: "ambiguous-marker",
    message: /--missing=99.9,-25 if .* or --missing=99.9 if/,
  });
  const withZeros = (offset) => TURNS.map((row) => row.map((db) => db < -80 ? 0 : db + offset));
  assertEquals(read(withZeros(0)).rows[0][3], -Infinity);
  assertThrows(() => read(withZeros(40)), { code: "ambiguous-marker", message: /--missing=0/ });
  const overPeak = TURNS.map((row) => row.map((db) => 4 * (db - Math.max(...row))));
  assertEquals(read(overPeak).rows, overPeak);
});

Deno.test("best beams that tie at a ceiling are scored only on the user's word", async () => {
  const options = { measurements: CLEAN.map((row) => row.map((db) => Math.min(db, -66))), pilots: 3, ...quiet };
  await assertRejects(selectionRows(options), {
    code: "saturated-readings",
    field: "measurements",
    message: /50%.* -66 dB.*--saturated/,
  });
  assertEquals((await selectionRows({ ...options, saturated: true, method: "sweep" }))[0].top1, 1);
});

testInFolder(
  "columns that were sorted as text score as in their own order, and a selector keeps their numbers",
  async (folder) => {
    const inOrder = (header, columns) =>
      written(folder, `${header}.csv`, [header, ...TURNS.map((row) => columns.map((i) => row[i]))]);
    const scores = (measurements, more) => selectionRows({ measurements, pilots: [1, 2], ...more, ...quiet });
    const expected = await scores(TURNS), shuffled = [0, 2, 3, 1];
    const orders = [["b1,b10,b11,b2", shuffled], ["az-15,az-45,az15,az45", [1, 0, 2, 3]], [
      "el0_az1,el1_az1,el0_az2,el1_az2",
      [0, 1, 2, 3],
    ]];
    for (const [header, columns] of orders) assertEquals(await scores(inOrder(header, columns)), expected, header);
    await assertRejects(
      scores(inOrder("b1,b3,b4,b2", shuffled)),
      { code: "ambiguous-layout", message: /--beam-order/ },
    );
    assertEquals(await scores(inOrder("b1,b3,b4,b2", shuffled), { beamOrder: "number" }), expected);
    assertEquals(await scores(inOrder("b1,b3,b4,b2", [0, 1, 2, 3]), { beamOrder: "file" }), expected);

    const selector = createSelector({ measurements: inOrder("b1,b10,b11,b2", shuffled), pilots: 3, ...quiet });
    while (!selector.done) selector.observePower(TURNS[1][shuffled[selector.nextProbe() - 1]]);
    assertEquals([selector.beams.join(), selector.best()], ["b1,b10,b11,b2", 4]);
    assert(selector.chances()[3] > 0.5);
    const probesOf = (measurements) =>
      createSelector({ measurements, pilots: 3, method: "fixed", ...quiet }).nextProbes();
    assertEquals(probesOf(inOrder("b1,b10,b11,b2", shuffled)).map((probe) => shuffled[probe - 1] + 1), probesOf(TURNS));
  },
);

testInFolder("patterns are matched to the measurements by name, and a frequency is no beam", async (folder) => {
  const gains = [0, 1, 2, 3].map((at) => [0, 1, 2, 3].map((beam) => 12 - 8 * Math.abs(at - beam)));
  const header = ["Freq [GHz]", "Phi [deg]", "Theta [deg]", ...[0, 1, 2, 3].map((beam) => `dB(GainTotal)_${beam} []`)];
  const patterns = written(folder, "hfss.csv", [header, ...gains.map((row, at) => [28, 0, 30 * at - 45, ...row])]);
  assertEquals(createSelector({ patterns, ...quiet }).beams.length, 4);
  const score = async (names, order) => {
    const measurements = written(folder, "a.csv", [names, ...gains.map((row) => order.map((beam) => row[beam] - 70))]);
    return (await selectionRows({
      measurements,
      patterns,
      pilots: 2,
      method: "adaptive",
      beamOrder: "file",
      ...quiet,
    }))[0].top1;
  };
  assertEquals(await score("b0,b3,b2,b1", [0, 3, 2, 1]), 1);
  await assertRejects(score("b0,b1,b7", [0, 1, 2]), {
    code: "mismatched-inputs",
    field: "patterns",
    value: patterns,
    message: /4 beams .* measurements 3/,
  });
});

const GAINS = [0, 1, 2, 3].map((at) => [0, 1, 2, 3].map((beam) => -8 * Math.abs(at - beam)));

/** The share of best beams named, and the warnings, for measurements whose columns are reversed. */
async function scoreByPatterns(folder, header, lines) {
  const { warnings, warn: onWarning } = warningLog(), patterns = written(folder, "patterns.csv", lines);
  const measurements = written(folder, "a.csv", [header.split(","), ...TURNS].map((row) => row.toReversed()));
  const [{ top1 }] = await selectionRows({ measurements, patterns, pilots: 2, method: "adaptive", onWarning });
  return { top1, warnings };
}

testInFolder("patterns are matched by signed names, and across a count from 0 and from 1", async (folder) => {
  const score = (ours, theirs) =>
    scoreByPatterns(folder, ours, [`angle_deg,${theirs}`, ...GAINS.map((row, at) => [30 * at - 45, ...row])]);
  for (const theirs of ["az-45,az-15,az15,az45", "az_m45,az_m15,az_p15,az_p45"]) {
    assertEquals((await score("az-45,az-15,az15,az45", theirs)).top1, 1);
  }
  const shifted = await score("b1,b2,b3,b4", "b0,b1,b2,b3");
  assertEquals(shifted.top1, 1);
  assertMatch(saidAs("matched-patterns", shifted.warnings), /b4 is matched to b3/);
  const exported = [1, 2, 3, 4].map((beam) => `Gain 28GHz Beam=${beam}`);
  assert(!codesOf((await score("b1,b2,b3,b4", exported)).warnings).includes("matched-patterns"));
  await assertRejects(score("b1,b2,b3,b4", "b1,b2,b3,b7"), { code: "mismatched-inputs", field: "patterns" });
});

testInFolder("patterns may be a long table", async (folder) => {
  const lines = [0, 1, 2, 3].flatMap((beam) => GAINS.map((row, at) => [30 * at - 45, beam + 1, row[beam]]));
  const score = (rows) => scoreByPatterns(folder, "b1,b2,b3,b4", ["angle_deg,beam,gain_db", ...rows]);
  const { top1, warnings } = await score(lines);
  assertEquals(top1, 1);
  assertMatch(saidAs("how-read", warnings), /"gain_db" of 4 beams/);
  await assertRejects(score([...lines, lines[0]]), { code: "duplicate-entry" });
});

testInFolder("a folder of planar and spherical patterns gives one set, and says how to get the other", (folder) => {
  for (const name of ["00", "01", "rx"]) {
    written(folder, `planar_${name}.csv`, [
      "pan_rad,snr_mean,snr_low",
      "0,,",
      `0.1,${name === "00" ? 30 : 20},1`,
      "0.2,25,1",
    ]);
    written(folder, `spherical_${name}.csv`, ["tilt_rad,pan_rad,snr_norm", "0,0,9", "0.1,0,8", "0,0.1,7"]);
  }
  const { warnings, warn } = warningLog(), options = { patterns: folder, units: "db", onWarning: warn };
  assertEquals(createSelector(options).beams, ["planar_00", "planar_01"]);
  assertMatch(saidAs("how-read", warnings), /left out "planar_rx.csv"/);
  assertMatch(saidAs("chosen-part", warnings), /--pattern-beams 'spherical_\*.csv'/);
  assertEquals(createSelector({ ...options, patternBeams: "spherical_0*" }).beams, ["spherical_00", "spherical_01"]);
});

testInFolder("an uneven clock is no beam, and a beam's angle is no position", (folder) => {
  const rows = Array.from({ length: 12 }, (_, i) => CLEAN[i % CLEAN.length]);
  assertEquals(read(written(folder, "clock.csv", rows.map((row, i) => [i * i / 10, ...row]))).rows, rows);
  const header = ["beam", "az", ...rows.map((_, i) => `pos${i}`)];
  const lines = [-30, 0, 30].map((az, beam) => [`b${beam}`, az, ...rows.map((row) => row[beam])]);
  const turned = read(written(folder, "turned.csv", [header, ...lines]), { transpose: true });
  assertEquals(turned.rows, rows);
  assertMatch(saidAs("unread-data", turned.warnings), /"az"/);
});
