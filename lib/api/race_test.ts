import { bscChannel } from "../engine/search/channels.ts";
import { assert, assertEquals } from "../testing.ts";
import { raceSearches } from "./race.ts";

Deno.test("a race with progress is awaited, and gives the table of the plain call", async () => {
  const channel = bscChannel(() => 0.1), games = { cells: 8, trials: 30 };
  const pending = raceSearches(channel, { ...games, progress: true });
  assert(pending instanceof Promise);
  assertEquals((await pending).toRecords(), raceSearches(channel, games).toRecords());
});
