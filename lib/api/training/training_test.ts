import { listFolder } from "../../host/files.ts";
import { setupOf } from "../../inputs/loader.ts";
import { readModel, writeModel } from "../../inputs/model_store.ts";
import { querySizeStudy } from "../../paper/studies/query_size.ts";
import { toRows } from "../../tables/frames.ts";
import {
  assertWarned,
  assertWarnings,
  CLI,
  cli,
  finish,
  IS_POSIX,
  rowsOf,
  start,
  sweepWarnings,
  testInFolder,
  waitFor,
} from "../../test_support.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertNotEquals,
  assertRejects,
  assertThrows,
} from "../../testing.ts";
import { createAligner } from "../aligner.ts";
import { designBeam, traceTrial } from "../inspect.ts";
import { train } from "../train.ts";
import { chooseBackend } from "./backend.ts";
import { planTraining } from "./plan.ts";
import { trainToFile } from "./run.ts";

const SMALL = { antennas: 12, sectors: 12, subsectors: 2, rule: "1bit" };
const QUICK = { architecture: "paper", width: 32, steps: 60, batch: 32, learningRate: 3e-3, progress: false };
const ON_THIS_THREAD = { ...QUICK, backend: "wasm", workers: 1 };
const FLAGS = "--antennas 12 --sectors 12 --subsectors 2 --rule 1bit";

testInFolder("every K up to M/4 learns, for either rule, and the same on any number of workers", async (folder) => {
  for (const rule of ["1bit", "full"]) {
    const { path, curve } = await train({ ...SMALL, rule }, { ...ON_THIS_THREAD, out: `${folder}/${rule}` });
    const bySize = Map.groupBy(toRows(curve), (row) => row.query_size);
    assertEquals([...bySize.keys()], [1, 2, 3]);
    for (const rows of bySize.values()) assert(rows.at(-1).validation_loss < rows[0].validation_loss);
    assertEquals(readModel(path).recipe.objective, rule === "full" ? "nu-gap" : "gap");
  }
  await train(SMALL, { ...ON_THIS_THREAD, workers: 2, out: `${folder}/two` });
  assertEquals(readModel(`${folder}/two`).network, readModel(`${folder}/1bit`).network);
  assertEquals(listFolder(folder), ["1bit", "full", "two"]);
});

testInFolder("an alignment and an aligner take each K from its own network, and LWS above M/4", async (folder) => {
  const { path: weights } = await train(SMALL, { ...ON_THIS_THREAD, querySize: [1, 2, 3, 6], out: `${folder}/all` });
  const scenario = { ...SMALL, method: "neural", weights, snr: 10, pilots: 8 };
  const { steps } = await traceTrial(scenario);
  assert([1, 6].every((size) => steps.some(({ query }) => query.length === size)));
  for (const { query, beam } of steps) {
    const [learned, lws] = [scenario, SMALL].map((each) => () => designBeam([...query], each));
    const { weights: expected } = await (query.length <= 3 ? learned : lws)();
    expected.re.forEach((value, n) => assertAlmostEquals(beam.re[n], value, 1e-5));
  }
  const { path: alone } = await train(SMALL, { ...ON_THIS_THREAD, querySize: 2, out: `${folder}/two` });
  const beamFrom = async (file) => (await designBeam([9, 4], { ...scenario, weights: file })).weights;
  assertEquals(await beamFrom(alone), await beamFrom(weights));
  assertNotEquals(await beamFrom(alone), (await designBeam([9, 4], SMALL)).weights);

  const first = (await createAligner({ ...scenario, fallback: false })).nextBeam();
  const { weights: expected } = await designBeam([1, 2, 3, 4, 5, 6], scenario);
  expected.re.forEach((value, n) => assertAlmostEquals(first.re[n], value, 1e-5));
  const run = { ...scenario, weights: [weights, alone], snr: [0, 10], trials: 600 };
  assertEquals(await rowsOf(run, { workers: 2 }), await rowsOf(run));
});

