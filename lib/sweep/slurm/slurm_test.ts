import { exists, listFolder, projectPath } from "../../host/files.ts";
import { CLI, cli, findProgram, finish, start, testInFolder, waitFor } from "../../test_support.ts";
import { assert, assertEquals, assertMatch, assertThrows } from "../../testing.ts";
import { ranges } from "./commands.ts";
import { sbatchOptions } from "./options.ts";

Deno.test("sbatch's options are split as by a shell, and those that would break the run are refused", () => {
  assertEquals(
    sbatchOptions(String.raw` -pgpu -t 5 --comment='a "b' -J "it's \"$HOME\" \n" --wckey=a\ * --wait-all-nodes ''`),
    ["-pgpu", "-t", "5", '--comment=a "b', "-J", `it's "$HOME" \\n`, "--wckey=a *", "--wait-all-nodes", ""],
  );
  const refused = {
    "--arr=1-3": ["conflict", /out --array/],
    "-t 5 -o x": ["conflict", /out --output/],
    "-HW": ["conflict", /out --wait/],
    "-D/tmp": ["conflict", /out --chdir/],
    "--comment=a b": ["invalid-value", /: "b" /],
    "--comment='a": ["invalid-value", /left open/],
  };
  for (const [value, [code, message]] of Object.entries(refused)) {
    assertThrows(() => sbatchOptions(value), { code, field: "sbatch", value, message }, value);
  }
  assertEquals(ranges([1, 2, 3, 5, 7, 8]), "1-3,5,7-8");
});

testInFolder("--slurm refuses bad input, and a machine without Slurm, before it writes anything", async (folder) => {
  const cases = {
    "--slurm 2 --shard 1/2": /--slurm with --shard/,
    "--slurm 2 --precision 5%": /--slurm with --precision/,
    "--slurm 2 --per-trial": /--slurm with --per-trial/,
    "--slurm none": /--slurm "none"/,
    "--sbatch --time=5": /add --slurm/,
    "--sbatch --slurm=2": /--sbatch with no value/,
    "--slurm 2 --array missing.csv": /no such file/,
    "--slurm 2": /needs sbatch.*not on the PATH/,
  };
  for (const [words, message] of Object.entries(cases)) {
    const { code, err } = await cli(`simulate ${words}`, { cwd: folder, env: { PATH: folder } });
    assertMatch(err, message);
    assertEquals([code, listFolder(folder)], [2, []]);
  }
});

/** A method of one's own, whose task i stalls while there is a file stall-i, and is killed if there is a file kill-i. */
const METHOD = `
const task = Deno.env.get("SLURM_ARRAY_TASK_ID"), has = (name) => [...Deno.readDirSync(".")].some((f) => f.name === name);
if (task) Deno.writeTextFileSync("deno-dir-" + task, Deno.env.get("DENO_DIR"));
if (has("kill-" + task)) Deno.kill(Deno.pid, "SIGKILL");
while (has("stall-" + task)) await new Promise((resolve) => setTimeout(resolve, 50));
export default { name: "mine", questioner: ({ sumSteering }) => sumSteering((h) => h.queried ? 1 : 0) };
`;

function freePorts(): number[] {
  using first = Deno.listen({ hostname: "127.0.0.1", port: 0 }),
    second = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return [first.addr.port, second.addr.port];
}

const hasSlurm = findProgram("sbatch") && Deno.uid() === 0 && findProgram("slurmctld") && findProgram("slurmd") &&
  findProgram("munged");

