import { experimentOf, rowsOf } from "../../test_support.ts";
import { assert, assertEquals } from "../../testing.ts";
import { probeWith, sampleOf } from "../filters/sample.ts";
import { addScaled, inner, likeness, polar, zeros } from "../math/complex.ts";
import { span } from "../math/sequences.ts";
import { twoLobeProbes } from "./two_lobes.ts";

const { space } = experimentOf({ antennas: 32, sectors: 48, subsectors: 5 }).receiver;
const channelOf = (...paths) => paths.reduce((h, [at, gain]) => addScaled(h, space.vectorAt(at), gain), zeros(32));
const swept = (channel) =>
  space.centres().map((centre, time) => {
    const weights = space.array.steer(centre);
    return sampleOf(probeWith({ weights }), inner(weights, channel), time);
  });

Deno.test("one of the candidates nearly matches a channel of two paths, whatever their phase", () => {
  for (const phase of span(0, 7)) {
    const channel = channelOf([60, polar(1, 0)], [170, polar(0.8, phase)]);
    const shares = twoLobeProbes(space, swept(channel), 1e-4, 9).map(({ beam }) => likeness(beam.weights, channel));
    assertEquals(shares.length, 9);
    assert(shares[0] < 0.65 && Math.max(...shares) > 0.93, `${shares}`);
  }
});

Deno.test("there are no candidates for one path, a faint echo, an echo in the noise, or too few pilots", () => {
  const two = (size) => swept(channelOf([60, polar(1, 0)], [170, polar(size, 1)]));
  const counts = [[two(0), 1e-4, 9], [two(0.2), 1e-4, 9], [two(0.6), 0.08, 9], [two(0.8), 1e-4, 4], [two(0.8), 1e-4, 5]]
    .map(([heard, noise, count]) => twoLobeProbes(space, heard, noise, count).length);
  assertEquals(counts, [0, 0, 0, 0, 5]);
});

Deno.test("on a frozen link, a second round of nine beams takes powers below the best pencil", async () => {
  // deno-fmt-ignore
  const link = {
    snr: 10, snrSpread: 30, snrKnown: false, fading: "rayleigh", pathCount: 4, fewestPaths: 2, constantModulus: true,
    phaseBits: 2, trials: 400,
  };
  const [pencil, combined, plain] = await rowsOf([
    { ...link, method: "genie", finalBeam: "estimate", snrKnown: undefined },
    { ...link, method: "noncoherent", pilots: 73, rounds: 2, combinePaths: [null, false] },
  ]);
  assert(
    combined.gain_loss_db < pencil.gain_loss_db && combined.gain_loss_db < plain.gain_loss_db - 0.35,
    `${[pencil, combined, plain].map((row) => row.gain_loss_db)}`,
  );
});

Deno.test("noncoherent combines by default only among echoes whose phases last", () => {
  const combines = (link) =>
    experimentOf({ method: "noncoherent", pilots: 40, rounds: 2, timing: "nr", ...link }).schedule.first[0].rounds
      .join();
  const echoes = { pathCount: 3, fading: "rayleigh" };
  const links = [echoes, { ...echoes, speed: 0.2 }, {}, { ...echoes, speed: 3 }, {
    ...echoes,
    bandwidth: 100,
    delaySpread: 30,
  }];
  assertEquals(links.map(combines), ["31,9", "31,9", "25,15", "25,15", "25,15"]);
});