testInFolder("a size with no network is never passed off as trained", async (folder) => {
  const { path: weights } = await train(SMALL, { ...ON_THIS_THREAD, steps: 10, querySize: [3, 1], out: `${folder}/m` });
  const scenario = { ...SMALL, method: "neural", weights };
  await assertRejects(designBeam([2, 5], scenario), {
    code: "wrong-weights",
    field: "weights",
    value: weights,
    message: /K = 1, 3,.*--query-size 2/,
  });
  assertEquals((await designBeam([2, 5], { ...scenario, fallback: true })).gap, (await designBeam([2, 5], SMALL)).gap);
  const study = await querySizeStudy("gap", scenario, { sizes: [1, 2, 3, 4], randomQueries: 2, progress: false });
  assertEquals(study.getColumn("size").toArray(), [1, 3, 1, 3]);
  const warningsWith = (changed) => sweepWarnings({ ...scenario, trials: 5, ...changed });
  const pitfall = { code: "weights-pitfall", field: "weights", value: weights };
  assertWarnings(await warningsWith({}), [{ ...pitfall, message: /K = 1, 3 only.*LWS/ }]);
  assertWarned(await warningsWith({ rule: "full" }), { ...pitfall, message: /--rule 1bit.*--rule full/ });
  await train(SMALL, { ...ON_THIS_THREAD, steps: 10, out: weights, force: true });
  assertEquals(await warningsWith({}), []);
});

testInFolder(
  "an array like ours at the other end shares the networks, and a list of files is compared",
  async (folder) => {
    const { path: weights } = await train(SMALL, { ...ON_THIS_THREAD, steps: 10, out: `${folder}/m` });
    const { model, peerModel } = setupOf({ ...SMALL, method: "neural", weights, peerAntennas: 12 });
    assert(peerModel === model);
    assertThrows(() => setupOf({ ...SMALL, method: "neural", weights, peerAntennas: 8 }), {
      code: "no-weights",
      field: "method",
      value: "neural",
      message: /other end/,
    });
    assertThrows(() => setupOf({ method: "neural", weights }), {
      code: "wrong-weights",
      field: "weights",
      value: weights,
      message: /sectors 12, not 64.*--architecture paper$/,
    });

    const env = { BEAM20Q_MODELS: `${folder}/models` };
    await cli(`train ${FLAGS} --architecture paper --backend wasm --workers 1 --width 4 --steps 1`, { env });
    assertMatch((await cli(`simulate --method neural ${FLAGS}`, { env })).err, /give --weights \S+paper_gap_n12/);
    await cli(`train ${FLAGS} --width 4 --steps 1`, { env });
    const plot = `${folder}/chart.svg`;
    await cli(`simulate --method neural ${FLAGS} --weights ${weights},none --snr 0,5 --trials 9 --plot ${plot}`, {
      env,
    });
    const texts = Array.from(Deno.readTextFileSync(plot).matchAll(/>([^<>]+)</g), ([, text]) => text);
    assert(texts.includes("Our compact network") && texts.includes("Trained questioner"), texts.join("|"));
    assertMatch(texts.join(" "), /Held fixed:.* 10 pilots/);
  },
);

testInFolder("a killed training resumes, keeps its finished networks, and ends as an unbroken one", async (folder) => {
  const command = (out, steps = 300) =>
    `train ${FLAGS} --architecture paper --backend wasm --workers 1 --width 32 --steps ${steps} --out ${folder}/${out}`;
  const child = start([...CLI, ...command("broken").split(" ")]);
  await waitFor(() => listFolder(`${folder}/broken.checkpoints`).includes("k2.checkpoint"));
  child.kill("SIGKILL");
  await finish(child);
  assertMatch(
    (await cli(command("broken", 400))).err,
    /^[^\n]*broken.checkpoints".*\(steps 300, not 400\)/,
  );
  // A mark in the checkpoint's curve shows that the run goes on from there.
  const checkpoint = `${folder}/broken.checkpoints/k2.checkpoint`, saved = readModel(checkpoint);
  writeModel(checkpoint, { ...saved, curve: saved.curve.map((epoch) => ({ ...epoch, trainingLoss: 99 })) });
  assertEquals((await cli(`${command("broken", 10)} --query-size 5`)).code, 0);
  Deno.removeSync(`${folder}/broken`);
  const [resumed, whole] = await Promise.all([cli(command("broken")), cli(command("whole"))]);
  assertMatch(whole.err, /^Training 3 networks, 1 at a time, on the processor \(wasm\).*\nK = 3: step 300/);
  assertMatch(whole.out, /K = 1–3 reached the limit of 300 steps/);
  const advised = await cli(`${/run: deno task (.*)/.exec(whole.out)[1]} --trials 5`);
  assertEquals([advised.code, advised.err], [0, ""]);
  assertEquals(readModel(`${folder}/broken`).curve.find(({ querySize }) => querySize === 2).trainingLoss, 99);
  assert(!resumed.err.includes("K = 3:"), resumed.err);
  assertEquals(readModel(`${folder}/broken`).network, readModel(`${folder}/whole`).network);
  assertEquals(listFolder(folder), ["broken", "whole"]);
}, { ignore: !IS_POSIX });

