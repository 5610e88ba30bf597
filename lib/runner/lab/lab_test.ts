import { cpSync } from "node:fs";
import { listFolder, projectPath } from "../../host/files.ts";
import { copyOfLibrary, findProgram, finish, IS_POSIX, start, waitFor } from "../../test_support.ts";
import { assert, assertEquals, assertMatch } from "../../testing.ts";
import { freePorts } from "../wire.ts";

const executablePath = findProgram("chromium", "chromium-browser", "google-chrome");
const TOKEN = crypto.randomUUID();
const LESSON = "fig03_loop.ipynb";

const NOTEBOOKS = {
  syntax: ["const list = [4 5];", '"ran on"'],
  bad_value: ['import * as lib from "@beam20q/beam20q";', "await lib.sweep({ antennas: -3 });", '"ran on"'],
  interrupt: [
    'import * as lib from "@beam20q/beam20q"; const kept = 42;',
    "await lib.sweepTrials({ trials: 1e6, antennas: 256, sectors: 256 });",
    '"ran on"',
  ],
  race: [
    'import * as lib from "@beam20q/beam20q";',
    "await lib.raceSearches(lib.bscChannel(() => 0.1), { trials: 1e6, progress: true });",
  ],
  study: [
    'import { querySizeStudy } from "@beam20q/beam20q/paper";',
    'await querySizeStudy("gap", { method: "lws" }, { sizes: [30], randomQueries: 1e7 });',
  ],
  chart: [
    'import { lossChart, sweep } from "@beam20q/beam20q";',
    "lossChart(await sweep({ snr: [0, 5], pilots: 7, trials: 20 }, { workers: 1 }))",
  ],
};

function notebookOf(sources) {
  const cells = sources.map((source) => ({
    cell_type: "code",
    source,
    metadata: {},
    outputs: [],
    execution_count: null,
  }));
  const kernelspec = { name: "deno", display_name: "Deno", language: "typescript" };
  return JSON.stringify({ cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 4 });
}

