import { FIELDS } from "../engine/scenario/fields.ts";
import { exists, listFolder, projectPath } from "../host/files.ts";
import { CLI, cli, finish, IS_POSIX, start, testInFolder, waitFor } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../testing.ts";
import { flagName, readFlags, valuesOf } from "./flags.ts";

Deno.test("flags take lists, steps, ranges and negative values, with or without =", () => {
  const words =
    "--snr -10:5:0,7 --range -30:45 --pilots=4 --on-grid --no-fallback --epsilon off,0.1 --dead-elements 2 --array a,b.csv";
  assertEquals(valuesOf(readFlags(words.split(" "), FIELDS).flags, FIELDS, "lists"), {
    snr: [-10, -5, 0, 7],
    range: [-30, 45],
    pilots: 4,
    onGrid: true,
    fallback: false,
    epsilon: [null, 0.1],
    deadElements: [2],
    array: "a,b.csv",
  });
});

Deno.test("a list may come with spaces for its commas, as from PowerShell", () => {
  const read = (flags) => valuesOf(flags, FIELDS, "lists");
  const typed = { method: "lws,./mine.ts", snr: "-5,0:5:10", turns: "7,5", arrayRows: "tilt=0,band=n 258" };
  const { method, snr, turns } = read({ method: "lws ./mine.ts", snr: "-5 0:5:10", turns: "7 5" });
  assertEquals(read(typed), { method, snr, turns, arrayRows: "tilt=0,band=n 258" });
  const others = { method: "./my method.ts", array: "my array.csv" };
  assertEquals(read({ ...others, pathRows: "tx=1 rx=2" }), { ...others, pathRows: "tx=1,rx=2" });
});

Deno.test("simulate and beam print the JSON that is promised", async () => {
  const { out, err } = await cli("simulate --method lws,sweep --snr -10:10:0 --trials 50 --format json"),
    rows = JSON.parse(out);
  assertEquals([rows.map((row) => [row.method, row.snr_db]), err], [[["lws", -10], ["lws", 0], ["sweep", -10], [
    "sweep",
    0,
  ]], ""]);
  for (const name of ["trials", "mse", "mse_se", "miss_rate", "mean_pilots"]) assert(rows[0][name] > 0, name);
  const beam = JSON.parse((await cli("beam --method lws --query 2:3:59 --format json")).out);
  assertEquals([beam.gap.toFixed(4), beam.margin.toFixed(4), beam.weights.length], ["0.0433", "0.0138", 64]);
  assertAlmostEquals(Math.hypot(...beam.weights.flat()), 1);
});

Deno.test("bad input exits 2 with one line that names the option", async () => {
  const cases = {
    "simulate --antenas 8": /did you mean --antennas\?/,
    "simulate --trials 1e12": /--trials 1000000000000:/,
    "simulate --snr abc": /--snr "abc"/,
    "simulate --snr 0:0:5": /--snr "0:0:5"/,
    "simulate --snr --seed 1": /--snr with no value/,
    "simulate --phase-bits 0": /--phase-bits 0/,
    "simulate --out a.xlsx": /--out "a.xlsx"/,
    "simulate --shard 4/3": /--shard "4\/3"/,
    "simulate --precision 5": /--precision 5/,
    "simulate --array missing.csv": /"missing.csv".*no such file/,
    "beam --query 0,65": /--query \[0,65\]/,
    "beam --method weighted --query 1": /--method "weighted"/,
    "train --method sweep": /--method "sweep"/,
    "reproduce fig99": /"fig99"/,
  };
  for (const [command, message] of Object.entries(cases)) {
    const { code, out, err } = await cli(command);
    assertEquals([code, out, err.trimEnd().split("\n").length], [2, "", 1], command);
    assertMatch(err, message);
  }
});

Deno.test("each command has help with examples", async () => {
  for (const command of ["simulate", "beam", "plot", "train", "merge", "reproduce", "lab"]) {
    assertMatch((await cli(`${command} --help`)).out, new RegExp(`Examples:\n  deno task ${command}`));
  }
});

