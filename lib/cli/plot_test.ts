import { inflateSync } from "node:zlib";
import { sweepTrials } from "../api/sweep.ts";
import { listFolder, projectPath } from "../host/files.ts";
import { toSvg } from "../plot/render.ts";
import { joinedTables } from "../plot/table/joined_tables.ts";
import { rowsWhere, tableChart } from "../plot/table/table_chart.ts";
import { tailShares } from "../plot/table/trial_charts.ts";
import { readRows } from "../tables/file_formats.ts";
import { toRows } from "../tables/frames.ts";
import { cli, rowsOf, testInFolder } from "../test_support.ts";
import { assert, assertEquals, assertMatch, assertThrows } from "../testing.ts";

const labels = (chart) => chart.legend.map(({ label }) => label).filter((label) => !/floor|Too few/.test(label));

Deno.test("every kind of table is drawn with no flag, also those of the first release", async () => {
  const released = ["csv", "json", "parquet"].map((format) => `lib/tables/testdata/v1/table.${format}`);
  const kinds = [
    "fig04_race",
    "fig09_gaps",
    "fig08_training",
    "fig15_published",
    "ours11_select",
    "ours4_troubles",
    "ours9_rounds",
  ];
  for (const path of [...released, ...kinds.map((name) => `data/${name}.parquet`)]) {
    const svg = toSvg(tableChart(await readRows(projectPath(path))));
    assert(!svg.includes("NaN") && /aria-label="(line|dot)"[^>]*><(path|circle)/.test(svg), path);
  }
});

Deno.test("the axes and the series can be chosen, and no curve may mix settings", async () => {
  const rows = await rowsOf({
    method: ["lws", "sweep"],
    pilots: [4, 8],
    snr: [0, 5, 10],
    fading: "rayleigh",
    trials: 20,
  });
  assertEquals(labels(tableChart(rows)), [
    "LWS, 4 pilots",
    "LWS, 8 pilots",
    "Plain sweep, 4 pilots",
    "Plain sweep, 8 pilots",
  ]);
  assertThrows(() => tableChart(rows, { series: ["method"] }), {
    code: "merged-curves",
    field: "series",
    message: /--where pilots=4/,
  });
  const chosen = tableChart(rowsWhere(rows, "snr_db=5"), { x: "pilots", y: "lost_rate", series: ["method"] });
  assertEquals([labels(chosen), chosen.options.x.label], [["LWS", "Plain sweep"], "Pilots n"]);
  assertEquals(labels(tableChart(rowsWhere(rows, "pilots=8"), { x: "method" })), ["0 dB", "5 dB", "10 dB"]);
  assertThrows(() => tableChart(rows, { y: "mes" }), {
    code: "missing-column",
    field: "y",
    value: "mes",
    message: /did you mean mse/,
  });
  assertThrows(() => tableChart(rows, { y: "method" }), { code: "invalid-value", field: "y", value: "method" });
  assertThrows(() => rowsWhere(rows, "snr_db=7"), {
    code: "nothing-to-draw",
    field: "where",
    value: "snr_db=7",
    message: /0, 5, 10/,
  });
});

Deno.test("a row whose x is none is drawn too", async () => {
  const { options } = tableChart(await rowsOf({ phaseBits: [1, 2, null], trials: 10 }));
  assertEquals(options.x.ticks.map(options.x.tickFormat), ["1-bit\nphases", "2-bit\nphases", "exact\nphases"]);
});

Deno.test("a table of trials gives their distribution, in which each counts by its weight", async () => {
  const samples = [[3, 1], [1, 4], [2, 2], [3, 1]].map(([value, weight]) => ({ value, weight }));
  assertEquals(tailShares(samples), [{ value: 1, share: 1 }, { value: 2, share: 0.5 }, { value: 3, share: 0.25 }]);
  const rows = toRows(await sweepTrials({ method: ["lws", "sweep"], trials: 30 }));
  assertEquals(labels(tableChart(rows)), ["LWS", "Plain sweep"]);
  assertEquals(toSvg(tableChart(rows, { x: "angle_deg", y: "estimate_deg" })).match(/<circle/g).length, 60 + 2);
});

