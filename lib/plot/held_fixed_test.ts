import { designBeam, traceTrial } from "../api/inspect.ts";
import { sweepTrials } from "../api/sweep.ts";
import { solvedRows } from "../answers_test_support.ts";
import { rowsOf } from "../test_support.ts";
import { assert, assertEquals, assertMatch } from "../testing.ts";
import { heldFixed } from "./held_fixed.ts";
import { lossChart } from "./loss_chart.ts";
import { toSvg } from "./render.ts";
import { spectrumChart } from "./spectrum_chart.ts";
import { traceChart } from "./trace_chart.ts";

Deno.test("what all rows share is named, and what varies is not", async () => {
  const rows = await rowsOf({ method: ["lws", "weighted"], antennas: 16, snr: [0, 5], phaseBits: 2, trials: 5 });
  assertEquals(
    heldFixed(rows),
    "Held fixed: 16 antennas, 64 sectors, 10 pilots, no fading, 2-bit phases, told SNR and α, 5 trials.",
  );
  assertMatch(
    heldFixed(await rowsOf({ panel: "4x4", channel: "cdl-a", trials: 2, seed: 3 })),
    /LWS, SNR 0 dB, 4 × 4 panel, 10 pilots, CDL-A.*seed 3/,
  );
  assertEquals(heldFixed([{ a: 1 }]), "");
});

Deno.test("a figure names what its panels share once, and the rest under each", async () => {
  const charts = await Promise.all(
    [4, 6].map(async (pilots) => lossChart(await rowsOf({ pilots, snr: [0, 5], trials: 5 }))),
  );
  const svg = toSvg(charts);
  assertEquals([svg.match(/64 antennas/g).length, svg.match(/Here: [^<]*/g)], [1, [
    "Here: 4 pilots.",
    "Here: 6 pilots.",
  ]]);
  assertMatch(toSvg(traceChart(await traceTrial({ snr: -3, pilots: 2 }))), /SNR −3 dB/);
  const beam = toSvg(spectrumChart(await designBeam([1], { antennas: 8 })));
  assert(beam.includes("8 antennas") && !beam.includes("SNR"));
});

Deno.test("nothing is said of rows that do not say what made them", async () => {
  for (const rows of [[{ scenario: "indoor" }], [{ scenario: { snr: 1 } }], [{ split: "train", seed: 2 }]]) {
    assertEquals(heldFixed(rows), "");
  }
  const trials = await sweepTrials({ snr: [0, 5], trials: 4 });
  for (const whole of [trials, trials.toRecords()]) assertMatch(heldFixed(whole), /^Held fixed: LWS, 64 antennas/);
  assertEquals([heldFixed(trials.tail(5)), heldFixed(trials, [{ method: "lws", mse: 1 }])], ["", ""]);
});

Deno.test("a setting is named only if it holds for every curve, or else with its exceptions", async () => {
  const held = async (scenario) => heldFixed(await rowsOf({ antennas: 8, sectors: 8, trials: 5, ...scenario }));
  assertMatch(await held({ method: ["lws", "hiepm"], rule: "1bit" }), /1-bit rule/);
  for (
    const [scenario, phrase] of [
      [{ method: ["lws", "sweep"], rule: "1bit" }, "1-bit rule"],
      [{ method: ["weighted", "sweep"], rounds: 2 }, "2 rounds"],
      [{ method: ["lws", "sweep"], fit: true }, "fitted"],
      [{ method: "neighbours", rule: "1bit", slots: 3 }, "1-bit rule"],
      [{ method: "genie" }, "pilots"],
    ]
  ) assert(!(await held(scenario)).includes(phrase), phrase);
  assertMatch(
    await held({ method: ["lws", "genie"] }),
    /no fading, 5 trials; and for all but the genie: 10 pilots, told/,
  );
  assertMatch(
    await held({ method: ["weighted", "bound"], phaseBits: 2 }),
    /; and for all but the bound: 2-bit.*5 trials/,
  );
  const published = [{ method: "published", snr_db: 0, mse: 0.1 }];
  assertMatch(heldFixed(await rowsOf({ trials: 5 }), published), /^Held fixed for all but published curves: SNR 0 dB/);
  assert(!heldFixed((await solvedRows()).slice(0, 1)).includes("pilots"));
});
