import { dirname, join, relative, win32 } from "node:path";
import { METHOD_NAMES } from "./engine/methods/table.ts";
import { listFolder, projectPath } from "./host/files.ts";
import { Sources } from "./host/sources.ts";
import { assert, assertEquals, assertRejects } from "./testing.ts";
import * as api from "./mod.ts";
import * as notebook from "./notebook/mod.ts";
import * as paper from "./paper/mod.ts";

Deno.test("the public API has every name that it has released, and no other", () => {
  const released = new Map([
    [
      api,
      `InputError awgnChannel bestNetRates bscChannel createAligner createJudge createSelector designBeam inner lossChart methodLabel
      minus noiseVariance plus polar power raceSearches randomSource readScenarios readTable replayHtml saveChart
      selectBeams selectionChart show spectrumChart steeringVector steps sweep sweepTrials times traceChart traceTrial
      trackChart train writeTable writeTrials`,
    ],
    [notebook, "check examplePath figure heldFixed help keep keepFile loadTensorflow say show stored sum withInterval"],
    [
      paper,
      `SOHRABI_SETTING WEIGHTS against architectureTable beamTable claims errorRegions gainInDb learningCurve loopChart nuSpectrum
      peakWidths polarChart publishedBothEnds publishedLoss publishedMissRate publishedThreePaths querySizeChart
      querySizeStudy runTimes sectorChart storedBeams storedCurves storedStudy storedSweep wavefrontChart`,
    ],
  ]);
  for (const [entry, names] of released) assertEquals(Object.keys(entry), names.split(/\s+/));
});

const ENGINE = "support math search channel beams filters policies methods align select learn simulate scenario results"
  .split(" ");
const AROUND = "io host inputs sweep tables plot api notebook paper runner web serve cli dev".split(" ");
const LAYERS = [...ENGINE, ...AROUND];

const sourcesIn = (folder) =>
  listFolder(folder).flatMap((name) =>
    !name.includes(".") ? sourcesIn(join(folder, name)) : /(?<!_test)\.ts$/.test(name) ? [join(folder, name)] : []
  );
const topOf = (inside) => inside.replace(/^engine[\\/]/, "").split(/[\\/]/)[0];
const folderOf = (path) => topOf(relative(projectPath("lib"), path));
const foldersIn = (...path) => listFolder(projectPath(...path)).filter((name) => !name.includes("."));
const mayImport = (from, to) =>
  LAYERS.includes(to) && LAYERS.indexOf(to) <= LAYERS.indexOf(from) && !(from === "channel" && to === "search");
const code = new Map(
  foldersIn("lib").flatMap((name) => sourcesIn(projectPath("lib", name)))
    .map((path) => [path, Deno.readTextFileSync(path).replace(/^ *(\/\/|\/?\*).*/gm, "")]),
);
const engine = [...code].filter(([path]) => ENGINE.includes(folderOf(path)));

Deno.test("no import, even of a type, runs up a layer or round a circle, and a channel knows no search", () => {
  assertEquals([foldersIn("lib"), foldersIn("lib", "engine")], [[...AROUND, "engine"].sort(), ENGINE.toSorted()]);
  const cleared = new Set(),
    visit = (path, trail) => {
      assert(!trail.includes(path), `a circle: ${[...trail, path].join(" → ")}`);
      if (cleared.has(path)) return;
      for (const [, name] of (code.get(path) ?? "").matchAll(/(?:from |import\()"(\.[^"]+)"/g)) {
        const target = join(dirname(path), name), [from, to] = [path, target].map(folderOf);
        assert(mayImport(from, to), `${path} imports ${target}`);
        visit(target, [...trail, path]);
      }
      cleared.add(path);
    };
  for (const path of code.keys()) visit(path, []);
});

Deno.test("the layers' rule can fail, with Windows' paths too", () => {
  const [math, cli] = ["engine\\math", "cli"].map((name) => topOf(win32.relative("C:\\lib", `C:\\lib\\${name}\\a.ts`)));
  assertEquals([mayImport(cli, math), mayImport(math, cli), mayImport("cli", "unknown")], [true, false, false]);
});

Deno.test("the engine imports nothing from outside, and uses nothing of Deno or Node", () => {
  for (const [path, text] of engine) {
    assert(!/\bDeno\.|"node:|polars/.test(text), path);
    for (const [, name] of text.matchAll(/"(\.\.?\/[^"]+)"/g)) {
      assert(join(dirname(path), name).startsWith(projectPath("lib", "engine")), `${path} names ${name}`);
    }
  }
});

Deno.test("the library imports nothing of the paper's folder", () => {
  for (const entry of ["mod.ts", "notebook/mod.ts"]) {
    assertEquals(
      [...new Sources(projectPath("lib", entry)).files.keys()].filter((path) => folderOf(path) === "paper"),
      [],
    );
  }
});

Deno.test("no byte address is seen outside math/simd", () => {
  const users = engine.filter(([path, text]) => folderOf(path) !== "learn" && /byteOffset|\bkernels\b/.test(text))
    .map(([path]) => dirname(path));
  assertEquals([...new Set(users)].filter((path) => !path.includes("source")), [projectPath("lib/engine/math/simd")]);
});

Deno.test("no file of the engine or its surroundings knows a method by its name", () => {
  // These also name the default method, a search, or a kind of network.
  const names = METHOD_NAMES.filter((name) => !["lws", "neural", "hiepm", "end-to-end"].includes(name));
  const folders = LAYERS.slice(LAYERS.indexOf("filters"), LAYERS.indexOf("paper"));
  // A kind of policy, filter or tracker may have the name of the method that it is best known from.
  const withoutKinds = (text) =>
    text.replace(/\b(kind|tracker|questioner|case|askingWith)\??[:\s(=!]*("[^"]*"( \| )?)+/g, "");
  const knowing = [...code].filter(([path, text]) =>
    folders.includes(folderOf(path)) && !/select|race|replays/.test(relative(projectPath("lib"), path)) && // these have methods of their own
    names.some((name) => new RegExp(`(?<!method )"${name}"|METHODS\\.`).test(withoutKinds(text)))
  );
  assertEquals(knowing.map(([path]) => relative(projectPath("lib"), path)), [join("engine", "methods", "table.ts")]);
});

Deno.test("a method of one's own may not have the name of a built-in one, which its table would run again", async () => {
  for (const name of METHOD_NAMES) {
    await assertRejects(api.traceTrial({ method: { name, estimator: "mean" } }), {
      code: "invalid-value",
      field: "method",
    });
    await assertRejects(api.createJudge({}, { name }), { code: "conflict", field: "name", value: name });
  }
});
