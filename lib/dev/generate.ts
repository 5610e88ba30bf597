// Writes the files that code generates. With --check, fails if one of them is out of date.
import { scenarioSchema } from "../engine/scenario/schema.ts";
import { exists, projectPath, writeAtomic } from "../host/files.ts";
import { exampleArray, examplePaths, examplePowers } from "./examples.ts";

const FILES = {
  "docs/scenario.schema.json": `${JSON.stringify(scenarioSchema(), null, 2)}\n`,
  "data/examples/array.csv": exampleArray(),
  "data/examples/paths.csv": examplePaths(),
  "data/examples/beam_powers.csv": examplePowers("beam"),
  "data/examples/probe_powers.csv": examplePowers("probe"),
};

for (const [name, content] of Object.entries(FILES)) {
  const path = projectPath(name);
  if (!Deno.args.includes("--check")) writeAtomic(path, content);
  else if (!exists(path) || Deno.readTextFileSync(path) !== content) {
    console.error(`${name} is out of date: run \`deno task generate\``);
    Deno.exitCode = 1;
  }
}
