// Nothing above `Space` assumes a line: a plain space of two angles, written from the definitions, runs the methods.
import { certaintyOf } from "../belief/certainty.ts";
import { addScaled, normalise, polar, power, zeros } from "../math/complex.ts";
import { clamp, mean, midpoints } from "../math/sequences.ts";
import { stretchOver } from "../math/simd/arena.ts";
import { alignerOf } from "../simulate/experiment.ts";
import { Simulator, trialRunner } from "../simulate/simulator.ts";
import { experimentOf } from "../test_support.ts";
import { assert, assertAlmostEquals } from "../testing.ts";
import { Space } from "./space.ts";
import { GeneralTable } from "./steering_table.ts";

const SIDE = 4, CUTS = 8, REACH = 0.7;

/** Element (c, r) has the phase π·(c·sin az·cos el + r·sin el), counted from the centre. */
const panel = {
  size: SIDE * SIDE,
  steer({ azimuth, elevation }, out = zeros(SIDE * SIDE)) {
    for (let n = 0; n < SIDE * SIDE; n++) {
      const [column, row] = [n % SIDE - 1.5, Math.floor(n / SIDE) - 1.5];
      const phase = Math.PI * (column * Math.sin(azimuth) * Math.cos(elevation) + row * Math.sin(elevation));
      ({ re: out.re[n], im: out.im[n] } = polar(1 / SIDE, phase));
    }
    return out;
  },
};

/** CUTS × CUTS sectors of k × k hypotheses. It has only the members that the methods below use. */
class Sky extends Space {
  array = panel;
  shape = { onGrid: false };
  sectors = CUTS * CUTS;

  constructor(k) {
    super();
    this.subsectors = k * k;
    const cells = CUTS * k, angles = midpoints(-REACH, REACH, cells);
    this.axes = ["azimuth", "elevation"].map((name, axis) => {
      const digit = (index, base) => axis === 0 ? index % base : Math.floor(index / base);
      const cell = (i) => digit(Math.floor(i / (k * k)), CUTS) * k + digit(i % (k * k), k);
      const values = Float64Array.from({ length: this.count }, (_, i) => angles[cell(i)]);
      return { name, low: -REACH, high: REACH, values, cells, step: 2 * REACH / cells };
    });
    this.steering = new GeneralTable(this.count, panel.size, (i, out) => this.vectorAt(i, out));
  }

  withSubsectors = (k) => new Sky(k);
  centre = (sector) =>
    this.direction(({ values }) => mean(values.slice(sector * this.subsectors).slice(0, this.subsectors)));
  sectorOf({ azimuth, elevation }) {
    const cut = (angle) => clamp(Math.floor((angle + REACH) / (2 * REACH) * CUTS), 0, CUTS - 1);
    return cut(azimuth) + CUTS * cut(elevation);
  }
  divide = (parts) => [Math.ceil(Math.sqrt(parts)), Math.floor(Math.sqrt(parts))];
  neighboursOf = (i) => [i ^ 1];
  surroundings = () => stretchOver(0, this.count);
  gridVariance = () => 1e-3;
  centrePhases = () => new Float64Array(this.count);
  blur(_arena, response, bySize, _byStep, { gains, blurs }) {
    gains.set(response.re.map((re, i) => Math.hypot(re, response.im[i])));
    blurs.set(gains.map((gain) => bySize * gain * gain + 1e-3));
  }
  chirp() {
    const beam = this.points().reduce(
      (sum, at) => addScaled(sum, panel.steer(at), polar(1, 4 * (at.azimuth ** 2 + at.elevation ** 2))),
      zeros(panel.size),
    );
    return normalise(beam), beam;
  }
  flatTops = () =>
    this.centres().map((centre) => {
      const weights = panel.steer(centre),
        { re, im } = this.steering.respond(weights, {
          re: new Float32Array(this.count),
          im: new Float32Array(this.count),
        });
      return { weights, first: 0, gains: re.map((x, i) => Math.hypot(x, im[i])), power: 1 };
    });
}

function onSky(scenario) {
  const { link, receiver, ...rest } = experimentOf({ antennas: panel.size, pilots: 16, snr: 10, ...scenario }),
    space = new Sky(4);
  return { ...rest, link: { ...link, array: panel, space }, receiver: { ...receiver, space } };
}

Deno.test("each kind of method finds both angles in a space that is no line", async () => {
  const methods = ["lws", "weighted", "calibrated", "noncoherent", "multipath", "omp", "sweep", "all-antennas"];
  for (
    const scenario of [...methods.map((method) => ({ method })), { gain: "kalman" }, {
      method: "two-stage",
      pilots: 18,
    }]
  ) {
    const run = await trialRunner(onSky(scenario)), outcomes = Array.from({ length: 40 }, (_, trial) => run(trial));
    for (const name of ["azimuth", "elevation"]) {
      const blind = mean(outcomes.map(({ direction }) => direction[name] ** 2));
      const loss = mean(outcomes.map(({ direction, estimate }) => (direction[name] - estimate[name]) ** 2));
      assert(blind > 0.1 && loss < blind / 8, `${JSON.stringify(scenario)}: ${name} has ${loss}, and a guess ${blind}`);
    }
  }
});

Deno.test("in two angles, the loss is their sum, and the posterior expects as much", async () => {
  const experiment = onSky({ method: "weighted", snr: -10 }), aligner = await alignerOf(experiment);
  const simulator = new Simulator(experiment, aligner), losses = [], expected = [];
  for (let trial = 0; trial < 2000; trial++) {
    const { direction, estimate, loss } = simulator.run(trial);
    const error = { re: direction.azimuth - estimate.azimuth, im: direction.elevation - estimate.elevation };
    assertAlmostEquals(loss.small + loss.large, power(error));
    losses.push(power(error));
    expected.push((certaintyOf(aligner.strategy.belief, estimate, 2).spread * Math.PI / 180) ** 2);
  }
  assertAlmostEquals(mean(expected) / mean(losses), 1, 0.1);
});
