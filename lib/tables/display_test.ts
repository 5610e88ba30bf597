import { projectPath } from "../host/files.ts";
import { lossChart } from "../plot/loss_chart.ts";
import { cli, rowsOf } from "../test_support.ts";
import { assert, assertEquals, assertMatch } from "../testing.ts";
import { displayOf, toText, unitOf } from "./display.ts";
import { roundedOf, withEnds } from "./rounding.ts";
import { solvedRows, solvedSnrRows, versusRows } from "../answers_test_support.ts";

const SMALL = { antennas: 8, sectors: 8, trials: 20 };

Deno.test("a printed table shows each setting in which its rows' receivers differ, and no other", async () => {
  const labelsOf = async (scenario) => {
    const { names, cells, labels } = displayOf(await rowsOf({ ...SMALL, ...scenario }));
    return [names, ...cells].map((line) => line.slice(0, labels).join(" "));
  };
  assertEquals(await labelsOf({ method: ["lws", "centred", "sweep"] }), ["method", "lws", "centred", "sweep"]);
  assertEquals(await labelsOf({ method: ["lws", "hiepm", "noncoherent", "sweep"] }), [
    "method rule search estimator",
    "lws full sortpm map",
    "hiepm full hiepm peak",
    "noncoherent power  mean",
    "sweep   ",
  ]);
  assertEquals(await labelsOf({ phaseDrift: [5, 180] }), ["method phase_drift rule", "lws 5 full", "lws 180 power"]);
  assertEquals(displayOf(await rowsOf(SMALL), ["final_beam", "pilots"]).cells, [["best", "10"]]);
});

Deno.test("a table that is wider than the terminal is printed in blocks, with every cell", async () => {
  const display = displayOf(await rowsOf({ ...SMALL, method: ["lws", "weighted"] }));
  const text = toText(display, 44), blocks = text.split("\n\n");
  assert(blocks.length > 1 && text.split("\n").every((line) => line.length <= 44));
  const headings = blocks.map((block) => block.split("\n")[0].split(/ +/));
  assertEquals(["method", "estimator", ...headings.flatMap(([, , ...others]) => others)], display.headings);
});

Deno.test("a chart draws a row's own interval, and a normal one for a table that has none", async () => {
  const [row] = await rowsOf({ ...SMALL, snr: 20 });
  const drawn = (each) => lossChart([each], { y: "lost_rate" }).marks[3][0][0].data.map(({ low, high }) => [low, high]);
  assertEquals(drawn(row), [[0, row.lost_rate_high]]);
  assertEquals(drawn({ ...row, lost_rate_low: null, lost_rate_high: null }), [[0, 0]]);
});

Deno.test("the default table fits a terminal, also in a pipe, and says what each receiver was told", async () => {
  const printed = async (...flags) => (await cli(["simulate", "--workers", "1", ...flags])).out.trimEnd();
  const widthOf = (text) => Math.max(...text.split("\n").map(({ length }) => length));
  const plain = await printed("--method", "lws,weighted", "--snr=-10:5:10", "--trials", "100");
  assert(widthOf(plain) <= 80, plain);
  assertMatch(plain, /^method +estimator +snr_db +gain_loss_db +p95 +lost_rate +mse\n/);
  assertMatch(plain.replaceAll("\n", " "), /lws +map +-10 +[\d.]+ \[[\d.]+, [\d.]+\] .*told SNR and α/);
  const scenario = projectPath("data/examples/real_link.json");
  const link = await printed("--scenario", scenario, "--method", "genie,sweep,noncoherent", "--trials", "5");
  assert(widthOf(link) <= 100, link);
  assertMatch(link, /^method +pilots +gain_loss_db +p95 +lost_rate +rmse_deg +time_us +net_rate +told\n/);
});

