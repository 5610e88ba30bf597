// Writes the files that code generates. With --check, fails if one of them is out of date.
import { scenarioSchema } from "../engine/scenario/schema.ts";
import { REFUSALS, WARNINGS } from "../engine/support/codes.ts";
import { exists, projectPath, writeAtomic } from "../host/files.ts";
import { exampleArray, examplePaths, examplePowers } from "./examples.ts";

function listOf(codes: Readonly<Record<string, string>>): string {
  const entries = Object.entries(codes).sort(([a], [b]) => a < b ? -1 : 1);
  return entries.map(([code, meaning]) => `- \`${code}\`: ${meaning}`).join("\n");
}

const CODES_PAGE = `# Codes of refusals and warnings

Each refusal and each warning has a code, which stays the same in later releases. The wording of a message may change, so a program should go by the code.

An \`InputError\` has its \`code\`. Where they apply, it also has the \`field\` at fault with its \`value\`, or the \`path\` of a file with the \`line\`. An error that arose on a worker has no \`value\`. \`onWarning\` is given the same details after the message. [The protocol](protocol.md) and [its clients](languages.md) pass the codes on.

## Refusals

${listOf(REFUSALS)}

## Warnings

${listOf(WARNINGS)}
`;

const FILES = {
  "docs/codes.md": CODES_PAGE,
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
