import { projectPath } from "../host/files.ts";
import { MISTAKES } from "../notebook/mistakes/table.ts";
import { assert, assertEquals, assertRejects, assertThrows } from "../testing.ts";
import { exerciseKey, notebooksIn, readNotebook, snippetsOf, sourceOf } from "./ipynb.ts";
import { rehearsalCode } from "./rehearsal.ts";

const notebooks = notebooksIn(projectPath("notebooks")).map((file) => [
  file,
  readNotebook(projectPath("notebooks", file)),
]);
const exercises = new Map(
  notebooks.flatMap(([file, notebook]) =>
    snippetsOf(notebook).filter(({ exercise }) => exercise?.check).map(({ exercise }) => [
      exerciseKey(file, exercise),
      exercise,
    ])
  ),
);
const run = (code) => new (async () => {}).constructor(code)();

Deno.test("every exercise has two or more wrong answers, and each of those has its exercise", () => {
  assertEquals([...exercises.keys()].sort(), Object.keys(MISTAKES).sort());
  for (const [key, mistakes] of Object.entries(MISTAKES)) assert(mistakes.length >= 2, key);
});

Deno.test("a starter keeps its names to itself, so that a second try may declare them anew", () => {
  for (const [file, notebook] of notebooks) {
    for (const starter of notebook.cells.map(sourceOf).filter((source) => source.includes("// The check\n"))) {
      assert(starter.startsWith("{") && starter.trimEnd().endsWith("}"), file);
    }
  }
});

Deno.test("a rehearsal fails if a wrong answer passes, gets no hint, or no longer fits the answer", async () => {
  const answer = "function decibels(ratio) { return 10 * Math.log10(ratio); }\n", mistakes = MISTAKES["fig01 decibels"];
  const rehearse = (check, text = answer) => run(rehearsalCode({ answer: text, check }, mistakes));
  await rehearse('await check("A hundredth", decibels(0.01), -20);');
  await assertRejects(rehearse('await check("A hundredth", decibels(1), 0);'), /`20 \*` passes the check/);
  await assertRejects(rehearse('await check("A tenth", decibels(0.1), -10);'), /does not get its hint/);
  await assertRejects(rehearse('await check("A hundredth", decibels(0.01), -21);'), /is -20 and should be -21/);
  assertThrows(() => rehearse("", answer.replace("10 *", "5 * 2 *")), /which the answer lacks/);
});
