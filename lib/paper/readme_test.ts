import { projectPath } from "../host/files.ts";
import { storedClaims } from "../runner/gallery.ts";
import { readRows } from "../tables/file_formats.ts";
import { assert, assertEquals } from "../testing.ts";

const KALMAN = { gain: "kalman", pilots: 14 }, CDL_B = { channel: "cdl-b", pilots: 16 };

/** By the start of a row: each figure's table, row, column and decimals, in the order of the text. */
const FIGURES = {
  "One Rayleigh path, phase": [
    ["ours1_rivals_gain", { method: "weighted", ...KALMAN }, "gain_loss_db", 2],
    ["ours1_rivals_gain", { method: "fixed", ...KALMAN }, "gain_loss_db", 2],
    ["ours1_rivals_gain", { method: "fixed", ...KALMAN, pilots: 28 }, "gain_loss_db", 2],
  ],
  "One Rayleigh path, powers": [
    ["ours3_links", { method: "noncoherent", rounds: 3, snr_db: 0 }, "gain_loss_db", 2],
    ["ours3_links", { method: "noncoherent", rounds: 2, snr_db: 0 }, "gain_loss_db", 2],
    ["ours3_links", { method: "two-stage", snr_db: 0 }, "gain_loss_db", 2],
  ],
  "One bit": [
    ["ours2_loss", { method: "calibrated", snr_db: 0 }, "mse", 3],
    ["ours2_searches", { method: "calibrated", search: "hiepm", snr_db: 0 }, "mse", 3],
    ["ours2_loss", { method: "fixed", snr_db: 0 }, "mse", 3],
    ["ours2_loss", { method: "two-stage", fit: true, snr_db: 0 }, "mse", 3],
  ],
  "Three Rayleigh": [
    ["ours5_three_paths", { method: "multipath", pilots: 15 }, "array_gain_db", 1],
    ["ours5_three_paths", { method: "fixed", pilots: 15 }, "array_gain_db", 1],
  ],
  "3GPP": [
    ["ours6_clusters", { method: "multipath", ...CDL_B }, "gain_loss_db", 1],
    ["ours6_clusters", { method: "two-stage", fit: true, ...CDL_B }, "gain_loss_db", 1],
    ["ours6_clusters", { method: "sweep", fit: true, ...CDL_B, pilots: 64 }, "gain_loss_db", 1],
  ],
  "An 8 × 8": [
    ["ours6_panel", { method: "weighted", snr_db: -10 }, "mse", 3],
    ["ours6_panel", { method: "fixed", snr_db: -10 }, "mse", 2],
    ["ours6_panel", { method: "sweep", fit: true, snr_db: -10 }, "mse", 4],
  ],
  "Motion": [
    ["ours4_untold", { method: "weighted", slot_pilots: 2 }, "gain_loss_db", 2],
    ["ours4_untold", { method: "monopulse", slot_pilots: 2 }, "gain_loss_db", 2],
  ],
  "Both ends": [
    ["ours8_gains", { method: "multipath", pilots: 12 }, "array_gain_db", 1],
    ["ours8_gains", { method: "fixed", pilots: 12 }, "array_gain_db", 1],
  ],
};

Deno.test("the table of methods and rivals has the figures of the committed tables", async () => {
  const lines = Deno.readTextFileSync(projectPath("docs/measurements.md")).split("\n");
  for (const [start, figures] of Object.entries(FIGURES)) {
    let rest = lines.find((line) => line.startsWith(`| [${start}`));
    for (const [table, where, column, decimals] of figures) {
      const rows = (await readRows(projectPath(`data/${table}.parquet`)))
        .filter((row) => Object.entries(where).every(([name, value]) => row[name] === value));
      assertEquals(rows.length, 1);
      const text = ` ${rows[0][column].toFixed(decimals)} `;
      assert(rest.includes(text), `${start}: ${table} has${text}`);
      rest = rest.slice(rest.indexOf(text) + 1);
    }
  }
});

