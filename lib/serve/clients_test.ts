import { dirname } from "node:path";
import { projectPath } from "../host/files.ts";
import { CLI, cli, findProgram, findPython, finish, start } from "../test_support.ts";
import { assertEquals, assertMatch } from "../testing.ts";

const python = findPython("numpy", "pandas"), octave = findProgram("octave-cli");
const env = { PYTHONDONTWRITEBYTECODE: "1", PATH: `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}` };

/** Runs a program in a folder that has only the client, as a user copies it. */
async function besideCopy(client, file, program) {
  const cwd = Deno.makeTempDirSync({ prefix: "it's here " });
  try {
    Deno.writeTextFileSync(`${cwd}/${file}`, (await cli(`serve --client ${client}`)).out);
    const { out, err } = await finish(start(program, { cwd, env: { ...env, PYTHONPATH: cwd } }));
    assertMatch(out, /passed/, err);
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}

Deno.test("a copy of the Python client drives a radio, sweeps and is judged", { ignore: !python }, async () => {
  await besideCopy("python", "beam20q.py", [python, projectPath("lib/serve/testdata/python_client.py"), ...CLI]);
});

for (const [name, last] of [["lws", /lws +0 /], ["sweep", /weighted +1\.0/], ["radio", /at 27° is found at 2[67]/]]) {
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
