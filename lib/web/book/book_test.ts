import { pathToFileURL } from "node:url";
import { environment, listFolder, projectPath, writeAtomic } from "../../host/files.ts";
import { notebookName, notebooksIn, readNotebook, snippetsOf } from "../../runner/ipynb.ts";
import { cli, findProgram, testInFolder } from "../../test_support.ts";
import { assert, assertEquals, assertMatch } from "../../testing.ts";
import { brokenLinks } from "./link_check.ts";
import { isLesson, liveCells } from "./live_cells.ts";
import { notebookPage } from "./notebook_page.ts";
import { sidebarOf, siteSources } from "./pages.ts";
import { serveBook } from "./server.ts";

const NOTEBOOKS = notebooksIn(projectPath("notebooks")).map((file) => {
  const notebook = readNotebook(projectPath("notebooks", file));
  return { name: notebookName(file), notebook, live: liveCells(file, notebook) };
});

/** The exercises that ran in the pages of version 1. */
const RELEASED_KEYS = [
  "fig01 decibels",
  "fig01 firstNull",
  "fig02 sectorsFor",
  "fig02 lossWithMisses",
  "fig03 second",
  "fig03 pilotsUntil",
  "fig04 bitsLeft",
  "fig04 bisectionFails",
  "fig05 threshold",
  "fig05 meanPower",
  "fig06 margin",
  "fig06 shareWrong",
  "fig07 faded",
  "fig07 estimator",
  "ours4 afterSilence",
  "ours5 worthOfEchoes",
  "ours6 phaseOf",
  "ours7 pilotsPart",
  "ours8 snrInTurn",
  "ours9 breakEvenDelay",
];

Deno.test("every exercise runs in the page, but for those that need tfjs or polars", () => {
  const stored = NOTEBOOKS.flatMap(({ name, notebook, live }) =>
    snippetsOf(notebook).filter(({ role, cell }) => role === "starter" && !live.get(cell)?.isExercise).map(() => name)
  );
  assertEquals(stored, ["fig08_network", "fig08_network", "ours11_codebooks"]);
});

Deno.test("each answer that a released book saved in a browser still has its exercise", () => {
  const keys = NOTEBOOKS.flatMap(({ live }) => [...live.values()].map(({ key }) => key));
  assertEquals(RELEASED_KEYS.filter((key) => !keys.includes(key)), []);
});

Deno.test("the address of a notebook that has moved leads to its parts", async () => {
  const files = await siteSources("/");
  const links = files.get("notebooks/ours3_real_radios.md").match(/notebooks\/\w+\.md/g);
  assertEquals(links, ["ours3_powers", "ours10_real_link", "ours11_codebooks"].map((name) => `notebooks/${name}.md`));
  assert(links.every((link) => files.has(link)));
});

Deno.test("every cell of the first lesson runs in the page, but for its imports", () => {
  const { notebook, live } = NOTEBOOKS[0];
  assertEquals(live.size, notebook.cells.filter((cell) => cell.cell_type === "code").length - 1);
});

Deno.test("a page with things to try says once that they need Jupyter", () => {
  for (const { name } of NOTEBOOKS) {
    const { markdown } = notebookPage(projectPath("notebooks", `${name}.ipynb`));
    const notes = markdown.match(/^::: tip\n.*deno task lab/gm) ?? [];
    assertEquals(notes.length, Number(/^\W*Things to try/m.test(markdown)), name);
  }
});

Deno.test("the sidebar numbers the lessons in their reading order", () => {
  const [{ items }] = sidebarOf(notebooksIn(projectPath("notebooks")).toReversed());
  assertMatch(items[5].text, /^Lesson 5: (?!Fig)/);
  assertMatch(items[5].link, /fig05/);
});