testInFolder("a PDF is a column wide, and has its text in embedded fonts and no picture", async (folder) => {
  const { code, err } = await cli([
    "plot",
    "data/ours9_rounds.parquet",
    "--title",
    "σ² <&>",
    "--out",
    `${folder}/a.pdf`,
  ]);
  assertEquals([code, err], [0, ""]);
  const bytes = Deno.readFileSync(`${folder}/a.pdf`),
    text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  assertMatch(text, /MediaBox \[0 0 252 /);
  assertEquals([text.match(/FontFile2/g).length, /Helvetica|\/Subtype \/Image/.test(text)], [2, false]);
  const streams = Array.from(
    text.matchAll(/\nstream\n/g),
    ({ index }) => String(inflateSync(bytes.subarray(index + 8))),
  );
  assert(streams.some((stream) => stream.includes("<03c3>")), "σ can be searched for");
});

testInFolder("an output that cannot be written is refused before any work, and leaves nothing", async (folder) => {
  const paths = [`${folder}/${"n".repeat(250)}.csv`, ...Deno.build.os === "linux" ? ["/proc/new/a.csv"] : []];
  for (const path of paths) {
    const { code, out, err } = await cli(["simulate", "--trials", "1e9", "--out", path]);
    assertMatch(err, /--out .*written.* \(/);
    assertEquals([code, out, listFolder(folder)], [2, "", []]);
  }
});

testInFolder("a mistyped column does not lose the table", async (folder) => {
  const { code, err } = await cli(["simulate", "--trials", "10", "--columns", "mes", "--out", `${folder}/a.csv`]);
  assertMatch(err, /--columns "mes"/);
  assertEquals([code, (await readRows(`${folder}/a.csv`)).map((row) => row.trials)], [2, [10]]);
});

Deno.test("rows that differ only in their sampling or their trials have curves of their own", async () => {
  const small = { antennas: 8, sectors: 8, snr: [0, 5, 10], trials: 10 };
  assertEquals(labels(tableChart(await rowsOf({ ...small, sampling: ["plain", "rare"] }))).length, 2);
  assertEquals(labels(tableChart(await rowsOf({ ...small, trials: [10, 20] }))).length, 2);
});

Deno.test("the best net rates have a curve for each method along the SNR, whatever pilots were chosen", async () => {
  const points = [["lws", 0, 12], ["lws", 10, 4], ["sweep", 0, 16], ["sweep", 10, 8]];
  const rows = await rowsOf(
    points.map(([method, snr, pilots]) => ({ method, snr, pilots, antennas: 8, sectors: 8, timing: "nr", trials: 10 })),
  );
  const chart = tableChart(rows);
  assertEquals([labels(chart), chart.options.x.label], [["LWS", "Plain sweep"], "SNR per antenna (dB)"]);
});

Deno.test("the seed is the last choice for the x axis", async () => {
  const rows = await rowsOf({ antennas: 8, sectors: 8, seed: [1, 2], rounds: [null, 2], trials: 10 });
  assertEquals(labels(tableChart(rows)), ["seed 1", "seed 2"]);
});

Deno.test("the index that pandas saves is no setting", async () => {
  const rows = await rowsOf({ antennas: 8, sectors: 8, snr: [0, 5], pilots: [4, 6, 8], trials: 10 });
  assertEquals(toSvg(tableChart(rows.map((row, i) => ({ "": i, ...row })))), toSvg(tableChart(rows)));
});

Deno.test("a selection's curves keep their names on any axes", () => {
  const rows = [["adaptive", 1], ["adaptive", 2], ["fixed", null]].flatMap(([method, rounds]) =>
    [4, 6, 8].map((pilots) => ({ method, pilots, rounds, top1: pilots / 10, top1_low: 0, top1_high: 1 }))
  );
  const names = ["Adaptive probes, 1 round", "Adaptive probes, 2 rounds", "Fixed probes"];
  assertEquals(labels(tableChart(rows, { y: "top1" })), names);
});

Deno.test("rows that have no value on an axis are left out with a warning", async () => {
  const rows = await rowsOf({ method: ["weighted", "bound"], antennas: 8, sectors: 8, snr: [0, 5], trials: 10 });
  for (const axes of [{ y: "gain_loss_db" }, { x: "gain_loss_db" }]) {
    const said = [], chart = tableChart(rows, axes, (message, { code }) => said.push(`${code}: ${message}`));
    assertMatch(said.join(), /^rows-not-drawn: 2 of 4 rows .*gain_loss_db/);
    assert(chart.options.x.label && !labels(chart).some((label) => /Bound/.test(label)));
  }
});

Deno.test("a curve is named by its settings, also where its sampling or its pilots go with them", async () => {
  for (const [name, setting] of [["fig15_other_networks", /1-bit rule/], ["ours10_rising", /24 pilots/]]) {
    assertMatch(labels(tableChart(await readRows(projectPath(`data/${name}.parquet`)))).join("\n"), setting);
  }
});

Deno.test("--where takes several values of a column, in either spelling, and each must occur", async () => {
  const rows = await rowsOf({ antennas: 8, method: ["lws", "sweep", "genie"], pilots: [4, 8], trials: 2 });
  const kept = (conditions) => rowsWhere(rows, conditions).map(({ method }) => method).join();
  assertEquals(kept("method=lws,method=sweep"), "lws,lws,sweep,sweep");
  assertEquals(kept("method=lws,genie,pilots=8"), "lws,genie");
  assertEquals(kept("told=SNR, α"), "lws,lws");
  assertThrows(() => kept("method=lws,nerual"), { code: "nothing-to-draw", field: "where", value: "method=nerual" });
});

Deno.test("the curves of several tables are named by what differs between them", async () => {
  const small = { antennas: 8, sectors: 8, snr: [0, 5, 10], trials: 10 };
  const named = async (...tables) => {
    const parts = await Promise.all(tables);
    return labels(tableChart(joinedTables(parts.map((rows, i) => ({ name: "ab"[i], rows })))));
  };
  assertEquals(await named(rowsOf(small), rowsOf({ ...small, method: "weighted" })), ["LWS", "Weighted beam"]);
  assertEquals(await named(rowsOf(small), rowsOf({ ...small, pilots: 6 })), ["LWS, 10 pilots", "LWS, 6 pilots"]);
  assertEquals(
    await named(rowsOf({ ...small, method: ["lws", "weighted"] }), rowsOf({ ...small, estimator: "mean" })),
    [
      "LWS, sector centre",
      "Weighted beam",
      "LWS, posterior mean",
    ],
  );
  assertEquals(await named(rowsOf(small), rowsOf(small)), ["a", "b"]);
  const trials = (pilots) => sweepTrials({ antennas: 8, pilots, trials: 5 }).then(toRows);
  assertEquals(await named(trials(4), trials(6)), ["4 pilots", "6 pilots"]);
  const mixed = [{ name: "a", rows: await rowsOf(small) }, { name: "b", rows: await trials(4) }];
  assertThrows(() => joinedTables(mixed), { code: "mismatched-inputs", value: "b" });
});

testInFolder("the docs' command draws Fig. 15a from the stored tables", async (folder) => {
  const [, command] = /deno task (plot data\/fig15.*) --out/.exec(Deno.readTextFileSync(projectPath("docs/papers.md")));
  const { code, err } = await cli([...command.split(" "), "--out", `${folder}/a.svg`]);
  assertEquals([code, err], [0, ""]);
  const svg = Deno.readTextFileSync(`${folder}/a.svg`);
  for (const label of ["LWS", "Trained questioner", "hiePM", "Two-stage sweep"]) {
    assert(svg.includes(`>${label}<`), label);
  }
  assert(!svg.includes("1-bit rule") && !svg.includes("Plain sweep"));
});

testInFolder("simulate --plot has the y axis that plot has", async (folder) => {
  const flags = "--antennas 8 --path-count 2 --fading rayleigh --snr 0,5 --trials 5 --workers 1".split(" ");
  await cli(["simulate", ...flags, "--plot", `${folder}/a.svg`]);
  assertMatch(Deno.readTextFileSync(`${folder}/a.svg`), /Beamforming gain loss/);
});
