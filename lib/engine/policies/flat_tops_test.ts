import { createAligner } from "../../api/aligner.ts";
import { steeringVector } from "../../api/signals.ts";
import { projectPath } from "../../host/files.ts";
import { PUBLISHED_LOSS, SOHRABI_SETTING } from "../../paper/published.ts";
import { assertWarned, rowsOf, warningLog } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../../testing.ts";
import { spaceOf } from "../beams/spaces.ts";
import { uniformArray } from "../channel/array.ts";
import { horizontal } from "../channel/direction.ts";
import { LevelPosterior } from "../filters/power/level_posterior.ts";
import { levelsOfLaw } from "../filters/power/levels.ts";
import { inner, ONE, plus, polar, power, times } from "../math/complex.ts";
import { Random } from "../math/random.ts";
import { mean, sum } from "../math/sequences.ts";

const space = spaceOf(uniformArray(16), { range: [-60, 60], sectors: 21, subsectors: 1, onGrid: true });

Deno.test("the power rule is Bayes' rule on y with its phase integrated out", () => {
  const levels = { amplitudes: [0.7, 3, 9], chances: [0.2, 0.5, 0.3], blur: 0 },
    posterior = new LevelPosterior(space, levels);
  const expected = levels.chances.map((chance) => Array(21).fill(chance));
  for (const [angle, reading] of [[0.2, 1.4], [0.3, 2.5], [-0.5, 0.3]]) {
    const { re, im } = space.steering.respond(space.array.steer(horizontal(angle)), posterior.response);
    levels.amplitudes.forEach((level, row) =>
      re.forEach((_, i) => {
        const signal = level * Math.hypot(re[i], im[i]);
        expected[row][i] *= mean(Array.from({ length: 400 }, (_, k) =>
          Math.exp(-power(plus(polar(reading, k * Math.PI / 200), polar(signal, 0))))));
      })
    );
    posterior.observe(reading);
  }
  const total = sum(expected.flat());
  expected.forEach((row, level) =>
    row.forEach((chance, i) =>
      assertAlmostEquals(posterior.rows[level].values[i], chance / total, 0.02 * chance / total + 1e-9)
    )
  );
});

Deno.test("Rayleigh levels have the mean power of their law", () => {
  const { amplitudes, chances } = levelsOfLaw({ mean: 0, variance: 1 }, 0.01);
  assertAlmostEquals(sum(chances), 1, 1e-6);
  assertAlmostEquals(sum(chances.map((chance, i) => chance * amplitudes[i] ** 2)), 100, 2);
});

Deno.test("on a line, the widest flat top is the sinc beam of its half", () => {
  const line = spaceOf(uniformArray(32), { range: [-60, 60], sectors: 64, subsectors: 10, onGrid: false });
  const { weights } = line.design.flatTops({ constantModulus: false, phaseBits: null }).beam(0),
    width = Math.sin(Math.PI / 3);
  const sinc = Array.from({ length: 32 }, (_, n) => {
    const x = Math.PI * (n - 15.5) * width / 2;
    return polar(Math.sin(x) / x, -x);
  });
  const ideal = { re: sinc.map((z) => z.re), im: sinc.map((z) => z.im) };
  assertAlmostEquals(power(inner(weights, ideal)) / sum(sinc.map(power)), 1, 1e-3);
});

Deno.test("a drifting phase breaks the full rule, and leaves the powers alone", async () => {
  const base = { phaseDrift: [0, 180], snr: 10, trials: 300 };
  const [steady, broken, ...others] = await rowsOf([
    { ...base, method: "weighted" },
    { ...base, method: "noncoherent" },
    { ...base, rule: "power" },
  ]);
  assert(steady.large_errors === 0 && broken.large_errors > 100);
  for (const row of others) assert(row.large_errors < 15, JSON.stringify(row));
});

Deno.test("the power rule lies between one bit and the full rule", async () => {
  const [bit, powers, full] = await rowsOf({ rule: ["1bit", "power", "full"], snr: 0, trials: 1500 });
  assert(bit.mse_low > powers.mse_high && powers.mse_low > full.mse_high);
});

Deno.test("noncoherent works on a measured array, with phase shifters, on a grid and on traced paths", async () => {
  const base = { method: "noncoherent", snr: 15, pilots: 14, trials: 100 };
  const rows = await rowsOf([
    { ...base, array: projectPath("data/examples/array.csv") },
    { ...base, constantModulus: true, phaseBits: 3 },
    { ...base, onGrid: true },
    { ...base, antennas: 2, sectors: 2, snr: 40 },
    { ...base, paths: projectPath("data/examples/paths.csv") },
  ], { onWarning() {} });
  for (const row of rows) assert(row.gain_loss_db < 2.5, JSON.stringify(row));
});

/** Drives an aligner from a radio whose noise has the power `floor`, and returns its errors and assessments. */
function drive(aligner, { snr, floor = 1 / (64 * 10 ** (snr / 10)), trials = 60, phase = () => 0, give, tell }) {
  const random = new Random(5, 0, 1), size = Math.sqrt(floor * 64 * 10 ** (snr / 10));
  return Array.from({ length: trials }, () => {
    const angle = random.between(-60, 60), a = steeringVector(angle, 64), alpha = polar(size, phase(random, true));
    aligner.reset(tell ? alpha : undefined);
    while (!aligner.done) {
      const signal = times(times(alpha, polar(1, phase(random, false))), inner(aligner.nextBeam(), a));
      const y = plus(signal, random.complexNormal(floor));
      give ? give(y) : aligner.observe(y);
    }
    return { error: Math.abs(aligner.estimate() - angle), ...aligner.assess() };
  });
}
const share = (runs, holds) => mean(runs.map((run) => Number(holds(run))));
const anyPhase = (random) => random.between(0, 2 * Math.PI),
  onePhase = (random, isFirst) => isFirst ? anyPhase(random) : 0;