Deno.test({ name: "simulate --slurm, on a real Slurm", ignore: !hasSlurm }, async (t) => {
  const root = Deno.makeTempDirSync(), cluster = `${root}/cluster`, env = { SLURM_CONF: `${cluster}/slurm.conf` };
  const localSlurm = (...args) => {
    // No pipes, which the daemons would hold open.
    const command = new Deno.Command("sh", { args: [projectPath(".ci/local_slurm"), ...args], stdout: "null" });
    return command.spawn().status;
  };
  const ask = (program, ...args) =>
    new TextDecoder().decode(new Deno.Command(program, { args, env }).outputSync().stdout).trim();
  const queue = (format) => ask("squeue", "--array", "--noheader", "--sort=i", `--format=${format}`);
  const emptyQueue = async () => {
    ask("scancel", "--me");
    await waitFor(() => queue("%i") === "");
  };
  /** A task is still in the queue after it has written its shard, and must not pass for one of the next step's. */
  const step = (name, body) => t.step(name, () => body().finally(emptyQueue));
  const inFolder = (name) => {
    const cwd = `${root}/${name}`;
    Deno.mkdirSync(cwd);
    Deno.writeTextFileSync(`${cwd}/mine.ts`, METHOD);
    const begin = (words, more = {}) =>
      start([...CLI, "simulate", ...words], { cwd, env: { ...env, BEAM20Q_CACHE: `${cwd}/cache`, ...more } });
    return {
      cwd,
      begin,
      run: (words, more) => finish(begin(words, more)),
      touch: (file) => Deno.writeTextFileSync(`${cwd}/${file}`, ""),
      remove: (file) => Deno.removeSync(`${cwd}/${file}`),
    };
  };
  const sweep = "--method ./mine.ts --snr -5,0 --trials 1100 --format json".split(" ");
  try {
    const [controller, node] = freePorts();
    const settings = [`SlurmctldPort=${controller}`, `SlurmdPort=${node}`, "MaxArraySize=5"];
    assert((await localSlurm("start", cluster, ...settings)).success);
    const expected = (await inFolder("local").run(sweep)).out;
    assertEquals(JSON.parse(expected).length, 2);

    await step("the table and warnings are those of a local run, whatever the paths hold", async () => {
      const { cwd, run } = inFolder(`it's "a" $HOME \`b\` 5%j\nc`), paths = `$(x) 'y' "z".csv`;
      Deno.writeTextFileSync(
        `${cwd}/${paths}`,
        "snapshot,angle_deg,gain_db,phase_rad\n1,-40,-80,0\n1,5,-80.1,1\n1,40,-80.2,2\n",
      );
      Deno.writeTextFileSync(`${cwd}/a b.json`, '{"version": 1, "method": ["lws", "sweep"], "snr": [0, 30]}');
      const words = ["--scenario", "a b.json", "--paths", paths, "--trials=600", "--no-cache", "--format=csv"];
      const local = await run(words);
      const { code, out, err } = await run([...words, "--slurm=3", "--out=a.csv"], {
        SBATCH_ERROR: "elsewhere",
      });
      assertEquals(code, 0, err);
      assertEquals([out, Deno.readTextFileSync(`${cwd}/a.csv`)], [local.out, local.out]);
      assertMatch(local.err, /fails on/);
      for (const line of local.err.split("\n")) assert(err.includes(line), line);
      assertMatch(err, /SBATCH_ERROR.*not passed on[^]*0\/3 tasks done[^]*3\/3 tasks done/);
      assertEquals([listFolder(`${cwd}/beam20q-slurm`), exists(`${cwd}/elsewhere`), exists(`${cwd}/cache`)], [
        [],
        false,
        false,
      ]);
    });

    await step("killed and cancelled tasks are named with their logs, and only they run again", async () => {
      const { cwd, begin, run, touch, remove } = inFolder("killed"), words = [...sweep, "--slurm=4"];
      ["kill-2", "stall-3"].forEach(touch);
      const child = begin(words);
      await waitFor(() => queue("%K %T") === "3 RUNNING");
      ask("scancel", queue("%i"));
      const first = await finish(child), folder = /beam20q-slurm\/\w+/.exec(first.err)[0];
      assertEquals([first.code, first.out], [1, ""]);
      assertMatch(first.err, /2 of 4 tasks did not finish:\n {2}task 2 .*FAILED, see .*\n {2}task 3 .*CANCELLED/);
      assertMatch(
        Deno.readTextFileSync(`${cwd}/${/CANCELLED, see (.*)/.exec(first.err)[1]}`),
        /Task 3 of 4[^]*CANCELLED/,
      );
      ["kill-2", "stall-3"].forEach(remove);
      const second = await run(words), job = /Submitted tasks 2-3 of 4 as job (\d+)/.exec(second.err)?.[1];
      assertEquals(second.out, expected);
      const logs = listFolder(`${cwd}/${folder}`).filter((name) => name.endsWith(".log"));
      assertEquals(
        logs.filter((name) => name.startsWith(`${job}_`)),
        [`${job}_2.log`, `${job}_3.log`],
      );
      touch(`${folder}/4.shard`);
      const third = await run(words), fourth = await run(words);
      assertMatch(third.err, /Submitted task 4 of 4/);
      assertEquals([third.out, fourth.out, fourth.err.includes("Submitted")], [expected, expected, false]);
    });

    await step("options reach Slurm, Ctrl-C leaves the tasks, and the same command attaches to them", async () => {
      const { cwd, begin, touch } = inFolder("interrupted");
      const words = [...sweep, "--slurm=2", "--workers=2", "--sbatch", "--hold --export=NONE --comment='a $b'"];
      const child = begin(words, { SBATCH_TIMELIMIT: "7" });
      await waitFor(() => queue("%k %l %C") === "a $b 7:00 2\na $b 7:00 2");
      child.kill("SIGINT");
      const first = await finish(child), [job] = queue("%F").split("\n");
      assertEquals(first.code, 130);
      assertMatch(first.err, new RegExp(`0 of 2 tasks done[^]*2 pending.*scancel ${job}\n`));
      // This squeue fails at its second call, and the variable would hide the tasks.
      const flaky = `#!/bin/sh\necho >>calls\n[ $(wc -l <calls) != 2 ] && exec ${findProgram("squeue")} "$@"\nexit 1\n`;
      Deno.writeTextFileSync(`${cwd}/squeue`, flaky, { mode: 0o755 });
      touch("calls");
      const attached = begin(words, { PATH: `${cwd}:${Deno.env.get("PATH")}`, SQUEUE_NAMES: "other" });
      await waitFor(() => Deno.statSync(`${cwd}/calls`).size >= 2);
      ask("scontrol", "release", queue("%F").split("\n").join());
      const { out, err } = await finish(attached);
      assertMatch(err, new RegExp(`Waiting for job ${job}[^]*trying again`));
      assertEquals([out, err.includes("Submitted")], [expected, false]);
      assert(exists(`${cwd}/cache`), "the tasks were not told of the cache");
      const caches = [1, 2].map((task) => Deno.readTextFileSync(`${cwd}/deno-dir-${task}`));
      assertEquals(new Set(caches).size, 2, "the tasks share Deno's databases");
      await waitFor(() => !caches.some(exists));
    });

    await step("a task cancelled in the queue, and one that finds the scenario edited, are named", async () => {
      const { cwd, begin } = inFolder("edited");
      const write = (snr) => Deno.writeTextFileSync(`${cwd}/a.json`, JSON.stringify({ version: 1, snr }));
      write(0);
      const child = begin(["--scenario=a.json", "--trials=600", "--slurm=9", "--sbatch=-H"]);
      await waitFor(() => queue("%K") === "1\n2");
      const [first, second] = queue("%i").split("\n");
      write(1);
      ask("scancel", first);
      ask("scontrol", "release", second);
      const { code, err } = await finish(child);
      assertMatch(err, /only 2 of 9 tasks[^]*task 1 .*CANCELLED, no log.*\n.*task 2 .*does not match/);
      assertEquals(code, 1);
    });

    await step("a job that can never start shows its reason and how to cancel it, also on a rerun", async () => {
      const { begin } = inFolder("stuck"), words = [...sweep, "--slurm=2", "--no-progress", "--sbatch=--nodes=2"];
      for (const isRerun of [false, true]) {
        const child = begin(words);
        let err = "";
        for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
          if (!err.includes("may never start") && (err + text).includes("may never start")) child.kill("SIGINT");
          err += text;
        }
        await Promise.all([child.status, child.stdout.cancel()]);
        assertMatch(err, /job (\d+) .*"Partition\w+".*"scancel \1"/);
        assertEquals(err.includes("Waiting for job"), isRerun);
      }
    });

    await step("the array's limit, sbatch's own refusal and a backslash are bad input", async () => {
      const { run } = inFolder("refused");
      for (
        const [{ code, err }, message] of [
          [await run([...sweep, "--slurm=5"]), /--slurm 5: .*MaxArraySize=5.*at most 4/],
          [await run([...sweep, "--slurm=4", "--sbatch=-p none"]), /sbatch says:\n.*invalid partition/],
          [await inFolder("a\\b").run([...sweep, "--slurm=4"]), /backslash/],
        ]
      ) {
        assertMatch(err, message);
        assertEquals(code, 2);
      }
    });
  } finally {
    try {
      await emptyQueue();
    } finally {
      await localSlurm("stop", cluster);
      Deno.removeSync(root, { recursive: true });
    }
  }
});
