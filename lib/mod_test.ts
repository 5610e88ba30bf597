import { dirname, join, relative, win32 } from "node:path";
import { listFolder, projectPath } from "./host/files.ts";
import { Sources } from "./host/sources.ts";
import { sum } from "./math/sequences.ts";
import { METHOD_NAMES } from "./methods/table.ts";
import * as api from "./mod.ts";
import * as notebook from "./notebook/mod.ts";
import * as paper from "./paper/mod.ts";
import { assert, assertEquals } from "./testing.ts";

Deno.test("the public API has every name that it has released, and no other", () => {
  const released = new Map([
    [
      api,
      `InputError awgnChannel bscChannel createAligner createJudge createSelector designBeam inner lossChart methodLabel
      minus noiseVariance plus polar power raceSearches randomSource readScenarios readTable replayHtml saveChart
      selectBeams selectionChart show spectrumChart steeringVector steps sweep sweepTrials times traceChart traceTrial
      trackChart train writeTable`,
    ],
    [notebook, "check examplePath figure keep keepFile loadTensorflow say show stored sum"],
    [
      paper,
      `SOHRABI_SETTING against architectureTable beamTable claims errorRegions gainInDb learningCurve loopChart nuSpectrum
      peakWidths polarChart publishedBothEnds publishedLoss publishedMissRate publishedThreePaths querySizeChart
      querySizeStudy runTimes sectorChart wavefrontChart`,
    ],
  ]);
  for (const [entry, names] of released) assertEquals(Object.keys(entry), names.split(/\s+/));
});

/** These need nothing of Deno or Node. */
const COMPUTING = [
  "io",
  "math",
  "search",
  "radio",
  "beams",
  "belief",
  "methods",
  "align",
  "select",
  "learn",
  "simulate",
  "scenario",
];
const LAYERS = [
  ...COMPUTING,
  "host",
  "inputs",
  "sweep",
  "tables",
  "plot",
  "api",
  "notebook",
  "paper",
  "runner",
  "web",
  "serve",
  "cli",
  "dev",
];

const sourcesIn = (folder) =>
  listFolder(folder).flatMap((name) =>
    !name.includes(".") ? sourcesIn(join(folder, name)) : /(?<!_test)\.ts$/.test(name) ? [join(folder, name)] : []
  );
const topOf = (inside) => inside.split(/[\\/]/)[0];
const folderOf = (path) => topOf(relative(projectPath("lib"), path));
const mayImport = (from, to) =>
  LAYERS.includes(to) && LAYERS.indexOf(to) <= LAYERS.indexOf(from) && !(from === "radio" && to === "search");
const code = new Map(
  LAYERS.flatMap((name) => sourcesIn(projectPath("lib", name)))
    .map((path) => [path, Deno.readTextFileSync(path).replace(/^ *(\/\/|\/?\*).*/gm, "")]),
);

Deno.test("imports point up the layers and never in a circle, and radio knows no search", () => {
  assertEquals(listFolder(projectPath("lib")).filter((name) => !name.includes(".") && !LAYERS.includes(name)), []);
  const cleared = new Set(),
    visit = (path, trail) => {
      assert(!trail.includes(path), `a circle: ${[...trail, path].join(" → ")}`);
      if (cleared.has(path)) return;
      for (const [, name] of code.get(path)?.matchAll(/(?:from |import\()"(\.[^"]+)"/g) ?? []) {
        const target = join(dirname(path), name), [from, to] = [path, target].map(folderOf);
        assert(mayImport(from, to), `${path} imports ${target}`);
        visit(target, [...trail, path]);
      }
      cleared.add(path);
    };
  for (const path of code.keys()) visit(path, []);
});

Deno.test("the layers' rule can fail, with Windows' paths too", () => {
  const [math, cli] = ["math", "cli"].map((name) => topOf(win32.relative("C:\\lib", `C:\\lib\\${name}\\a.ts`)));
  assertEquals([mayImport(cli, math), mayImport(math, cli), mayImport("cli", "unknown")], [true, false, false]);
});

Deno.test("the computing uses nothing of Deno or Node, and the library nothing of the paper's folder", () => {
  for (const [path, text] of code) assert(!COMPUTING.includes(folderOf(path)) || !/\bDeno\.|"node:/.test(text), path);
  for (const entry of ["mod.ts", "notebook/mod.ts"]) {
    assertEquals(
      [...new Sources(projectPath("lib", entry)).files.keys()].filter((path) => folderOf(path) === "paper"),
      [],
    );
  }
});

Deno.test("no folder holds more than a fifth of the code", () => {
  const lines = (paths) => sum(paths.map((path) => code.get(path).split("\n").length)), all = [...code.keys()];
  for (const [folder, paths] of Map.groupBy(all, folderOf)) assert(lines(paths) <= lines(all) / 5, folder);
});

Deno.test("no byte address is seen outside math/simd", () => {
  const engine = [...code].filter(([path]) =>
    COMPUTING.includes(folderOf(path)) && !/^(io|learn)$/.test(folderOf(path))
  );
  const users = engine.filter(([, text]) => /byteOffset|\bkernels\b/.test(text)).map(([path]) => dirname(path));
  assertEquals([...new Set(users)].filter((path) => !path.includes("source")), [projectPath("lib/math/simd")]);
});

Deno.test("no file of the engine or its surroundings knows a method by its name", () => {
  // These also name the default method, a search, or a kind of network.
  const names = METHOD_NAMES.filter((name) => !["lws", "neural", "hiepm", "end-to-end"].includes(name));
  const folders = LAYERS.slice(LAYERS.indexOf("belief"), LAYERS.indexOf("paper"));
  const knowing = [...code].filter(([path, text]) =>
    folders.includes(folderOf(path)) && !/select|race|replays/.test(relative(projectPath("lib"), path)) && // these have methods of their own
    names.some((name) => new RegExp(`(?<!method )"${name}"|METHODS\\.`).test(text))
  );
  assertEquals(knowing.map(([path]) => relative(projectPath("lib"), path)), [join("methods", "table.ts")]);
});

Deno.test("a method of one's own may keep a name that was free when it was written", async () => {
  for (const name of ["fixed", "monopulse"]) {
    assertEquals((await api.traceTrial({ method: { name, estimator: "mean" } })).method, name);
    await api.createJudge({}, { name });
  }
});
