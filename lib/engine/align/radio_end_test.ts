import { createAligner } from "../../api/aligner.ts";
import { traceTrial } from "../../api/inspect.ts";
import { randomSource, steeringVector } from "../../api/signals.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "../../testing.ts";
import { inner, plus, polar, power, times } from "../math/complex.ts";
import { toDb } from "../math/units.ts";

Deno.test("a radio's end, given only what the simulated end heard, makes the same beams", async () => {
  for (const receiver of [{ method: "multipath", pathCount: 3 }, { gain: "kalman" }, { method: "noncoherent" }]) {
    const scenario = { ...receiver, antennas: 8, peerAntennas: 16, fading: "rayleigh", turns: [4, 3, 3, 2] };
    const { steps, estimate } = await traceTrial(scenario), end = await createAligner(scenario, { onWarning() {} });
    const left = [...steps], roles = [];
    while (!end.done) {
      const beam = end.nextBeam();
      roles.push(end.isSending ? "s" : "l");
      if (end.isSending) end.sent();
      else {
        assertEquals(beam, left[0].beam);
        end.observe(left.shift().y);
      }
    }
    assertEquals([roles.join(""), end.pilotsUsed, end.estimate()], ["llllssslllss", 12, estimate]);
  }
});

Deno.test("along a track too, a radio's end makes the beams of the simulated one", async () => {
  const scenario = { method: "noncoherent", antennas: 8, peerAntennas: 16, motion: 1 };
  const left = [...(await traceTrial({ ...scenario, slots: 3 })).steps],
    end = await createAligner(scenario, { onWarning() {} });
  for (let slot = 1; slot <= 3; slot++, end.advance()) {
    while (!end.done) {
      const beam = end.nextBeam();
      if (end.isSending) end.sent();
      else assertEquals(beam, left[0].beam), end.observe(left.shift().y);
    }
  }
  assertEquals(left, []);
});

Deno.test("two radios find each other in their own units, on phases or on powers, again and again", async () => {
  const receivers = [{ method: "weighted", gain: "kalman" }, { method: "noncoherent" }, { method: "multipath" }];
  for (const receiver of receivers) {
    for (const [peerAntennas, turns] of [[16, [14, 14]], [8, [0, 14, 14, 4]]]) {
      const scenario = { ...receiver, antennas: 16, peerAntennas, turns }, warnings = [], random = randomSource(3);
      const options = { noiseFloorDb: -90, onWarning: (text) => warnings.push(text) };
      const ends = [await createAligner(scenario, options), await createAligner(scenario, { ...options, end: "peer" })];
      for (const angles of [[20, -41], [-7, 33]]) {
        const waves = [steeringVector(angles[0], 16), steeringVector(angles[1], peerAntennas)];
        const response = (beams) => times(inner(beams[0], waves[0]), inner(beams[1], waves[1]));
        for (const end of ends) end.reset();
        while (!ends[0].done) {
          const signal = times(polar(2e-2, 1), response(ends.map((end) => end.nextBeam())));
          const y = plus(signal, random.complexNormal(1e-9));
          assertEquals(ends.filter((end) => end.isSending).length, 1);
          for (const end of ends) {
            if (end.isSending) end.sent();
            else if (receiver.method === "noncoherent") end.observePower(toDb(power(y)));
            else end.observe(y);
          }
        }
        assert(ends[1].done && power(response(ends.map((end) => end.finalBeam()))) > 0.95, receiver.method);
        ends.forEach((end, i) => assertAlmostEquals(end.estimate(), angles[i], 1));
      }
      assertEquals(warnings, []);
    }
  }
});

Deno.test("a call out of turn is refused, and loses nothing", async () => {
  const scenario = { gain: "kalman", peerAntennas: 8, turns: [1, 2] }, end = await createAligner(scenario);
  const y = { re: 0.1, im: 0.1 };
  assertThrows(() => end.observe(y), { code: "out-of-order", message: /call sent/ });
  end.sent();
  assertThrows(() => end.sent(), { code: "out-of-order", message: /isSending/ });
  assertThrows(() => end.observe(y), { code: "out-of-order", message: /nextBeam/ });
  end.nextBeam();
  assertThrows(() => end.observe({ re: NaN, im: 0 }), { code: "invalid-value", field: "y", value: { re: NaN, im: 0 } });
  assertThrows(() => end.advance(), { code: "missing-field", field: "motion" });
  assertEquals(end.pilotsUsed, 1);
  for (let pilot = 0; pilot < 2; pilot++) end.nextBeam() && end.observe(y);
  assertThrows(() => end.nextBeam(), { code: "out-of-order", message: /done/ });
  assertThrows(() => end.observe(y), { code: "out-of-order", message: /nextBeam/ });

  const alone = await createAligner({});
  assertEquals(alone.isSending, false);
  assertThrows(() => alone.sent(), { code: "missing-field", field: "peerAntennas" });
  await assertRejects(createAligner({}, { end: "peer" }), { code: "missing-field", field: "end", value: "peer" });
  await assertRejects(createAligner(scenario, { end: "far" }), { code: "invalid-value", field: "end", value: "far" });
  await assertRejects(createAligner({ ...scenario, end: "peer" }), {
    code: "unknown-field",
    field: "end",
    value: "peer",
    message: /an option/,
  });
  await assertRejects(createAligner({ peerAntennas: 8, method: "calibrated" }), {
    code: "conflict",
    field: "rule",
    value: "1bit",
    message: /noncoherent/,
  });
  await createAligner({ ...scenario, turns: [2, 2, 2], tracking: false });
  await assertRejects(createAligner({ peerAntennas: 8, gain: "known" }), {
    code: "conflict",
    field: "gain",
    value: "known",
  });
});