Deno.test("rounded dBm readings find the angle at any SNR, with an honest confidence", async () => {
  const aligner = await createAligner({ method: "noncoherent", pilots: 14 }, { noiseFloorDb: -87 });
  const give = (y) => aligner.observePower(Math.round(20 * Math.log10(power(y))) / 2);
  for (const snr of [0, 10, 20, 30]) {
    const runs = drive(aligner, { snr, floor: 10 ** -8.7, trials: 150, phase: anyPhase, give }),
      hits = share(runs, (run) => run.error < 2);
    assert(snr < 10 || hits >= 0.93, `${hits} at ${snr} dB`);
    assertAlmostEquals(share(runs, (run) => run.confidence), hits, 0.1);
    assertEquals(runs.filter((run) => run.problem), []);
  }
});

Deno.test("every method that reads powers takes dBm, with no false warning", async () => {
  const cases = [[{ method: "neighbours", rule: "power", motion: 1 }, -87], [{ rule: "power", gain: "kalman" }, -87], [{
    method: "bisection",
  }]];
  for (const [scenario, noiseFloorDb] of cases) {
    const aligner = await createAligner({ ...scenario, pilots: 14 }, { noiseFloorDb, onWarning: assert.fail });
    const give = (y) => aligner.observePower(10 * Math.log10(power(y)));
    assert(
      share(drive(aligner, { snr: 20, floor: 10 ** -8.7, trials: 30, give }), (run) => run.error < 2) > 0.7,
      JSON.stringify(scenario),
    );
  }
});

Deno.test("with a noise floor, the scale of y changes nothing", async () => {
  const errors = async (scenario, floor, tell) => {
    const aligner = await createAligner({ method: "weighted", ...scenario }, { noiseFloorDb: 10 * Math.log10(floor) });
    return drive(aligner, { snr: 10, floor, phase: onePhase, tell }).map((run) => run.error);
  };
  for (const [scenario, tell] of [[{}, true], [{ gain: "kalman" }, false], [{ gain: "mmse" }, true]]) {
    const [small, large] = [await errors(scenario, 1e-12, tell), await errors(scenario, 900, tell)];
    assert(share(small, (error) => error < 2) > 0.9, JSON.stringify(scenario));
    small.forEach((error, i) => assertAlmostEquals(error, large[i], 1e-3));
  }
});

Deno.test("each misuse is flagged with its cause, once, and a right model is not", async () => {
  const { warnings, warn } = warningLog(),
    aligner = await createAligner({ method: "weighted", snr: 10 }, { onWarning: warn });
  assertEquals(drive(aligner, { snr: 10, trials: 200 }).filter((run) => run.problem), []);
  const cases = [
    ["unsteady phase", { phase: anyPhase }],
    ["gain", { phase: (_, isFirst) => isFirst ? 2 : 0 }],
    ["scale", { floor: 400 }],
    ["scale", { floor: 1e-9 }],
    ["no phase", { give: (y) => aligner.observe({ re: 10 * Math.log10(power(y)) - 60, im: 0 }) }],
    ["model", { snr: -5 }],
  ];
  for (const [cause, radio] of cases) {
    const found = share(drive(aligner, { snr: 10, trials: 30, ...radio }), (run) => run.problem?.cause === cause);
    assert(found > 0.4, `${cause}: ${found}`);
  }
  const causes = new Set(cases.map(([cause]) => cause));
  assertEquals(warnings.length, causes.size);
  for (const value of causes) assertWarned(warnings, { code: "untrusted-estimate", value });
  aligner.reset(ONE);
  aligner.nextBeam();
  assertThrows(() => aligner.observePower(-50), {
    code: "unsupported",
    field: "db",
    value: -50,
    message: /"noncoherent"/,
  });
});

Deno.test("noncoherent is ahead of the published LSTM on powers, on another seed than is reported", async () => {
  const rows = await rowsOf({
    ...SOHRABI_SETTING,
    method: "noncoherent",
    estimator: "mean",
    snr: [-5, 10],
    sampling: "rare",
    seed: 11,
    trials: 2500,
  });
  const ratios = rows.map((row) => row.mse / PUBLISHED_LOSS["LSTM on powers"][(row.snr_db + 10) / 5]);
  assert(ratios[0] < 0.94 && ratios[1] < 0.85 && Math.min(...ratios) > 0.6, `${ratios}`);
});

Deno.test("on a strong path the default beams lose less gain than those that are designed for the MSE", async () => {
  const link = { method: "noncoherent", pilots: 14, snr: 5, trials: 500 };
  const [forGain, forError] = await rowsOf([link, { ...link, estimator: "mean" }]);
  assert(forGain.gain_loss_db < forError.gain_loss_db - 0.15, `${forGain.gain_loss_db} and ${forError.gain_loss_db}`);
});
