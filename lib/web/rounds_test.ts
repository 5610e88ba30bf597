import { rowsOf } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../testing.ts";
import { raceInTime } from "./narration.ts";
import { timelineMarkup } from "./picture/timeline.ts";
import { PILOT_COUNTS, Race, SCHEMES } from "./rounds.ts";
import { roundsChart } from "./rounds_chart.ts";
import { frontOf, longestPayingDelay, standingsAt } from "./standings.ts";

/** Made-up results, in which each scheme has 8 pilots and the genie a rate of 2. */
function resultsWith(rates) {
  const rounds = [8, 3, 1, 1];
  const runs = rates.map((rate, i) => ({ label: SCHEMES[i].label, pilots: 8, rounds: rounds[i], rate, outage: 0 }));
  return { snr: -20, trials: 100, isDone: true, genieRate: 2, runs };
}

Deno.test("each rival has its best count of NR's pilots, and the genie the same trials", async () => {
  const race = new Race(-20);
  while (race.results.trials < 50) await race.work();
  const link = { antennas: 64, fading: "rayleigh", timing: "nr", frameUs: 2000, delayUs: 300, snr: -20, trials: 50 };
  const [, , fixed, sweep] = standingsAt(race.results, 300);
  for (const [standing, rival] of [[fixed, { method: "fixed" }], [sweep, { method: "sweep", fit: true }]]) {
    const rows = await rowsOf({ ...link, ...rival, pilots: PILOT_COUNTS });
    const [best] = rows.toSorted((a, b) => b.net_rate - a.net_rate);
    assertEquals([standing.pilots, standing.outage], [best.mean_pilots, best.lost_rate]);
    assertAlmostEquals(standing.netRate, best.net_rate);
  }
  const [genie] = await rowsOf({ ...link, method: "genie" });
  assertAlmostEquals(race.results.genieRate, genie.net_rate);
});

Deno.test("schemes that design no beams show first, and nobody leads until all have run", async () => {
  const race = new Race(0);
  while (standingsAt(race.results, 0).length < 2) await race.work();
  const standings = standingsAt(race.results, 0);
  assertEquals(standings.map(({ label }) => label), ["sortPM", "Beam sweep"]);
  assertEquals(frontOf(standings), []);
  assertMatch(raceInTime(race.results, 0), /Running the first trials at 0 dB…$/);
});

Deno.test("the text names the leader, its share of the genie's rate, and the delay up to which adapting pays", () => {
  const results = resultsWith([1, 1.2, 1, 0.5]);
  // 8 pilots leave 1857.12 µs, and 0.98 × 1.2 × (1857.12 − 3d) = 1857.12 − d at d = 129.3.
  assertEquals(longestPayingDelay(results), 129);
  // 1.2 × 1857.12 / 2000 is 56% of 2.
  assertMatch(raceInTime(results, 0), /At a delay of 0 µs, the lead goes to three rounds, with 56% of the genie's/);
  assertMatch(raceInTime(results, 130), /three rounds and fixed beams tie/);
  assertMatch(raceInTime(results, 500), /goes to fixed beams, with 34% .* up to about 130 µs, and 5G NR waits 500 µs/);
  assertMatch(raceInTime(resultsWith([1.03, 1, 1, 0.5]), 0), /only at delays under 10 µs/);
  assertMatch(raceInTime({ ...results, isDone: false }, 0), /So far, at a delay/);
});

Deno.test("the text says so when either scheme of one round wins or ties at every delay", () => {
  for (const rates of [[1.01, 1.01, 1, 0.5], [1, 1, 0.5, 1.1]]) {
    assertMatch(raceInTime(resultsWith(rates), 0), /One round wins or ties at every delay/);
  }
});

Deno.test("the chart draws the genie's rate, and gives it in the legend", () => {
  const { marks, legend } = roundsChart(resultsWith([1, 1, 1, 1]), 0);
  assertEquals(marks.at(-1).data, [2]);
  assert(legend.at(-1).label.endsWith(": 2.00 bit/s/Hz"));
});

Deno.test("a frame's picture has a wait for each round, and data in the time that is left", () => {
  const markup = timelineMarkup({ pilots: 20, rounds: 3 }, 100);
  assertEquals(markup.match(/class="wait"/g).length, 3);
  // 20 × 17.86 µs + 3 × 100 µs
  assertMatch(markup, /class="data" x="657.2" width="1342.8"/);
  assertMatch(timelineMarkup({ pilots: 8, rounds: 8 }, 500), /class="data" x="[\d.]+" width="0"/);
});
