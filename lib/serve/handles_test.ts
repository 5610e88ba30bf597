import { assertEquals, assertRejects } from "../testing.ts";
import { Session } from "./session.ts";

function serverOf(megabytes) {
  const session = new Session({ handles: 256, megabytes });
  return (method, params) => session.dispatch(method, params, () => {});
}

Deno.test("handles of every kind share a total of memory, and closing one makes room", async () => {
  const call = serverOf(3), scenario = { antennas: 256, sectors: 96 }; // over half of that
  const measurements = Array.from({ length: 900 }, (_, i) => Array.from({ length: 50 }, (_, b) => -60 - (i + b) % 50));
  await call("createAligner", { scenario });
  for (
    const [method, params] of [
      ["createAligner", { scenario }],
      ["createJudge", { scenario: { trials: 500 } }],
      ["createJudge", { scenario: { trials: 5000 }, options: { batchSize: 1, perTrial: true } }],
      ["createSelector", { options: { measurements } }],
    ]
  ) await assertRejects(call(method, params), { code: "too-much-memory" });
  await call("createJudge", { scenario: { trials: 5000 }, options: { batchSize: 1 } });
  await call("close", { handle: 1 });
  assertEquals(await call("createAligner", { scenario }), { handle: 3 });
});

Deno.test("a trace that grows from slot to slot counts too, until a reset", async () => {
  const call = serverOf(1), scenario = { method: "weighted", motion: 1 };
  const { handle } = await call("createAligner", { scenario, options: { record: true } });
  const slot = async () => {
    await call("nextBeam", { handle });
    await call("observe", { handle, y: { re: 1, im: 0 } });
    await call("advance", { handle });
  };
  await assertRejects(async () => {
    for (let i = 0; i < 200; i++) await slot();
  }, { code: "too-much-memory", message: /reset this aligner/ });
  await call("reset", { handle });
  await slot();
});
