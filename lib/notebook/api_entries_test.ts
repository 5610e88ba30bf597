import * as lib from "../mod.ts";
import * as paper from "../paper/mod.ts";
import { assertEquals } from "../testing.ts";
import { apiEntries } from "./api_entries.ts";
import * as notebook from "./mod.ts";

/** The functions and classes, by what the modules hold, so that one cannot escape as a constant. */
async function callables() {
  const entries = await apiEntries(), exports = Object.entries({ ...lib, ...notebook, ...paper });
  return exports.filter(([, value]) => typeof value === "function")
    .map(([name]) => entries.find((entry) => entry.name === name));
}

/** A destructured parameter may go by any name. A line such as `@param options.title` is about a part of one. */
function isDocumented({ kind, parameters, parameterDocs }) {
  const lines = parameterDocs.filter(({ name }) => !name.includes("."));
  return kind !== "variable" && lines.length === parameters.length &&
    lines.every(({ name, doc }, i) => doc !== "" && name === (parameters[i] ?? name));
}

const placeOf = ({ name, file }) => `${name} in ${file}`;

Deno.test("every public function and class has an example that imports from the package", async () => {
  const hasExample = ({ example }) => /^```ts\b[^]*^(import .*|\}) from "@beam20q\/beam20q[^]*^```$/m.test(example);
  assertEquals((await callables()).filter((entry) => !hasExample(entry)).map(placeOf), []);
});

Deno.test("every public function and class has an @param for each parameter, in order, and no other", async () => {
  assertEquals((await callables()).filter((entry) => !isDocumented(entry)).map(placeOf), []);
});

Deno.test("parameters are read through defaults, patterns, rests, overloads and constructors", async () => {
  const entries = await apiEntries(), parametersOf = (name) => entries.find((entry) => entry.name === name).parameters;
  assertEquals(parametersOf("steeringVector"), ["angle", "antennas", null]);
  assertEquals(parametersOf("say"), ["parts", "values"]);
  assertEquals(parametersOf("raceSearches"), ["channel", "options"]);
  assertEquals(parametersOf("InputError"), ["message", "details"]);
});