testInFolder(
  "a result runs again from its own file, flags override it, and a changed input is reported",
  async (folder) => {
    const run = (words) => cli(`simulate --format json ${words}`, { cwd: folder });
    Deno.copyFileSync(projectPath("data/examples/paths.csv"), `${folder}/paths.csv`);
    const { out } = await run("--paths paths.csv --snr 0,5 --pilots 4,6 --trials 40 --out a.parquet --plot a.png");
    assertEquals(listFolder(folder), ["a.parquet", "a.png", "paths.csv"]);
    assertEquals((await run("--scenario a.parquet")).out, out);
    assertEquals(JSON.parse((await run("--scenario a.parquet --snr 9")).out).map((row) => [row.pilots, row.snr_db]), [[
      4,
      9,
    ], [6, 9]]);
    Deno.writeTextFileSync(`${folder}/paths.csv`, "99,1,-80,0\n", { append: true });
    assertMatch((await run("--scenario a.parquet")).err, /has changed since/);
  },
);

testInFolder("without Jupyter, lab says what to install, and changes nothing", async (folder) => {
  const { code, err } = await cli("lab", { env: { PATH: folder, XDG_DATA_HOME: folder } });
  assertEquals([code, listFolder(folder)], [1, []]);
  assertMatch(err, /apt install jupyter-notebook/);
});

Deno.test("--help shows a dozen flags, and --help-all every one", async () => {
  for (const command of ["simulate", "select", "train", "beam"]) {
    const flags = (await cli(`${command} --help`)).out.match(/^ {2}--\S+/gm);
    assert(flags.length >= 8 && flags.length <= 14, `${command} shows ${flags}`);
  }
  const help = (await cli("simulate --help-all")).out.replaceAll("--no-", "--");
  for (const name of Object.keys(FIELDS)) assert(help.includes(`  ${flagName(name)} `), name);
});

testInFolder("one Ctrl-C on lab stops the Jupyter server too", async (folder) => {
  const script = `#!/bin/sh\n[ "$2" = --version ] && exit\ntrap '' INT\ntrap 'echo >"${folder}/stopped"; exit' TERM\n` +
    `echo $$ $(ps -o pgid= -p $$) >"${folder}/group"\necho >"${folder}/started"\nfor i in $(seq 300); do sleep 0.1; done\n`;
  Deno.writeTextFileSync(`${folder}/jupyter`, script, { mode: 0o755 });
  const lab = start([...CLI, "lab", "--in-place"], {
    env: { PATH: `${folder}:${Deno.env.get("PATH")}`, XDG_DATA_HOME: `${folder}/data` },
  });
  await waitFor(() => exists(`${folder}/started`));
  const [pid, group] = Deno.readTextFileSync(`${folder}/group`).trim().split(" ");
  assertEquals(group, pid, "in a group of its own, the terminal's Ctrl-C does not reach it a second time");
  lab.kill("SIGINT");
  assertEquals([(await finish(lab)).code, exists(`${folder}/stopped`)], [0, true]);
}, { ignore: !IS_POSIX });

testInFolder("a timing that is typed is today's, also over a file of version 1", async (folder) => {
  Deno.writeTextFileSync(`${folder}/old.json`, JSON.stringify({ version: 1, timing: "nr", trials: 2 }));
  const timeWith = async (...flags) => {
    const { out } = await cli(["simulate", "--scenario", `${folder}/old.json`, "--format", "json", ...flags]);
    const [{ time_us, scenario }] = JSON.parse(out);
    return [Math.round(time_us), JSON.parse(scenario).pilotGain];
  };
  const times = await Promise.all([
    timeWith(),
    timeWith("--timing", "nr"),
    timeWith("--timing", "nr", "--pilot-us", "1"),
  ]);
  assertEquals(times, [[5089, 0], [5179, undefined], [5010, undefined]]);
});
