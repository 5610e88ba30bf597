// These really kill, corrupt and starve the program.
import { EMPTY_TALLY } from "../engine/results/tally.ts";
import { seal, unseal } from "../engine/support/digest.ts";
import { exists, listFolder } from "../host/files.ts";
import { Pool } from "../host/pool.ts";
import { setupOf } from "../inputs/loader.ts";
import {
  CLI,
  cli,
  copyOfLibrary,
  findProgram,
  finish,
  IS_POSIX,
  start,
  testInFolder,
  waitFor,
} from "../test_support.ts";
import { assert, assertEquals, assertMatch, assertNotEquals, assertRejects } from "../testing.ts";
import { ChunkCache, pointKey } from "./cache.ts";
import { pieces } from "./chunks.ts";
import { trialWork } from "./trial_work.ts";

const entries = (cache) =>
  listFolder(cache).flatMap((key) =>
    listFolder(`${cache}/${key}`).filter((name) => name.endsWith(".json")).map((name) => `${cache}/${key}/${name}`)
  );
const simulate = (trials, more = "") => `simulate --snr -5 --trials ${trials} --format csv ${more}`.trim();

testInFolder("an edit to the engine is never served from the cache, blended or merged", async (folder) => {
  const { edit, main } = copyOfLibrary(folder), env = { BEAM20Q_CACHE: `${folder}/cache` };
  const run = (words) => finish(start([...main, ...words.split(" ")], { env, cwd: folder }));
  const before = (await run(simulate(600))).out;
  await run(simulate(1000, "--shard 1/2 --out 1.shard"));
  const undo = edit("engine/channel/fading.ts", "return 1 / (", "return 100 / (");
  assertNotEquals((await run(simulate(600))).out, before);
  await run(simulate(1000, "--shard 2/2 --out 2.shard"));
  assertMatch((await run("merge 1.shard 2.shard")).err, /do not match.*code in lib/);
  undo();
  assertEquals((await run(simulate(1000))).out, (await cli(simulate(1000))).out);

  const count = entries(env.BEAM20Q_CACHE).length;
  edit("plot/theme.ts", "#0072b2", "#0072b3");
  edit("engine/channel/fading.ts", /\n/g, "\r\n");
  await run(simulate(1000));
  assertEquals(entries(env.BEAM20Q_CACHE).length, count);
});

testInFolder("past its limit the cache drops what was used longest ago, and nothing that is not its own", (folder) => {
  const cache = new ChunkCache(folder, 10 / 256), key = (i) => String(i).padStart(32, "0");
  Deno.writeTextFileSync(`${folder}/notes.json`, "mine");
  for (let i = 0; i < 30; i++) {
    cache.write(key(i), 0, EMPTY_TALLY);
    Deno.utimeSync(`${folder}/${key(i)}`, i + 1, i + 1);
    assert(cache.read(key(0), 0) && entries(folder).length <= 10);
  }
  assert(cache.read(key(29), 0) && !cache.read(key(1), 0) && exists(`${folder}/notes.json`));
});

testInFolder("an empty variable counts as unset, and nothing is written to the working folder", async (folder) => {
  const [HOME, cwd] = [`${folder}/home`, `${folder}/work`];
  Deno.mkdirSync(cwd);
  const DENO_DIR = JSON.parse((await finish(start([Deno.execPath(), "info", "--json"]))).out).denoDir;
  await cli(simulate(10), { cwd, env: { HOME, DENO_DIR, BEAM20Q_CACHE: "", XDG_CACHE_HOME: "" } });
  assertEquals([listFolder(cwd), entries(`${HOME}/.cache/beam20q`).length], [[], 1]);
}, { ignore: !IS_POSIX });

for (const signal of ["SIGKILL", "SIGINT"]) {
  testInFolder(`after ${signal}, the same command resumes and gives the same table`, async (cache) => {
    const env = { BEAM20Q_CACHE: cache }, command = simulate(20_000, "--workers 2");
    // The last chunk's entry is a pipe that nobody writes to, so the run cannot end before the signal comes.
    const point = `${cache}/${pointKey(setupOf({ snr: -5 }))}`, last = pieces([20_000]).toArray().at(-1);
    const pipe = `${point}/${last.start}.json`;
    Deno.mkdirSync(point);
    assertEquals((await finish(start(["mkfifo", pipe]))).code, 0);
    const child = start([...CLI, ...command.split(" ")], { env });
    await waitFor(() => entries(cache).filter((path) => path !== pipe).length >= 2).finally(() => child.kill(signal));
    assertEquals((await finish(child)).out, "");
    Deno.removeSync(pipe);
    const kept = entries(cache), files = () => kept.map((path) => Deno.statSync(path).ino), before = files();
    assertEquals((await cli(command, { env })).out, (await cli(command)).out);
    assertEquals(files(), before);
  }, { ignore: !IS_POSIX });
}

