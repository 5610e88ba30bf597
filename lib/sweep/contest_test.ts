import { sweep } from "../api/sweep.ts";
import { maxBy, span } from "../engine/math/sequences.ts";
import { STUDIED } from "../engine/methods/table.ts";
import { expand } from "../engine/scenario/validate.ts";
import { Loader } from "../inputs/loader.ts";
import { toRows } from "../tables/frames.ts";
import { assert, assertEquals } from "../testing.ts";
import { leastSpent, winnersOf } from "./contest.ts";
import { runSettings } from "./settings.ts";

const QUIET = { workers: 1, cache: false, progress: false, onWarning() {} };
const LINK = { antennas: 16, timing: "nr", fading: "rayleigh", seed: 7 };
const load = (points) => new Loader(() => {}).loadAll(expand(points));

Deno.test("a contest has the winner that running every candidate in full gives", async () => {
  for (const snr of [-10, 5]) {
    const link = { ...LINK, snr, trials: 300 };
    const points = { ...link, method: "weighted", pilots: [4, 8, 16, 32], rounds: [1, 2, null] };
    const rows = toRows(await sweep(points, QUIET));
    const best = maxBy(span(0, rows.length), (i) => rows[i].net_rate);
    const candidates = await load(points);
    const [genie] = await load({ ...link, method: "genie" });
    const reports = [];
    const settings = runSettings({ ...QUIET, progress: true, onProgress: (...report) => reports.push(report) });
    assertEquals(await winnersOf([{ candidates, genie }, { candidates }], settings), [best, best]);
    assertEquals(reports.at(-1), [7200, 7200]);
  }
});

Deno.test("no studied method spends less than its least, nor passes the genie's rate", async () => {
  for (const more of [{}, { rfChains: 2 }, { peerAntennas: 4 }]) {
    const link = { ...LINK, ...more, trials: 5 };
    const points = { ...link, method: STUDIED, fit: true, pilots: 12, rounds: [3, null] };
    const rows = toRows(await sweep(points, QUIET));
    const [genie] = toRows(await sweep({ ...link, method: "genie" }, QUIET));
    const setups = await load(points);
    assertEquals(rows.length, setups.length);
    setups.forEach((setup, i) => {
      const [pilots, rounds] = leastSpent(setup);
      assert(pilots <= rows[i].mean_pilots && rounds <= rows[i].mean_rounds, `${rows[i].method}: ${pilots}, ${rounds}`);
      assert(rows[i].rate <= genie.rate + 1e-6);
    });
  }
});
