import { dirname, join, relative } from "node:path";
import * as api from "./mod.ts";
import { listFolder, projectPath } from "./host/files.ts";
import { assert, assertEquals } from "./testing.ts";

Deno.test("the public API keeps every name that it has released", () => {
  const released =
    "InputError awgnChannel bscChannel createAligner designBeam lossChart raceSearches readScenarios readTable " +
    "replayHtml saveChart show spectrumChart steps sweep sweepTrials traceTrial train writeTable";
  assertEquals(Object.keys(api).join(" "), released);
});

const LAYERS = [
  "io",
  "math",
  "search",
  "radio",
  "beams",
  "align",
  "learn",
  "experiment",
  "plot",
  "notebook",
  "cli",
  "dev",
];

Deno.test("imports point up the layers and never in a circle, and radio knows no search", () => {
  const sources = (folder) =>
    listFolder(folder).flatMap((name) =>
      !name.includes(".") ? sources(join(folder, name)) : /(?<!_test)\.ts$/.test(name) ? [join(folder, name)] : []
    );
  const layer = (path) => LAYERS.indexOf(relative(projectPath("lib"), path).split("/")[0]);
  const imports = new Map(
    LAYERS.flatMap((name) => sources(projectPath("lib", name))).map((path) => [
      path,
      Array.from(
        Deno.readTextFileSync(path).matchAll(/^(?! \*).*(?:from |import\()"(\.[^"]+)"/gm),
        ([, target]) => join(dirname(path), target),
      ),
    ]),
  );
  assert(imports.size > 80);
  const cleared = new Set();
  const visit = (path, trail) => {
    assert(!trail.includes(path), `a circle: ${[...trail, path].join(" → ")}`);
    if (cleared.has(path)) return;
    for (const target of imports.get(path) ?? []) {
      assert(
        layer(target) <= layer(path) && !(LAYERS[layer(path)] === "radio" && LAYERS[layer(target)] === "search"),
        `${path} imports ${target}`,
      );
      visit(target, [...trail, path]);
    }
    cleared.add(path);
  };
  for (const path of imports.keys()) visit(path, []);
});
