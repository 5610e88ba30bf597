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
    ["ours2_rivals", { method: "fixed", snr_db: 0 }, "mse", 3],
    ["ours2_rivals", { method: "two-stage", snr_db: 0 }, "mse", 3],
  ],
  "Three Rayleigh": [
    ["ours5_three_paths", { method: "multipath", pilots: 15 }, "array_gain_db", 1],
    ["ours5_fixed", { pilots: 15 }, "array_gain_db", 1],
  ],
  "3GPP": [
    ["ours6_clusters", { method: "multipath", ...CDL_B }, "gain_loss_db", 1],
    ["ours6_clusters_rivals", { method: "two-stage", ...CDL_B }, "gain_loss_db", 1],
    ["ours6_clusters_rivals", { method: "sweep", ...CDL_B, pilots: 64 }, "gain_loss_db", 1],
  ],
  "An 8 × 8": [
    ["ours6_panel", { method: "weighted", snr_db: -10 }, "mse", 3],
    ["ours6_panel_rivals", { method: "fixed", snr_db: -10 }, "mse", 2],
    ["ours6_panel_rivals", { method: "sweep", snr_db: -10 }, "mse", 4],
  ],
  "Motion": [
    ["ours4_untold", { method: "weighted", slot_pilots: 2 }, "gain_loss_db", 2],
    ["ours4_monopulse", { slot_pilots: 2 }, "gain_loss_db", 2],
  ],
  "Both ends": [
    ["ours8_gains", { method: "multipath", pilots: 12 }, "array_gain_db", 1],
    ["ours8_fixed", { pilots: 12 }, "array_gain_db", 1],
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

Deno.test("the README's real link has the figures of the committed table", async () => {
  const text = Deno.readTextFileSync(projectPath("README.md")).replace(/ +/g, " ");
  const rows = (await readRows(projectPath("data/ours3_real_link.parquet")))
    .filter((row) => row.path_count === 4);
  assertEquals(rows.length, 3);
  for (const { gain_loss_db, lost_rate, time_us } of rows) {
    const cells = `| ${gain_loss_db.toFixed(2)} dB | ${(100 * lost_rate).toFixed(1)}% | ${
      (time_us / 1000).toFixed(2)
    } ms |`;
    assert(text.includes(cells), cells);
  }
  for (const { gain_loss_db } of await readRows(projectPath("data/ours3_with_phase.parquet"))) {
    assert(text.includes(`the fitted sweep loses ${gain_loss_db.toFixed(1)} dB`), `${gain_loss_db}`);
  }
});

Deno.test("the README's leads in time are those of the committed table", async () => {
  const rows = (await readRows(projectPath("data/ours9_schemes.parquet")))
    .filter((row) => row.snr_db === -10 && row.rule === "full");
  const percentAt = (delayUs) => {
    const best = (runs) =>
      Math.max(...runs.map((run) => run.rate * (1 - (run.mean_pilots * 8.93 + run.mean_rounds * delayUs) / 2000)));
    return Math.round(100 * (best(rows) / best(rows.filter((row) => row.mean_rounds === 1)) - 1));
  };
  const text = Deno.readTextFileSync(projectPath("README.md"));
  for (const words of [`give ${percentAt(15)}% more`, `100 µs, two rounds lead by ${percentAt(100)}%`]) {
    assert(text.includes(words), words);
  }
  const goneAt = Number(/at (\d+) µs the lead is gone/.exec(text)[1]);
  assertEquals([percentAt(goneAt), percentAt(goneAt - 25) > 0], [0, true]);
});

Deno.test("the README's sentences have the figures of the committed tables", async () => {
  const text = Deno.readTextFileSync(projectPath("README.md"));
  const gains = (await readRows(projectPath("data/ours1_rivals_gain.parquet"))).filter((row) =>
    row.gain === "kalman" && row.pilots === 14
  );
  for (const method of ["weighted", "fixed"]) {
    assert(text.includes(` ${gains.find((row) => row.method === method).gain_loss_db.toFixed(2)} dB`), method);
  }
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