Deno.test("a training that cannot be done is refused at once, by the field", () => {
  const paper = { architecture: "paper" };
  const refusals = [
    [{}, { querySize: 3 }, { code: "missing-field", field: "querySize", value: 3, message: /--architecture paper/ }],
    [{}, { runShare: 0 }, { code: "missing-field", field: "runShare", value: 0, message: /--architecture paper/ }],
    [{}, { ...paper, querySize: [3, 64] }, { code: "conflict", field: "querySize", value: 64, message: /64 sectors/ }],
    [{}, { ...paper, querySize: [] }, { code: "invalid-value", field: "querySize", value: [] }],
    [{ antennas: 3, sectors: 3 }, paper, { code: "invalid-value", field: "sectors", value: 3, message: /at least 4/ }],
    [{ antennas: 256 }, paper, { code: "too-large", field: "sectors", message: /one tensor.*--query-size/ }],
    [{ antennas: 4, sectors: 256, subsectors: 1 }, paper, {
      code: "too-large",
      field: "sectors",
      message: /23\d\d MB/,
    }],
  ];
  for (const [scenario, options, refusal] of refusals) assertThrows(() => planTraining(scenario, options), refusal);
  assertEquals(planTraining({ sectors: 128 }, { architecture: "paper" }).sizes.length, 32);
});

Deno.test("the paper's networks never take the file that sweeps look for, nor each other's", () => {
  const options = [{}, { querySize: 3 }, { querySize: [1, 20] }, { runShare: 0 }];
  const plans = [planTraining({}), ...options.map((each) => planTraining({}, { architecture: "paper", ...each }))];
  assertEquals(new Set(plans.map(({ path }) => path)).size, 5);
});

/** Runs the test as if WebGPU found this adapter. */
async function withAdapter(adapter, body) {
  navigator.gpu.requestAdapter = () => Promise.resolve(adapter);
  try {
    await body();
  } finally {
    delete navigator.gpu.requestAdapter;
  }
}

Deno.test("the paper's networks take a real GPU that can hold them, and nothing else takes one unasked", async () => {
  const adapter = (isFallbackAdapter, mb) => ({
    info: { description: "A card", isFallbackAdapter },
    limits: { maxStorageBufferBindingSize: mb * 2 ** 20 },
  });
  const chosen = async (options) => (await chooseBackend(planTraining({}, options))).description;
  const paper = { architecture: "paper" }, forced = { ...paper, backend: "webgpu" };
  await withAdapter(adapter(false, 128), async () => {
    assertEquals(await chosen(paper), "A card (webgpu)");
    for (const options of [{}, { ...paper, backend: "wasm" }]) assertMatch(await chosen(options), /wasm/);
  });
  const cases = [
    [null, { code: "unavailable", field: "backend" }],
    [adapter(false, 64), { code: "too-much-memory", field: "backend", message: /80 MB.*holds 64/ }],
    [adapter(true, 128)],
  ];
  for (const [unfit, fault] of cases) {
    await withAdapter(unfit, async () => {
      assertMatch(await chosen(paper), /wasm/);
      if (fault) await assertRejects(chosen(forced), fault);
      else assertMatch(await chosen(forced), /webgpu/);
    });
  }
});

/** Under .ci/run, Mesa's software Vulkan must be there. */
const hasWebGpu = await chooseBackend(planTraining({}, { backend: "webgpu" })).then(
  () => true,
  () => Boolean(Deno.env.get("BEAM20Q_REQUIRE_TOOLS")),
);

testInFolder("WebGPU follows the learning curves of wasm, in workers and for every kind of network", async (folder) => {
  const kinds = [
    [SMALL, { ...QUICK, querySize: [2, 3], workers: 2 }],
    [{ ...SMALL, rule: "full" }, { ...QUICK, architecture: "compact" }],
    [{ ...SMALL, rule: null, method: "end-to-end", pilots: 2 }, { width: 8, batch: 4, progress: false, steps: 2 }],
  ];
  for (const [scenario, options] of kinds) {
    const curves = {};
    for (const backend of ["webgpu", "wasm"]) {
      const plan = planTraining(scenario, {
        ...options,
        backend,
        steps: Math.min(options.steps, 10),
        out: `${folder}/m`,
        force: true,
      });
      const trained = await trainToFile(plan);
      assertEquals(trained.backend.name, backend);
      curves[backend] = trained.model.curve.map((epoch) => epoch.validationLoss);
    }
    assertNotEquals(curves.webgpu, curves.wasm);
    curves.wasm.forEach((loss, i) => assertAlmostEquals(curves.webgpu[i], loss, 1e-3));
  }
}, { ignore: !hasWebGpu });
