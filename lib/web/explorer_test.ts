import { pathToFileURL } from "node:url";
import { traceTrial } from "../api/inspect.ts";
import { projectPath } from "../host/files.ts";
import { findProgram, rowsOf } from "../test_support.ts";
import { assert, assertEquals, assertMatch } from "../testing.ts";
import { LiveCurve } from "./live_curve.ts";
import { scenarioFor } from "./match.ts";
import { PLAYERS } from "./players.ts";
import { DEFAULT_SETTING, readSetting, writeSetting } from "./setting.ts";

Deno.test("a setting survives its URL, and what cannot be used is named", () => {
  const setting = { ...DEFAULT_SETTING, a: "you", snr: -3, asked: [[1, 2], [7]], step: 2 };
  assertEquals(readSetting(writeSetting(setting)), { setting, notes: [] });
  const { setting: mended, notes } = readSetting("#a=constructor&snr=900&pilots=2.5&b=neural-1bit&antennas=8&asked=x");
  assertEquals([mended, notes.length], [{ ...DEFAULT_SETTING, b: "neural-1bit" }, 5]);
});

Deno.test("the live curve ends on the numbers of a sweep", async () => {
  const scenario = { method: "sweep", antennas: 8, sectors: 8 },
    curve = new LiveCurve([{ label: "", colour: "red", scenario }]);
  while (!curve.isDone) await curve.work();
  const [{ mse }] = await rowsOf({ ...scenario, snr: -10, trials: 3000, sampling: "rare" });
  const [line] = curve.chart().marks[2][0];
  assert(Math.abs(line.data[0].y / mse - 1) < 1e-9);
});

const executablePath = findProgram("chromium", "chromium-browser", "google-chrome");

Deno.test(
  "the explorer in Chromium",
  { ignore: !executablePath, sanitizeOps: false, sanitizeResources: false },
  async (t) => {
    const { chromium } = await import("playwright-core"),
      address = pathToFileURL(projectPath("figures/explorer.html")).href;
    const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    try {
      const page = await browser.newPage({ offline: true, viewport: { width: 375, height: 700 } }), surprises = [];
      page.on("pageerror", (error) => surprises.push(error.message));
      page.on("request", (request) => request.url().startsWith(address) || surprises.push(request.url()));
      const open = async (setting) => {
        await page.goto("about:blank");
        await page.goto(address + writeSetting({ ...DEFAULT_SETTING, ...setting }));
        await page.locator("#side-1 h2").waitFor();
      };
      const estimates = () =>
        page.locator(".result").evaluateAll((all) => all.map((each) => Number(each.dataset.estimate)));

      await t.step("gives the digits of traceTrial for every method", async () => {
        const names = Object.keys(PLAYERS).slice(1);
        for (let i = 0; i < names.length; i += 2) {
          const setting = {
            ...DEFAULT_SETTING,
            a: names[i],
            b: names[i + 1],
            trial: 7,
            snr: 0,
            speed: i > 5 ? 2 : 0,
            step: 1000,
          };
          await open(setting);
          const traces = await Promise.all(
            [setting.a, setting.b].map((name) => traceTrial(scenarioFor(name, setting), { trial: 7 })),
          );
          assertEquals(
            (await estimates()).map((x) => x.toPrecision(9)),
            traces.map(({ estimate }) => estimate.toPrecision(9)),
            setting.a,
          );
        }
      });

      await t.step("moves the drone by key and by drag, and fits a phone", async () => {
        await open({ angle: 10, snr: 20, step: 10 });
        await page.focus("#drone");
        await page.keyboard.press("PageUp");
        await page.waitForURL(/angle=20&/);
        assert(Math.abs((await estimates())[1] - 20) < 0.1);
        await page.locator("#drone").hover();
        await page.mouse.down();
        const scene = await page.locator("#scene").boundingBox();
        await page.mouse.move(scene.x + 5, scene.y + scene.height - 5);
        await page.mouse.up();
        await page.waitForURL(/angle=-60&/);
        assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      });

      await t.step("ties with sortPM when the reader asks sortPM's questions by keyboard", async () => {
        const setting = { a: "you", b: "lws-1bit", antennas: 8, sectors: 8, pilots: 3 };
        const { steps } = await traceTrial({
          rule: "1bit",
          antennas: 8,
          sectors: 8,
          pilots: 3,
          snr: DEFAULT_SETTING.snr,
        });
        await open(setting);
        for (const { query } of steps) {
          assert(!await page.isVisible("#drone") && !/true angle|wrong|off\./.test(await page.textContent("main")));
          await page.locator("#choices button").first().focus();
          for (let sector = 1; sector <= 8; sector++) {
            for (const key of query.includes(sector) ? ["Space", "ArrowRight"] : ["ArrowRight"]) {
              await page.keyboard.press(key);
            }
          }
          for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
        }
        assertMatch(await page.textContent("#verdict"), /^A tie\./);
        await page.reload();
        await page.getByText("A tie.").waitFor();
        await page.getByText("3,000 trials a point.").waitFor();
      });
      assertEquals(surprises, []);
    } finally {
      await browser.close();
    }
  },
);