const README = Deno.readTextFileSync(projectPath("README.md")).replace(/ +/g, " ").replaceAll("−", "-");
const tableOf = (name) => readRows(projectPath(`data/${name}.parquet`));
const assertSays = (words) => assert(README.includes(words), words);
const bracketed = (row, column, digits, scale = 1) => {
  const [value, low, high] = ["", "_low", "_high"].map((end) => (scale * row[column + end]).toFixed(digits));
  return `${value} [${low}, ${high}]`;
};

Deno.test("the README's real link has the figures of the committed table", async () => {
  const [genie, fitted, loudest, , , adaptive] = await tableOf("ours10_real_link");
  for (const { gain_loss_db, lost_rate, time_us, net_rate } of [genie, fitted, loudest, adaptive]) {
    const outage = (100 * lost_rate).toFixed(1), time = (time_us / 1000).toFixed(2);
    assertSays(`| ${gain_loss_db.toFixed(2)} dB | ${outage}% | ${time} ms | ${net_rate.toFixed(2)} |`);
  }
  assertSays(`by ${bracketed(adaptive, "net_rate_diff", 2, 100 / fitted.net_rate)}%`);
});

Deno.test("the README's leads in time are those of the committed map", async () => {
  const cells = await tableOf("ours9_map");
  const leadsOf = (link, leastSnr) =>
    cells.filter((cell) => cell.link === link && cell.snr_db >= leastSnr).map((cell) => cell.lead_percent);
  const range = (leads) => [Math.min, Math.max].map((end) => end(...leads.map(Math.abs)).toFixed(0)).join(" to ");
  assertSays(`A map of ${cells.length} cases`);
  assert(["NR", "802.11ad sweep", "802.11ad BRP"].flatMap((link) => leadsOf(link, 10)).every((x) => Math.abs(x) < 1));
  assertSays(
    `gains ${bracketed(cells.find(({ link, snr_db }) => link === "NR" && snr_db === -10), "lead_percent", 0)}%`,
  );
  assertSays(`gains ${range(leadsOf("NR, 256 antennas", 0))}% from 0 dB up`);
  assertSays(`up to ${Math.max(...leadsOf("NR, both", -10)).toFixed(0)}% if`);
  assertSays(`served ${range(leadsOf("NR, fast user, 5 ms", 0))}% better`);
  assert(cells.every(({ adaptive }) => !adaptive.startsWith("lws")));
});

Deno.test("the README's sentences have the figures of the committed tables", async () => {
  const text = Deno.readTextFileSync(projectPath("README.md"));
  const gains = (await readRows(projectPath("data/ours1_rivals_gain.parquet"))).filter((row) =>
    row.gain === "kalman" && row.pilots === 14
  );
  for (const method of ["weighted", "fixed"]) {
    assert(text.includes(` ${gains.find((row) => row.method === method).gain_loss_db.toFixed(2)} dB`), method);
  }
  const fixed = gains.find((row) => row.method === "fixed");
  assertSays(`${bracketed(fixed, "gain_loss_db_diff", 2)} dB more`);
  const claims = await readRows(projectPath("data/fig15_claims.parquet"));
  const range = (name, reading) =>
    claims.find((row) => row.claim === name && (reading ? row.reading === reading : row.is_main))
      .measured.match(/[\d.]+(?= dB \[)/g).slice(0, 2).map(Math.round).sort((a, b) => a - b);
  for (const name of ["C11", "C12", "C13", "C15", "C16"]) {
    assert(text.includes(` ${range(name).join(" to ")} dB`), name);
  }
  assert(text.includes(`they save up to ${range("C12", "flip probability 0.05")[1]} dB`));
  assert(text.includes(`saves up to ${range("C12", "our compact network")[1]} dB`));
});

Deno.test("the README's main claims have their stored verdicts", async () => {
  const claims = (await storedClaims(projectPath())).filter((row) => row.is_main);
  const stated = [...Deno.readTextFileSync(projectPath("README.md")).matchAll(/^- \*\*([\w ]+): .*?\((C[\dC, ]+)\)/gm)];
  assertEquals(stated.length, 5);
  for (const [, words, ids] of stated) {
    for (const id of ids.split(", ")) {
      assertEquals(
        words.toLowerCase().replace("partly reproduced", "partly"),
        claims.find((row) => row.claim === id).verdict,
      );
    }
  }
});