Deno.test(
  "deno task lab, in the real JupyterLab",
  { ignore: !IS_POSIX || !executablePath || !findProgram("jupyter-lab"), sanitizeOps: false, sanitizeResources: false },
  async (t) => {
    const folder = Deno.makeTempDirSync(), [port] = freePorts(1), home = `${folder}/home`;
    copyOfLibrary(folder);
    for (const name of ["README.md", "CHANGELOG.md", "CITATION.cff", "notebooks", "docs", "figures", "data"]) {
      cpSync(projectPath(name), `${folder}/${name}`, { recursive: true });
    }
    for (const [name, sources] of Object.entries(NOTEBOOKS)) {
      Deno.writeTextFileSync(`${folder}/notebooks/${name}.ipynb`, notebookOf(sources));
    }
    // She has a kernel of that name already.
    const ownKernel = JSON.stringify({ argv: ["false"], display_name: "Hers" });
    Deno.mkdirSync(`${home}/data/kernels/deno`, { recursive: true });
    Deno.writeTextFileSync(`${home}/data/kernels/deno/kernel.json`, ownKernel);
    const env = { JUPYTER_TOKEN: TOKEN, JUPYTER_DATA_DIR: `${home}/data`, JUPYTER_CONFIG_DIR: `${home}/config` };
    const lab = start([Deno.execPath(), "task", "lab", "--no-browser", `--port=${port}`], { cwd: folder, env });
    const ended = finish(lab), origin = `http://127.0.0.1:${port}`;
    const { chromium } = await import("playwright-core");
    const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    try {
      await waitFor(() => listFolder(`${home}/data/runtime`).some((name) => name.startsWith("jpserver")));
      // Jupyter writes that file before it listens.
      await waitFor(() => fetch(`${origin}/api`).then((reply) => reply.json()).then(() => true, () => false));
      const context = await browser.newContext({ viewport: { width: 1280, height: 900 } });
      context.setDefaultTimeout(120_000);
      await context.route((url) => url.origin !== origin, (route) => route.abort());
      const page = await context.newPage();
      const shown = (selector) => page.locator(`.jp-MainAreaWidget:not(.lm-mod-hidden) ${selector}`);
      const menu = async (name, item) => {
        await page.getByRole("menuitem", { name, exact: true }).click();
        await page.locator(".lm-Menu").getByText(item, { exact: true }).click();
      };
      const idle = () => page.locator("#jp-main-statusbar").getByText("Deno | Idle").waitFor();
      const open = async (name) => {
        await page.locator(".jp-DirListing-itemText").getByText(name, { exact: true }).dblclick();
        await page.locator(".lm-TabBar-tab.jp-mod-current").getByText(name).waitFor();
        await shown(".jp-CodeCell").first().waitFor();
        await idle();
      };
      const prompts = async () => {
        await shown(".jp-InputPrompt").getByText("[*]").first().waitFor({ state: "detached" });
        return (await shown(".jp-CodeCell .jp-InputPrompt").allTextContents()).map((text) => /\d/.test(text));
      };
      const runAll = async (text) => {
        await menu("Run", "Run All Cells");
        await shown(".jp-OutputArea").getByText(text).first().waitFor();
      };

      await t.step("it opens on a rendered start page, which says that she has her own copy", async () => {
        await page.goto(`${origin}/?token=${TOKEN}`);
        await shown(".jp-RenderedMarkdown").getByText("These notebooks are your own copy").waitFor();
        await shown(".jp-RenderedMarkdown").getByText("For a link to keep or share").waitFor();
      });

      await t.step("a link to the explorer opens it, and its scripts run", async () => {
        const opened = context.waitForEvent("page");
        await shown(".jp-RenderedMarkdown").getByRole("link", { name: "the explorer" }).first().click();
        const explorer = await opened;
        await explorer.locator("svg .sectors").first().waitFor();
        await explorer.close();
      });

      await t.step("a syntax error is shown, with its place", async () => {
        await open("syntax.ipynb");
        await runAll("SyntaxError");
        assertMatch(await shown(".jp-OutputArea").first().innerText(), /Expected ','.*line 1, column 17/s);
        assertEquals((await prompts())[1], false);
      });

      await t.step("Run All stops at a bad value", async () => {
        await open("bad_value.ipynb");
        await runAll("antennas -3");
        assertEquals(await prompts(), [true, true, false]);
      });

      await t.step("Shift-Tab shows the JSDoc", async () => {
        await shown(".jp-CodeCell .cm-content").nth(1).getByText("sweep").click();
        await page.keyboard.press("Shift+Tab");
        await page.locator(".jp-Tooltip").getByText("Runs every combination").waitFor();
        await page.keyboard.press("Escape");
      });

      await t.step("an interrupt stops Run All, and its bar does not look finished", async () => {
        await open("interrupt.ipynb");
        await runAll("of 1,000,000 trials");
        await menu("Kernel", "Interrupt Kernel");
        await shown(".jp-OutputArea").getByText("Stopped, and not finished").waitFor();
        assertEquals(await prompts(), [true, true, false]);
        await shown(".jp-CodeCell .cm-content").nth(2).fill("kept + 1");
        await page.keyboard.press("Control+Enter");
        await shown(".jp-OutputArea").getByText("43", { exact: true }).waitFor();
      });

      const stopsPartWay = async (name, total) => {
        await open(`${name}.ipynb`);
        await runAll(RegExp(` [1-9][\\d,]* of ${total}`));
        await menu("Kernel", "Interrupt Kernel");
        await shown(".jp-OutputArea").getByText("Your variables are kept").first().waitFor();
        const text = (await shown(".jp-OutputArea").allInnerTexts()).join();
        assert(text.includes("Stopped, and not finished") && !text.includes("Restart Kernel"), text);
      };
      await t.step("a race shows its progress, and heeds an interrupt", () => stopsPartWay("race", "4,000,000 games"));
      await t.step("so does a study, within one size of query", () => stopsPartWay("study", "10,000,000 queries"));

      await t.step("a chart that ends a cell is drawn", async () => {
        await open("chart.ipynb");
        await menu("Run", "Run All Cells");
        assertMatch(decodeURIComponent(await shown(".jp-OutputArea img").getAttribute("src")), /Held fixed.*7 pilots/);
      });

      await t.step("a whole lesson runs with all its outputs, and is saved to her copy alone", async () => {
        await open(LESSON);
        await menu("Edit", "Clear Outputs of All Cells");
        await menu("Run", "Run All Cells");
        const cellsOf = (root) =>
          JSON.parse(Deno.readTextFileSync(`${root}/notebooks/${LESSON}`)).cells
            .filter(({ cell_type }) => cell_type === "code");
        await shown(".jp-OutputArea").getByText("To pass 0.999").waitFor();
        await idle();
        await menu("File", "Save Notebook");
        await waitFor(() => /"trusted"|"version"/.test(Deno.readTextFileSync(`${folder}/my-lab/notebooks/${LESSON}`)));
        const texts = (root) =>
          cellsOf(root).map(({ outputs }) =>
            outputs.map(({ data, text }) => (text ?? data["text/plain"]).join("").trim())
          );
        assertEquals(texts(`${folder}/my-lab`), texts(projectPath()));
        assertEquals(...[folder, projectPath()].map((root) => Deno.readTextFileSync(`${root}/notebooks/${LESSON}`)));
      });

      await t.step("the lesson's link keeps the explorer's setting", async () => {
        const opened = context.waitForEvent("page");
        await shown(".jp-RenderedMarkdown").getByRole("link", { name: /in the explorer/ }).click();
        const explorer = await opened;
        await explorer.locator("svg .sectors").first().waitFor();
        assert(explorer.url().includes("antennas=16"), explorer.url());
      });
      assertEquals(Deno.readTextFileSync(`${home}/data/kernels/deno/kernel.json`), ownKernel);
    } finally {
      await browser.close();
      lab.kill("SIGTERM");
      await ended;
      Deno.removeSync(folder, { recursive: true });
    }
  },
);