Deno.test("the sidebar has the notebooks beyond the paper in the order of the reading list", () => {
  const listed = Deno.readTextFileSync(projectPath("notebooks/README.md")).match(/(?<=\()ours\w+/g);
  const links = sidebarOf(notebooksIn(projectPath("notebooks")))[2].items.map(({ link }) => link);
  assertEquals(links.slice(0, listed.length), listed.map((name) => `/notebooks/${name}`));
});

Deno.test("the sidebar shows no marks of Markdown", () => {
  const titles = sidebarOf(notebooksIn(projectPath("notebooks"))).flatMap(({ items }) => items.map(({ text }) => text));
  assertEquals(titles.filter((text) => /[`*$]/.test(text)), []);
});

testInFolder("the link check finds a missing page, place and picture, and a link that leaves the base", (folder) => {
  const links = ["b/#here", "/site/b/index.html", "https://example.org/x", "#top", "c.html", "b/#gone", "/b/"];
  writeAtomic(
    `${folder}/index.html`,
    `<p id="top">${links.map((to) => `<a href="${to}"></a>`).join("")}<img src="x.png"></p>`,
  );
  writeAtomic(`${folder}/b/index.html`, '<p id="here"><a href="../#top"></a></p>');
  assertEquals(brokenLinks(folder, "/site/"), [...links.slice(4), "x.png"].map((to) => `index.html: ${to}`));
});

testInFolder("a folder that holds other files is not replaced", async (folder) => {
  writeAtomic(`${folder}/thesis.tex`, "");
  const { code, err } = await cli(["book", "--out", folder]);
  assertMatch(err, /holds other files/);
  assertEquals([code, listFolder(folder)], [2, ["thesis.tex"]]);
});

// Building downloads the generator, so .ci/run builds the site, with the base /site/, and names its folder.
const site = environment("BEAM20Q_BOOK"), executablePath = findProgram("chromium", "chromium-browser", "google-chrome");

Deno.test("the book in Chromium", { ignore: !site, sanitizeOps: false, sanitizeResources: false }, async (t) => {
  const server = serveBook(site, 0);
  const { chromium } = await import("playwright-core"), origin = `http://127.0.0.1:${server.addr.port}`;
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  try {
    const page = await browser.newPage(), faults = [];
    page.setDefaultTimeout(20_000);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("response", (response) => response.ok() || faults.push(response.url()));
    await page.route((url) => url.origin !== origin, (route) => faults.push(route.request().url()) && route.abort());
    const open = (path) => page.goto(`${origin}/site/${path}`);
    const waitForEditors = async (tab) => {
      await tab.waitForFunction(() => document.querySelector("#app").__vue_app__);
      await tab.waitForFunction(() => !document.querySelector(".exercise:not(:has(.cm-content))"));
    };
    const button = (cell, name) => cell.getByRole("button", { name, exact: true });
    const type = async (cell, code) => {
      await cell.locator(".cm-content").click();
      await page.keyboard.press("ControlOrMeta+A");
      await page.keyboard.insertText(code);
    };
    const run = async (cell) => {
      await button(cell, "Run").click();
      await button(cell, "Run").waitFor();
      return await cell.locator(".outputs").innerText();
    };

    await t.step("an exercise gives the notebook's check and hint, and her answer survives a reload", async () => {
      await open("notebooks/fig01_scene.html");
      const cell = page.locator(".exercise").first(),
        starter = [...NOTEBOOKS[0].live.values()].find((each) => each.isExercise).code;
      await type(cell, starter.replace("return ratio", "return 20 * Math.log10(ratio)"));
      assertMatch(await run(cell), /✗ A hundredth: not yet, it is -40.*\n\s+Hint: /);
      await type(cell, starter.replace("return ratio", "return 10 * Math.log10(ratio)"));
      await page.reload();
      await cell.locator(".cm-content").getByText("log10").waitFor();
      assertMatch(await run(cell), /^✓ A hundredth: right.\s+✓ Twice: right.$/);
    });

    await t.step("a loop that never ends can be stopped, and a syntax error has its place", async () => {
      const cell = page.locator(".exercise").first();
      await type(cell, 'while (true) console.log("<b>on</b>");');
      await page.keyboard.press("Shift+Enter");
      await cell.getByText("Further output is not shown").waitFor();
      await button(cell, "Stop").click();
      await cell.getByText("Stopped").waitFor();
      assertEquals(await cell.locator(".outputs b").count(), 0);
      await type(cell, "const list = [4 5];");
      assertMatch(await run(cell), /SyntaxError.*1:17/);
      await button(cell, "Reset").click();
      assertMatch(await run(cell), /^✗ A hundredth/);
    });

    await t.step("every cell that can run gives its stored text and charts, and every answer passes", async () => {
      for (const { name, notebook, live } of NOTEBOOKS.filter(({ live }) => live.size > 0)) {
        await open(`notebooks/${name}.html`);
        // The editors move the buttons as they arrive, and a click that missed would leave the stored output to pass.
        await waitForEditors(page);
        for (const [i, [place, { code, isExercise }]] of [...live].entries()) {
          const cell = page.locator(".cell").nth(i), outputs = cell.locator(".outputs");
          const shown = async () => [
            (await outputs.innerText()).replace(/^[\d,]+ (trials|queries|games)$/gm, "").replace(/\s+/g, " ").trim(),
            await outputs.locator("img").count(),
          ];
          const stored = await shown();
          await run(cell);
          assertEquals(await shown(), stored, `${name}, cell ${place + 1}: ${(await shown())[0]}`);
          if (!isExercise) continue;
          const { answer, check } = snippetsOf(notebook).find((next) => next.cell === place + 1).exercise;
          await type(cell, answer + check);
          assertMatch(await run(cell), /^(\s*✓.*)+$/, code);
        }
      }
    });

    await t.step("a page says that it needs a server only when it is opened from disk", async () => {
      const disk = await browser.newPage();
      await disk.goto(pathToFileURL(`${site}/index.html`).href);
      assertMatch(await disk.getByRole("alert").innerText(), /--base \/site\/ --serve/);
      await disk.close();
      assertEquals(await page.getByText("needs a web server").count(), 0);
    });

    await t.step("nothing that one run changes is left for the next", async () => {
      await open("notebooks/fig03_loop.html");
      const cell = page.locator(".exercise").first();
      await type(cell, "first.reverse(); lib.steps = Math.max = null;");
      await run(cell);
      await type(cell, 'await check("It", update(first, lib.steps(5, 1, 8), false), Array(8).fill(Math.max(1 / 8)));');
      await page.context().setOffline(true);
      const shown = await run(cell).finally(() => page.context().setOffline(false));
      assertEquals(shown, "✓ It: right.");
      await button(cell, "Reset").click();
    });

    await t.step("help knows a function, also one that the page lacks, and a field", async () => {
      await open("notebooks/fig01_scene.html");
      const cell = page.locator(".exercise").first();
      await type(cell, 'for (const subject of [lib.sweep, lib.saveChart, check, "snr"]) await help(subject);');
      assertMatch(await run(cell), /function sweep\(.*function saveChart\(.*function check\(.*\nsnr: /s);
      await button(cell, "Reset").click();
    });

    await t.step("a last value, a table, an error with no await and no output at all are each shown", async () => {
      await open("notebooks/fig01_scene.html");
      const cell = page.locator(".exercise").first();
      for (
        const [code, expected] of [
          ["10*Math.log10(2)", /^3\.0102999\d+$/],
          ["{\n  const a: number = await 2\n  a * antennas; // so\n}\n// end", /^32$/],
          ["[{ n: 5 }]", /^n\s+5$/],
          ["console.table([{ n: 5 }]); console.log(7)", /^\(index\)\s+n\s+0\s+5\s+7$/],
          ["function f() { 1 }", /^$/],
        ]
      ) {
        await type(cell, code);
        assertMatch((await run(cell)).trim(), expected);
      }
      await cell.getByText("Done, with no output").waitFor();
      await type(cell, 'async function f() { throw new Error("Lost"); }\nf();\nconst a = 1;');
      await run(cell);
      await cell.getByText("In a call with no await: Error: Lost").waitFor();
      await button(cell, "Reset").click();
    });

    await t.step("an edit marks the outputs below it as out of date, until they are run or it is reset", async () => {
      await open("notebooks/fig01_scene.html");
      const cells = page.locator(".cell"), edited = cells.nth(1), below = cells.nth(3);
      const isMarked = async (cell) => await cell.getByText("out of date").count() > 0;
      await page.locator(".cm-content").first().waitFor();
      await button(edited, "Edit").click();
      await type(edited, [...NOTEBOOKS[0].live.values()][1].code.replace("antennas = 16", "antennas = 64"));
      assert(await isMarked(below));
      await page.reload();
      await edited.locator(".cm-content").waitFor();
      // The third cell has no output.
      assertEquals(await Promise.all([0, 1, 2, 3].map((i) => isMarked(cells.nth(i)))), [false, false, false, true]);
      assertMatch(await run(below), /64 antennas/);
      assert(!await isMarked(below));
      await button(edited, "Reset").click();
      assertEquals([await isMarked(below), await page.locator(".stale").count()], [true, 1]);
    });

    await t.step("an editor lists the library's names below it, each once", async () => {
      await open("notebooks/fig01_scene.html");
      const links = page.locator(".exercise").last().locator(".api-names a");
      await links.first().waitFor();
      assertEquals(await links.allInnerTexts(), ["steeringVector", "check"]);
      await links.first().click();
      await page.waitForURL(/api\.html#steeringVector/);
    });

    await t.step("a name in a cell leads to its entry, and that to its source", async () => {
      await open("notebooks/fig07_subsectors.html");
      await page.locator("a.api-link", { hasText: "designBeam" }).first().click();
      // She is still scrolling as she leaves, so the outline's timer of 100 ms fires on the source's page.
      await page.locator("#designBeam").waitFor();
      await page.evaluate(() => setInterval(() => [1, 2].forEach(() => dispatchEvent(new Event("scroll"))), 20));
      await page.locator("#designBeam ~ p").getByRole("link", { name: "Source" }).first().click();
      await page.waitForURL(/inspect\.ts\.html#L\d+/);
      assertMatch(await page.locator(new URL(page.url()).hash).innerText(), /export async function designBeam/);
      await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 150)));
    });

    await t.step("a link leads on while the script of its own page is still on its way", async () => {
      const slow = await browser.newPage(), { promise: held, resolve: release } = Promise.withResolvers();
      slow.on("pageerror", (error) => faults.push(error.message));
      await slow.route(/fig07_subsectors.*lean\.js/, (route) => held.then(() => route.continue()));
      await slow.goto(`${origin}/site/notebooks/fig07_subsectors.html`);
      await slow.waitForFunction(() => history.state); // the router has begun
      await slow.locator("a.api-link", { hasText: "designBeam" }).first().click();
      await slow.waitForURL(/api\.html#designBeam/);
      release();
      await slow.waitForFunction(() => document.querySelector("#app").__vue_app__);
      await slow.locator("#designBeam").waitFor();
      await slow.close();
    });

    await t.step("pictures and links hold while the next page, in another folder, is still on its way", async () => {
      for (const path of ["notebooks/fig01_scene.html", "figures/"]) {
        const slow = await browser.newPage();
        await slow.route(/assets\/api\.md/, () => {}); // never answered
        await slow.goto(`${origin}/site/${path}`);
        await waitForEditors(slow); // each brings links of its own
        const links = () => slow.locator('main a:not([href^="#"])').evaluateAll((all) => all.map((link) => link.href));
        const before = await links();
        await slow.getByRole("link", { name: "API", exact: true }).click();
        await slow.waitForURL(/api\.html/);
        assert(before.length > 0);
        assertEquals(await links(), before);
        const picture = slow.locator("main img").last();
        await picture.scrollIntoViewIfNeeded();
        await picture.evaluate((image) => image.decode());
        assertMatch(await picture.evaluate((image) => image.src), /\/site\/(notebooks|figures)\//);
        await slow.close();
      }
    });

    await t.step("the book stays open after a page has failed to come", async () => {
      const flaky = await browser.newPage();
      await flaky.route(/assets\/api\.md/, (route) => route.abort());
      await flaky.goto(`${origin}/site/`);
      await flaky.waitForFunction(() => document.querySelector("#app").__vue_app__);
      await flaky.getByRole("link", { name: "API", exact: true }).click();
      await flaky.getByText("PAGE NOT FOUND").waitFor();
      await flaky.evaluate(() => globalThis.isSameDocument = true); // offline, a new one could not be had
      await flaky.getByRole("link", { name: "Course", exact: true }).click();
      await flaky.locator("main h1").waitFor();
      assert(await flaky.evaluate(() => globalThis.isSameDocument));
      await flaky.close();
    });

    await t.step("search finds a term, though the connection drops before its first use", async () => {
      const offline = await browser.newPage();
      await offline.goto(`${origin}/site/`, { waitUntil: "networkidle" });
      await offline.context().setOffline(true);
      await offline.getByRole("button", { name: "Search" }).click();
      await offline.locator("#localsearch-input").fill("Gibbs");
      await offline.locator('.VPLocalSearchBox a[href*="ours5"]').first().waitFor();
      await offline.close();
    });

    await t.step("on a phone, maths is typeset and no page is wider than the screen", async () => {
      await page.setViewportSize({ width: 360, height: 740 });
      const lessons = NOTEBOOKS.filter(({ name }) => isLesson(name)).map(({ name }) => `notebooks/${name}.html`);
      for (const path of ["", "figures/", "api.html", "docs/model.html", "notebooks/fig15_loss.html", ...lessons]) {
        await open(path);
        assertEquals(await page.evaluate(() => document.documentElement.scrollWidth), 360, path);
      }
      assert(await page.locator("mjx-container svg").count() > 0);
      await open("notebooks/fig03_loop.html");
      const hidden = await page.locator(".cm-scroller").first().evaluate((box) => box.scrollWidth - box.clientWidth);
      assertEquals(hidden, 0, "an editor shows the ends of its lines");
    });
    assertEquals(faults, [], "no script fails, no file is missing and nothing is asked of another site");
  } finally {
    await browser.close();
    await server.shutdown();
  }
});
