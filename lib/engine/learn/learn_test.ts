import { Buffer } from "node:buffer";
import { designBeam } from "../../api/inspect.ts";
import { trainNetwork } from "../../api/training/network.ts";
import { planTraining } from "../../api/training/plan.ts";
import { listFolder, projectPath } from "../../host/files.ts";
import { setupOf } from "../../inputs/loader.ts";
import { readModel } from "../../inputs/model_store.ts";
import { PUBLISHED_LOSS, SOHRABI_SETTING } from "../../paper/published.ts";
import { SHIPPED_MODELS } from "../../paper/shipped_models.ts";
import { querySizeStudy } from "../../paper/studies/query_size.ts";
import { toRows } from "../../tables/frames.ts";
import { cli, rowsOf, testInFolder } from "../../test_support.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertNotEquals,
  assertRejects,
  assertThrows,
} from "../../testing.ts";
import { ForwardPass } from "../beams/network.ts";
import { spaceOf } from "../beams/spaces.ts";
import { uniformArray } from "../channel/array.ts";
import { zeros } from "../math/complex.ts";
import { Random } from "../math/random.ts";
import { forward, mapValues, toTensor } from "./layers.ts";
import { queryLoss } from "./objectives.ts";
import { clusteredQuery, randomQuery, runsQuery, splitOf, testQueries } from "./queries.ts";
import { tf } from "./tensorflow.ts";

const SMALL = { antennas: 8, sectors: 8, subsectors: 3 };
const QUICK = { width: 24, steps: 100, batch: 32, progress: false };

const runTraining = ({ setup, need, recipe }, options) =>
  trainNetwork({ setup, trainedFor: need.trainedFor, recipe, backend: "wasm" }, options);

Deno.test("the sweeps' forward pass equals that of tfjs, on every shipped network", () => {
  for (const scenario of Object.values(SHIPPED_MODELS)) {
    const { network } = setupOf(scenario).model, random = new Random(1, 0, 0);
    const input = new Float32Array(network.kernel0.shape[0]).map(() => random.uniform() < 0.2 ? random.uniform() : 0);
    const pass = ForwardPass.of(network);
    pass.inputs[2].set(input);
    pass.run(3);
    const { re, im } = pass.beam(2, zeros(64));
    const expected = tf.tidy(() =>
      forward(mapValues(network, toTensor), tf.tensor(input, [1, input.length])).dataSync()
    );
    [...re, ...im].forEach((value, i) => assertAlmostEquals(value, expected[i], 1e-5));
  }
});

Deno.test("the training loss is K times the gap that `beam` reports", async () => {
  const { weights, gap } = await designBeam([2, 5, 6], SMALL);
  const loss = queryLoss(spaceOf(uniformArray(8), { ...SMALL, range: [-60, 60], onGrid: false }), "gap");
  assertAlmostEquals(
    loss.of(tf.tensor([[...weights.re, ...weights.im]]), [[1, 4, 5]], undefined, null).dataSync()[0],
    3 * gap,
    3e-4,
  );
});

Deno.test("no training query is a test query", () => {
  const random = new Random(1, 0, 0);
  for (const size of [2, 3, 16]) {
    assert(testQueries(64, size, 50, 1).every((query) => splitOf(query) === "test"));
    for (let i = 0; i < 300; i++) {
      for (const query of [clusteredQuery(64, size, random), randomQuery(64, size, "training", random)]) {
        assert(splitOf(query) === "training" && new Set(query).size === size && Math.max(...query) < 64);
      }
    }
  }
});

const runsIn = (query) => query.filter((sector, i) => sector !== query[i - 1] + 1).length;

Deno.test("the paper's networks train on every single run, on no held-out query, and on up to three runs", () => {
  const random = new Random(1, 0, 0);
  const drawn = Array.from({ length: 6000 }, () => runsQuery(64, 8, "training", random));
  const byRuns = Map.groupBy(drawn, runsIn);
  assertEquals([...byRuns.keys()].sort(), [1, 2, 3]);
  assertEquals(new Set(byRuns.get(1).map(String)).size, 64 - 8 + 1);
  assert([...byRuns.get(2), ...byRuns.get(3)].every((query) => splitOf(query) === "training"));
  assertEquals(testQueries(400, 1, 2, 1).length, 2);
  assert(testQueries(64, 2, 500, 1).every((query) => runsIn(query) === 2));
});

