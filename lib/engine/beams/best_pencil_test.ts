import * as fc from "fast-check";
import { experimentOf, holds } from "../../test_support.ts";
import { assert } from "../../testing.ts";
import { constrain } from "../channel/phase_shifters.ts";
import { inner, normalise, power } from "../math/complex.ts";
import { span, sum } from "../math/sequences.ts";
import { toDegrees } from "../math/units.ts";
import { PencilSearch } from "./best_pencil.ts";

/** A posterior of a few normal hills, each with its place, weight and width in hypotheses. */
function beliefOf(space, hills) {
  const weights = space.points().map((point) =>
    sum(hills.map(([place, weight, width]) => {
      const centre = space.at(Math.floor(place * space.count));
      const distance = Math.hypot(point.azimuth - centre.azimuth, point.elevation - centre.elevation);
      return weight / width ** space.axes.length * Math.exp(-((distance / space.axes[0].step / width) ** 2) / 2);
    }))
  );
  const total = sum(weights), probabilities = Float64Array.from(weights, (weight) => weight / total);
  const mass = Float64Array.from(
    span(0, space.sectors),
    (m) => sum(probabilities.slice(m * space.subsectors, (m + 1) * space.subsectors)),
  );
  return { space, mass, probabilities };
}

const LINKS = {
  "a line": { antennas: 16, sectors: 16, subsectors: 8 },
  "a line that aliases at endfire": { antennas: 8, sectors: 12, subsectors: 8, range: [-90, 90] },
  "1-bit phase shifters": { antennas: 16, sectors: 16, subsectors: 8, phaseBits: 1, constantModulus: true },
  "a panel": { panel: "4x4", subsectors: 3 },
};

for (const [name, link] of Object.entries(LINKS)) {
  Deno.test(`the final pencil has nearly the gain of the best of all, tried one by one: ${name}`, () => {
    const { space, shifters } = experimentOf(link).receiver, search = new PencilSearch(space, shifters);
    const vectors = span(0, space.count).map((i) => space.vectorAt(i));
    const patternOf = (direction) => {
      const beam = space.array.steer(direction);
      normalise(beam);
      constrain(beam, shifters);
      return vectors.map((vector) => power(inner(beam, vector)));
    };
    const patterns = space.points().map(patternOf), shares = [];
    const hill = fc.tuple(
      ...[[0, 999], [200, 1000], [300, 6000]].map(([min, max]) =>
        fc.noBias(fc.integer({ min, max })).map((x) => x / 1000)
      ),
    );
    holds(fc.property(fc.array(hill, { minLength: 1, maxLength: 4 }), (hills) => {
      const belief = beliefOf(space, hills);
      const gainOf = (pattern) => sum(pattern.map((gain, i) => gain * belief.probabilities[i]));
      shares.push(gainOf(patternOf(search.aim(belief))) / Math.max(...patterns.map(gainOf)));
    }));
    assert(
      sum(shares) / shares.length > 0.985 && Math.min(...shares) > (link.phaseBits ? 0.6 : 0.9),
      `${sum(shares) / shares.length} ${Math.min(...shares)}`,
    );
  });
}

Deno.test("two equally likely sectors side by side get a pencil on their border, and two apart a pencil on one", () => {
  const { space, shifters } = experimentOf({ antennas: 16, sectors: 24 }).receiver;
  const aim = (...sectors) => {
    const mass = Float64Array.from(span(0, 24), (m) => sectors.includes(m) ? 0.5 : 0);
    const belief = { space: space.withSubsectors(1), mass, probabilities: mass };
    return toDegrees(new PencilSearch(space, shifters).aim(belief).azimuth);
  };
  assert(Math.abs(aim(11, 12)) < 0.8, `${aim(11, 12)}`);
  assert(Math.abs(Math.abs(aim(5, 18)) - 32.5) < 0.3, `${aim(5, 18)}`);
});
