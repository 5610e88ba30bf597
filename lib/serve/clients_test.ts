import { delimiter, dirname } from "node:path";
import { projectPath } from "../host/files.ts";
import { CLI, cli, findProgram, findPython, finish, IS_POSIX, start, testInFolder } from "../test_support.ts";
import { assert, assertEquals, assertMatch } from "../testing.ts";

const python = findPython("numpy", "pandas"), octave = findProgram("octave-cli");
const env = { PYTHONDONTWRITEBYTECODE: "1", PATH: `${dirname(Deno.execPath())}${delimiter}${Deno.env.get("PATH")}` };

/** Runs a program in a folder that has only the client, as a user copies it. */
async function besideCopy(client, file, program) {
  const cwd = Deno.makeTempDirSync({ prefix: "it's here " });
  try {
    await cli(`serve --client ${client} --out ${file}`, { cwd });
    const { out, err } = await finish(start(program, { cwd, env: { ...env, PYTHONPATH: cwd } }));
    assertMatch(out, /passed/, err);
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}

Deno.test("a copy of the Python client drives a radio, sweeps and is judged", { ignore: !python }, async () => {
  await besideCopy("python", "beam20q.py", [python, projectPath("lib/serve/testdata/python_client.py"), ...CLI]);
});

Deno.test("an interrupt ends a wrapped server, and on Windows its tree", { ignore: !python || !IS_POSIX }, async () => {
  await besideCopy("python", "beam20q.py", [python, projectPath("lib/serve/testdata/python_processes.py"), ...CLI]);
});

const CLIENTS = projectPath("lib/serve/clients");

testInFolder("the marker compares the starter with the fitted sweep, and outlives bad programs", async (cwd) => {
  const program = [python, projectPath("lib/serve/testdata/python_marking.py")];
  const { code, out, err } = await finish(
    start(program, { cwd, env: { ...env, PYTHONPATH: CLIENTS, PYTHONUTF8: "1" } }),
  );
  assertEquals([code, err.includes("Warning")], [0, false], err);
  const [rival, starter, more, margin] = /loses (\S+) .*\s.*student.py loses (\S+) .* is (\S+) ± (\S+) dB more/.exec(
    out,
  )
    .slice(1).map(Number);
  assert(more > margin && Math.abs(starter - rival - more) < 0.02, out);
  assertMatch(out, /curious.py loses .*\s+Cannot mark throws.py: it ended .*\s+Cannot mark exits.py: it ended/);
  assertMatch(out, /blind=True\s+Cannot mark endless.py: it took over 0.2 seconds/);
  assertMatch(err, /Cannot call table.*Cannot call trialTable.*Cannot call close.*ZeroDivisionError/s);
}, { ignore: !python });

const EXAMPLES = {
  lws: /lws +0 /,
  sweep: /weighted +1\.0/,
  radio: /at 27° is found at 2[67]/,
  report: /at 20° is found at (19\.[89]|20\.[012])°/,
};

for (const [name, last] of Object.entries(EXAMPLES)) {
  Deno.test(`the Python example "${name}" runs, and holds to its own checks`, { ignore: !python }, async () => {
    const { code, out, err } = await finish(
      start([python, projectPath(`lib/serve/clients/example_${name}.py`)], { env }),
    );
    assertEquals([code, err], [0, ""]);
    assertMatch(out, last);
  });
}

// MATLAB takes the way through Java, and Octave can take either.
const hasJava = octave && (await finish(start([octave, "--eval", "javaObject('java.util.ArrayList');"]))).code === 0;
for (const useJava of [false, true]) {
  const ignore = !octave || (useJava && !hasJava && !Deno.env.get("BEAM20Q_REQUIRE_TOOLS"));
  Deno.test(
    `a copy of the MATLAB client does so in Octave, ${useJava ? "through Java" : "by a pipe"}`,
    { ignore },
    async () => {
      const words = CLI.map((word) => `'${word.replaceAll("'", "''")}'`),
        call = `matlab_client({${words}}, ${useJava})`;
      await besideCopy("matlab", "Beam20q.m", [octave, "--path", projectPath("lib/serve/testdata"), "--eval", call]);
    },
  );
}

testInFolder("on Windows the MATLAB client starts a .cmd through the command interpreter", async (cwd) => {
  Deno.writeTextFileSync(`${cwd}/ispc.m`, "function yes = ispc()\n  yes = true;\nend\n");
  const reply = JSON.stringify({ id: 1, result: { protocol: 1 } }), ComSpec = `${cwd}/cmd`;
  Deno.writeTextFileSync(ComSpec, `#!/bin/sh\nprintf '%s|' "$@" >words\nread line\necho '${reply}'\n`, { mode: 0o755 });
  const call = "delete(Beam20q({'C:\\my tools\\npx.cmd', 'R&D'}));";
  const { err } = await finish(start([octave, "--path", CLIENTS, "--eval", call], { cwd, env: { ComSpec } }));
  assertEquals(Deno.readTextFileSync(`${cwd}/words`), '/d|/c|call|C:\\my tools\\npx.cmd|"R&D"|serve|', err);
}, { ignore: !octave || !IS_POSIX });