testInFolder("more trials compute only the new ones, even within a chunk", async (cache) => {
  const env = { BEAM20Q_CACHE: cache },
    pilots = async (trials) =>
      JSON.parse((await cli(`simulate --trials ${trials} --format json`, { env })).out)[0].mean_pilots;
  await pilots(700);
  // Mark the cached trials as having used no pilots: the mark survives only if they are not run again.
  for (const path of entries(cache)) {
    const entry = unseal(Deno.readTextFileSync(path));
    Deno.writeTextFileSync(
      path,
      seal({
        ...entry,
        tally: { ...entry.tally, figures: { ...entry.tally.figures, pilots: entry.tally.figures.pilots.with(3, 0) } },
      }),
    );
  }
  assertEquals(await pilots(1400), 5);
});

testInFolder("extended, shortened, damaged and shared caches all give the fresh table", async (cache) => {
  const env = { BEAM20Q_CACHE: cache }, fresh = (await cli(simulate(2300))).out;
  await cli(simulate(1200), { env });
  for (const { out } of await Promise.all([cli(simulate(2300), { env }), cli(simulate(2300), { env })])) {
    assertEquals(out, fresh);
  }
  assertEquals((await cli(simulate(1200), { env })).out, (await cli(simulate(1200))).out);
  const [a, b, c, d] = entries(cache);
  Deno.truncateSync(a, 40);
  Deno.writeTextFileSync(b, Deno.readTextFileSync(b).replace(/"miss":\[/, '"miss":[9'));
  Deno.copyFileSync(d, c);
  assertEquals((await cli(simulate(2300), { env })).out, fresh);
});

testInFolder("the key follows a file's contents, and not its name or the number of trials", (folder) => {
  const key = (name, angle, trials) => {
    Deno.writeTextFileSync(`${folder}/${name}`, `snapshot,angle_deg,gain_db,phase\n1,${angle},0,0\n`);
    return pointKey(setupOf({ paths: `${folder}/${name}`, trials }));
  };
  assertEquals(key("a.csv", 10, 5), key("b.csv", 10, 9));
  assertNotEquals(key("a.csv", 10, 5), key("a.csv", 11, 5));
});

testInFolder(
  "a disk that takes no more refuses an output, costs the cache only a warning, and leaves earlier results whole",
  async (folder) => {
    const env = { BEAM20Q_CACHE: `${folder}/cache` }, out = `${folder}/out.csv`;
    await cli(simulate(1000, `--out ${out}`), { env });
    const before = [out, ...entries(env.BEAM20Q_CACHE)].map((path) => Deno.readTextFileSync(path));
    // The output is tried before the run, and the cache fails during it.
    const cases = [[`--out ${out}`, 2, /^Cannot use --out .*free some space.*\n$/], [
      "",
      0,
      /^Warning: .*not cached.*Free some space.*\n$/,
    ]];
    for (const [flags, status, message] of cases) {
      const words = [...CLI, ...simulate(2000, flags).trim().split(" ")];
      const { code, err } = await finish(
        start(["bash", "-c", 'trap "" XFSZ; ulimit -f 0; exec "$@"', "-", ...words], { env }),
      );
      assertEquals(code, status);
      assertMatch(err, message);
    }
    assertEquals([out, ...entries(env.BEAM20Q_CACHE)].map((path) => Deno.readTextFileSync(path)), before);
    assertEquals(listFolder(folder), ["cache", "out.csv"]);
  },
  { ignore: !IS_POSIX },
);

Deno.test("a worker that crashes fails every waiting chunk with a clear error", async () => {
  const script = new URL(
    `data:text/javascript,${encodeURIComponent("self.onmessage = () => { throw new RangeError('out of memory'); };")}`,
  );
  const pool = new Pool(2, { ...trialWork(), script }), chunk = { start: 0, end: 1, done: EMPTY_TALLY };
  await Promise.all(
    [1, 2, 3].map(() => assertRejects(pool.run(setupOf({}), chunk), /A worker crashed.*out of memory.*run again/)),
  );
});

const parallel = findProgram("parallel");
(parallel ? testInFolder : Deno.test.ignore)(
  "shards run by GNU parallel merge into exactly the unsharded table",
  async (folder) => {
    const command = "simulate --method lws,sweep --snr 0,5 --trials 1700", shard = (i) => `${folder}/${i}.shard`;
    const words = [...CLI, ...command.split(" "), "--workers", "1", "--shard", "{}/3", "--out", shard("{}")];
    assertEquals(
      (await finish(start([parallel, "-q", ...words, ":::", "1", "2", "3"], { env: { PARALLEL_HOME: folder } }))).code,
      0,
    );
    const merge = (...names) => cli(["merge", ...names.map(shard), "--format", "json"]);
    assertEquals((await merge(3, 1, 2)).out, (await cli(`${command} --format json`)).out);

    await cli(`${command} --seed 2 --shard 3/3 --out ${shard("other")}`);
    Deno.writeTextFileSync(shard("damaged"), Deno.readTextFileSync(shard(3)).replace('"miss":[', '"miss":[1'));
    for (
      const [names, message] of [[[1, 3], /\[2\] of 3 are missing/], [[1, 2, 2, 3], /repeated/], [
        [1, 2, "other"],
        /do not match/,
      ], [[1, 2, "damaged"], /damaged/]]
    ) {
      const { code, err } = await merge(...names);
      assert(code === 2 && message.test(err), err);
    }
  },
);
