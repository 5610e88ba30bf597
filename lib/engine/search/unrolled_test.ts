import * as fc from "fast-check";
import { holds } from "../../test_support.ts";
import { assert, assertEquals } from "../../testing.ts";
import { span, sum } from "../math/sequences.ts";
import { crossingQueries } from "./crossing.ts";
import { isQuery, likeliest } from "./query.ts";
import { SEARCHES, sortPM } from "./searches.ts";
import { unrolledQueries } from "./unrolled.ts";

const uniform = (cells) => new Float64Array(cells).fill(1 / cells);

Deno.test("a search that halves, unrolled, asks the bits of each cell's number, and then again", () => {
  const queries = unrolledQueries(sortPM, uniform(16), 6).map((query) => query.toSorted((a, b) => a - b));
  assertEquals(queries, [8, 4, 2, 1, 8, 4].map((bit) => span(0, 16).filter((cell) => !(cell & bit))));
});

Deno.test("a search for the likeliest cell, unrolled, asks about the likeliest cells in order", () => {
  const mass = Float64Array.of(0.13, 0.2, 0.3, 0.12, 0.25);
  assertEquals(unrolledQueries((given) => [likeliest(given)], mass, 3), [[2], [4], [2]]);
});

Deno.test("a search is given only posteriors, and its round has only queries, the first its own", () => {
  const weights = fc.array(fc.nat(9), { minLength: 2, maxLength: 20 }).filter((each) => sum(each) > 0);
  holds(
    fc.property(
      weights,
      fc.constantFrom(...Object.values(SEARCHES)),
      fc.integer({ min: 1, max: 9 }),
      (weights, search, count) => {
        const mass = Float64Array.from(weights, (weight) => weight / sum(weights));
        const checked = (given) => (assert(Math.abs(sum(given) - 1) < 1e-9), search(given));
        const queries = unrolledQueries(checked, mass, count);
        assertEquals([queries.length, queries[0]], [count, search(mass)]);
        assert(queries.every((query) => isQuery(query.map((cell) => cell + 1), mass.length)));
      },
    ),
  );
});

Deno.test("a search that does not split the likely cells leaves the rest of its round to a Gray code", () => {
  const everything = span(0, 8);
  assertEquals(unrolledQueries(() => everything, uniform(8), 4), [everything, ...crossingQueries(uniform(8), 3)]);
});
