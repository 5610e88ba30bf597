// Any policy runs with any filter that suits it.
import { experimentOf } from "../../test_support.ts";
import { assert, assertEquals, assertRejects } from "../../testing.ts";
import { mean, span } from "../math/sequences.ts";
import { trialRunner } from "../simulate/runner.ts";

const LINK = { antennas: 16, sectors: 16, subsectors: 4, pilots: 20, snr: 15 };
const FILTERS = {
  coherent: { method: "weighted", gain: "kalman" },
  power: { method: "noncoherent" },
  bit: { method: "calibrated" },
  paths: { method: "multipath", assumedPaths: 2 },
  pursuit: { method: "omp" },
  loudest: { method: "sweep" },
};
const WITH_BELIEF = ["coherent", "power", "bit", "paths"], ANY_BEAMS = [...WITH_BELIEF, "pursuit"];
/** A method that has each policy, and the filters that suit that. */
const SUITED = {
  lws: WITH_BELIEF,
  // Its beam asks by its phase.
  weighted: ["coherent", "paths"],
  noncoherent: ["power"],
  multipath: ["paths"],
  fixed: ANY_BEAMS,
  omp: ANY_BEAMS,
  sweep: [...ANY_BEAMS, "loudest"],
  "two-stage": [...ANY_BEAMS, "loudest"],
  bisection: [...ANY_BEAMS, "loudest"],
};

function runnerOf(method, filter) {
  const experiment = experimentOf({ ...LINK, ...FILTERS[filter] }),
    { policy } = experimentOf({ ...LINK, method }).method;
  return trialRunner({ ...experiment, method: { ...experiment.method, policy } });
}

Deno.test("each policy finds the path with each filter that suits it", async () => {
  const failing = [];
  for (const [method, filters] of Object.entries(SUITED)) {
    for (const filter of filters) {
      const run = await runnerOf(method, filter), gain = mean(span(0, 30).map((trial) => run(trial).gain));
      // A blind guess has a gain of about 1/16.
      if (!(gain > 0.6)) failing.push([method, filter, gain]);
    }
  }
  assertEquals(failing, []);
});

Deno.test("a policy is refused with a filter that lacks what it consults", async () => {
  for (
    const [method, filter] of [["lws", "loudest"], ["weighted", "pursuit"], ["noncoherent", "coherent"], [
      "multipath",
      "power",
    ]]
  ) {
    await assertRejects(runnerOf(method, filter), TypeError);
  }
});

Deno.test("a method of one's own with LWS's questioner gives LWS's trials, in rounds too", async () => {
  const own = { name: "mine", questioner: ({ sumSteering }) => sumSteering(({ queried }) => Number(queried)) };
  for (const rounds of [1, 3]) {
    const [ours, lws] = await Promise.all(
      [own, "lws"].map((method) => trialRunner(experimentOf({ ...LINK, snr: -3, pilots: 9, method, rounds }))),
    );
    for (const trial of span(0, 20)) {
      assertEquals([ours(trial).estimate, ours(trial).rounds], [lws(trial).estimate, rounds]);
    }
  }
});

Deno.test("a search of one's own chooses the queries of every round, and each pilot has its number", async () => {
  const asked = [];
  const method = {
    name: "mine",
    search: (mass) => [1 + mass.findLastIndex((each) => each > 0)],
    questioner: ({ sectors, pilot, steer }) => (asked.push([pilot, ...sectors]), steer(0)),
  };
  (await trialRunner(experimentOf({ ...LINK, method, pilots: 5, roundPilots: [3, 2] })))(0);
  assertEquals(asked.slice(0, 3), [[1, 16], [2, 15], [3, 14]]);
  assert(asked[3][0] === 4 && asked[4][0] === 5 && asked[3][1] !== asked[4][1]);
});

Deno.test("a trial is the same whichever trials came before it", async () => {
  const links = [{ gain: "known", phaseDrift: 5 }, { gain: "known", carrierOffset: 4, rounds: 3 }, {
    slots: 3,
    newPhase: true,
  }];
  for (const method of ["lws", "weighted", "noncoherent", "multipath", "fixed", "omp", "two-stage"]) {
    for (const link of links) {
      const experiment = experimentOf({ ...LINK, snr: 0, pilots: 6, method, fading: "rayleigh", ...link });
      const [forward, backward] = [await trialRunner(experiment), await trialRunner(experiment)];
      assertEquals(
        span(0, 4).map(forward),
        span(0, 4).reverse().map(backward).reverse(),
        `${method} ${Object.keys(link)}`,
      );
    }
  }
});
