// The figures of a row, each against a value that is worked out here.
import { experimentOf, rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { horizontal } from "../channel/direction.ts";
import { constrain } from "../channel/phase_shifters.ts";
import { copy, likeness } from "../math/complex.ts";
import { mean, span, steps } from "../math/sequences.ts";
import { estimateMean } from "../math/statistics.ts";
import { toRadians } from "../math/units.ts";
import { overTrack } from "./outcome.ts";
import { Trial } from "./trial.ts";
import { World } from "./world.ts";

Deno.test("an outage is counted against the pencil on the strongest path, and not against the best beam", async () => {
  // Among these clusters no pencil hears a tenth of ‖h‖² in most trials.
  const trial = await Trial.of(experimentOf({ channel: "cdl-b", method: "sweep", pilots: 64 }));
  const { world } = trial, { array } = world.link;
  let differing = 0;
  for (const index of span(0, 40)) {
    const { lost, estimate } = trial.run(index);
    const [heard, pencil] = [estimate, world.direction].map((at) => likeness(array.steer(at), world.channel));
    assertEquals(lost, Number(heard < pencil / 10));
    differing += Number(lost !== Number(heard < 1 / 10));
  }
  assert(differing > 10);
});

Deno.test("that pencil has the phase shifters' rounding", async () => {
  // One bit costs a pencil 3.9 dB, so a beam may hear a tenth of that and not a tenth of an exact pencil.
  const link = { phaseBits: 1, constantModulus: true },
    trial = await Trial.of(experimentOf({ ...link, method: "sweep" }));
  const { world } = trial, heardFrom = (at) => likeness(constrain(world.link.array.steer(at), link), world.channel);
  const counts = span(0, 200).map((index) => {
    const { lost, estimate } = trial.run(index);
    assertEquals(lost, Number(heardFrom(estimate) < heardFrom(world.direction) / 10));
    return Number(lost !== Number(heardFrom(estimate) < 1 / 10));
  });
  assert(counts.includes(1));
});

Deno.test("every figure of a track is the mean over its later slots", () => {
  const figures = "largeError miss pilots rounds rate gain arrayGain accuracy lost flagged sure sureAndRight".split(
    " ",
  );
  const slot = (value) => ({
    ...Object.fromEntries(figures.map((name) => [name, value])),
    loss: { small: value, large: 2 * value },
  });
  const track = overTrack([1, 1, 1, 0].map(slot));
  assertEquals([figures.filter((name) => track[name] !== 0.75), track.loss], [[], { small: 0.75, large: 1.5 }]);
});

Deno.test("the phase takes the trial's offset at each pilot, and a normal step of the stated rms beside it", () => {
  const turnsOf = (link, trial) => {
    const world = new World(experimentOf({ snr: 100, ...link }));
    world.begin(trial, horizontal(0));
    const beam = copy(world.channel), ys = span(0, 401).map(() => world.measure(beam));
    return ys.slice(1).map(({ re, im }, t) => Math.atan2(im * ys[t].re - re * ys[t].im, re * ys[t].re + im * ys[t].im));
  };
  for (const trial of span(0, 4)) {
    const offset = mean(turnsOf({ carrierOffset: 40 }, trial));
    const both = estimateMean(turnsOf({ carrierOffset: 40, phaseDrift: 5 }, trial));
    assertAlmostEquals(both.mean, offset, 4 * both.se);
    assertAlmostEquals(both.se * Math.sqrt(400), toRadians(5), toRadians(0.6));
  }
});

Deno.test("the rate is the mean of log₂(1 + N·SNR) over the spread, and the net rate's error is its share of the rate's", async () => {
  const timing = { pilotUs: 10, delayUs: 15, frameUs: 1000 }; // ten pilots and ten waits leave three quarters
  const [row] = await rowsOf({ method: "weighted", antennas: 16, snr: 30, snrSpread: 30, trials: 2000, ...timing });
  const rates = steps(15, 0.1, 45).map((snr) => Math.log2(1 + 16 * 10 ** (snr / 10)));
  const deviation = Math.sqrt(mean(rates.map((rate) => (rate - mean(rates)) ** 2)));
  assertAlmostEquals(row.rate, mean(rates), 4 * deviation / Math.sqrt(2000));
  assertAlmostEquals(row.rate_se, deviation / Math.sqrt(2000), 0.05 * row.rate_se);
  assertAlmostEquals(row.net_rate, 0.75 * row.rate);
  assertAlmostEquals(row.net_rate_se, 0.75 * row.rate_se);
  assertAlmostEquals(row.array_gain_db, 10 * Math.log10(16), 0.01); // which leaves the spread out
});

Deno.test("with a peer, a fitted sweep sends on its best pencil, and not on a mean between two peaks", async () => {
  // Phases of one bit hear θ and −θ alike, so the mean lies at broadside. The best pair of them loses 2 × 3.9 dB.
  const link = { antennas: 16, peerAntennas: 16, pilots: 48, turns: [24, 24], snr: 20, trials: 60 };
  const [row] = await rowsOf({
    ...link,
    method: "sweep",
    fit: true,
    rule: "power",
    phaseBits: 1,
    constantModulus: true,
  });
  assert(row.gain_loss_db < 8 && row.lost_rate < 0.05, `${row.gain_loss_db} ${row.lost_rate}`);
});

Deno.test("a first round has 1.75 times the pilots of the others, and a later slot's rounds are even", () => {
  const { first, later } =
    experimentOf({ method: "weighted", pilots: 15, rounds: 3, slots: 2, slotPilots: 15 }).schedule;
  assertEquals([first[0].rounds, later[0].rounds], [[7, 4, 4], [5, 5, 5]]);
});

Deno.test("in a later slot, fixed sends the beams that are designed for that slot's pilots", async () => {
  const beamsOf = async (scenario) => {
    const trial = await Trial.of(experimentOf({ method: "fixed", antennas: 8, sectors: 8, ...scenario })), beams = [];
    trial.run(0, undefined, (beam) => beams.push(copy(beam)));
    return beams;
  };
  const later = (await beamsOf({ pilots: 6, slots: 2, slotPilots: 3 })).slice(6);
  assertEquals(later, await beamsOf({ pilots: 3 }));
  assertEquals((await beamsOf({ pilots: 3, slots: 2, slotPilots: 6 })).length, 9);
});

Deno.test("a tracker starts from the first slot's final beam, and not from a mean that hedges", async () => {
  // The first slot leaves several likely angles at this SNR, and their mean lies between them.
  const link = { method: "monopulse", snr: -8, slots: 2, slotPilots: 2, pilots: 10, trials: 300 };
  const [aimed, hedged] = await rowsOf([link, { ...link, finalBeam: "estimate" }]);
  assert(aimed.lost_rate < hedged.lost_rate - 0.03, `${aimed.lost_rate} against ${hedged.lost_rate}`);
});

Deno.test("a receiver that is told a wrong phase of α is told it turned by just that much", async () => {
  const expectedUnder = async (alphaPhaseError) => {
    const seen = [], logLikelihood = ({ expected }) => (seen.push(expected), 0);
    await rowsOf({ method: { name: "listener", logLikelihood }, alphaPhaseError, pilots: 1, trials: 1 });
    return seen[100];
  };
  const [right, wrong] = [await expectedUnder(0), await expectedUnder(90)];
  assert(Math.hypot(right.re, right.im) > 0.01);
  assertAlmostEquals(Math.hypot(wrong.re + right.im, wrong.im - right.re), 0, 1e-6);
});

Deno.test("however many paths a trial draws, they share a mean power of 1", () => {
  const world = new World(experimentOf({ pathCount: 4, fewestPaths: 1, fading: "rayleigh" }));
  const draws = span(0, 4000).map((trial) => (world.begin(trial), world.paths));
  for (const [count, trials] of Map.groupBy(draws, ({ length }) => length)) {
    const powers = trials.map((paths) => paths.reduce((total, { gain }) => total + gain.re ** 2 + gain.im ** 2, 0));
    assertAlmostEquals(mean(powers), 1, 0.12, `the power of ${count} paths`);
  }
});

Deno.test("a receiver allows for twice the link's drift, so that the true one lies well inside its range", () => {
  const allowed = (scenario) => experimentOf({ method: "weighted", slots: 3, ...scenario }).receiver.tracking.drift;
  assertAlmostEquals(allowed({ drift: 1.5 }), toRadians(3));
  assertAlmostEquals(allowed({ drift: 1.5, assumedDrift: 1 }), toRadians(1));
});

Deno.test("a carrier offset turns the phase either way, by a step that is uniform within its limit", () => {
  const world = new World(experimentOf({ carrierOffset: 20, snr: 10 }));
  const turns = span(0, 2000).map((trial) => {
    world.begin(trial);
    world.measure(world.link.array.steer(horizontal(0)));
    return Math.atan2(world.alpha.im, world.alpha.re) / toRadians(20);
  });
  assertAlmostEquals(mean(turns), 0, 0.05);
  assertAlmostEquals(mean(turns.map((turn) => turn ** 2)), 1 / 3, 0.02);
});

Deno.test("a blockage dims the best pair of beams too, so a pair that stays on the path loses no gain", async () => {
  const link = { method: "weighted", antennas: 8, peerAntennas: 4, snr: 60, slots: 6, blockage: 2, trials: 20 };
  const [{ gain_loss_db }] = await rowsOf(link);
  assert(gain_loss_db < 0.5, `${gain_loss_db} dB`);
});

Deno.test("a prior tells the phase of α only for one Rician path, since several paths have phases of their own", () => {
  const meanOf = (pathCount) =>
    experimentOf({ method: "weighted", fading: "rician", pathCount }).receiver.gainPrior.mean;
  assert(meanOf(1) > 0.5);
  assertEquals(meanOf(3), 0);
  const { gainPrior } = experimentOf({ method: "weighted", fading: "rician", slots: 2, newPhase: true }).receiver;
  // The Rician law has the mean 1 and the variance 0.25², and a random phase keeps its power.
  assertAlmostEquals(Math.hypot(gainPrior.mean, gainPrior.variance - 1.0625), 0, 1e-9, "a new phase in each slot");
});
