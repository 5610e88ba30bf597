import * as fc from "fast-check";
import { raceSearches } from "../../api/race.ts";
import { toRows } from "../../tables/frames.ts";
import { holds } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../../testing.ts";
import { binaryEntropy } from "../math/information.ts";
import { span, sum } from "../math/sequences.ts";
import { awgnChannel, bscChannel } from "./channels.ts";
import { Player } from "./game.ts";
import { matchedQuery } from "./matched.ts";
import { sortPM } from "./searches.ts";

const posteriors = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 2, maxLength: 70 })
  .map((sizes) => sizes.map((size) => size ** 3)).map((sizes) => Float64Array.from(sizes, (size) => size / sum(sizes)));
const beta = (share) => 0.02 + 0.3 * share;

Deno.test("every query that it weighs is a start of sortPM's order, and it takes the best of them", () => {
  holds(fc.property(posteriors, fc.integer({ min: 1, max: 40 }), fc.nat(3), (mass, ideal, refinements) => {
    const order = span(0, mass.length).sort((a, b) => mass[b] - mass[a]), seen = [];
    const score = (query) => -Math.abs(Math.log(query.length / ideal));
    const best = matchedQuery(mass, (query) => (seen.push(query), score(query)), refinements);
    for (const query of seen) assertEquals(query, order.slice(0, query.length));
    assertAlmostEquals(score(best), Math.max(...seen.map(score)), 1e-3);
    assertEquals(matchedQuery(mass, () => 0, refinements), sortPM(mass));
  }));
});

Deno.test("a channel's information is its capacity for a fair question, and the question's entropy without noise", () => {
  for (const channel of [bscChannel(beta), awgnChannel(beta, { sigma: 3 })]) {
    for (const size of [0.1, 0.5]) assertAlmostEquals(channel.information(0.5, size), channel.capacity(size), 2e-3);
  }
  for (const channel of [bscChannel(() => 0), awgnChannel(() => 0.01)]) {
    assertAlmostEquals(channel.information(0.2, 0.5), binaryEntropy(0.2), 1e-4);
  }
});

Deno.test("in the game it opens with the size that teaches most, and is sortPM if size does not matter", () => {
  const channel = bscChannel(beta), bits = span(1, 64).map((size) => channel.information(size / 64, size / 64));
  assertEquals(new Player(64, "matched", channel).ask().length, 1 + bits.indexOf(Math.max(...bits)));
  const race = (channel) =>
    toRows(raceSearches(channel, { searches: ["sortpm", "matched"], questions: 4, trials: 400 }));
  const [level, sized] = [race(bscChannel(() => 0.1)), race(bscChannel((share) => Math.min(0.5, share)))];
  assertAlmostEquals(level[7].bits, level[3].bits, 1e-9);
  assert(sized[3].bits < 1e-9 && sized[7].bits > 0.5);
  assertThrows(() => race({ ...channel, information: undefined }), {
    code: "unsupported",
    field: "searches",
    value: "matched",
    message: /information/,
  });
});