Deno.test("today's code starts to train the shipped compact network as it was trained", async () => {
  const { curve: [first] } = setupOf(SHIPPED_MODELS.gap).model;
  const stop = ({ curve }) => {
    assertAlmostEquals(curve[0].validationLoss, first.validationLoss, 1e-7);
    throw new Error("compared");
  };
  await assertRejects(runTraining(planTraining(SHIPPED_MODELS.gap), { onEpoch: stop }), /compared/);
});

Deno.test("the shipped 1-bit network meets its gaps on queries that it never saw", async () => {
  const rows = toRows(await querySizeStudy("gap", { method: "neural" }, { sizes: [2, 4, 8, 16], randomQueries: 100 }));
  rows.filter((row) => row.queries === "random").forEach((row, i) =>
    assert(row.value <= [-0.05, -0.02, -0.007, -0.001][i], `K = ${row.size}`)
  );
});

Deno.test("the shipped end-to-end network is within a factor of 2 of the published one", async () => {
  const rows = await rowsOf({ ...SOHRABI_SETTING, method: "end-to-end", snr: [-10, 0], trials: 1000 });
  assert(rows[0].mse_high < 2 * PUBLISHED_LOSS.network[0] && rows[1].mse_high < 2 * PUBLISHED_LOSS.network[2]);
});

Deno.test("the shipped weights have today's recipes, and take under 15 MB", () => {
  for (const scenario of Object.values(SHIPPED_MODELS)) {
    assertEquals(setupOf(scenario).model.recipe, planTraining(scenario).recipe);
  }
  const sizes = Object.values(SHIPPED_MODELS).map((scenario) =>
    Deno.statSync(projectPath("data/models", planTraining(scenario).need.fileName)).size
  );
  assert(sizes.reduce((a, b) => a + b) < 15e6);
});

Deno.test("the network falls back to LWS above a quarter of the sectors, if asked", async () => {
  const query = Array.from({ length: 17 }, (_, i) => 3 * i + 1),
    gap = async (sectors, scenario) => (await designBeam(sectors, scenario)).gap;
  assertEquals(await gap(query, { method: "neural", fallback: true }), await gap(query, {}));
  assertNotEquals(await gap(query.slice(1), { method: "neural", fallback: true }), await gap(query.slice(1), {}));
  assertNotEquals(await gap(query, { method: "neural" }), await gap(query, {}));
});

Deno.test("every kind of network learns, and leaves no tensor behind", async () => {
  const kinds = [
    [{ objective: "gap" }, {}],
    [{ objective: "nu-gap" }, {}],
    [{ objective: "plain-gap" }, {}],
    [{ method: "end-to-end", pilots: 3, fading: "rayleigh" }, { batch: 16 }],
  ];
  for (const [scenario, options] of kinds) {
    const tensors = tf.memory().numTensors,
      { curve } = await runTraining(planTraining({ ...SMALL, ...scenario }, { ...QUICK, ...options }));
    assert(curve.at(-1).validationLoss < curve[0].validationLoss, JSON.stringify(scenario));
    assertEquals(tf.memory().numTensors, tensors);
  }
});

testInFolder("training is seeded, and a resumed run ends where an unbroken one does", async (folder) => {
  const plan = planTraining({ ...SMALL, rule: "1bit" }, QUICK), checkpoint = `${folder}/state`;
  const whole = await runTraining(plan);
  assertEquals((await runTraining(plan)).network, whole.network);
  const interrupt = ({ curve }) => assert(curve.length < 4, "interrupted");
  await assertRejects(runTraining(plan, { checkpoint, onEpoch: interrupt }), /interrupted/);
  await assertRejects(
    runTraining(planTraining({ ...SMALL, rule: "1bit", seed: 2 }, QUICK), { checkpoint }),
    { code: "wrong-weights", message: /seed 1, not 2/ },
  );
  let epochs = 0;
  const resumed = await runTraining(plan, { checkpoint, onEpoch: () => epochs++ });
  assertEquals(epochs, 6);
  assertEquals(resumed.network, whole.network);
});

