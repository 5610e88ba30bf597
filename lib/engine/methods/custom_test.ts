import { readScenarios } from "../../api/storage.ts";
import { exists, listFolder } from "../../host/files.ts";
import { cli, rowsOf, testInFolder } from "../../test_support.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertNotEquals,
  assertRejects,
} from "../../testing.ts";
import { minus, power } from "../math/complex.ts";
import { sum } from "../math/sequences.ts";
import { hiePM } from "../search/searches.ts";

const SMALL = { antennas: 16, sectors: 16, subsectors: 4, trials: 300 };

Deno.test("a search, a likelihood and an estimator that restate built-in ones get their results", async () => {
  const mine = {
    name: "mine",
    search: (posterior) => hiePM(Float64Array.from(posterior)).map((sector) => sector + 1),
    logLikelihood: ({ y, expected, noiseVariance }) => -power(minus(y, expected)) / noiseVariance,
    estimator: (hypotheses) => sum(hypotheses.map(({ angle, probability }) => angle * probability)),
  };
  const common = { ...SMALL, fading: "rician", gain: "known" };
  const [builtIn, own, named, overridden, paper] = await rowsOf([
    { ...common, search: "hiepm", estimator: "mean" },
    { ...common, method: [mine, { name: "named", search: "hiepm", estimator: "mean" }] },
    { ...common, method: [mine, "lws"], search: "sortpm", estimator: "map" },
  ]);
  for (const [a, b] of [[own, builtIn], [named, builtIn], [overridden, paper]]) assertAlmostEquals(a.mse, b.mse, 1e-5);
});

Deno.test("a broken part is named", async () => {
  const cases = [
    [{ search: () => [0] }, { code: "own-code-result", field: "search", value: [0], message: /"a".*1 to 16/ }],
    [{ logLikelihood: () => NaN }, { code: "own-code-result", field: "logLikelihood", value: NaN, message: /"a"/ }],
    [{ estimator: () => undefined }, { code: "own-code-result", field: "estimator", message: /"a"/ }],
    [{ estimator: "median" }, { code: "invalid-value", field: "method", value: "a", message: /"median"/ }],
  ];
  for (const [parts, refusal] of cases) {
    await assertRejects(rowsOf({ ...SMALL, method: { name: "a", ...parts } }), refusal);
  }
});

testInFolder(
  "a method's file runs on workers and in shards, is cached by its contents, and runs only when named",
  async (folder) => {
    const env = { BEAM20Q_CACHE: `${folder}/cache` }, run = (words) => cli(words, { cwd: folder, env });
    const write = (power) => Deno.writeTextFileSync(`${folder}/power.ts`, `export const exponent = ${power};`);
    Deno.writeTextFileSync(
      `${folder}/mine.ts`,
      `import { power } from "@beam20q/beam20q";
     import { exponent } from "./power.ts";
     Deno.writeTextFileSync("ran", String(power({ re: 1, im: 0 })));
     export default {
       name: "mine",
       estimator: (hypotheses) => hypotheses.reduce((sum, h) => sum + h.angle * h.probability, 0),
       questioner: ({ sumSteering }) => sumSteering((h) => h.queried ? h.probability ** exponent : 0),
     };`,
    );
    const command = "simulate --method ./mine.ts --antennas 8 --sectors 8 --trials 1100 --format json";
    write(0);
    const first = (await run(`${command} --workers 2 --out a.csv`)).out;
    assertEquals([JSON.parse(first)[0].method, listFolder(env.BEAM20Q_CACHE).length], ["mine", 2]);
    assertEquals((await run(`${command} --workers 1 --no-cache`)).out, first);
    for (const i of [1, 2]) await run(`${command} --shard ${i}/2 --out ${i}.shard`);

    Deno.removeSync(`${folder}/ran`);
    assertEquals((await run("merge 1.shard 2.shard --format json")).out, first);
    assertMatch((await run("simulate --scenario a.csv")).err, /trust.*--method \.\/mine\.ts/);
    await assertRejects(readScenarios(`${folder}/a.csv`), { code: "untrusted-code", path: `${folder}/a.csv` });
    assert(!exists(`${folder}/ran`));
    assertEquals(await run("simulate --scenario a.csv --method ./mine.ts --format json"), {
      code: 0,
      out: first,
      err: "",
    });
    write(1);
    assertNotEquals(JSON.parse((await run(command)).out)[0].mse, JSON.parse(first)[0].mse);
  },
);

Deno.test("the world draws from the prior, and a deaf receiver that knows it errs by its spread", async () => {
  const prior = { priorMean: 20, priorSpread: 5, snr: -60, trials: 2000, estimator: "mean" };
  const [unknown, ...known] = await rowsOf([
    { ...prior, priorKnown: false },
    { ...prior, method: ["lws", "calibrated", "all-antennas"] },
    { ...prior, rule: "1bit", flip: 0.4999 },
    { ...prior, gain: "mmse" },
    { ...prior, onGrid: true },
  ]);
  for (const row of known) assertAlmostEquals(row.rmse_deg, 5, 0.3, row.scenario);
  assertAlmostEquals(unknown.rmse_deg, Math.hypot(20, 5), 0.5);
});
