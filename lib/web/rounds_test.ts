import { rowsOf } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../testing.ts";
import { raceInTime } from "./narration.ts";
import { timelineMarkup } from "./picture/timeline.ts";
import { leaderOf, LINK, PILOT_COUNTS, Race, SWEEP } from "./rounds.ts";

const race = new Race(0);
while (race.trials < 40) await race.work();

Deno.test("the rival is the best fitted sweep for each delay", async () => {
  const sweeps = { ...LINK, method: "sweep", fit: true, pilots: PILOT_COUNTS, snr: 0, trials: race.trials };
  const best = Math.max(...(await rowsOf({ ...sweeps, delayUs: 300 })).map((row) => row.net_rate));
  assertAlmostEquals(race.standings(300).at(-1).netRate, best);
});

Deno.test("the sweep overtakes at the delay that the text names", () => {
  const from = race.overtakingDelay(), sweepLeads = (delay) => leaderOf(race.standings(delay)).scheme === SWEEP;
  assert(from > 0);
  assertEquals([0, from - 1, from, 500].map(sweepLeads), [false, false, true, true]);
  const named = Number(raceInTime(race, 0).match(/overtakes at about (\d+0) µs/)[1]);
  assert(Math.abs(named - from) <= 5);
  assertMatch(raceInTime(race, 500), /the sweep leads/);
  for (const delay of [from - 1, from]) assertMatch(raceInTime(race, delay), / and the sweep tie\./);
});

Deno.test("the text says 'so far' until the race has ended", () => {
  assertMatch(raceInTime(race, 0), /So far, at a delay .* So far, the sweep/);
  const ended = Object.assign(new Race(0), { trials: Infinity, standings: (delay) => race.standings(delay) });
  assertMatch(raceInTime(ended, 0), /data\. At a delay .*\. The sweep overtakes/);
});

Deno.test("a frame's picture has a wait for each round, and data in the time that is left", () => {
  const markup = timelineMarkup({ pilots: 20, rounds: 3 }, 100);
  assertEquals(markup.match(/class="wait"/g).length, 3);
  // 20 × 8.93 µs + 3 × 100 µs
  assertMatch(markup, /class="data" x="478.6" width="1521.4"/);
  assertMatch(timelineMarkup({ pilots: 8, rounds: 8 }, 500), /class="data" x="[\d.]+" width="0"/);
});