Deno.test("an interval is rounded to the digits that it supports", () => {
  const cases = [
    ["x", 1.33412, 1.1849, 1.5161, "1.33 [1.18, 1.52]"],
    ["x", 43.57, 38.91, 51.62, "44 [39, 52]"],
    ["x", 1643.04, 1402.2, 1911.7, "1643 [1402, 1912]"],
    ["x", 12, 11, 14, "12 [11, 14]"],
    ["x", 9.2931e-5, 9.0712e-5, 9.5249e-5, "9.29e-5 [9.07e-5, 9.52e-5]"],
    ["x", 8.301e-7, 7.312e-7, 0.01333, "8.3e-7 [7.3e-7, 0.013]"],
    ["x", 0, 0, 0.01221, "0 [0, 0.012]"],
    ["x", 4.861, 4.4047, null, "4.9 [4.4, …]"],
    ["x", 0.5, null, null, "0.5"],
    ["x", null, null, null, ""],
    ["gain_loss_db", 0.00905, 0.0088, 0.0123, "0.009 [0.009, 0.012]"],
    ["gain_loss_db_diff", -0.0004, -0.31, 0.3, "0.0 [-0.3, 0.3]"],
    ["gain_loss_db_diff", 0, 0, 0, "0"],
    ["mse_ratio", 0.25, null, null, "0.25 […, …]"],
  ];
  for (const [name, value, low, high, expected] of cases) {
    assertEquals(withEnds(roundedOf({ [name]: value, [`${name}_low`]: low, [`${name}_high`]: high }, name)), expected);
  }
  assertEquals(roundedOf({ rate: 4.154, rate_se: 0.43 }, "rate"), { value: "4.2" });
});

Deno.test("the main table has the differences from a baseline, or the solved value, and named columns stay plain", async () => {
  const compared = await versusRows();
  const { names, cells, key } = displayOf(compared);
  assertEquals(names.slice(-3), ["gain_loss_db_diff", "lost_rate_diff", "mse_ratio"]);
  assertEquals(cells[0].slice(-3), ["0", "0", "1"]);
  assertEquals(cells[5].slice(-3), ["-0.08 [-0.17, 0.02]", "-0.017 [-0.031, -0.002]", "0.013 [0.004, …]"]);
  assertMatch(key.join(" "), /less lws.*open/);
  assertEquals(displayOf(compared, ["gain_loss_db_diff"]).cells[3], ["-1.608"]);

  const solved = displayOf(await solvedRows());
  assertEquals(solved.names, ["method", "estimator", "snr_db", "pilots", "gain_loss_p95_db"]);
  assertEquals(solved.cells.slice(0, 3).map((line) => line[3]), ["not met", "22 [20, …]", "9 [8, 10]"]);
  assertEquals(displayOf(await solvedSnrRows()).names.slice(2), ["snr_db", "snr_db_diff", "lost_rate"]);
});

Deno.test("a difference, a percentile and an end have the unit of their statistic", () => {
  const units = {
    gain_loss_p95_db_high: "dB",
    gain_loss_db_diff_low: "dB",
    net_rate_diff: "bit/s/Hz",
    snr_db_diff_high: "dB",
    phase_error_low: "°",
    speed_diff: "km/h",
    mse_low: "rad²",
    mse_ratio_low: "",
    lost_rate_diff: "",
    gain_ratio: "",
  };
  assertEquals(Object.keys(units).map(unitOf), Object.values(units));
});

Deno.test("--columns takes a field of the scenario in any spelling and format, also for each trial", async () => {
  const flags = "simulate --antennas 8 --trials 2 --workers 1 --phase-bits 3 --method lws,genie --snr 5";
  const printed = async (more) => (await cli(`${flags} --columns pilots,snr,phaseBits,phase-error ${more}`)).out;
  const heading = "pilots,snr_db,phase_bits,phase_error\n";
  assertEquals(await printed("--format csv"), `${heading}10,5,3,0\n,5,3,0\n`);
  assertEquals(await printed("--format csv --per-trial"), `${heading}10,5,3,0\n10,5,3,0\n,5,3,0\n,5,3,0\n`);
  assertEquals(JSON.parse(await printed("--format json"))[0], { pilots: 10, snr_db: 5, phase_bits: 3, phase_error: 0 });
  assertMatch(await printed("--format table"), /\n +10 +5 +3 +0\n/);
  assertMatch(await printed("--format latex"), /\$10\$ & \$5\$ & \$3\$ & \$0\$/);
});