Deno.test("training stops early once validation no longer improves, but not in its first third", async () => {
  const plan = planTraining(SMALL, QUICK);
  for (const [patience, epochs] of [[5, 6], [1, 4]]) {
    const { curve } = await runTraining({ ...plan, recipe: { ...plan.recipe, learningRate: 0, patience } });
    assertEquals(curve.length, epochs);
  }
});

testInFolder("missing weights give the command that makes them, here for a measured array", async (folder) => {
  Deno.copyFileSync(projectPath("data/examples/array.csv"), `${folder}/array.csv`);
  const simulate = "simulate --method neural --rule 1bit --array array.csv --sectors 8 --range=-45:45 --trials 20",
    options = { cwd: folder };
  const { code, err } = await cli(simulate, options), command = /Run: beam20q (.*)/.exec(err)[1];
  assertEquals([code, command], [2, "train --method neural --rule 1bit --array array.csv --sectors 8 --range=-45:45"]);
  assertEquals((await cli(`${command} --steps 20 --width 8`, options)).code, 0);
  assertEquals((await cli(simulate, options)).code, 0);
  assertMatch((await cli(`${command} --steps 20`, options)).err, /exists.*--force/);
  const files = listFolder(`${folder}/data/models`);
  assertEquals(files.length, 1);
  await assertRejects(
    rowsOf({ method: "neural", weights: `${folder}/data/models/${files[0]}` }),
    { code: "wrong-weights", field: "weights", message: /sectors 8, not 64.*train --method neural --rule full$/ },
  );
});

Deno.test("missing weights name the sizes that are shipped, and those run", async () => {
  for (const [method, flags] of [["end-to-end", ""], ["neural", " --sectors 32"]]) {
    const { err } = await cli(`simulate --method ${method}${flags}`);
    const [, sizes, fadings = "none"] = /shipped run with (--.*?\d)(?:, with --fading (.*?))?, on /.exec(err);
    const run = await cli(`simulate --method ${method} ${sizes} --fading ${fadings.replace(" or ", ",")} --trials 5`);
    assertEquals(run.code, 0, run.err);
  }
});

testInFolder("a damaged model file is refused, wherever the damage is", (folder) => {
  const bytes = Deno.readFileSync(projectPath("data/models", planTraining({}).need.fileName)), path = `${folder}/model`;
  const flipped = (at) => bytes.map((byte, i) => i === at ? byte ^ 1 : byte);
  for (
    const damaged of [bytes.subarray(0, 3), bytes.subarray(0, 300_000), flipped(2), flipped(200), flipped(400_000)]
  ) {
    Deno.writeFileSync(path, damaged);
    assertThrows(() => readModel(path), { code: "damaged-file", message: /train them again/ });
  }
});

testInFolder("weights that another program saved again, sorted by name, read as they did", (folder) => {
  const original = projectPath("data/models", planTraining({}).need.fileName), bytes = Deno.readFileSync(original);
  const end = 8 + Number(new DataView(bytes.buffer).getBigUint64(0, true));
  const { __metadata__, ...entries } = JSON.parse(new TextDecoder().decode(bytes.subarray(8, end)));
  const header = { __metadata__ }, parts = [];
  let at = 0;
  for (const name of Object.keys(entries).sort()) {
    const [from, to] = entries[name].data_offsets;
    parts.push(bytes.subarray(end + from, end + to));
    header[name] = { ...entries[name], data_offsets: [at, at += to - from] };
  }
  const json = Buffer.from(JSON.stringify(header)), length = Buffer.from(BigUint64Array.of(BigInt(json.length)).buffer);
  Deno.writeFileSync(`${folder}/model`, Buffer.concat([length, json, ...parts]));
  assertEquals(Object.entries(readModel(`${folder}/model`).network), Object.entries(readModel(original).network));
});
