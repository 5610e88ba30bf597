import * as lib from "../mod.ts";
import * as paper from "../paper/mod.ts";
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "../testing.ts";
import { apiEntries } from "./api_entries.ts";
import { lookUp } from "./help_text.ts";
import * as notebook from "./mod.ts";

Deno.test("every export has help, with its whole signature and none of its body", async () => {
  const entries = await apiEntries();
  for (const [name, value] of [lib, notebook, paper].flatMap(Object.entries)) {
    const { doc, declaration, kind } = entries.find((entry) => entry.name === name);
    assert(doc, `${name} has no JSDoc`);
    if (kind !== "function") continue;
    assertEquals(value.name, name, "help finds a function by its name");
    assert(/\): [^\n]+$/.test(declaration) && !/\b(return|const) /.test(declaration), declaration);
  }
});

Deno.test("help on a function has its options, and a wrong name gets a suggestion", async () => {
  assertMatch(await lookUp("sweep", ["export"]), /Runs every combination.*readonly precision\?.*help\("Scenario"\)/s);
  await assertRejects(notebook.help("lossChar"), {
    code: "unknown-name",
    value: "lossChar",
    message: /did you mean lossChart/,
  });
  await assertRejects(notebook.help({}), { code: "invalid-value", field: "subject", value: {} });
});

Deno.test("help lists the parameters between the description and the example", async () => {
  const text = await lookUp("createJudge", ["export"]);
  assertMatch(text, /`finish`\.\n\nParameters:\n {2}scenarios {2}The points.*\n {2}options {4}The name.*\n\nThis one/);
  assertMatch(await lookUp("querySizeStudy", ["export"]), /\n {2}measure {4}`gap`.*\n {13}\S/);
  assertMatch(await lookUp("InputError", ["export"]), /Parameters:\n {2}message {2}What is wrong/);
  assertMatch(await lookUp("train", ["export"]), /to write\.\n\nimport /, "the fence of an example that is not run");
  assert(!(await lookUp("publishedBothEnds", ["export"])).includes("Parameters"));
});

Deno.test("examplePath says what to do with a file of one's own", () => {
  assertThrows(() => notebook.examplePath("my_array.csv"), {
    code: "invalid-value",
    field: "name",
    value: "my_array.csv",
    message: /without examplePath.*array.csv/,
  });
});
